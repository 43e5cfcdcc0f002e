package transform

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/lpsolve"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// wantOptimum checks that lp_solve finds the optimum of m in its rewritten form.
func wantOptimum(t *testing.T, m, linear *model.Model) {
	t.Helper()
	want, point := testmodel.Enumerate(m)
	answer := must(lpsolve.SolveMIP(context.Background(), linear, lp.Request{}, nil))
	if point == nil && answer.Status == lp.Infeasible {
		return
	}
	if point == nil || answer.Status != lp.Optimal {
		t.Fatalf("got the status %v, want the point %v%s", answer.Status, point, text(m))
	}
	x := m.Round(answer.Point)
	if claimed := linear.Objective.At(answer.Point); !testmodel.Near(claimed, want) || !testmodel.Near(m.Objective.At(x), want) || m.Check(x, 1e-9) != nil {
		t.Fatalf("got %v at %v, want %v at %v%s\n%s", claimed, x, want, point, text(m), text(linear))
	}
}

// wantWellFormed checks what package model promises of columns and rows.
func wantWellFormed(t *testing.T, m, linear *model.Model) {
	t.Helper()
	names := map[string]bool{}
	for j, column := range linear.Columns {
		if name := column.Name.String(); names[name] || column.Name.Family.Auxiliary != (j >= len(m.Columns)) {
			t.Fatalf("column %d, %s, is repeated or wrongly marked", j, name)
		}
		names[column.Name.String()] = true
	}
	for i, row := range linear.Rows {
		rising := slices.IsSorted(row.Cols) && len(slices.Compact(slices.Clone(row.Cols))) == len(row.Cols)
		if names[row.Name.String()] || !rising || slices.Contains(row.Coefs, 0) || row.Constant != 0 || row.Name.Family.Auxiliary != (i >= len(m.Rows)) {
			t.Fatalf("row %v is malformed%s", row.Name, text(linear))
		}
		names[row.Name.String()] = true
	}
}

// exactRange bounds an expression as tightly as any Options.Range may.
func exactRange(m *model.Model) func(model.Linear) (float64, float64) {
	var points [][]float64
	eachPoint(m, func(x []float64) { points = append(points, slices.Clone(x)) })
	return func(l model.Linear) (lower, upper float64) {
		lower, upper = inf, -inf
		for _, x := range points {
			lower, upper = min(lower, l.At(x)), max(upper, l.At(x))
		}
		return lower, upper
	}
}

func TestRewritesKeepTheOptimum(t *testing.T) {
	testmodel.Require(t, "lp_solve")
	for seed := range uint64(300) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: seed%2 == 0, Probabilities: seed%3 == 0, ManyTerms: true})
		before := text(m)
		for _, o := range []Options{{Formulation: "tails"}, {Formulation: "assignment"}, {Range: exactRange(m)}, {KeepConvex: true}} {
			linear := must(Linearize(m, o))
			if o.KeepConvex {
				if slices.ContainsFunc(linear.Terms(), func(term *model.Term) bool { return !term.Criterion.Convex() }) {
					t.Fatalf("seed %d: a term that is not convex was kept", seed)
				}
				linear = must(Linearize(linear, Options{}))
			} else {
				wantWellFormed(t, m, linear)
			}
			if len(linear.Terms()) > 0 || text(m) != before {
				t.Fatalf("seed %d: a term was left, or the input was changed", seed)
			}
			wantOptimum(t, m, linear)
		}
	}
}

func TestReducedModelsAreRewrittenToo(t *testing.T) {
	testmodel.Require(t, "lp_solve")
	for seed := range uint64(200) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: seed%4 == 0, Probabilities: seed%3 == 0, MaxOutcomes: 17})
		for _, method := range []string{"groups", "clusters"} {
			if r, err := aggregate(m, method, float64(2+seed%3)); err == nil {
				wantOptimum(t, r.Model, must(Linearize(r.Model, Options{Formulation: []string{"tails", "assignment"}[seed%2]})))
			}
		}
	}
}

func TestAShortGroupKeepsTheFormulationSmall(t *testing.T) {
	m := choose(1, weights("gini"), nil, counting(1003)...)
	m.Objective.Maximize, m.Objective.Terms[0].SmallestIsWorst = true, true
	if rows := len(must(Linearize(must(aggregate(m, "groups", 100)).Model, Options{})).Rows); rows > 2*11*12 {
		t.Errorf("11 groups take %d rows", rows)
	}
}

