package solve

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/priority"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// solutions lists every solution of a model of bounded integers.
func solutions(m *model.Model) (all [][]float64) {
	x := make([]float64, len(m.Columns))
	var try func(col int)
	try = func(col int) {
		if col < len(x) {
			for x[col] = m.Columns[col].Lower; x[col] <= m.Columns[col].Upper; x[col]++ {
				try(col + 1)
			}
		} else if !slices.ContainsFunc(m.Rows, func(r model.Row) bool { return r.At(x) < r.Lower-1e-9 || r.At(x) > r.Upper+1e-9 }) {
			all = append(all, slices.Clone(x))
		}
	}
	try(0)
	return all
}

func compareNear(a, b float64) int {
	if math.Abs(a-b) <= 1e-7 {
		return 0
	}
	return int(math.Copysign(1, a-b))
}

// checkLeast solves m, and compares the key of its solution with the least of all.
func checkLeast(t *testing.T, seed uint64, m *model.Model, o Options, key func(x []float64) []float64) *Result {
	t.Helper()
	result, all := mustSolve(t, m, o), solutions(m)
	if all == nil {
		if result.Status != Infeasible {
			t.Errorf("seed %d: there is no solution, but got %s", seed, summary(result))
		}
		return result
	}
	want := key(slices.MinFunc(all, func(a, b []float64) int { return slices.CompareFunc(key(a), key(b), compareNear) }))
	if result.Status != Optimal {
		t.Fatalf("seed %d: got %s", seed, summary(result))
	} else if got := key(result.Point); slices.CompareFunc(got, want, compareNear) != 0 {
		t.Errorf("seed %d: got %v, want %v", seed, got, want)
	}
	return result
}

// criteria lists the rest of each objective and all its outcomes, as costs.
func criteria(m *model.Model, x []float64) (costs []float64) {
	for _, o := range m.Objectives() {
		costs = append(costs, o.Sign()*o.Linear.At(x))
		for _, term := range o.Terms {
			costs = append(costs, term.Losses(x)...)
		}
	}
	return costs
}

func checkEfficient(t *testing.T, seed uint64, m *model.Model, result *Result) {
	t.Helper()
	if result.Efficient == nil {
		return
	}
	ours := criteria(m, result.Point)
	for _, x := range solutions(m) {
		better, worse := false, false
		for i, cost := range criteria(m, x) {
			better, worse = better || compareNear(cost, ours[i]) < 0, worse || compareNear(cost, ours[i]) > 0
		}
		if better && !worse {
			t.Fatalf("seed %d: %v is called efficient, but %v is better", seed, result.Point, x)
		}
	}
}

func weighted(t *testing.T, term *model.Term, name string, args ...float64) *model.Term {
	weights, err := owa.Named(name, args...)
	changed := *term
	if err == nil {
		changed.Criterion, err = weights.Over(len(term.Outcomes), term.Criterion.Probabilities())
	}
	if err != nil {
		t.Fatal(err)
	}
	return &changed
}

// tied returns a model with weights that have zeros. Each outcome keeps few of
// its columns, so that many solutions are optimal.
func tied(t *testing.T, seed uint64) *model.Model {
	m := testmodel.Random(seed, shapeOf(seed))
	term := m.Objective.Terms[0]
	switch seed % 4 {
	case 0:
		term = weighted(t, term, "worst")
	case 1:
		term = weighted(t, term, "tail", 0.4)
	case 2:
		term = weighted(t, term, "median")
	default:
		term = weighted(t, term, "hurwicz", 0.6)
	}
	term.Outcomes = slices.Clone(term.Outcomes)
	for k := range term.Outcomes {
		if l := &term.Outcomes[k]; len(l.Cols) > 1 {
			at := k % len(l.Cols)
			l.Cols, l.Coefs = l.Cols[at:at+1], l.Coefs[at:at+1]
		}
	}
	m.Objective.Terms = []*model.Term{term}
	return m
}

func meanLoss(term *model.Term, x []float64) (mean float64) {
	p := term.Criterion.Probabilities()
	for k, loss := range term.Losses(x) {
		if p == nil || slices.Min(p) == 0 {
			mean += loss / float64(len(term.Outcomes))
		} else {
			mean += loss * p[k]
		}
	}
	return mean
}

// seedsFor gives fewer seeds to the solvers that run as programs.
func seedsFor(o Options) uint64 {
	if o.Solver == builtin {
		return testmodel.Seeds(150)
	}
	return testmodel.Seeds(12)
}

func TestExactTiesAgreeWithEnumeration(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		o.Ties = priority.ExactTies
		checked := testmodel.AtLeast(t, seedsFor(o)/3)
		for seed := range seedsFor(o) {
			m := tied(t, seed)
			term := m.Objective.Terms[0]
			if term.Factor == 0 || len(term.Outcomes) < 3 {
				continue // no weight is 0
			}
			checked()
			result := checkLeast(t, seed, m, o, func(x []float64) []float64 { return []float64{m.Objective.Cost(x), meanLoss(term, x)} })
			checkEfficient(t, seed, m, result)
		}
	})
}

