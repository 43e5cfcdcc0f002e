package lpsolve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/linearcases"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

func TestBranchAndCutAgreesWithEnumeration(t *testing.T) {
	requireLibrary(t)
	for seed := range uint64(*rounds) {
		m := testmodel.Random(seed, testmodel.Shape{ManyTerms: true, Probabilities: true})
		optimum, best := testmodel.Enumerate(m)
		answer, err := search.Prepare(m).Solve(t.Context(), search.Options{Engine: NewEngine})
		if best == nil && answer.Status == lp.Infeasible {
			continue
		}
		if err != nil || best == nil || answer.Status != lp.Optimal || !testmodel.Near(m.Objective.At(answer.Point), optimum) {
			t.Errorf("seed %d: got %+v, %v; want %v at %v", seed, answer, err, optimum, best)
		}
	}
}

func TestEnginesWorkInParallel(t *testing.T) {
	requireLibrary(t)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for round := range 600 { // in all, more problems than there can be callbacks
				e, side := coveringEngine(t, t.Context()), 1.5+float64(round)/2000
				e.AddCut(lp.Row{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Lower: side, Upper: inf})
				status := e.Solve(inf, 100*(round%2))
				if bound, _ := e.Bound(); status != lp.Optimal || !testmodel.Near(bound, 2*side-1) {
					t.Errorf("round %d is %v at %v", round, status, bound)
				}
				e.Close()
			}
		})
	}
	group.Wait()
}

func coveringEngine(t *testing.T, ctx context.Context) *engine {
	requireLibrary(t)
	e, err := NewEngine(ctx, &lp.Problem{
		Cost: []float64{1, 2}, Lower: []float64{0, 0}, Upper: []float64{1, 1},
		Rows: []lp.Row{{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Lower: 1.5, Upper: inf}},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(e.Close)
	return e.(*engine)
}

func TestBoundSurvivesWrongDuals(t *testing.T) {
	e := coveringEngine(t, t.Context())
	if status := e.Solve(1.9, 0); status != lp.CutOff {
		t.Fatalf("the status is %d", status)
	}
	for _, dual := range []float64{-3, 0, 1, 2.5, 1e9, math.NaN()} {
		e.duals[1] = dual
		if e.proveBound(); !(e.bound <= 2) {
			t.Errorf("the dual %v gives the bound %v, above the optimum 2", dual, e.bound)
		}
	}
}

func TestFalseVerdictsAreNotBelieved(t *testing.T) {
	for _, verdict := range []int32{resultInfeasible, resultUnbounded, 5} {
		for lies, want := range map[int]lp.Status{1: lp.Optimal, 1000: lp.Failed} {
			e := coveringEngine(t, t.Context())
			real := e.lib.solve
			e.lib.solve = func(h handle) int32 {
				if lies--; lies >= 0 {
					return verdict
				}
				return real(h)
			}
			status := e.Solve(inf, 0)
			if e.lib.solve = real; status != want {
				t.Errorf("after the verdict %d the status is %d, want %d", verdict, status, want)
			}
		}
	}
}

// covering returns a model of binaries under rows of the given length, with a gini objective.
func covering(b *testing.B, seed uint64, n, rowCount, length, scenarios int) *model.Model {
	random := rand.New(rand.NewPCG(seed, 8))
	rows, coefs := make([]model.Row, rowCount), make([]float64, n)
	for i := range rows {
		clear(coefs)
		total := 0.0
		for _, j := range random.Perm(n)[:length] {
			coefs[j] = 0.1 + 9.9*random.Float64()
			total += coefs[j]
		}
		rows[i] = linearcases.Row(total/3, inf, coefs...)
	}
	weights, _ := owa.Named("gini")
	criterion, err := weights.Over(scenarios, nil)
	if err != nil {
		b.Fatal(err)
	}
	term := &model.Term{Factor: 1, Criterion: criterion, Scenarios: testmodel.Family("S", scenarios)}
	for range scenarios {
		costs := make([]float64, n)
		for j := range costs {
			costs[j] = max(0.1, coefs[j]) * (0.5 + random.Float64())
		}
		term.Outcomes = append(term.Outcomes, testmodel.Linear(costs...))
	}
	columns := slices.Repeat([]model.Column{{Upper: 1, Integer: true}}, n)
	return testmodel.New(columns, rows, model.Objective{Expression: model.Expression{Terms: []*model.Term{term}}})
}

func BenchmarkEngine(b *testing.B) {
	requireLibrary(b)
	run := func(name string, o search.Options, models ...*model.Model) {
		o.Engine, o.Gap, o.Threads = NewEngine, 1e-6, 1
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				for _, m := range models {
					if answer, err := search.Prepare(m).Solve(b.Context(), o); err != nil || answer.Status == lp.Failed {
						b.Fatal(answer.Status, err)
					}
				}
			}
		})
	}
	run("dense", search.Options{}, covering(b, 1, 40, 1, 40, 50), covering(b, 2, 40, 1, 40, 50), covering(b, 3, 40, 1, 40, 200))
	run("sparse", search.Options{NodeLimit: 1}, covering(b, 4, 600, 1000, 3, 20))
}