const pick = "\nc[1]: +1 x[1] +1 x[2] in [1, 1]"

func TestFormulationsBeforeAndAfter(t *testing.T) {
	costs := [][]float64{{1, 4}, {2, 2}, {5, 1}}
	wantText(t, must(Linearize(choose(1, weights("mean"), nil, costs...), Options{})), `
goal: +2.66667 x[1] +2.33333 x[2]`+pick)
	wantText(t, must(Linearize(choose(1, weights("worst"), nil, costs...), Options{})), `
goal: +1 owa_level[1]`+pick+`
owa_tail[1,1]: +1 x[1] +4 x[2] -1 owa_level[1] in [-Inf, 0]
owa_tail[1,2]: +2 x[1] +2 x[2] -1 owa_level[1] in [-Inf, 0]
owa_tail[1,3]: +5 x[1] +1 x[2] -1 owa_level[1] in [-Inf, 0]`)
	wantText(t, must(Linearize(choose(1, weights("tail", 0.5), []float64{0.25, 0, 0.75}, costs...), Options{})), `
goal: +1 owa_level[1] +0.5 owa_excess[1,1] +1.5 owa_excess[1,3]`+pick+`
owa_tail[1,1]: +1 x[1] +4 x[2] -1 owa_level[1] -1 owa_excess[1,1] in [-Inf, 0]
owa_tail[1,3]: +5 x[1] +1 x[2] -1 owa_level[1] -1 owa_excess[1,3] in [-Inf, 0]
owa_excess[1,1] in [0, +Inf]
owa_excess[1,3] in [0, +Inf]`)
	wantText(t, must(Linearize(choose(1, list(0.4, 0.4, 0.2), nil, costs...), Options{Formulation: "assignment"})), `
goal: +1 owa_price[2] +1 owa_price[3] +2 owa_place[1] +1 owa_place[2]`+pick+`
owa_defines[1]: +1 x[1] +4 x[2] -1 owa_outcome[1] in [0, 0]
owa_defines[2]: +2 x[1] +2 x[2] -1 owa_outcome[2] in [0, 0]
owa_defines[3]: +5 x[1] +1 x[2] -1 owa_outcome[3] in [0, 0]
owa_assign[1,1]: +0.4 owa_outcome[1] -1 owa_place[1] in [-Inf, 0]
owa_assign[1,2]: +0.4 owa_outcome[2] -1 owa_price[2] -1 owa_place[1] in [-Inf, 0]
owa_assign[1,3]: +0.4 owa_outcome[3] -1 owa_price[3] -1 owa_place[1] in [-Inf, 0]
owa_assign[2,1]: +0.2 owa_outcome[1] -1 owa_place[2] in [-Inf, 0]
owa_assign[2,2]: +0.2 owa_outcome[2] -1 owa_price[2] -1 owa_place[2] in [-Inf, 0]
owa_assign[2,3]: +0.2 owa_outcome[3] -1 owa_price[3] -1 owa_place[2] in [-Inf, 0]`)
}

// The outcomes are (1, 2, 5) or (4, 2, 1), so the median is 2 either way: the
// first outcome is at most 2 above it, and the third at most 3.
func TestMedianBeforeAndAfter(t *testing.T) {
	m := choose(1, weights("median"), nil, []float64{1, 4}, []float64{2, 2}, []float64{5, 1})
	wantText(t, must(Linearize(m, Options{Range: exactRange(m)})), `
goal: +1 owa_cutoff[1]`+pick+`
owa_skipped[1]: +1 owa_skip[1,1] +1 owa_skip[1,2] +1 owa_skip[1,3] in [-Inf, 1]
owa_window[1,1]: +1 x[1] +4 x[2] -2 owa_skip[1,1] -1 owa_cutoff[1] in [-Inf, 0]
owa_window[1,2]: +2 x[1] +2 x[2] -1 owa_skip[1,2] -1 owa_cutoff[1] in [-Inf, 0]
owa_window[1,3]: +5 x[1] +1 x[2] -3 owa_skip[1,3] -1 owa_cutoff[1] in [-Inf, 0]
owa_skip[1,1] in [0, 1]
owa_skip[1,2] in [0, 1]
owa_skip[1,3] in [0, 1]
owa_cutoff[1] in [1, +Inf]`)
}

