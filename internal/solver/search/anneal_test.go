package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// exactFill gives clients to sites, which earn their loads. Each capacity is what a
// planted assignment fills, so the least cost is minus their sum.
func exactFill(seed uint64, mayOverflow bool) (m *model.Model, least float64) {
	const sites, clients = 5, 30
	random := rand.New(rand.NewPCG(seed, 0))
	var columns []model.Column
	var objective model.Objective
	add := func(l *model.Linear, coef float64) {
		l.Cols = append(l.Cols, int32(len(columns)))
		l.Coefs = append(l.Coefs, coef)
	}
	rows := make([]model.Row, sites+clients)
	for i := range clients {
		served, planted := &rows[sites+i], random.IntN(sites)
		served.Lower, served.Upper = 1, 1
		for j := range sites {
			load := float64(1 + random.IntN(60))
			if j == planted {
				rows[j].Upper += load
				least -= load
			}
			add(&served.Linear, 1)
			add(&rows[j].Linear, load)
			add(&objective.Linear, -load)
			columns = append(columns, model.Column{Upper: 1, Integer: true})
		}
	}
	for j := range sites {
		rows[j].Lower = math.Inf(-1)
		if mayOverflow {
			add(&rows[j].Linear, -1)
			add(&objective.Linear, 1000)
			columns = append(columns, model.Column{Upper: math.Inf(1)})
		}
	}
	return testmodel.New(columns, rows, objective), least
}

func TestAnnealingHelpsToFillCapacitiesExactly(t *testing.T) {
	var ledger tree.Ledger
	for seed := range testmodel.Seeds(4) {
		m, least := exactFill(seed, seed%2 == 0)
		got, err := Prepare(m).Solve(t.Context(), Options{Ledger: &ledger})
		if err != nil || got.Status != lp.Optimal || !testmodel.Near(m.Objective.Cost(got.Point), least) {
			t.Errorf("seed %d: got %v at %v, %v; want %v", seed, got.Status, got.Bound, err, least)
		}
	}
	for _, account := range ledger.Accounts() {
		if account.Name == "simulated annealing" && account.Paid > 0 {
			return
		}
	}
	t.Errorf("annealing found no solution: %+v", ledger.Accounts())
}
