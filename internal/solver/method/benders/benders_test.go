package benders

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// truth is a model's status, and its least cost if that is Optimal.
type truth struct {
	status lp.Status
	cost   float64
}

// suitsOracle reports whether rational arithmetic solves m in a few milliseconds.
func suitsOracle(m *model.Model) bool {
	points := 1.0
	for _, column := range m.Columns {
		if column.Integer {
			points *= column.Upper - column.Lower + 1
		}
	}
	size := must(transform.Linearize(m, transform.Options{Formulation: "tails"})).Size()
	return points*math.Pow(float64(size.Columns+size.Rows), 3) < 150_000
}

func byOracle(m *model.Model) truth {
	status, optimum := testmodel.Exact(must(transform.Linearize(m, transform.Options{Formulation: "tails"})))
	return truth{status, m.Objective.Sign() * optimum}
}

func byPlainSearch(t *testing.T, m *model.Model) truth {
	answer := must(search.Prepare(must(transform.Linearize(m, transform.Options{Formulation: "tails"}))).Solve(t.Context(), search.Options{}))
	return truth{answer.Status, answer.Bound}
}

// tally counts how the models of a test ended.
type tally struct {
	optimal, infeasible, handedOver int
	mayFail                         uint64 // so many more may be left to another method for any reason
}

// expect solves m if it has the structure. Every answer and every report of
// progress must agree with the truth. Only a model with an unbounded block, or
// without an optimum, may be left to another method.
func (count *tally) expect(t *testing.T, seed uint64, m *model.Model, o search.Options, truthOf func() truth) []float64 {
	t.Helper()
	found := find(m)
	if found == nil {
		return nil
	}
	want := truthOf()
	above := func(a, b float64) bool { return a > b && (math.IsInf(a-b, 0) || !testmodel.Near(a, b)) }
	o.Monitor = func(p tree.Progress) tree.Solution {
		incumbent, bound := p.Best.Cost, p.Bound
		if want.status == lp.Optimal && (above(bound, want.cost) || above(want.cost, incumbent)) || want.status == lp.Unbounded && !math.IsInf(bound, -1) {
			t.Errorf("seed %d: the progress %v to %v leaves out %+v", seed, bound, incumbent, want)
		}
		return tree.NoSolution()
	}
	answer, err := found.Solve(t.Context(), o)
	switch {
	case err != nil:
		t.Errorf("seed %d: %v", seed, err)
	case answer.Point != nil && m.Check(answer.Point, tol.Precision) != nil:
		t.Errorf("seed %d: the solution breaks %v", seed, m.Check(answer.Point, tol.Precision))
	case answer.Status == lp.Failed && (answer.Trouble == unboundedBlock || answer.Trouble == unboundedMaster && want.status != lp.Optimal):
		count.handedOver++
	case answer.Status == lp.Failed && count.mayFail > 0 && !above(answer.Bound, want.cost):
		count.mayFail--
	case answer.Status == lp.Infeasible && want.status == lp.Infeasible:
		count.infeasible++
	case answer.Status == lp.Optimal && want.status == lp.Optimal && testmodel.Near(m.Objective.Cost(answer.Point), want.cost) && testmodel.Near(answer.Bound, want.cost):
		count.optimal++
		return answer.Point
	default:
		t.Errorf("seed %d: got %v %s at %v; want %+v", seed, answer.Status, answer.Trouble, answer.Bound, want)
	}
	return nil
}

func (count *tally) atLeast(t *testing.T, optimal uint64) {
	t.Helper()
	if t.Logf("%+v", *count); uint64(count.optimal) < optimal {
		t.Errorf("only %d models were solved", count.optimal)
	}
}

func optionsOf(seed uint64) search.Options {
	o := search.Options{Request: lp.Request{Threads: 1 + int(seed%2), Gap: []float64{1e-6, 0}[seed/2%2]}}
	if seed%5 == 0 {
		o.Engine = sparse.New
	}
	return o
}

func TestAgreesWithTheRationalOracle(t *testing.T) {
	var count tally
	for seed := range testmodel.Seeds(200) {
		if m := newTwoStage(seed, tiny, none).Model; suitsOracle(m) {
			count.expect(t, seed, m, optionsOf(seed), func() truth { return byOracle(m) })
		}
	}
	count.atLeast(t, testmodel.Seeds(60))
}

func TestAgreesWithThePlainSearch(t *testing.T) {
	var count tally
	for seed := range testmodel.Seeds(400) {
		m := newTwoStage(seed, medium, none).Model
		count.expect(t, seed, m, optionsOf(seed), func() truth { return byPlainSearch(t, m) })
	}
	count.atLeast(t, testmodel.Seeds(200))
}

func TestNearMissesAreRefusedOrRight(t *testing.T) {
	var count tally
	for seed := range testmodel.Seeds(1400) {
		flaw := 1 + flaw(seed)%(flaws-1)
		m := newTwoStage(seed, tiny, flaw).Model
		count.expect(t, seed, m, optionsOf(seed), func() truth {
			if seed%8 == 0 && suitsOracle(m) {
				return byOracle(m)
			}
			return byPlainSearch(t, m)
		})
	}
	count.atLeast(t, testmodel.Seeds(200))
}

func TestUnitsChangeNoAnswer(t *testing.T) {
	var count tally
	for seed := range testmodel.Seeds(600) {
		m := newTwoStage(seed, []shape{tiny, medium}[seed%2], none).Model
		count.expect(t, seed, testmodel.Rescaled(m, seed, 6), optionsOf(seed/2), func() truth { return byPlainSearch(t, m) })
	}
	count.atLeast(t, testmodel.Seeds(300))
}