// Each of three clients picks one of four sites, and no site takes two.
func TestCappedRowsKeepTheOptimum(t *testing.T) {
	testmodel.Require(t, "lp_solve")
	capped := 0
	for seed := range uint64(120) {
		random, costs := rand.New(rand.NewPCG(seed, 7)), make([][]float64, 3)
		var rows []model.Row
		atMostOne := func(lower float64, cols ...int32) {
			row := model.Row{Name: model.Name{Family: testmodel.Family("r", 7), Member: len(rows)}, Lower: lower, Upper: 1}
			row.Cols, row.Coefs = cols, slices.Repeat([]float64{1}, len(cols))
			rows = append(rows, row)
		}
		for client := range int32(3) {
			costs[client] = make([]float64, 12)
			for site := range int32(4) {
				costs[client][4*client+site] = float64(random.IntN(12) - 2)
			}
			atMostOne(1, 4*client, 4*client+1, 4*client+2, 4*client+3)
		}
		for site := range int32(4) {
			atMostOne(0, site, site+4, site+8)
		}
		m := choose(3, []owa.Weights{weights("median"), list(0.1, 0.5, 0.4), list(0.2, 0.5, 0.3), weights("hurwicz", 0.4)}[seed%4], nil, costs...)
		term := m.Objective.Terms[0]
		m.Rows, term.Outcomes[0].Constant = rows, float64(random.IntN(5)-2)
		m.Objective.Maximize, term.SmallestIsWorst = seed%3 == 0, seed%3 == 0
		linear := must(Linearize(m, Options{Range: exactRange(m)}))
		wantWellFormed(t, m, linear)
		wantOptimum(t, m, linear)
		capped += strings.Count(text(linear), "capped")
	}
	if capped < 200 {
		t.Errorf("only %d capped rows were written", capped)
	}
}

func TestAutoTakesAssignmentOnlyWhenLarge(t *testing.T) {
	for k, want := range map[int]string{50: "owa_tail", 200: "owa_assign"} {
		rows := must(Linearize(choose(1, weights("gini"), nil, counting(k)...), Options{})).Rows
		if got := rows[len(rows)-1].Name.Family.Name; got != want {
			t.Errorf("K = %d: got %s rows, want %s", k, got, want)
		}
	}
}

func TestAMissingBoundIsNamed(t *testing.T) {
	m := choose(1, weights("median"), nil, []float64{1, 4}, []float64{2, 2}, []float64{5, 1})
	m.Columns[0].Upper, m.Columns[1].Upper = inf, inf
	if _, err := Linearize(m, Options{}); err != nil {
		t.Errorf("the row bounds both columns, but: %v", err)
	}
	m.Rows, m.Columns[0].Upper = nil, 1
	_, err := Linearize(m, Options{})
	wantFault(t, err, "needs-bound", "x[2] needs an upper bound")
	m.Columns[1].Lower, m.Columns[1].Upper = -inf, 1
	_, err = Linearize(m, Options{})
	wantFault(t, err, "needs-bound", "x[2] needs a lower bound")
	for k := range 3 {
		m.Objective.Terms[0].Outcomes[k].Coefs[1] = 7
	}
	if _, err := Linearize(m, Options{}); err != nil {
		t.Errorf("x[2] moves all outcomes alike, but: %v", err)
	}

	for k, want := range map[int]string{3: "x[2] needs an upper", 2000: "x[1] needs an upper"} { // 2000 are too many to pair
		m = choose(1, weights("median"), nil, counting(k)...)
		m.Rows, m.Columns[0].Upper, m.Columns[1].Upper = nil, inf, inf
		for _, outcome := range m.Objective.Terms[0].Outcomes {
			outcome.Coefs[0] = 1
		}
		_, err = Linearize(m, Options{})
		wantFault(t, err, "needs-bound", want)
	}
}

// Passing over the first two outcomes, of probability exactly one half, would give 1.
func TestMedianOnTheEdgeOfItsProbability(t *testing.T) {
	testmodel.Require(t, "lp_solve")
	for _, p := range []float64{0.2, 1.0 / 3, 0.123456, 1 / math.Pi, 1e-3 / math.E} {
		m := choose(1, weights("median"), []float64{p, 0.5 - p, 0.375, 0.125}, []float64{9, 5}, []float64{8, 6}, []float64{1, 7}, []float64{1, 4})
		linear := must(Linearize(m, Options{}))
		wantOptimum(t, m, linear)
		if row := linear.Rows[1]; row.Coefs[0]+row.Coefs[1] < row.Upper+0.99 {
			t.Errorf("p = %v: the row is too close to call%s", p, text(linear))
		}
	}
}

