package choice

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// crowded draws a location model with enough clients to need a tree.
func crowded(seed uint64) *instance {
	g := newInstance(seed)
	g.integer, g.optional = false, false
	for range 10 {
		g.sites = append(g.sites, g.column(1, true))
	}
	g.addPicks(14+g.IntN(12), len(g.sites), false)
	for j, site := range g.sites {
		for _, col := range g.picksOf(j) {
			g.row(-infinity, 0, []int32{site, col}, func(at int) float64 { return float64(2*at - 1) })
		}
	}
	if g.oneIn(2) {
		g.setObjective(g.sites)
	} else {
		g.row(-infinity, float64(2+g.IntN(3)), g.sites, ones)
		g.setObjective(nil)
	}
	g.addLimits()
	return g
}

// enumerateSites tries every set of sites, with each client at its best open one.
func (g *instance) enumerateSites(m *model.Model) float64 {
	best, term, x := infinity, m.Objective.Terms[0], make([]float64, len(m.Columns))
	losses := make([]float64, len(x))
	for _, outcome := range term.Outcomes {
		for at, col := range outcome.Cols {
			losses[col] = term.Sign() * outcome.Coefs[at]
		}
	}
	for open := range 1 << len(g.sites) {
		clear(x)
		for j, col := range g.sites {
			x[col] = float64(open >> j & 1)
		}
		for _, picks := range g.picks {
			taken := int32(none)
			for j, col := range picks {
				if col != none && x[g.sites[j]] == 1 && m.Columns[col].Upper > 0 && (taken == none || losses[col] < losses[taken]) {
					taken = col
				}
			}
			if taken != none {
				x[taken] = 1
			}
		}
		if cost := m.Objective.Cost(x); cost < best && m.Check(x, 0) == nil {
			best = cost
		}
	}
	return best
}

func TestTreesAgainstEnumeration(t *testing.T) {
	var nodes int64
	for seed := range testmodel.Seeds(50) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := crowded(seed)
			m := g.model()
			optimum := g.enumerateSites(m)
			expect(t, m, solved(t, m, search.Options{}), optimum)
			if optimum < infinity {
				answer := withoutHeuristics(t, m, optimum)
				expect(t, m, answer, optimum)
				nodes += answer.Nodes
			}
		})
	}
	if nodes < 200 {
		t.Errorf("%d nodes in all are too few to test the tree", nodes)
	}
}

// flaky is an engine that fails in one of every so many solves.
type flaky struct {
	lp.Engine
	period, solves int
}

func (f *flaky) Solve(cutoff float64, iterations int) lp.Status {
	if f.solves++; f.solves%f.period == 0 {
		return lp.Failed
	}
	return f.Engine.Solve(cutoff, iterations)
}

// Without continuous columns the tree needs no LP at all. With them it may give up, but not err.
func TestFailingLPs(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, draw func(int) *instance, seed uint64) {
		g := draw(5)
		m := g.model()
		exact, optimum := solved(t, m, search.Options{}), infinity
		if exact.Point != nil {
			optimum = m.Objective.Cost(exact.Point)
		}
		answer := solved(t, m, search.Options{Engine: func(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
			engine, err := sparse.New(ctx, p)
			return &flaky{Engine: engine, period: 1 + int(seed%4)}, err
		}})
		if answer.Status != lp.Failed || !g.continuous && g.integer && len(choicesOf(m).limits) == 0 {
			expect(t, m, answer, optimum)
		} else if answer.Bound > optimum+1e-8*math.Abs(optimum) {
			t.Errorf("the bound %v is above %v", answer.Bound, optimum)
		}
	})
}

// withoutHeuristics makes the tree find the optimum by itself. On a small model the
// heuristics find it at once, which would hide a bound that is too high.
func withoutHeuristics(t *testing.T, m *model.Model, optimum float64) search.Answer {
	p := newProblem(choicesOf(m))
	// A cost just above the optimum makes every tightening as sharp as it can be.
	known := p.lattice.RoundUp(optimum + 1e-3*(1+math.Abs(optimum)))
	e := p.extension(t.Context(), m, nil)
	attach := e.Attach
	e.Attach = func(core *analysis.Problem, engine lp.Factory) search.Attachment {
		attachment := attach(core, engine)
		return func(problem *tree.Problem, techniques *tree.Techniques) error {
			err := attachment(problem, techniques)
			techniques.Heuristics = nil
			techniques.Relaxation.Plugin.(*relaxation).searches = false
			return err
		}
	}
	return must(p.solve(t.Context(), m, e, search.Options{Known: &known}))
}

func TestThreadsChangeNothing(t *testing.T) {
	branched := 0
	eachSeed(t, 40, func(t *testing.T, draw func(int) *instance, _ uint64) {
		m := draw(20).model()
		one := solved(t, m, search.Options{Request: lp.Request{Threads: 1}})
		if many := solved(t, m, search.Options{Request: lp.Request{Threads: 4}}); !reflect.DeepEqual(one, many) {
			t.Errorf("%d nodes on one thread, and %d on four", one.Nodes, many.Nodes)
		}
		if one.Nodes > 12 {
			branched++
		}
	})
	if branched < 5 {
		t.Errorf("only %d trees had work for several threads", branched)
	}
}

// However a search ends, its bound and its solution enclose the optimum.
func TestEarlyEnds(t *testing.T) {
	checked := testmodel.AtLeast(t, 30)
	eachSeed(t, 25, func(t *testing.T, draw func(int) *instance, seed uint64) {
		m := draw(12).model()
		exact := solved(t, m, search.Options{})
		if exact.Status == lp.Infeasible {
			return
		}
		checked()
		optimum := m.Objective.Cost(exact.Point)
		slack := 1e-8 * (1 + math.Abs(optimum))
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		reports := seed % 8
		stopped := must(find(m).Solve(ctx, search.Options{Monitor: func(p tree.Progress) tree.Solution {
			incumbent, bound := p.Best.Cost, p.Bound
			if incumbent < optimum-slack || bound > optimum+slack {
				t.Errorf("progress from %v to %v, around %v", bound, incumbent, optimum)
			}
			if reports--; reports > 8 {
				cancel()
			}
			return tree.NoSolution()
		}}))
		if stopped.Status != lp.Stopped && stopped.Status != lp.Optimal || stopped.Bound > optimum+slack {
			t.Errorf("%v with the bound %v, above %v", stopped.Status, stopped.Bound, optimum)
		}
		cancel()
		if started := must(find(m).Solve(ctx, search.Options{Request: lp.Request{Start: exact.Point}})); m.Objective.Cost(started.Point) > optimum+slack {
			t.Error("the start was lost")
		}
		rough := solved(t, m, search.Options{Request: lp.Request{Gap: 0.2}})
		if cost := m.Objective.Cost(rough.Point); rough.Status != lp.Optimal || rough.Bound > optimum+slack || cost-rough.Bound > 0.2*math.Abs(cost)+slack {
			t.Errorf("%v from %v to %v, around %v", rough.Status, rough.Bound, cost, optimum)
		}
		expect(t, m, solved(t, m, search.Options{TreeMemory: 1}), optimum)
	})
}
