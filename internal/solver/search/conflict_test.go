package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// schedule returns jobs on one machine, whose order is chosen by binaries under big Ms.
// The jobs have deadlines, and some pairs may overlap a little.
func schedule(seed uint64) *model.Model {
	const jobs = 4
	random := rand.New(rand.NewPCG(seed, 9))
	bigM := []float64{80, 1e4, 1e8}[seed%3]
	sparse := func(cols []int32, coefs ...float64) model.Expression {
		return model.Expression{Linear: model.Linear{Cols: cols, Coefs: coefs}}
	}
	weights, _ := owa.Named([]string{"gini", "worst", "mean"}[random.IntN(3)])
	criterion, _ := weights.Over(jobs, nil)
	term := &model.Term{Factor: 1, Criterion: criterion, Scenarios: testmodel.Family("S", jobs)}
	var columns []model.Column
	var rows []model.Row
	var lengths []float64
	for j := range int32(jobs) {
		lengths = append(lengths, float64(2+random.IntN(9)))
		release := float64(random.IntN(8))
		columns = append(columns, model.Column{Lower: release, Upper: release + float64(8+random.IntN(40))})
		finish := model.Linear{Cols: []int32{j}, Coefs: []float64{float64(1 + random.IntN(3))}, Constant: lengths[j]}
		term.Outcomes = append(term.Outcomes, finish)
	}
	for j := range int32(jobs) {
		for i := range j {
			first, overlap := int32(len(columns)), float64(random.IntN(4)/3)
			columns = append(columns, model.Column{Upper: 1, Integer: true})
			rows = append(rows,
				model.Row{Expression: sparse([]int32{i, j, first}, -1, 1, -bigM), Lower: lengths[i] - overlap - bigM, Upper: math.Inf(1)},
				model.Row{Expression: sparse([]int32{i, j, first}, 1, -1, bigM), Lower: lengths[j], Upper: math.Inf(1)})
		}
	}
	return testmodel.New(columns, rows, model.Objective{Expression: model.Expression{Terms: []*model.Term{term}}})
}

// Without presolve, cuts and heuristics even small models fail often enough to learn from.
func TestNoConflictRemovesABetterSolution(t *testing.T) {
	checked := testmodel.AtLeast(t, 200)
	for seed := range testmodel.Seeds(150) {
		for _, m := range []*model.Model{schedule(seed), testmodel.Knapsacks(seed), testmodel.Tour(seed)} {
			r, p := Prepare(m).newRun(t.Context(), Options{}), scaled.New(m)
			o := r.treeOptions(r.whole(), p, tree.NoSolution(), effort{plain: true})
			var learnt []*lp.Row
			o.Learnt = func(clause *lp.Row) { learnt = append(learnt, clause) }
			result, err := r.searchTree(p, o)
			if err != nil {
				t.Fatal(err)
			}
			if learnt == nil {
				continue
			}
			for _, point := range integerPoints(t, p) {
				isBroken := func(clause *lp.Row) bool { return clause.At(point.Lower) > clause.Upper }
				if !slices.ContainsFunc(learnt, isBroken) {
					continue
				}
				checked()
				if cost := costWithin(t, m, point); cost < result.Best.Cost && !testmodel.Near(cost, result.Best.Cost) {
					t.Fatalf("seed %d: a conflict rules out %v, which costs %v; the search found %v", seed, point.Lower, cost, result.Best.Cost)
				}
			}
		}
	}
}

// costWithin returns the least cost with the integer columns at the point's values. No tree takes part.
func costWithin(t *testing.T, m *model.Model, point *lp.Problem) float64 {
	fixed := *m
	fixed.Columns = slices.Clone(m.Columns)
	for j := range fixed.Columns {
		if column := &fixed.Columns[j]; column.Integer {
			column.Lower, column.Upper = point.Lower[j], point.Upper[j]
		}
	}
	answer := solve(t, &fixed, Options{})
	if answer.Point == nil {
		return math.Inf(1)
	}
	return m.Objective.Cost(answer.Point)
}