func TestDefaultTiesKeepTheOptimumAndWasteNothing(t *testing.T) {
	proved, lowered := 0, 0
	for seed := range testmodel.Seeds(400) {
		m := tied(t, seed)
		if seed%5 == 4 {
			m = testmodel.Random(seed, shapeOf(seed/5))
		}
		plain, result := mustSolve(t, m, Options{Ties: priority.NoTies}), mustSolve(t, m, Options{})
		if plain.Status != result.Status {
			t.Fatalf("seed %d: %s became %s", seed, summary(plain), summary(result))
		} else if result.Point == nil {
			continue
		}
		if math.Abs(*plain.Objective-*result.Objective) > 1e-12 || math.Abs(*plain.Bound-*result.Bound) > 1e-12 {
			t.Errorf("seed %d: %s became %s", seed, summary(plain), summary(result))
		}
		checkEfficient(t, seed, m, plain)
		if checkEfficient(t, seed, m, result); result.Efficient != nil {
			proved++
		}
		if !slices.Equal(plain.Point, result.Point) {
			lowered++
		}
	}
	if proved < 300 || lowered < 10 {
		t.Errorf("only %d were proved efficient, and %d improved", proved, lowered)
	}
}

func relaxed(m *model.Model) *model.Model {
	for j := range m.Columns {
		m.Columns[j].Integer = false
	}
	return m
}

// withTail returns m with the sum of the count worst losses as its objective,
// written in linear rows.
func withTail(m *model.Model, term *model.Term, count int) *model.Model {
	wider := *m
	wider.Columns, wider.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	edge := int32(len(m.Columns))
	wider.Columns = append(wider.Columns, model.Column{Lower: -1000, Upper: 1000})
	wider.Objective = model.Objective{}
	sum := model.Linear{Cols: []int32{edge}, Coefs: []float64{float64(count)}}
	for _, outcome := range term.Outcomes {
		excess := int32(len(wider.Columns))
		wider.Columns = append(wider.Columns, model.Column{Upper: 2000})
		row := model.Row{Lower: math.Inf(-1), Upper: -term.Sign() * outcome.Constant}
		row.Cols = append(slices.Clone(outcome.Cols), edge, excess)
		for _, coef := range outcome.Coefs {
			row.Coefs = append(row.Coefs, term.Sign()*coef)
		}
		row.Coefs = append(row.Coefs, -1, -1)
		wider.Rows, sum.Cols, sum.Coefs = append(wider.Rows, row), append(sum.Cols, excess), append(sum.Coefs, 1)
	}
	wider.Objective.Linear = sum
	return &wider
}

// heldAt returns m with its linear objective at most the limit, but for rounding.
func heldAt(m *model.Model, limit float64) *model.Model {
	m.Rows = append(m.Rows, model.Row{Expression: m.Objective.Expression, Lower: math.Inf(-1), Upper: limit + 1e-11})
	return m
}

func TestContinuousTiesAgreeWithTheRationalSimplex(t *testing.T) {
	checked := testmodel.AtLeast(t, 30)
	for seed := range testmodel.Seeds(60) {
		m := relaxed(tied(t, 30*seed+1))
		m.Columns[len(m.Columns)-1].Integer = seed%3 == 0
		count := 1 + int(seed)%len(m.Objective.Terms[0].Outcomes)
		term := weighted(t, m.Objective.Terms[0], "centra", float64(count))
		m.Objective.Linear, m.Objective.Terms = model.Linear{}, []*model.Term{term}
		tail := withTail(m, term, count)
		status, sum := testmodel.Exact(tail)
		if status != lp.Optimal || term.Factor == 0 {
			continue
		}
		checked()
		_, want := testmodel.Exact(withTail(heldAt(tail, sum), term, len(term.Outcomes)))
		result := mustSolve(t, m, Options{})
		got := meanLoss(term, result.Point) * float64(len(term.Outcomes))
		if !testmodel.Near(got, want) || math.Abs(m.Objective.Cost(result.Point)-math.Abs(term.Factor)*sum/float64(count)) > 1e-10 {
			t.Errorf("seed %d: the losses sum to %v, want %v: %s", seed, got, want, summary(result))
		}
	}
}

// redirected returns o over the columns of m, which may be fewer.
func redirected(o model.Objective, m *model.Model) model.Objective {
	within := func(l model.Linear) model.Linear {
		n, _ := slices.BinarySearch(l.Cols, int32(len(m.Columns)))
		l.Cols, l.Coefs = l.Cols[:n], l.Coefs[:n]
		return l
	}
	o.Linear = within(o.Linear)
	for _, term := range o.Terms {
		for k := range term.Outcomes {
			term.Outcomes[k] = within(term.Outcomes[k])
		}
	}
	return o
}

