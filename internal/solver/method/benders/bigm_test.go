package benders

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// depots has scenarios whose demands are met from open depots or at a penalty.
// Each delivery is at most bigM times its depot's binary, and none need exceed 20.
func depots(seed uint64, bigM float64) *model.Model {
	const sites, scenarios, customers = 3, 3, 2
	random := rand.New(rand.NewPCG(seed, 0))
	var columns []model.Column
	var rows []model.Row
	var objective model.Objective
	add := func(l *model.Linear, col int, coef float64) {
		l.Cols, l.Coefs = append(l.Cols, int32(col)), append(l.Coefs, coef)
	}
	for i := range sites {
		columns = append(columns, model.Column{Upper: 1, Integer: true})
		add(&objective.Linear, i, float64(5+random.IntN(40)))
	}
	term := &model.Term{Factor: 1, Scenarios: testmodel.Family("S", scenarios), Outcomes: make([]model.Linear, scenarios)}
	term.Criterion = must(must(owa.Named("gini")).Over(scenarios, nil))
	for k := range scenarios {
		for range customers {
			demand := model.Row{Lower: float64(1+random.IntN(200)) / 10, Upper: math.Inf(1)}
			for i := range sites + 1 {
				add(&demand.Linear, len(columns), 1)
				if i == sites {
					add(&term.Outcomes[k], len(columns), 9)
				} else {
					add(&term.Outcomes[k], len(columns), float64(1+random.IntN(8)))
					link := model.Row{Lower: math.Inf(-1)}
					add(&link.Linear, i, -bigM)
					add(&link.Linear, len(columns), 1)
					rows = append(rows, link)
				}
				columns = append(columns, model.Column{Upper: math.Inf(1)})
			}
			rows = append(rows, demand)
		}
	}
	objective.Terms = []*model.Term{term}
	return testmodel.New(columns, rows, objective)
}

func TestBigMsGiveTheRightAnswerOrNone(t *testing.T) {
	var solves, proved int
	for seed := range testmodel.Seeds(30) {
		want := byPlainSearch(t, depots(seed, 20))
		for bigM := 1e6; bigM <= 1e12; bigM *= 10 {
			m := depots(seed, bigM)
			got := must(find(m).Solve(t.Context(), optionsOf(seed)))
			if solves++; got.Status == lp.Optimal && testmodel.Near(m.Objective.Cost(got.Point), want.cost) {
				proved++
			} else if got.Status != lp.Failed || got.Bound > want.cost+1e-4 {
				t.Errorf("seed %d, M %g: %v with the bound %v, want %v", seed, bigM, got.Status, got.Bound, want.cost)
			}
		}
	}
	if 2*proved < solves {
		t.Errorf("only %d of %d solves ended with a proof", proved, solves)
	}
}
