// Package lp is what branch-and-cut asks of a linear programming engine.
package lp

import "context"

// Problem is the minimisation of Cost·x over bounds and rows. Missing bounds
// are infinite. It is already scaled, and engines only read it.
type Problem struct {
	Cost, Lower, Upper []float64
	Rows               []Row
}

// Row is Lower <= Σ Coefs[i]·x[Cols[i]] <= Upper, with no column repeated.
type Row struct {
	Cols         []int32
	Coefs        []float64
	Lower, Upper float64
}

// Cut is the row Coefs·x >= Lower, with a coefficient for every column.
type Cut struct {
	Coefs []float64
	Lower float64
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
)

func (s Status) String() string {
	return [...]string{"failed", "optimal", "cut off", "infeasible", "unbounded", "stopped"}[s]
}

// Start is a warm start that any engine of the same problem can take up.
type Start struct {
	Cuts  []Cut   // the binding cuts
	Rows  []int32 // the binding rows; an engine may leave out this and Basic
	Basic []int32 // the basic columns, one for each binding cut or row
}

// Engine solves one problem many times, under changing bounds and cuts. The
// slices that it returns are valid until its next call. It is used by one
// goroutine at a time.
type Engine interface {
	SetBounds(col int, lower, upper float64)
	// AddCut copies a cut in. The engine may forget any cut that is slack.
	AddCut(Cut)
	// Solve may end early with CutOff once the optimum is known to reach cutoff.
	Solve(cutoff float64) Status
	// Point returns the solution after Optimal.
	Point() []float64
	// Bound returns, after Optimal or CutOff, a lower bound and the reduced
	// costs that prove it. Both are recomputed from the multipliers and the
	// problem's own data, so they hold whatever errors the solve made.
	Bound() (bound float64, reduced []float64)

	// Save remembers the basis in a numbered slot, and Restore returns to it.
	// Neither touches the bounds. They are hints, which an engine may ignore.
	Save(slot int)
	Restore(slot int)
	// Export returns what Save put in the slot, in memory of its own.
	Export(slot int) *Start
	// Reset returns to the state of a new engine, with the problem's own
	// bounds, and takes up start if it is not nil. Nothing that happened before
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
