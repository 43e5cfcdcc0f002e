package enumerate

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/bucketsort"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/system/kernel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// minorant holds for each outcome a linear function that is at most its loss at
// every feasible point, as the least value over the first bounds and the rates at
// which that rises as they close in.
type minorant struct {
	least []float64
	// Row 2j is the rate for column j's lower bound, and row 2j+1 for its upper.
	rates kernel.Matrix
}

func newMinorant(outcomes, columns int) minorant {
	return minorant{kernel.Vector(outcomes), kernel.NewMatrix(2*columns, outcomes)}
}

// set makes outcome k's function constant + coefs·x. Its least value is lowered
// by the rounding that updating it may gather.
func (f minorant) set(k int, constant float64, coefs []float64, p *lp.Problem) {
	size := math.Abs(constant)
	for j, coef := range coefs {
		constant += min(coef*p.Lower[j], coef*p.Upper[j])
		size += math.Abs(coef) * max(math.Abs(p.Lower[j]), math.Abs(p.Upper[j]))
		f.rates.Row(2 * j)[k], f.rates.Row(2*j + 1)[k] = max(0, coef), max(0, -coef)
	}
	f.least[k] = constant - tol.Forgiven*size
}

// term is a criterion of losses, each with two minorants: the loss itself, which
// is exact at a leaf, and the loss less the rows under its own LP's duals, which
// knows that the rows force costs on it.
type term struct {
	criterion *owa.Criterion
	minorants [2]minorant
	edges     []int32
	fewLevels bool
}

// pricer finds each loss's duals.
type pricer struct {
	problem *lp.Problem
	engine  lp.Engine
}

// size returns the most that the sizes of a sum's terms add up to, within the bounds.
func (p pricer) size(constant float64, cols []int32, coefs []float64) float64 {
	size := math.Abs(constant)
	for at, col := range cols {
		size += math.Abs(coefs[at]) * max(math.Abs(p.problem.Lower[col]), math.Abs(p.problem.Upper[col]))
	}
	return size
}

// newTerm lays out the losses |factor| · sign · outcome + rest. The weights sum
// to 1, so this is the term plus rest, and the rest's bound joins the outcomes'.
func (p pricer) newTerm(source *model.Term, rest model.Linear, restSign float64) *term {
	k, n := len(source.Outcomes), len(p.problem.Cost)
	t := &term{criterion: source.Criterion, minorants: [2]minorant{newMinorant(k, n), newMinorant(k, n)}}
	t.edges, t.fewLevels = bucketsort.Edges(source.Criterion.ByPlace())
	_, weights := source.Criterion.Rank(make([]float64, k))
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	coefs, factor := make([]float64, n), math.Abs(source.Factor)*source.Sign()
	restSize := p.size(rest.Constant, rest.Cols, rest.Coefs)
	for i, outcome := range source.Outcomes {
		clear(coefs)
		for at, col := range outcome.Cols {
			coefs[col] = factor * outcome.Coefs[at]
		}
		for at, col := range rest.Cols {
			coefs[col] += restSign * rest.Coefs[at] / total
		}
		constant := factor*outcome.Constant + restSign*rest.Constant/total
		// The two parts may cancel, so their sum says nothing of their rounding.
		constant -= tol.Forgiven * (math.Abs(factor)*p.size(outcome.Constant, outcome.Cols, outcome.Coefs) + restSize)
		t.minorants[0].set(i, constant, coefs, p.problem)
		constant += p.subtractRows(coefs)
		t.minorants[1].set(i, constant, coefs, p.problem)
	}
	return t
}

// subtractRows turns costs into reduced costs, and returns the rows' part of their bound.
func (p pricer) subtractRows(costs []float64) (constant float64) {
	_, largest := lp.SizeRange(costs)
	if largest == 0 || len(p.problem.Rows) == 0 {
		return 0
	}
	unit := lp.PowerOfTwo(largest)
	for j, cost := range costs {
		p.engine.SetCost(j, cost/unit)
	}
	if p.engine.Solve(math.Inf(1), 0) != lp.Optimal {
		return 0
	}
	for _, m := range p.engine.Duals() {
		for at, col := range m.Row.Cols {
			costs[col] -= unit * m.Value * m.Row.Coefs[at]
		}
		// Rows may cancel too, so each brings its own rounding.
		rounding := m.Row.Rounding + tol.Forgiven*p.size(m.Side(), m.Row.Cols, m.Row.Coefs)
		constant += unit * (m.Value*m.Side() - math.Abs(m.Value)*rounding)
	}
	return constant
}

// goal is the objective as a cost, or a row with terms as cost <= limit.
type goal struct {
	terms []*term
	limit float64
}

// layout is the model's goals. Workers share it and do not change it.
type layout struct {
	problem *lp.Problem // the linear rows, over the model's columns
	goals   []goal      // the objective first
	open    []int32     // the columns that are not fixed
}

func newLayout(ctx context.Context, m *model.Model, factory lp.Factory) (*layout, error) {
	l := &layout{problem: &scaled.New(linearPart(m)).Problem.Problem}
	if factory == nil {
		factory = search.NewEngine
	}
	engine, err := factory(ctx, l.problem)
	if err != nil {
		return nil, err
	}
	defer engine.Close()
	prices := pricer{l.problem, engine}
	l.goals = []goal{prices.newGoal(m.Objective.Expression, m.Objective.Sign(), math.Inf(1))}
	for _, row := range m.Rows {
		sign, limit := 1.0, row.Upper
		if math.IsInf(limit, 1) {
			sign, limit = -1, -row.Lower
		}
		if len(row.Terms) > 0 {
			l.goals = append(l.goals, prices.newGoal(row.Expression, sign, limit+row.Rounding+tol.Roundoff*math.Abs(limit)))
		}
	}
	for j := range m.Columns {
		if m.Columns[j].Lower < m.Columns[j].Upper {
			l.open = append(l.open, int32(j))
		}
	}
	return l, nil
}

func (p pricer) newGoal(e model.Expression, sign, limit float64) goal {
	g, rest := goal{limit: limit}, e.Linear
	for _, source := range e.Terms {
		if source.Factor != 0 {
			g.terms = append(g.terms, p.newTerm(source, rest, sign))
			rest = model.Linear{} // the first term has taken it in
		}
	}
	if g.terms == nil {
		mean, _ := owa.Named("mean")
		single, _ := mean.Over(1, nil) // neither can fail
		g.terms = []*term{p.newTerm(&model.Term{Outcomes: make([]model.Linear, 1), Criterion: single}, rest, sign)}
	}
	return g
}
