package transform

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

func aggregate(m *model.Model, method string, argument float64) (*Reduced, error) {
	asked := *m
	asked.Aggregation = model.Aggregation{Method: method, Argument: argument, Seed: 1}
	return Aggregate(context.Background(), &asked)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(a)) }

// worstRatio returns the largest true value of any reduced optimum, over the true optimum.
func worstRatio(m *model.Model, r *Reduced) float64 {
	optimum, _ := testmodel.Enumerate(m)
	reduced, _ := testmodel.Enumerate(r.Model)
	worst := 0.0
	eachPoint(m, func(x []float64) {
		if near(r.Model.Objective.At(x), reduced) {
			worst = max(worst, m.Objective.At(x))
		}
	})
	return worst / optimum
}

func TestTableOfBounds(t *testing.T) {
	sizes := []float64{2, 5, 10, 20, 50, 100, 200}
	for alpha, want := range map[float64][]float64{
		1e-1: {1.519, 2.050, 2.285, 2.417, 2.500, 2.529, 2.544},
		1e-2: {1.818, 3.040, 3.728, 4.155, 4.444, 4.546, 4.599},
		1e-3: {1.939, 3.748, 4.993, 5.847, 6.458, 6.681, 6.797},
		1e-6: {1.998, 4.685, 7.488, 9.976, 12.071, 12.904, 13.349},
	} {
		m := choose(1, weights("exponential", alpha), nil, counting(200)...)
		for i, size := range sizes {
			for _, method := range []string{"groups", "similar"} {
				if r := must(aggregate(m, method, size)); math.Abs(r.Guarantee-want[i]) > 5e-4 || r.To != int(200/size) {
					t.Errorf("alpha %v: got %+v, want the guarantee %v", alpha, r, want[i])
				}
			}
		}
		if r := must(aggregate(m, "elementwise", 0)); math.Abs(r.Guarantee-want[6]) > 5e-4 {
			t.Errorf("alpha %v: elementwise guarantees %v, want %v", alpha, r.Guarantee, want[6])
		}
	}
}

func TestPapersWorstCaseForPairs(t *testing.T) {
	odd, even, zero := []float64{1, 0, 1, 0}, []float64{0, 1, 0, 1}, make([]float64, 4)
	m := choose(2, list(0.2, 0.2, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1), nil, odd, even, odd, even, zero, zero, zero, zero)
	r := must(aggregate(m, "groups", 2))
	if got := worstRatio(m, r); !near(got, 4.0/3) || !near(r.Guarantee, 4.0/3) {
		t.Errorf("groups(2) loses %v and guarantees %v, want 4/3 for both", got, r.Guarantee)
	}
	if got := worstRatio(m, must(aggregate(m, "similar", 2))); !near(got, 1) {
		t.Errorf("similar(2) loses %v, though equal scenarios pair up", got)
	}
}

func TestPapersCounterExampleToKMeans(t *testing.T) {
	for _, k := range []int{10, 20000} { // the lone scenario may miss the training sample
		m := choose(1, weights("mean"), nil, append([][]float64{{1, 0}}, slices.Repeat([][]float64{{0, 1}}, k-1)...)...)
		for _, c := range []struct {
			method         string
			argument, want int
		}{{"kmeans", 2, k - 1}, {"clusters", 2, 1}, {"groups", k / 2, 1}} {
			r := must(aggregate(m, c.method, float64(c.argument)))
			if got := worstRatio(m, r); !near(got, float64(c.want)) || r.To != 2 || r.Bounds == (c.method == "kmeans") {
				t.Errorf("K = %d: %+v loses %v, want %v", k, r, got, c.want)
			}
		}
	}
}

