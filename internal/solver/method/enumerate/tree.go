package enumerate

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lattice"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree/domain"
	"github.com/owac/owac/model"
)

// tree is a depth-first search.
type ownTree struct {
	ctx        context.Context
	model      *model.Model
	isSolution func([]float64) bool
	options    search.Options
	problem    *scaled.Problem
	lattice    lattice.Lattice
	domain     *domain.Domain
	goals      []goal  // the objective first
	order      []int32 // the columns, the most telling first

	// The changes of bounds since the minorants were last brought up to date,
	// as rows of their rates and amounts.
	moved        []int32
	moves        []float64
	lower, upper []float64 // as the domain told them last
	levels       []*level

	best         []float64
	cost, cutoff float64
	closed       float64   // the least bound of what was passed over
	waiting      []float64 // the bounds of the nodes that are still open
	nodes        int64
	stopped      bool
}

// state holds the least value of every minorant at a node, in the order of the goals' terms.
type state [][]float64

// level is room for a node's two children.
type level [2]state

func solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error) {
	t := &ownTree{ctx: ctx, model: m, isSolution: search.SolutionTest(m), options: o, problem: scaled.New(linearPart(m)), lattice: scaled.LatticeOf(m)}
	t.cost, t.cutoff, t.closed = math.Inf(1), math.Inf(1), math.Inf(1)
	if !t.problem.Contradictory {
		if err := t.layOut(); err != nil {
			return search.Answer{}, err
		}
		if len(o.Start) == len(m.Columns) {
			t.offer(m.Round(o.Start))
		}
		root := t.rootState()
		t.visit(root, t.bound(root), 0)
	}
	answer := lp.Answer{Status: lp.Optimal, Point: t.best, Bound: t.provedBound(), Nodes: t.nodes}
	if t.stopped {
		answer.Status = lp.Stopped
	} else if t.best == nil {
		answer.Status = lp.Infeasible
	}
	return search.Answer{Answer: answer}, nil
}

func (t *ownTree) layOut() error {
	p, factory := &t.problem.Problem.Problem, t.options.Engine
	if factory == nil {
		factory = search.NewEngine
	}
	engine, err := factory(t.ctx, p)
	if err != nil {
		return err
	}
	defer engine.Close()
	prices := pricer{p, engine}
	t.goals = []goal{prices.newGoal(t.model.Objective.Expression, t.model.Objective.Sign(), math.Inf(1))}
	for _, row := range t.model.Rows {
		sign, limit := 1.0, row.Upper
		if math.IsInf(limit, 1) {
			sign, limit = -1, -row.Lower
		}
		if len(row.Terms) > 0 {
			t.goals = append(t.goals, prices.newGoal(row.Expression, sign, limit+row.Rounding+tol.Roundoff*math.Abs(limit)))
		}
	}
	t.lower, t.upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	t.domain = domain.New(domain.NewRows(p.Rows, p.Lower, p.Upper, t.problem.Integer), t.noteBounds)
	t.orderColumns()
	return nil
}

func (t *ownTree) noteBounds(col int, lower, upper float64) {
	if lower > t.lower[col] {
		t.moved, t.moves = append(t.moved, int32(2*col)), append(t.moves, lower-t.lower[col])
	}
	if upper < t.upper[col] {
		t.moved, t.moves = append(t.moved, int32(2*col+1)), append(t.moves, t.upper[col]-upper)
	}
	t.lower[col], t.upper[col] = lower, upper
}

func (t *ownTree) minorants(visit func(at int, f minorant)) {
	at := 0
	for _, g := range t.goals {
		for _, term := range g.terms {
			visit(at, term.minorants[0])
			visit(at+1, term.minorants[1])
			at += 2
		}
	}
}

func (t *ownTree) rootState() (s state) {
	t.minorants(func(_ int, f minorant) { s = append(s, slices.Clone(f.least)) })
	return s
}

// bound returns that on a node's cost, or +Inf if a row with terms cannot hold.
func (t *ownTree) bound(s state) (cost float64) {
	for i, g := range t.goals {
		value := 0.0
		for _, term := range g.terms {
			value, s = value+term.value(s[0], s[1]), s[2:]
		}
		if i == 0 {
			cost = value
		}
		if value > g.limit {
			return math.Inf(1)
		} else if cost >= t.cutoff {
			break
		}
	}
	return cost
}

// enter makes a change, and brings the child's state up to date. It reports false if no point is left.
func (t *ownTree) enter(c domain.Change, parent, child state) bool {
	t.moved, t.moves = t.moved[:0], t.moves[:0]
	if t.domain.Tighten(c); !t.domain.Propagate() {
		return false
	}
	if child != nil {
		t.minorants(func(at int, f minorant) {
			copy(child[at], parent[at])
			f.rates.Combine(child[at], t.moved, t.moves)
		})
	}
	return true
}

func (t *ownTree) visit(s state, bound float64, depth int) {
	t.nodes++
	t.stopped = t.ctx.Err() != nil // at every node, as one takes long where outcomes are many
	if report := t.options.Progress; report != nil && t.nodes%(1<<14) == 1 {
		report(t.cost, min(t.provedBound(), bound), t.nodes)
	}
	if bound >= t.cutoff || t.stopped {
		t.closed = min(t.closed, bound)
		return
	}
	col, found := t.chooseColumn()
	if !found {
		if t.offer(slices.Clone(t.domain.Lower)) {
			t.improve()
		}
		return
	}
	if depth == len(t.levels) {
		t.levels = append(t.levels, &level{t.rootState(), t.rootState()})
	}
	lower, upper := t.domain.Lower[col], t.domain.Upper[col]
	middle := math.Floor((lower + upper) / 2)
	changes := [2]domain.Change{{Col: col, Lower: lower, Upper: middle}, {Col: col, Lower: middle + 1, Upper: upper}}
	children, bounds, mark := t.levels[depth], [2]float64{math.Inf(1), math.Inf(1)}, t.domain.Mark()
	for i, c := range changes {
		if t.enter(c, s, children[i]) {
			bounds[i] = max(bound, t.bound(children[i]))
		}
		t.domain.Undo(mark)
	}
	first := 0
	if bounds[1] < bounds[0] {
		first = 1
	}
	for turn, i := range [2]int{first, 1 - first} {
		if bounds[i] >= t.cutoff {
			t.closed = min(t.closed, bounds[i])
			continue
		}
		open := len(t.waiting)
		if turn == 0 {
			t.waiting = append(t.waiting, bounds[1-i])
		}
		if t.enter(changes[i], nil, nil) {
			t.visit(children[i], bounds[i], depth+1)
		}
		t.domain.Undo(mark)
		t.waiting = t.waiting[:open]
	}
}

func (t *ownTree) provedBound() float64 {
	bound := t.closed
	for _, waiting := range t.waiting {
		bound = min(bound, waiting)
	}
	return min(t.cost, t.lattice.RoundUp(bound))
}

// offer makes a point the incumbent if it is a better solution, and reports whether it was.
func (t *ownTree) offer(point []float64) bool {
	cost := t.model.Objective.Cost(point)
	if cost >= t.cost || !t.isSolution(point) {
		return false
	}
	t.best, t.cost, t.cutoff = point, cost, t.lattice.Cutoff(cost, t.options.Gap)
	return true
}
