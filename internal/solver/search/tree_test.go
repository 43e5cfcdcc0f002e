package search

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// knapsack returns a covering knapsack whose costs follow its sizes, which makes a deep tree.
func knapsack(seed uint64, items, scenarios int) *model.Model {
	random := rand.New(rand.NewPCG(seed, 5))
	sizes, columns, total := make([]float64, items), make([]model.Column, items), 0.0
	for j := range sizes {
		sizes[j], columns[j] = 1+9*random.Float64(), model.Column{Upper: 1, Integer: true}
		total += sizes[j]
	}
	weights, _ := owa.Named("exponential", 0.001)
	criterion, _ := weights.Over(scenarios, nil)
	term := &model.Term{Factor: 1, Criterion: criterion, Scenarios: testmodel.Family("S", scenarios)}
	for range scenarios {
		costs := make([]float64, items)
		for j := range costs {
			costs[j] = sizes[j] * (0.5 + random.Float64())
		}
		term.Outcomes = append(term.Outcomes, testmodel.Linear(costs...))
	}
	cover := model.Row{Expression: model.Expression{Linear: testmodel.Linear(sizes...)}, Lower: total / 3, Upper: math.Inf(1)}
	return testmodel.New(columns, []model.Row{cover}, model.Objective{Expression: model.Expression{Terms: []*model.Term{term}}})
}

func TestParallelTreesAgreeWithEnumeration(t *testing.T) {
	for seed := range testmodel.Seeds(4) {
		m := knapsack(seed, 14, 20)
		want, _ := testmodel.Enumerate(m)
		got := solve(t, m, Options{Request: lp.Request{Threads: 4}})
		if got.Status != lp.Optimal || !testmodel.Near(m.Objective.At(got.Point), want) {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
	}
}

// flaky is an engine whose solves fail now and then.
type flaky struct {
	lp.Engine
	solves, period int
}

func (f *flaky) Solve(cutoff float64, iterations int) lp.Status {
	if f.solves++; f.solves%f.period == 0 {
		return lp.Failed
	}
	return f.Engine.Solve(cutoff, iterations)
}

func TestFailedLPsAreNeverTakenForInfeasible(t *testing.T) {
	m := knapsack(1, 14, 20)
	want, _ := testmodel.Enumerate(m)
	seen := map[lp.Status]bool{}
	for period := 1; period < 80; period++ {
		got := solve(t, m, Options{Engine: func(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
			engine, err := dense.New(ctx, p)
			return &flaky{Engine: engine, period: period}, err
		}})
		seen[got.Status] = true
		if got.Bound > want+1e-9 || got.Status != lp.Failed && !testmodel.Near(m.Objective.At(got.Point), want) {
			t.Errorf("every %d solves failing: got %+v, want %v", period, got, want)
		}
	}
	if len(seen) != 2 {
		t.Errorf("the search should recover from some failures and report constant ones, but was %v", seen)
	}
}

func TestAMissingEngineIsNoSolution(t *testing.T) {
	atLeast := func(side float64, coefs ...float64) model.Row {
		return model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}, Lower: side, Upper: math.Inf(1)}
	}
	columns := []model.Column{{Upper: 1, Integer: true}, {Upper: 9}, {Upper: 9}}
	m := testmodel.New(columns, []model.Row{atLeast(5, 1, 2, 1), atLeast(5, -1, 1, 2)},
		model.Objective{Expression: model.Expression{Linear: testmodel.Linear(1, 1, 1)}})
	r := Prepare(m).newRun(t.Context(), Options{Engine: func(context.Context, *lp.Problem) (lp.Engine, error) {
		return nil, errors.New("out of memory")
	}})
	o := r.treeOptions(r.whole(), scaled.New(m), tree.NoSolution(), effort{})
	answer, solution := o.SolveFixed(tree.Restriction{Lower: make([]float64, 3), Upper: make([]float64, 3)})
	if answer.Status != lp.Failed || !math.IsInf(solution.Cost, 1) {
		t.Errorf("got %+v and %+v, want a failure without a solution", answer, solution)
	}
}

func BenchmarkKnapsack(b *testing.B) {
	m := knapsack(1, 40, 200)
	b.ReportAllocs()
	for b.Loop() {
		b.ReportMetric(float64(solve(b, m, Options{Request: lp.Request{Gap: 1e-6}}).Nodes), "nodes")
	}
}