func TestPapersWeightSplit(t *testing.T) {
	m := choose(1, list(0.3, 0.25, 0.2, 0.15, 0.07, 0.03), nil, counting(6)...)
	got := must(aggregate(m, "kmeans", 4)).Model.Objective.Terms[0].Criterion.ByPlace()
	if want := []float64{0.55, 0.35, 0.07, 0.03}; !slices.EqualFunc(got, want, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAggregationBeforeAndAfter(t *testing.T) {
	const rows = "\nc[1]: +1 x[1] +1 x[2] in [1, 1]"
	m := choose(1, list(0.5, 0.3, 0.2), nil, []float64{2, 4}, []float64{4, 0}, []float64{6, 8})
	wantText(t, must(aggregate(m, "groups", 2)).Model, `
goal: +1 owa [0.8, 0.2] of
  +3 x[1] +2 x[2]
  +3 x[1] +4 x[2]`+rows)
	wantText(t, must(aggregate(m, "elementwise", 0)).Model, `
goal: +1 owa mean of
  +4.6 x[1] +5.2 x[2]`+rows)

	m.Objective.Maximize, m.Objective.Terms[0].SmallestIsWorst = true, true
	r := must(aggregate(m, "groups", 2))
	wantText(t, r.Model, `
goal: +1 owa [0.5, 0.3, 0.2] of
  +3 x[1] +2 x[2]
  +6 x[1] +8 x[2]`+rows)
	if got := r.Model.Objective.Terms[0].Criterion.Probabilities(); !slices.EqualFunc(got, []float64{2.0 / 3, 1.0 / 3}, near) {
		t.Errorf("the short group does not have its share: %v", got)
	}

	m = choose(1, weights("hurwicz", 0.75), nil, []float64{2, 4}, []float64{4, 0}, []float64{6, 8})
	r = must(aggregate(m, "groups", 3))
	wantText(t, r.Model, `
goal: +0.75 owa worst of
  +4 x[1] +4 x[2] +0.25 owa best of
  +2 x[1] +4 x[2]
  +4 x[1]
  +6 x[1] +8 x[2]`+rows)
	if split, ok := SplitHurwicz(r.Model); !ok || split.Len() != 3 || r.Guarantee != 3 || !r.Bounds {
		t.Errorf("got %+v, want a bound, the guarantee K and three parts", r)
	}
}

func TestFailedConditionIsNamed(t *testing.T) {
	term := func(m *model.Model) *model.Term { return m.Objective.Terms[0] }
	for want, change := range map[string]func(*model.Model){
		"not nonincreasing": func(m *model.Model) { term(m).Criterion = must(weights("median").Over(4, nil)) },
		"maximised":         func(m *model.Model) { m.Objective.Maximize, term(m).SmallestIsWorst = true, true },
		"negative factor":   func(m *model.Model) { term(m).Factor, term(m).SmallestIsWorst = -1, true },
		"probabilities": func(m *model.Model) {
			term(m).Criterion = must(weights("gini").Over(4, []float64{0.1, 0.2, 0.3, 0.4}))
		},
		"S[3] is not provably": func(m *model.Model) { term(m).Outcomes[2].Constant = -9 },
		"beside the owa":       func(m *model.Model) { m.Objective.Constant = -1 },
	} {
		m := choose(1, weights("gini"), nil, counting(4)...)
		change(m)
		for _, method := range []string{"groups", "similar", "elementwise"} {
			if r := must(aggregate(m, method, 2)); r.Guarantee != 0 || !strings.Contains(r.NoGuarantee, want) {
				t.Errorf("got %+v, want no guarantee and %q", r, want)
			}
		}
		for _, method := range []string{"ratio", "epsilon"} {
			_, err := aggregate(m, method, 1)
			wantFault(t, err, "aggregate", want)
		}
	}
}

func TestNonnegativityIsProvedFromRows(t *testing.T) {
	m := choose(1, weights("gini"), nil, counting(4)...)
	m.Columns[0].Lower = -inf // x[1] = 1 - x[2] and x[2] <= 1
	if r := must(aggregate(m, "groups", 2)); r.Guarantee == 0 {
		t.Error(r.NoGuarantee)
	}
}

func TestElementwiseNeedsNonnegativeCoefficients(t *testing.T) {
	m := choose(1, weights("gini"), nil, []float64{1, -1}, []float64{2, 3})
	m.Objective.Terms[0].Outcomes[0].Constant = 5
	if r := must(aggregate(m, "elementwise", 0)); r.NoGuarantee != "x[2] has a negative coefficient in S[1]" {
		t.Errorf("got %+v", r)
	}
	if r := must(aggregate(m, "groups", 2)); r.Guarantee == 0 {
		t.Error(r.NoGuarantee)
	}
}

func TestRatioTakesTheLargestGroups(t *testing.T) {
	for _, w := range []owa.Weights{weights("gini"), weights("worst"), weights("mean"), weights("exponential", 0.001), weights("centra", 7)} {
		m := choose(1, w, nil, counting(53)...)
		for _, ratio := range []float64{1, 1.5, 2, 3, 5.5, 100} {
			size := 53
			for m.Objective.Terms[0].Criterion.Ratio(size) > ratio+1e-9 {
				size--
			}
			if r := must(aggregate(m, "ratio", ratio)); r.To != (52+size)/size || r.Guarantee > ratio || r.Guarantee < 1 {
				t.Errorf("%v: got %+v, want groups of %d", w, r, size)
			}
		}
	}
}

func TestEpsilonLevels(t *testing.T) {
	for _, c := range []struct {
		k       int
		epsilon float64
		groups  int
	}{{64, 0.5, 4}, {64, 0.25, 8}, {64, 0.2, 16}, {200, 0.1, 25}, {50, 0.5, 4}, {8, 0.25, 8}, {5, 1e-300, 5}, {1, 0.5, 1}} {
		r := must(aggregate(choose(1, weights("worst"), nil, counting(c.k)...), "epsilon", c.epsilon))
		if r.To != c.groups || r.Guarantee > max(1, c.epsilon*float64(c.k)) || r.Exact != (c.groups == c.k) {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}

func TestAggregationsThatChangeNothing(t *testing.T) {
	m := choose(1, weights("gini"), nil, counting(5)...)
	if r := must(aggregate(m, "none", 0)); r != nil {
		t.Errorf("got %+v", r)
	}
	for method, argument := range map[string]float64{"groups": 1, "similar": 1, "kmeans": 5, "clusters": 1e300} {
		if r := must(aggregate(m, method, argument)); !r.Exact || !r.Bounds || text(r.Model) != text(m) || r.Model.Aggregation.Method != "" {
			t.Errorf("got %+v", r)
		}
	}
}

func TestBadAggregations(t *testing.T) {
	m := choose(1, list(0, 0, 0.5, 0.5), nil, []float64{1, 2}, []float64{1, 2}, []float64{1, 2}, []float64{9, 9})
	for method, argument := range map[string]float64{"groups": 0, "similar": 1.5, "kmeans": math.NaN(), "ratio": 0.5, "epsilon": 0, "pairs": 2} {
		_, err := aggregate(m, method, argument)
		wantFault(t, err, "aggregate", method)
	}
	_, err := aggregate(m, "clusters", 2)
	wantFault(t, err, "weights", "rises")
	m.Objective.Terms = nil
	_, err = aggregate(m, "groups", 2)
	wantFault(t, err, "aggregate", "exactly one owa")
}

func TestAggregationStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	for _, method := range []string{"groups", "similar", "elementwise", "kmeans", "clusters"} {
		m := choose(1, weights("gini"), nil, counting(9)...)
		m.Aggregation = model.Aggregation{Method: method, Argument: 2}
		if _, err := Aggregate(ctx, m); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", method, err)
		}
	}
}

// Each claim is checked at every feasible point, which implies it for the optima.
func TestClaimsHoldOnRandomModels(t *testing.T) {
	bounds, guarantees := 0, 0
	for seed := range uint64(1200) {
		m := testmodel.Random(seed, testmodel.Shape{Nonnegative: seed%2 == 0, NonConvex: seed%3 == 0, Probabilities: seed%5 < 2, MaxOutcomes: 11})
		before, size := text(m), float64(2+seed%4)
		for method, argument := range map[string]float64{
			"groups": size, "similar": size, "ratio": size - 0.5, "epsilon": 1 / (size - 1), "elementwise": 0, "kmeans": size, "clusters": size,
		} {
			r, err := aggregate(m, method, argument)
			if err != nil {
				if !strings.Contains(err.Error(), "can give no guarantee") && !strings.Contains(err.Error(), "weights that rises") {
					t.Fatalf("seed %d, %s: %v", seed, method, err)
				}
				continue
			}
			if err := checkClaims(m, r); err != nil {
				t.Fatalf("seed %d, %+v: %v%s", seed, r, err, before)
			}
			if r.Bounds && !r.Exact {
				bounds++
			}
			if r.Guarantee > 1 {
				guarantees++
			}
		}
		if text(m) != before {
			t.Fatalf("seed %d: the input was changed", seed)
		}
	}
	if bounds < 2000 || guarantees < 1000 {
		t.Errorf("only %d bounds and %d guarantees were checked", bounds, guarantees)
	}
}

func checkClaims(m *model.Model, r *Reduced) (err error) {
	if (r.Guarantee == 0) == (r.NoGuarantee == "") {
		return errors.New("want either a guarantee or a reason")
	}
	if m.Objective.Terms[0].Criterion.Convex() && r.Method[0] != 'k' && r.Method != "elementwise" && !r.Bounds {
		return errors.New("want a bound")
	}
	eachPoint(m, func(x []float64) {
		value, reduced := m.Objective.At(x), r.Model.Objective.At(x)
		low, high := reduced, value
		if r.Method == "elementwise" {
			low, high = value, reduced
		}
		if r.Exact && !near(value, reduced) || r.Bounds && m.Objective.Sign()*(reduced-value) > 1e-9 ||
			r.Guarantee > 0 && (low > high+1e-9 || high > r.Guarantee*low+1e-9) {
			err = fmt.Errorf("at %v the value is %v and the reduced value %v", x, value, reduced)
		}
	})
	return err
}

func TestElementwiseIsTheCriterionOfEachCoefficient(t *testing.T) {
	for seed := range uint64(300) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: true, Probabilities: true})
		term := m.Objective.Terms[0]
		for k := range term.Outcomes {
			term.Outcomes[k].Constant = 0
		}
		reduced := must(aggregate(m, "elementwise", 0)).Model
		for col := range m.Columns {
			unit := make([]float64, len(m.Columns))
			unit[col] = 1
			if got, want := reduced.Objective.At(unit), m.Objective.At(unit); !near(got, want) {
				t.Fatalf("seed %d, column %d: got %v, want %v", seed, col, got, want)
			}
		}
	}
}

func randomCosts(k, n int) [][]float64 {
	random := rand.New(rand.NewPCG(1, 2))
	costs := make([][]float64, k)
	for s := range costs {
		costs[s] = make([]float64, n)
		for j := range n {
			costs[s][j] = float64(1+j%10) * (0.5 + random.Float64())
		}
	}
	return costs
}

// BenchmarkAggregate reduces K scenarios of 200 variables to about 100.
func BenchmarkAggregate(b *testing.B) {
	for _, k := range []int{10_000, 100_000} {
		m := choose(60, weights("cvar", 0.95), nil, randomCosts(k, 200)...)
		size := float64(k / 100)
		for _, c := range []model.Aggregation{
			{Method: "groups", Argument: size}, {Method: "similar", Argument: size}, {Method: "ratio", Argument: 16.7},
			{Method: "epsilon", Argument: 1.0 / 64}, {Method: "elementwise"}, {Method: "kmeans", Argument: 100}, {Method: "clusters", Argument: 100},
		} {
			b.Run(fmt.Sprintf("%s/K=%d", c.Method, k), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					b.ReportMetric(float64(must(aggregate(m, c.Method, c.Argument)).To), "outcomes")
				}
			})
		}
	}
}
