package benders

import (
	"math"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/parser"
)

// Each capacity is what a planted assignment fills, so the best revenue is their sum.
const exactFill = `
set Sites = 1..4; set Clients = 1..20; scenarios S = 1..2;
param load[Sites, Clients] = randint(1, 25);
param planted[Clients] = randint(1, 4);
param capacity[j in Sites] = sum(i in Clients where planted[i] = j) load[j, i];
var serve[S, Sites, Clients] binary;
var over[S, Sites] >= 0;
subject to room[s in S, j in Sites]: sum(i in Clients) load[j, i] * serve[s, j, i] - over[s, j] <= capacity[j];
subject to served[s in S, i in Clients]: sum(j in Sites) serve[s, j, i] = 1;
minimize total: owa[worst](s in S) sum(j in Sites) (1000 * over[s, j] - sum(i in Clients) load[j, i] * serve[s, j, i]);`

func TestAnnealingFillsCapacitiesExactly(t *testing.T) {
	for seed := range testmodel.Seeds(10) {
		file := must(parser.Parse("fill.owa", []byte(exactFill), parser.Options{}))
		s := newSolver(t.Context(), decomposed(must(expand.Expand(t.Context(), file, expand.Options{Seed: int64(seed)})).Model), search.Options{})
		if err := s.build(); err != nil {
			t.Fatal(err)
		}
		b := s.blocks[0]
		b.moveTo(s.x)
		b.solve()
		// The start gives every client to the first site.
		start, want := make([]float64, len(b.Cost)), 0.0
		for i := range 20 {
			start[i] = 1
		}
		start[80] = math.Max(0, b.Model.Rows[0].At(start)-b.Model.Rows[0].Upper)
		for _, room := range b.Model.Rows[:4] {
			want -= room.Upper
		}
		b.answer = &integerAnswer{bound: want, cost: b.Model.Objective.Cost(start), point: start}
		if point := b.anneal(t.Context(), 1<<20); point == nil || b.Model.Check(point, tol.Precision) != nil || !testmodel.Near(b.Model.Objective.Cost(point), want) {
			t.Errorf("seed %d: got %v; want a solution of the cost %v", seed, point, want)
		}
		s.close()
	}
}
