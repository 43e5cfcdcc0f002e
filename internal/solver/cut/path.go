package cut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// flowPath finds the fixed-charge path inequalities of Van Roy and Wolsey, which
// on a lot-sizing model are the (l, S) inequalities.
//
// Take equations inflow - outflow = d[i] over nonnegative columns, each linked
// to the next by a column that leaves the one and enters the other. Let D[i] sum
// d from i to the path's end. Inflows that a binary switches off then satisfy
//
//	Σ inflow <= Σ max(0, D[i]) switch + Σ the outflows that leave the path,
//
// since the first of them that is on already allows all that the path can take.
type flowPath struct {
	*Matrix
	ends     []pathStep
	switches []int32 // for each column, or -1
	cut      *lp.Sum
	path     []pathStep
}

// pathStep is a row, times the factor that makes its inflows positive.
type pathStep struct {
	row    int32
	factor float64
	link   int32 // the outflow that enters the next row, or -1
}

const maxPath = 50

// NewFlowPath returns the separator, or nil if no row has the shape.
func NewFlowPath(m *Matrix) tree.Separator {
	f := &flowPath{Matrix: m, switches: slices.Repeat([]int32{-1}, int(m.own))}
	for col, bounds := range m.above {
		for _, b := range bounds {
			if b.constant == 0 && m.Lower[b.col] == 0 && m.Lower[col] == 0 {
				f.switches[col] = b.col
			}
		}
	}
	for i := range int32(m.ModelRows) {
		for _, factor := range [2]float64{1, -1} {
			if step := (pathStep{i, factor, -1}); f.isBalance(step) && f.hasSwitchedInflow(step) {
				f.ends = append(f.ends, step)
			}
		}
	}
	if f.ends == nil {
		return nil
	}
	f.cut = lp.NewSum(len(m.Cost))
	return f
}

// demand returns the most by which the row's inflows may exceed its outflows.
func (f *flowPath) demand(s pathStep) float64 {
	row := &f.Rows[s.row]
	return max(s.factor*row.Lower, s.factor*row.Upper) + math.Abs(s.factor)*row.Rounding
}

func (f *flowPath) isBalance(s pathStep) bool {
	return f.usable[s.row] && !math.IsInf(f.demand(s), 0) &&
		!slices.ContainsFunc(f.Rows[s.row].Cols, func(col int32) bool { return f.Lower[col] < 0 })
}

func (f *flowPath) hasSwitchedInflow(s pathStep) bool {
	row := &f.Rows[s.row]
	for at, col := range row.Cols {
		if s.factor*row.Coefs[at] > 0 && f.switches[col] >= 0 {
			return true
		}
	}
	return false
}

func (f *flowPath) Separate(x []float64, add func(lp.Row)) {
	for _, step := range f.ends {
		f.path = f.path[:0]
		length, worst, violation, demand := 0, tol.Efficacy, 0.0, 0.0
		for found := true; found && len(f.path) < maxPath; step, found = f.previous(step, x) {
			f.path, demand = append(f.path, step), demand+f.demand(step)
			f.terms(step, demand, x, func(col int32, coef float64) { violation -= coef * x[col] })
			if violation > worst {
				length, worst = len(f.path), violation
			}
		}
		if length > 0 {
			demand = 0
			for _, step := range f.path[:length] {
				demand += f.demand(step)
				f.terms(step, demand, x, f.cut.Add)
			}
			f.finish(f.cut, 0, 0, x, add)
		}
	}
}

// terms lists a row's part of the cut that is most violated at x, as terms >= 0.
func (f *flowPath) terms(s pathStep, demand float64, x []float64, add func(col int32, coef float64)) {
	row := &f.Rows[s.row]
	demand = max(0, demand)
	for at, col := range row.Cols {
		switch coef, on := s.factor*row.Coefs[at], f.switches[col]; {
		case coef < 0 && col != s.link:
			add(col, -coef)
		case coef > 0 && on >= 0 && coef*x[col] > demand*x[on]+tol.Primal:
			add(col, -coef)
			add(on, demand)
		}
	}
}

// previous returns the row from which the largest inflow without a switch comes.
func (f *flowPath) previous(s pathStep, x []float64) (best pathStep, found bool) {
	row, largest := &f.Rows[s.row], -1.0
	for at, col := range row.Cols {
		coef := s.factor * row.Coefs[at]
		if coef <= 0 || f.switches[col] >= 0 || coef*x[col] <= largest {
			continue
		}
		for _, e := range f.columns.Of(col) {
			step := pathStep{e.Row, -coef / e.Coef, col}
			if !slices.ContainsFunc(f.path, func(on pathStep) bool { return on.row == e.Row }) && f.isBalance(step) {
				best, found, largest = step, true, coef*x[col]
				break
			}
		}
	}
	return best, found
}
