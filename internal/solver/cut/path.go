package cut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// flowPath finds the fixed-charge path inequalities of Van Roy and Wolsey, which
// on a lot-sizing model are the (l, S) inequalities.
//
// Take equations inflow - outflow = d[i] over nonnegative columns, each linked
// to the next by a column that leaves the one and enters the other. Let D[i] sum
// d from i to the path's end. Inflows that binaries switch off then satisfy
//
//	Σ inflow <= Σ max(0, D[i]) switch + Σ the outflows that leave the path,
//
// since the first of them that is on already allows all that the path can take.
type flowPath struct {
	*analysis.Problem
	ends []pathStep
	// switches holds for each column those of which one must be on for it to flow.
	switches [][]int32
	balances []bool // by row: it is plain, and its columns are nonnegative
	work     int64
	cut      *lp.Sum
	path     []pathStep
	allowing []allowance // the switches of the inflow taken last
}

// allowance is a switch's term in a cut.
type allowance struct {
	on     int32
	demand float64
}

// pathStep is a row, times the factor that makes its inflows positive.
type pathStep struct {
	row    int32
	factor float64
	link   int32 // the outflow that enters the next row, or -1
}

const maxPath = 50

// NewFlowPath returns the separator, or nil if no row has the shape.
func NewFlowPath(p *analysis.Problem) tree.Separator {
	f := &flowPath{Problem: p, switches: make([][]int32, len(p.Cost)), balances: make([]bool, p.ModelRows)}
	isSwitchRow := make([]bool, p.ModelRows)
	for col := range int32(len(p.Scale)) {
		if p.Integer[col] {
			continue
		}
		for _, s := range p.Switches(col) {
			if known := f.switches[col]; known == nil || s.Alone && len(s.On) <= len(known) {
				f.switches[col] = s.On
			}
			isSwitchRow[s.Row] = p.Rows[s.Row].Lower < p.Rows[s.Row].Upper
		}
	}
	mayBeNegative := func(col int32) bool { return p.Lower[col] < 0 }
	for i := range int32(p.ModelRows) {
		f.balances[i] = !isSwitchRow[i] && isPlain(p, i) && !slices.ContainsFunc(p.Rows[i].Cols, mayBeNegative)
		for _, factor := range [2]float64{1, -1} {
			if step := (pathStep{i, factor, -1}); f.isBalance(step) && f.hasSwitchedInflow(step) {
				f.ends = append(f.ends, step)
			}
		}
	}
	if f.ends == nil {
		return nil
	}
	f.cut = lp.NewSum(len(p.Cost))
	return f
}

// demand returns the most by which the row's inflows may exceed its outflows.
func (f *flowPath) demand(s pathStep) float64 {
	row := &f.Rows[s.row]
	return max(s.factor*row.Lower, s.factor*row.Upper) + math.Abs(s.factor)*row.Rounding
}

func (f *flowPath) isBalance(s pathStep) bool {
	return f.balances[s.row] && !math.IsInf(f.demand(s), 0)
}

func (f *flowPath) hasSwitchedInflow(s pathStep) bool {
	row := &f.Rows[s.row]
	for at, col := range row.Cols {
		if s.factor*row.Coefs[at] > 0 && f.switches[col] != nil {
			return true
		}
	}
	return false
}

func (f *flowPath) Separate(x []float64, add func(lp.Row)) (work int64) {
	f.work = 0
	for _, end := range f.ends {
		path := f.mostViolated(end, x)
		if len(path) == 0 {
			continue
		}
		demand := 0.0
		f.allowing = f.allowing[:0]
		for _, step := range path {
			demand += f.demand(step)
			f.terms(step, demand, x, f.cut.Add)
		}
		finish(f.Problem, f.cut, 0, 0, x, add)
	}
	return f.work
}

// mostViolated follows the inflows back from a row, and returns the steps whose cut x violates most.
func (f *flowPath) mostViolated(step pathStep, x []float64) []pathStep {
	f.path, f.allowing = f.path[:0], f.allowing[:0]
	length, worst, violation, demand := 0, tol.Efficacy, 0.0, 0.0
	for found := true; found && len(f.path) < maxPath; step, found = f.previous(step, x) {
		f.path = append(f.path, step)
		demand += f.demand(step)
		f.terms(step, demand, x, func(col int32, coef float64) { violation -= coef * x[col] })
		if violation > worst {
			length, worst = len(f.path), violation
		}
	}
	return f.path[:length]
}

// terms lists a row's part of the cut that is most violated at x, as terms >= 0.
func (f *flowPath) terms(s pathStep, demand float64, x []float64, add func(col int32, coef float64)) {
	row := &f.Rows[s.row]
	demand = max(0, demand)
	f.work += int64(len(row.Cols))
	for at, col := range row.Cols {
		coef, switches := s.factor*row.Coefs[at], f.switches[col]
		if coef < 0 && col != s.link {
			add(col, -coef)
		}
		if coef <= 0 || switches == nil {
			continue
		}
		allowed := tol.Primal
		for _, on := range switches {
			if len(switches) == 1 || len(f.Switches(on)) == 0 { // the next step is likely to take the others out
				allowed += demand * x[on]
			}
		}
		if coef*x[col] > allowed {
			add(col, -coef)
			f.allow(switches, demand, add)
		}
	}
}

// allow adds the terms of an inflow's switches. It takes out those of the inflows after it
// that can only be on if one of these is, as where a set-up carries over to the next period.
func (f *flowPath) allow(switches []int32, demand float64, add func(col int32, coef float64)) {
	needsOne := func(s analysis.Switch) bool { return len(s.On) == 1 && slices.Contains(switches, s.On[0]) }
	for _, later := range f.allowing {
		if later.demand <= demand && slices.ContainsFunc(f.Switches(later.on), needsOne) {
			add(later.on, -later.demand)
		}
	}
	f.allowing = f.allowing[:0]
	for _, on := range switches {
		add(on, demand)
		f.allowing = append(f.allowing, allowance{on, demand})
	}
}

// previous returns the row from which the largest inflow without a switch comes.
func (f *flowPath) previous(s pathStep, x []float64) (best pathStep, found bool) {
	row, largest := &f.Rows[s.row], -1.0
	for at, col := range row.Cols {
		coef := s.factor * row.Coefs[at]
		if coef <= 0 || f.switches[col] != nil || coef*x[col] <= largest {
			continue
		}
		for _, e := range f.Column(col) {
			step := pathStep{e.Row, -coef / e.Coef, col}
			if !slices.ContainsFunc(f.path, func(on pathStep) bool { return on.row == e.Row }) && f.isBalance(step) {
				best, found, largest = step, true, coef*x[col]
				break
			}
		}
	}
	return best, found
}