func TestPrioritiesAgreeWithEnumeration(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		for seed := range seedsFor(o) {
			m := tied(t, seed)
			m.Later = []model.Objective{redirected(tied(t, seed+1001).Objective, m), redirected(testmodel.Random(seed+2000, shapeOf(seed)).Objective, m)}
			result := checkLeast(t, seed, m, o, func(x []float64) []float64 {
				return []float64{m.Objective.Cost(x), m.Later[0].Cost(x), m.Later[1].Cost(x)}
			})
			checkEfficient(t, seed, m, result)
			for i, objective := range m.Objectives() {
				if got := result.Objectives[i]; result.Point != nil && (*got.Value != objective.At(result.Point) || !testmodel.Near(*got.Bound, *got.Value)) {
					t.Errorf("seed %d: objective %d: %s", seed, i, summary(result))
				}
			}
		}
	})
}

func asLeximin(t *testing.T, m *model.Model) *model.Term {
	term := weighted(t, m.Objective.Terms[0], "leximin")
	term.Factor = m.Objective.Sign() * term.Sign()
	m.Objective.Linear, m.Objective.Terms = model.Linear{}, []*model.Term{term}
	return term
}

func worstFirst(term *model.Term, x []float64) (losses []float64) {
	for k, loss := range term.Losses(x) {
		if p := term.Criterion.Probabilities(); p == nil || p[k] > 0 {
			losses = append(losses, loss)
		}
	}
	slices.Sort(losses)
	slices.Reverse(losses)
	return losses
}

func TestLeximinAgreesWithEnumeration(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		for seed := range seedsFor(o) {
			m := tied(t, seed)
			term := asLeximin(t, m)
			m.Later = []model.Objective{redirected(tied(t, seed+1001).Objective, m)}
			result := checkLeast(t, seed, m, o, func(x []float64) []float64 { return append(worstFirst(term, x), m.Later[0].Cost(x)) })
			checkEfficient(t, seed, m, result)
		}
	})
}

func TestContinuousAndMixedLeximinAgreeWithTheRationalSimplex(t *testing.T) {
	checked := testmodel.AtLeast(t, 25)
	for seed := range testmodel.Seeds(60) {
		m := testmodel.Random(seed, testmodel.Shape{MaxOutcomes: 4})
		if seed%2 == 0 {
			m = tied(t, 30*seed+1)
		}
		term := asLeximin(t, relaxed(m))
		if last := len(m.Columns) - 1; seed%3 == 0 {
			m.Columns[last].Integer, m.Columns[last-1].Integer = true, true
		}
		result := mustSolve(t, m, Options{})
		if result.Status == Infeasible || len(term.Outcomes) > 5 {
			continue
		}
		checked()
		held, sum := m, 0.0
		for place, loss := range worstFirst(term, result.Point) {
			held, sum = withTail(held, term, place+1), sum+loss
			_, want := testmodel.Exact(held)
			if result.Status != Optimal || !testmodel.Near(sum, want) {
				t.Fatalf("seed %d: the %d worst sum to %v, want %v: %s", seed, place+1, sum, want, summary(result))
			}
			held = heldAt(held, want)
		}
	}
}

func TestRegretAgreesWithEnumeration(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		for seed := range seedsFor(o) / 2 {
			m := testmodel.Random(seed, shapeOf(seed))
			all, regret := solutions(m), *m.Objective.Terms[0]
			want := m.WithObjective(m.Objective)
			want.Objective.Terms = append([]*model.Term{&regret}, m.Objective.Terms[1:]...)
			m.Objective.Terms[0].Regret, regret.Outcomes = true, slices.Clone(regret.Outcomes)
			for k, outcome := range regret.Outcomes {
				least := math.Inf(1)
				for _, x := range all {
					least = min(least, outcome.At(x))
				}
				regret.Outcomes[k].Constant -= least
			}
			o.Threads = 1 + int(seed%3)
			result := checkLeast(t, seed, m, o, func(x []float64) []float64 { return []float64{want.Objective.Cost(x)} })
			if all != nil && !testmodel.Near(*Evaluate(m, result.Point, 0).Objective, want.Objective.At(result.Point)) {
				t.Errorf("seed %d: Evaluate disagrees with %s", seed, summary(result))
			}
		}
	})
}

func TestAStopKeepsTheEarlierOptimum(t *testing.T) {
	m := tied(t, 4)
	m.Later = []model.Objective{redirected(testmodel.Random(7, testmodel.Shape{}).Objective, m)}
	r, _ := newRun(Options{})
	first, err := r.optimize(t.Context(), firstStep(m))
	if err != nil || first.Status != lp.Optimal {
		t.Fatal(first.Status, err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	result, err := r.concludeAll(stopped, m, first)
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != Feasible || result.Stopped != "interrupt" || *result.Gap != 0 || result.Objectives[1].Bound != nil ||
		result.Objectives[1].Value == nil || result.Efficient != nil || !strings.Contains(r.notes[0], "not proved") {
		t.Errorf("got %s, with the notes %q", summary(result), r.notes)
	}
}
