package local_test

import (
	"math"
	"slices"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/solver/heuristic/local"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func allow(total int64) local.Budget {
	var done int64
	return func(work int64) float64 {
		done += work
		return float64(done) / float64(total)
	}
}

// run returns the best solution that the search finds, or nil.
func run(t *testing.T, m *model.Model, work int64) []float64 {
	t.Helper()
	s := local.New(m, 1)
	if s == nil {
		return nil
	}
	best := s.Mend(nil, allow(work))
	if best == nil {
		return nil
	}
	better := s.Anneal(best, local.Style{UphillShare: 0.03, Laxity: 1}, allow(work))
	for _, point := range [][]float64{best, better} {
		if point != nil && len(m.Check(point, tol.Precision)) > 0 {
			t.Fatalf("%v breaks %v", point, m.Check(point, tol.Precision))
		}
	}
	if better == nil {
		return best
	}
	if m.Objective.Cost(better) > m.Objective.Cost(best)+tol.Precision {
		t.Fatalf("%v is no better than %v", better, best)
	}
	return better
}

func TestFindsTheOptimaOfSmallModels(t *testing.T) {
	feasible, optimal := 0, 0
	for seed := range testmodel.Seeds(300) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: seed%2 == 0, ManyTerms: seed%3 == 0, Probabilities: seed%5 == 0})
		want, point := testmodel.Enumerate(m)
		if got := run(t, m, 200_000); point != nil && local.New(m, 1) != nil {
			feasible++
			if got != nil && testmodel.Near(m.Objective.At(got), want) {
				optimal++
			}
		}
	}
	if feasible < 200 || 100*optimal < 95*feasible {
		t.Errorf("found the optima of %d models out of %d", optimal, feasible)
	}
}

func TestSolutionsOfMixedModelsHold(t *testing.T) {
	checked := testmodel.AtLeast(t, 100)
	for seed := range testmodel.Seeds(80) {
		for _, m := range []*model.Model{testmodel.LotSizing(seed), testmodel.Network(seed), testmodel.Tour(seed)} {
			if run(t, m, 50_000) != nil {
				checked()
			}
		}
	}
}

func load(t *testing.T, text string) *model.Model {
	t.Helper()
	p, err := owac.LoadText(t.Context(), "test.owa", []byte(text), owac.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p.Model
}

const roster = `
set N = 1..4;
set D = 1..7;
var x[N, D] binary;
var busy[N] binary;
var total[N] integer, >= 0, <= 5;
var under[D] integer, >= 0;
var over[D] integer, >= 0;
subject to cover[d in D]: sum(i in N) x[i, d] + under[d] - over[d] = 3;
subject to count[i in N]: total[i] = sum(d in D) x[i, d];
subject to weekend[i in N, d in 6..7]: busy[i] >= x[i, d];
subject to few: sum(i in N) busy[i] <= 2;
minimize cost: sum(d in D) (10 * under[d] + over[d]) + owa[worst](i in N) abs(total[i] - 4);
`

func TestOnlyDecisionsAreSearched(t *testing.T) {
	m := load(t, roster)
	free := local.New(m, 1).Free()
	if len(free) != 28 || slices.ContainsFunc(free, func(col int32) bool { return m.Columns[col].Name.Family.Name != "x" }) {
		t.Errorf("the free columns are %v, want those of x", free)
	}
	// Two shifts of the weekend stay open, and the other 19 do not go evenly into four.
	if got := m.Objective.At(run(t, m, 500_000)); got != 21 {
		t.Errorf("got %v, want 21", got)
	}
}

func TestMovesKeepTheSumsExact(t *testing.T) {
	for _, text := range []string{roster, `
set J = 1..6;
set M = 1..3;
param size[J, M] = randint(1, 9);
var x[J, M] binary;
subject to once[j in J]: sum(m in M) x[j, m] = 1;
subject to fair: owa[gini](m in M) sum(j in J) size[j, m] * x[j, m] <= 14;
maximize spread: owa[median](m in M) abs(sum(j in J) size[j, m] * x[j, m] - 9);
`} {
		m := load(t, text)
		s := local.New(m, 1)
		s.Anneal(s.Mend(nil, allow(100_000)), local.Style{UphillShare: 0.3, Laxity: 8}, allow(100_000))
		point, kept, fresh, cost := s.Audit()
		if !slices.EqualFunc(kept, fresh, func(a, b float64) bool { return math.Abs(a-b) < 1e-7 }) {
			t.Errorf("the sums are %v, want %v", kept, fresh)
		}
		if want := m.Objective.Cost(m.Complete(point)); !testmodel.Near(cost, want) {
			t.Errorf("the cost is %v, want %v", cost, want)
		}
	}
}

// The ways from the last level down to a decision are Fibonacci many, and none can lower it.
func TestAStepIsSoughtWithBoundedEffort(t *testing.T) {
	m := load(t, `
set T = 1..90;
var inflow[T] binary;
var level[T] >= 0, <= 1000;
subject to first[t in 1..2]: level[t] = 100 + inflow[t];
subject to next[t in 3..90]: level[t] = 0.5 * level[t - 1] + 0.5 * level[t - 2] + inflow[t];
subject to low: level[90] <= 90;
minimize cost: sum(t in T) inflow[t];
`)
	if got := run(t, m, 100_000); got != nil {
		t.Errorf("got %v, though there is no solution", got)
	}
}