// Under tails, and at probability 0, many a recourse would give the same cost.
func TestEveryScenarioGetsItsBestRecourse(t *testing.T) {
	checked := uint64(0)
	for seed := range testmodel.Seeds(300) {
		if seed == 0 {
			seed = 1062 // a scenario of probability 0 has a column with a linear cost
		}
		m := newTwoStage(seed, medium, none)
		d := decomposed(m.Model)
		if d == nil || d.added != nil { // the costs of a block then compete, and breaking ties settles that
			continue
		}
		answer := must(d.solve(t.Context(), optionsOf(seed)))
		for k, loss := range m.losses {
			// A column that the rows do not tell from the first stage counts as part of it.
			alone := model.Model{Columns: slices.Clone(m.Columns)}
			for j := range alone.Columns {
				if answer.Status == lp.Optimal && (m.scenario[j] != k || d.ColumnBlock[j] == firstStage) {
					alone.Columns[j] = model.Column{Lower: answer.Point[j], Upper: answer.Point[j]}
				}
			}
			for _, row := range m.Rows {
				if row.Rounding = tol.Precision; slices.ContainsFunc(row.Cols, func(col int32) bool { return m.scenario[col] == k }) {
					alone.Rows = append(alone.Rows, row)
				}
			}
			if alone.Objective.Linear = testmodel.Linear(loss...); answer.Status != lp.Optimal {
				break
			}
			checked++
			best := must(search.Prepare(&alone).Solve(t.Context(), search.Options{}))
			if got := alone.Objective.Cost(answer.Point); !testmodel.Near(got, best.Bound) {
				t.Errorf("seed %d: scenario %d costs %v, and could cost %v", seed, k, got, best.Bound)
			}
		}
	}
	if checked < testmodel.Seeds(1000) {
		t.Errorf("only %d scenarios were checked", checked)
	}
}

func TestSumsAcrossBlocksAgreeWithThePlainSearch(t *testing.T) {
	for _, flaw := range []flaw{rowAcrossScenarios, otherLinearCost, otherOutcomes, termInRow, otherTermInRow, rowOverAll} {
		count := tally{mayFail: testmodel.Seeds(60) / 100} // allowances without bounds can defeat the master
		for seed := range testmodel.Seeds(60) {
			m := newTwoStage(seed, medium, flaw).Model
			scaled := testmodel.Rescaled(m, seed, 3)
			count.expect(t, 1000*uint64(flaw)+seed, scaled, optionsOf(seed), func() truth { return byPlainSearch(t, m) })
		}
		count.atLeast(t, testmodel.Seeds(15))
	}
}

func TestTakesUpWhatIsHandedIn(t *testing.T) {
	for seed := range testmodel.Seeds(90) {
		m := newTwoStage(seed, medium, []flaw{none, otherLinearCost, rowOverAll}[seed%3]).Model
		d := decomposed(m)
		if d == nil {
			continue
		}
		want := must(d.solve(t.Context(), optionsOf(seed)))
		if want.Status != lp.Optimal {
			continue
		}
		given := tree.Solution{Cost: m.Objective.Cost(want.Point)}
		if seed%2 == 0 {
			given.Point = want.Point
		}
		o, reports, work := optionsOf(seed), 0, int64(0)
		o.Monitor = func(p tree.Progress) tree.Solution {
			if p.Work < work || reports > 0 && p.Best.Cost > given.Cost && !testmodel.Near(p.Best.Cost, given.Cost) {
				t.Errorf("seed %d: the report %+v follows one at the work %d, which got %v", seed, p, work, given.Cost)
			}
			reports, work = reports+1, p.Work
			return given
		}
		got := must(d.solve(t.Context(), o))
		if got.Status != lp.Optimal || !testmodel.Near(got.Bound, given.Cost) || got.Work < max(1, work) {
			t.Errorf("seed %d: got %+v; want a proof of %v", seed, got, given.Cost)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	for seed := range testmodel.Seeds(100) {
		if found := find(newTwoStage(seed, medium, none).Model); found != nil {
			one := must(found.Solve(t.Context(), search.Options{Request: lp.Request{Threads: 1}}))
			if many := must(found.Solve(t.Context(), search.Options{Request: lp.Request{Threads: 5}})); !reflect.DeepEqual(one, many) {
				t.Errorf("seed %d: one thread gives %+v, and five %+v", seed, one, many)
			}
		}
	}
}

func TestAStoppedRunEnclosesTheOptimumAndCanBeTakenUp(t *testing.T) {
	var count tally
	for seed := range testmodel.Seeds(200) {
		m := newTwoStage(seed, medium, none).Model
		found, want := find(m), byPlainSearch(t, m)
		if found == nil || want.status != lp.Optimal {
			continue
		}
		ctx, stop := context.WithCancel(t.Context())
		o, reports := optionsOf(seed), seed%7
		o.Monitor = func(tree.Progress) tree.Solution {
			if reports == 0 {
				stop()
			}
			reports--
			return tree.NoSolution()
		}
		answer := must(found.Solve(ctx, o))
		stop()
		if answer.Status == lp.Infeasible || answer.Bound > want.cost+1e-6 || answer.Point != nil && m.Check(answer.Point, tol.Precision) != nil ||
			answer.Status == lp.Optimal && !testmodel.Near(m.Objective.Cost(answer.Point), want.cost) {
			t.Errorf("seed %d: got %+v; want %+v", seed, answer, want)
		}
		o.Start = answer.Point
		count.expect(t, seed, m, o, func() truth { return want })
	}
	count.atLeast(t, testmodel.Seeds(100))
}
