package enumerate

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

func find(m *model.Model) *method.Found {
	found, _ := Find(m)
	return found
}

func random(seed uint64) *model.Model {
	return testmodel.Random(seed, testmodel.Shape{NonConvex: true, ManyTerms: seed%2 == 0, Probabilities: seed%3 == 0, MaxOutcomes: 7 + int(seed%5)*10})
}

func TestAgreesWithEnumeration(t *testing.T) {
	solved, infeasible := 0, 0
	for seed := range testmodel.Seeds(3000) {
		m := random(seed)
		found := find(m)
		if found == nil {
			continue
		}
		want, point := testmodel.Enumerate(m)
		got, err := found.Solve(t.Context(), search.Options{})
		switch {
		case err == nil && point == nil && got.Status == lp.Infeasible:
			infeasible++
		case err == nil && point != nil && got.Status == lp.Optimal &&
			testmodel.Near(m.Objective.At(got.Point), want) && testmodel.Near(m.Objective.Sign()*got.Bound, want):
			solved++
		default:
			t.Fatalf("seed %d: got %+v, %v; want %v at %v", seed, got, err, want, point)
		}
	}
	if solved < 1000 || infeasible < 10 {
		t.Errorf("only %d models were solved and %d infeasible", solved, infeasible)
	}
}

func TestStoppedAndLooseSearchesEncloseTheOptimum(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	checked := testmodel.AtLeast(t, 50)
	for seed := range testmodel.Seeds(300) {
		m := random(seed)
		want, point := testmodel.Enumerate(m)
		found := find(m)
		if found == nil || point == nil {
			continue
		}
		checked()
		cost := m.Objective.Sign() * want
		if got, _ := found.Solve(stopped, search.Options{}); got.Status != lp.Stopped && got.Nodes > 0 || got.Bound > cost+1e-9 {
			t.Errorf("seed %d, stopped: got %+v; the least cost is %v", seed, got, cost)
		}
		got, _ := found.Solve(t.Context(), search.Options{Request: lp.Request{Gap: 0.3}})
		if got.Status != lp.Optimal || got.Bound > cost+1e-9 || m.Objective.Cost(got.Point)-got.Bound > 0.3*math.Abs(m.Objective.Cost(got.Point))+1e-8 {
			t.Errorf("seed %d, with a gap: got %+v; the least cost is %v", seed, got, cost)
		}
	}
}

// countdown is a context that ends once it has been asked so many times.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestEveryNodeLooksAtTheClock(t *testing.T) {
	const patience = 40
	interrupted := 0
	for seed := range testmodel.Seeds(300) {
		m := random(seed)
		found := find(m)
		if found == nil {
			continue
		}
		got, _ := found.Solve(&countdown{t.Context(), patience}, search.Options{})
		if got.Status == lp.Stopped && got.Nodes > 1 {
			interrupted++
		}
		// Each node on the way back up may still visit its second child.
		if got.Nodes > 2*patience {
			t.Errorf("seed %d: %d nodes after %d looks at the clock", seed, got.Nodes, patience)
		}
		if want, point := testmodel.Enumerate(m); point != nil && got.Bound > m.Objective.Sign()*want+1e-9 {
			t.Errorf("seed %d: got %+v; the optimum is %v", seed, got, want)
		}
	}
	if interrupted == 0 {
		t.Error("no search was stopped within its tree")
	}
}

// The duals of the two equations cancel in sums of 1e5, and the first row is tight.
func TestRowsThatCancelKeepATightSolution(t *testing.T) {
	weights, _ := owa.Named("hurwicz", 0.3)
	criterion, _ := weights.Over(5, nil)
	term := &model.Term{Factor: 1, Criterion: criterion, Scenarios: testmodel.Family("S", 5)}
	for _, o := range [][3]float64{{0, 0, 2}, {1.1099999999999999, -1.1099999999999999, 1}, {0, 9.99, 2}, {0, 0, 0}, {0, 0, 2}} {
		outcome := testmodel.Linear(o[0], o[1])
		outcome.Constant = o[2]
		term.Outcomes = append(term.Outcomes, outcome)
	}
	equation := func(side float64, coefs ...float64) model.Row {
		return model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}, Lower: side, Upper: side}
	}
	rows := []model.Row{
		{Expression: model.Expression{Linear: testmodel.Linear(0, 7.4), Terms: []*model.Term{term}}, Lower: math.Inf(-1), Upper: 10.92},
		equation(5920.1406, 0.0925, 0.08140000000000001, 0.0592),
		equation(3.3300333e10, 221999.99999999997, 0, 333000),
	}
	columns := []model.Column{{Lower: -1, Upper: 1, Integer: true}, {Upper: 2, Integer: true}, {Lower: 1e5, Upper: 1e5 + 2, Integer: true}}
	got, err := find(testmodel.New(columns, rows, model.Objective{})).Solve(t.Context(), search.Options{})
	if want := []float64{0, 1, 100_001}; err != nil || got.Status != lp.Optimal || !slices.Equal(got.Point, want) {
		t.Errorf("got %+v and %v, want %v", got, err, want)
	}
}

// The row's linear part cancels the outcome, and the side misses by the rounding of 3700.
func TestPartsThatCancelKeepATightSolution(t *testing.T) {
	weights, _ := owa.Named("best")
	criterion, _ := weights.Over(2, nil)
	outcomes := []model.Linear{testmodel.Linear(0.037), testmodel.Linear(0.05)}
	term := &model.Term{Factor: 1, Criterion: criterion, Scenarios: testmodel.Family("S", 2), Outcomes: outcomes}
	row := model.Row{Expression: model.Expression{Linear: testmodel.Linear(-0.037), Terms: []*model.Term{term}}, Lower: math.Inf(-1), Upper: -4e-13}
	m := testmodel.New([]model.Column{{Lower: 1e5, Upper: 1e5 + 1, Integer: true}}, []model.Row{row}, model.Objective{})
	if got, err := find(m).Solve(t.Context(), search.Options{}); err != nil || got.Status != lp.Optimal {
		t.Errorf("got %+v and %v, want a solution", got, err)
	}
}

func TestContinuousColumnsAndConvexWeightsAreLeftAlone(t *testing.T) {
	for seed := range uint64(50) {
		m := random(seed)
		m.Columns[0].Integer, m.Columns[0].Upper = false, m.Columns[0].Lower+1
		if find(m) != nil || find(testmodel.Random(seed, testmodel.Shape{})) != nil {
			t.Errorf("seed %d: the structure was found", seed)
		}
	}
}

// The model's own check forgives a row of size 1e12 a miss of 0.1.
func TestABigMHidesNoMiss(t *testing.T) {
	const bigM = 1e12
	best, err := owa.Named("best")
	if err != nil {
		t.Fatal(err)
	}
	term := testmodel.Worst(testmodel.Linear(-1, -5), testmodel.Linear(-1, -4))
	if term.Criterion, err = best.Over(2, nil); err != nil {
		t.Fatal(err)
	}
	switched := model.Row{Expression: model.Expression{Linear: testmodel.Linear(1.0/64, bigM)}, Lower: math.Inf(-1), Upper: bigM}
	m := testmodel.New([]model.Column{{Upper: 2, Integer: true}, {Upper: 1, Integer: true}}, []model.Row{switched},
		model.Objective{Expression: model.Expression{Terms: []*model.Term{term}}})
	if got, err := find(m).Solve(t.Context(), search.Options{}); err != nil || got.Status != lp.Optimal || !slices.Equal(got.Point, []float64{0, 1}) {
		t.Errorf("got %+v, %v; want the point 0, 1", got, err)
	}
}