func TestManyUnrelatedProbabilities(t *testing.T) {
	testmodel.Require(t, "lp_solve")
	random, probabilities, total := rand.New(rand.NewPCG(5, 6)), make([]float64, 26), 0.0
	for k := range probabilities {
		probabilities[k] = random.Float64()
		total += probabilities[k]
	}
	for k := range probabilities {
		probabilities[k] /= total
	}
	m := choose(2, weights("quantile", 0.6), probabilities, randomCosts(26, 3)...)
	wantOptimum(t, m, must(Linearize(m, Options{})))
}

func TestTinyWeightsInARowStayReadable(t *testing.T) {
	testmodel.Require(t, "lp_solve")
	m := choose(2, weights("exponential", 1e-15), nil, randomCosts(12, 4)...)
	m.Rows = append(m.Rows, model.Row{Name: m.Objective.Name, Expression: m.Objective.Expression, Lower: -inf, Upper: 7.3})
	m.Objective.Expression = model.Expression{Linear: testmodel.Linear(-1, -2, -3, -4)}
	linear := must(Linearize(m, Options{Formulation: "tails"}))
	wantOptimum(t, m, linear)
	for i, col := range linear.Rows[1].Cols {
		if name := linear.Columns[col].Name; name.Family.Name == "owa_excess" && linear.Rows[1].Coefs[i] < smallEntry {
			t.Fatalf("%v has the coefficient %v", name, linear.Rows[1].Coefs[i])
		}
	}
}

func TestAHugeFormulationIsRefusedCheaply(t *testing.T) {
	m := choose(1, weights("gini"), nil, counting(10_000)...)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Linearize(m, Options{})
	runtime.ReadMemStats(&after)
	wantFault(t, err, "limit", "--limit formulation=N", "--aggregate", "owac solve")
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 20<<20 {
		t.Errorf("the refusal took %d bytes", taken)
	}
	if kept := must(Linearize(m, Options{KeepConvex: true})); kept.Objective.Terms[0] != m.Objective.Terms[0] {
		t.Error("a convex term was not kept as it is")
	}
	_, err = Linearize(choose(1, weights("worst"), nil, counting(11)...), Options{MaxRows: 10})
	wantFault(t, err, "limit")
	if _, err = Linearize(m, Options{Formulation: "dual"}); err == nil {
		t.Error("an unknown formulation was accepted")
	}
}

func TestHurwiczPartsGiveTheValueAtEveryPoint(t *testing.T) {
	splits := 0
	for seed := range uint64(1500) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: true, Probabilities: true, ManyTerms: seed%2 == 0})
		split, ok := SplitHurwicz(m)
		if _, hurwicz := m.Objective.Terms[0].Criterion.Hurwicz(); !ok && hurwicz && len(m.Terms()) == 1 && canDiffer(m.Objective.Terms[0]) {
			t.Fatalf("seed %d was not split%s", seed, text(m))
		}
		if !ok {
			continue
		}
		splits++
		parts := make([]*model.Model, split.Len())
		for i := range parts {
			parts[i] = split.Part(i)
			bent := slices.ContainsFunc(parts[i].Terms(), func(term *model.Term) bool { return !term.Criterion.Convex() })
			if bent || !slices.Equal(parts[i].Objective.Terms, parts[0].Objective.Terms) {
				t.Fatalf("seed %d: part %v is not convex, or has terms of its own", seed, split.Name(i))
			}
		}
		eachPoint(m, func(x []float64) {
			best := inf
			for _, part := range parts {
				best = min(best, m.Objective.Sign()*part.Objective.At(x))
			}
			if want := m.Objective.Sign() * m.Objective.At(x); !near(best, want) {
				t.Fatalf("seed %d: the best part costs %v at %v, want %v", seed, best, x, want)
			}
		})
	}
	if splits < 200 {
		t.Errorf("only %d models were split", splits)
	}
}

// canDiffer reports whether more than one outcome can happen.
func canDiffer(term *model.Term) bool { return !slices.Contains(term.Criterion.Probabilities(), 1) }

func BenchmarkLinearize(b *testing.B) {
	for name, m := range map[string]*model.Model{
		"cvar/K=10000": choose(60, weights("cvar", 0.95), nil, randomCosts(10_000, 200)...),
		"gini/K=1000":  choose(13, weights("gini"), nil, randomCosts(1000, 40)...),
		"median/K=500": choose(13, weights("median"), nil, randomCosts(500, 40)...),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(Linearize(m, Options{}))
			}
		})
	}
}
