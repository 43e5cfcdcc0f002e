package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// planted returns a model whose rows are tight at the point that it also returns.
// Its numbers are cents times a unit, so some come out whole and others just miss.
func planted(seed uint64) (*model.Model, []float64) {
	random := rand.New(rand.NewPCG(seed, 11))
	n := 2 + random.IntN(5)
	columns, point, costs := make([]model.Column, n), make([]float64, n), make([]float64, n)
	for j := range columns {
		upper := 1 + random.IntN(3)*random.IntN(4)
		columns[j] = model.Column{Upper: float64(upper), Integer: random.IntN(4) > 0}
		point[j], costs[j] = float64(random.IntN(upper+1)*random.IntN(2)), float64(2*random.IntN(10)-9)
		if random.IntN(4) == 0 && columns[j].Integer {
			const far = 10_000
			columns[j].Lower, columns[j].Upper, point[j] = far, far+columns[j].Upper, far+point[j]
		}
	}
	rows := make([]model.Row, 1+random.IntN(4))
	for i := range rows {
		unit, coefs, total := math.Pow10(random.IntN(17)-4), make([]float64, n), 0.0
		for range 1 + random.IntN(3) {
			coefs[random.IntN(n)] = float64((1 + random.IntN(2000)) * (1 - random.IntN(4)/3*2))
		}
		for j, cents := range coefs {
			coefs[j], total = cents/100*unit, total+cents*point[j]
		}
		side := total / 100 * unit
		rows[i] = model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}, Lower: side, Upper: side}
		switch random.IntN(3) {
		case 0:
			rows[i].Lower = math.Inf(-1)
		case 1:
			rows[i].Upper = math.Inf(1)
		}
	}
	return testmodel.New(columns, rows, model.Objective{Expression: model.Expression{Linear: testmodel.Linear(costs...)}}), point
}

func TestTightRowsInAnyUnitKeepTheirSolution(t *testing.T) {
	for seed := range testmodel.Seeds(5000) {
		m, point := planted(seed)
		if broken := m.Check(point, tol.Precision); len(broken) > 0 {
			t.Fatalf("seed %d: the planted point breaks %v", seed, broken)
		}
		got, most := solve(t, m, Options{}), m.Objective.Cost(point)
		if got.Status != lp.Optimal || got.Bound > most+1e-6*(1+math.Abs(most)) {
			t.Errorf("seed %d: got %+v, but %v costs %v", seed, got.Answer, point, most)
		}
	}
}
