// Package lp is what a search asks of a linear programming engine, and the
// proofs by which an engine's verdicts are checked.
package lp

import "context"

// Problem is the minimisation of Cost·x over bounds and rows. Missing bounds
// are infinite. It is already scaled, and engines only read it.
type Problem struct {
	Cost, Lower, Upper []float64
	Rows               []Row
}

// Row is Lower <= Σ Coefs[i]·x[Cols[i]] <= Upper, with no column repeated. The
// columns may stand in any order, and a coefficient may be 0.
type Row struct {
	Cols         []int32
	Coefs        []float64
	Lower, Upper float64
	// Rounding is how far the sides may be off. No proof of infeasibility may
	// rest on so little, and a point may miss the row by it.
	Rounding float64
}

// At returns the row's activity at x.
func (r *Row) At(x []float64) (activity float64) {
	coefs := r.Coefs[:len(r.Cols)]
	for i, col := range r.Cols {
		activity += coefs[i] * x[col]
	}
	return activity
}

// Miss returns how far an activity lies outside the row's sides, or 0 if that is within the tolerance.
func (r *Row) Miss(activity, tolerance float64) float64 {
	switch {
	case activity < r.Lower-tolerance:
		return r.Lower - activity
	case activity > r.Upper+tolerance:
		return activity - r.Upper
	}
	return 0
}

// Multiplier is one row's part in a sum of rows. In a proof, a positive Value
// goes with the row's lower side and a negative one with its upper side.
type Multiplier struct {
	Row   *Row
	Index int32 // in Problem.Rows, or -1 for a cut
	Value float64
}

// Status is how a solve ended.
type Status int

const (
	// Failed means numerical trouble, and says nothing about the problem.
	Failed Status = iota
	Optimal
	// CutOff means that Bound has reached the cutoff.
	CutOff
	Infeasible
	// Unbounded means that the cost has no lower bound, if there is any point at all.
	Unbounded
	// Stopped means that the context ended.
	Stopped
	// IterationLimit means that the solve used up its pivots. Another goes on from there.
	IterationLimit
)

func (s Status) String() string {
	return [...]string{"failed", "optimal", "cut off", "infeasible", "unbounded", "stopped", "at its iteration limit"}[s]
}

// Start is a warm start that any engine can take up. It is only a hint: one that
// is singular, or has more basic columns than binding rows or fewer, is mended.
// It is never changed once made, so goroutines may share it.
type Start struct {
	Cuts    []Row   // the binding cuts
	Rows    []int32 // the problem's binding rows
	Basic   []int32 // the basic columns, one for each binding cut or row
	AtUpper []int32 // nonbasic columns at their upper bound; an engine may leave these out
}

// Engine solves one problem many times, under changing bounds, costs and cuts.
// The slices and rows that it returns are valid until its next call of the same
// method, or until it is changed or solves. It is used by one goroutine at a time.
type Engine interface {
	SetBounds(col int, lower, upper float64)
	SetCost(col int, cost float64)
	// AddCut copies in a row whose Upper is +Inf. The next solve meets it. After
	// that the engine may forget it once it is slack.
	AddCut(Row)
	// Solve may end early with CutOff once the optimum is known to reach cutoff.
	// A positive iterations caps its pivots.
	Solve(cutoff float64, iterations int) Status
	// Iterations counts the pivots since the last Reset.
	Iterations() int64

	// Point returns the solution after Optimal.
	Point() []float64
	// Bound returns, after Optimal, CutOff or IterationLimit, a lower bound and the
	// reduced costs that prove it. Both are recomputed from the multipliers and
	// the problem's own data, so they hold whatever errors the solve made.
	Bound() (bound float64, reduced []float64)
	// Duals returns the nonzero multipliers behind Bound: the reduced costs are
	// the costs less this sum of rows.
	Duals() []Multiplier
	// DualRay returns, after Infeasible, a sum of rows whose activity no point within
	// the bounds can raise to the sum of its sides. It is empty if two bounds cross.
	DualRay() []Multiplier

	// Save remembers the basis, with its binding cuts, in a numbered slot, and
	// Restore returns to it. Neither touches the bounds or the costs.
	Save(slot int)
	Restore(slot int)
	// Export returns what Save put in the slot.
	Export(slot int) *Start
	// Reset returns to the state of a new engine, with the problem's own bounds
	// and costs, and takes up start if it is not nil. Nothing that happened before
	// may affect later solves: that is what makes a parallel search repeatable.
	Reset(start *Start)

	Close()
}

// Factory makes an engine, whose solves stop soon after ctx ends.
type Factory func(ctx context.Context, p *Problem) (Engine, error)

// Dot returns a · b, over the length of a. Unlike the kernels it needs no padding.
func Dot(a, b []float64) (sum float64) {
	for j, value := range a {
		sum += value * b[j]
	}
	return sum
}
