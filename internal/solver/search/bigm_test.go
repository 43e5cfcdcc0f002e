package search

import (
	"math"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// expectRightOrUnproved returns how many of the two engines proved their answer.
// The optimum is +Inf if there is no solution.
func expectRightOrUnproved(t *testing.T, m *model.Model, optimum float64, seed uint64, size float64) (proved uint64) {
	t.Helper()
	for name, engine := range map[string]lp.Factory{"dense": dense.New, "sparse": sparse.New} {
		got, cost := solve(t, m, Options{Engine: engine, NodeLimit: 1000}), math.Inf(1)
		if got.Point != nil {
			cost = m.Objective.At(got.Point)
		}
		margin := 1e-5 + tol.Written*size // a side of M + 0.5 is known only to its last digits
		wrong := got.Bound > optimum+margin || cost < optimum-margin
		if got.Status != lp.Failed && got.Status != lp.Stopped {
			proved++
			wrong = wrong || cost > optimum+margin || got.Status == lp.Unbounded
		}
		if wrong {
			t.Errorf("seed %d, M %g, %s: %v at %v with the bound %v, want %v", seed, size, name, got.Status, cost, got.Bound, optimum)
		}
	}
	return proved
}

func TestBigMsGiveTheRightAnswerOrNone(t *testing.T) {
	var searches, proved uint64
	for seed := range testmodel.Seeds(40) {
		_, twin := testmodel.BigM(seed, 1e3)
		linear, err := transform.Linearize(twin, transform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		status, optimum := testmodel.Exact(linear)
		if status == lp.Infeasible {
			optimum = math.Inf(1)
		}
		for size := 1e6; size <= 1e12; size *= 10 {
			m, _ := testmodel.BigM(seed, size)
			searches, proved = searches+2, proved+expectRightOrUnproved(t, m, optimum, seed, size)
		}
	}
	if proved < searches*95/100 {
		t.Errorf("only %d of %d searches ended with a proof", proved, searches)
	}
}

func atMost(side float64, coefs ...float64) model.Row {
	return model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}, Lower: math.Inf(-1), Upper: side}
}

// withWorst adds the greater of two outcomes to a row.
func withWorst(row model.Row, a, b model.Linear) model.Row {
	row.Terms = []*model.Term{testmodel.Worst(a, b)}
	return row
}

// Most sides in z's rows are big Ms, so scaling expects it to be large. The free
// column of the last row's term then has a reduced cost that looks like noise.
func TestValuesFarBelowTheBigMs(t *testing.T) {
	for size := 1e6; size <= 1e12; size *= 10 {
		wide, binary := model.Column{Lower: -size, Upper: size, Integer: true}, model.Column{Upper: 1, Integer: true}
		one := atMost(1, 0, 0, 0, 1, 1, 1)
		one.Lower = 1
		// z = max(2 - 0.1 x, 2 - 2 y, 1), where x and y are at most 3.
		m := leastZ([]model.Column{wide, wide, {Lower: 1, Upper: 2 * size}, binary, binary, binary}, []model.Row{
			atMost(-2, -0.1, 0, -1), atMost(-2, 0, -2, -1), one,
			atMost(2*size+2, 0.1, 0, 1, 2*size), atMost(2*size+2, 0, 2, 1, 0, 2*size), atMost(2*size+1, 0, 0, 1, 0, 0, 2*size),
		})
		if expectRightOrUnproved(t, m, 1.7, 0, size) < 2 {
			t.Errorf("M %g: the optimum was not proved", size)
		}
	}
}

// leastZ minimises the third column. It limits the first two by terms, which presolve does not see through.
func leastZ(columns []model.Column, rows []model.Row) *model.Model {
	return testmodel.New(columns, append(rows,
		withWorst(atMost(6.5), testmodel.Linear(1), testmodel.Linear(2)),
		withWorst(atMost(6.5), testmodel.Linear(0, 1), testmodel.Linear(0, 2)),
		withWorst(atMost(0, 0, -1), testmodel.Linear(-40), testmodel.Linear(-41)),
		withWorst(atMost(0), testmodel.Linear(-400), testmodel.Linear(-410)),
	), model.Objective{Expression: model.Expression{Linear: testmodel.Linear(0, 0, 1)}})
}

// As above, but the large sides are loose limits, which scaling cannot tell from real ones.
func TestValuesFarBelowLooseLimits(t *testing.T) {
	for size := 1e6; size <= 1e12; size *= 10 {
		x, z := model.Column{Lower: math.Inf(-1), Upper: math.Inf(1), Integer: true}, model.Column{Lower: 1, Upper: math.Inf(1)}
		m := leastZ([]model.Column{x, x, z}, []model.Row{
			atMost(-2, -0.1, 0, -1), atMost(-2, 0, -2, -1),
			atMost(size, 1, 1, 1), atMost(size, -1, 2, 1), atMost(size, 3, -1, 1), atMost(size, -2, -1, 1),
		})
		if expectRightOrUnproved(t, m, 1.7, 0, size) < 2 {
			t.Errorf("limits of %g: the optimum was not proved", size)
		}
	}
}

// The check of a row allows for the rounding of its terms, which is 0.1 of 1e12.
func TestBigMsHideNoMiss(t *testing.T) {
	for size := 1e6; size <= 1e12; size *= 10 {
		for _, integer := range []bool{false, true} {
			// Either x/64 <= 0 or y/64 <= 0, and y cannot be 0 unless x is at most 1.
			x, b := model.Column{Upper: 2, Integer: integer}, model.Column{Upper: 1, Integer: true}
			wide := model.Column{Upper: 1000 * size, Integer: integer}
			m := testmodel.New([]model.Column{x, x, wide, b}, []model.Row{
				atMost(size, 1.0/64, 0, 1, size), atMost(0, 0, 1.0/64, 1, -size), atMost(1, 1, -1, -1),
			}, model.Objective{Expression: model.Expression{Linear: testmodel.Linear(-1, -1, 1)}})
			if expectRightOrUnproved(t, m, -2, 0, size) < 2 {
				t.Errorf("M %g: the optimum was not proved", size)
			}
		}
	}
}
