package owac_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

const treeWithOtherColumns = `
set N = 1..7;
set Links = {a in N, b in N where a < b};
scenarios S = 1..4;
param cost[S, Links] = randint(1, 100);
param size[Links] = randint(1, 9);
param seed = %d;
param draw[0..seed] = randint(1, 9);
var lay[Links] binary;
var ports integer, >= 0, <= 3;
var hub binary;
var excess >= 0, <= 20 * (seed mod 2);
subject to connected: tree((a, b) in Links) lay[a, b];
subject to degree[v in N]: sum((a, b) in Links where a == v or b == v) lay[a, b] <= 2 + hub;
subject to first: sum(b in 2..7) lay[1, b] <= ports;
subject to either: lay[1, 2] + lay[3, 4] = 1;
subject to fits: sum((a, b) in Links) size[a, b] * lay[a, b] <= 20 + draw[seed] + excess;
minimize outlay: 4 * hub + 3 * ports + 2.5 * excess
    + owa[gini](s in S) sum((a, b) in Links) (cost[s, a, b] * (seed + s + a) mod 97) * lay[a, b];
`

func TestTheSearchOverLinksHeedsOtherRowsAndColumns(t *testing.T) {
	searched := testmodel.AtLeast(t, 20)
	for seed := range testmodel.Seeds(40) {
		m := loadGraphs(t, fmt.Sprintf(treeWithOtherColumns, seed), owac.Options{})
		flows := *m
		flows.Constructs = nil
		want, err := search.Prepare(&flows).Solve(t.Context(), search.Options{})
		if err != nil {
			t.Fatal(err)
		}
		o := search.Options{Request: lp.Request{Threads: 2}, Ledger: &tree.Ledger{}}
		got, err := search.Prepare(m).Solve(t.Context(), o)
		if err != nil || got.Status != want.Status {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, got.Status, err, want.Status)
		}
		if want.Point != nil && !testmodel.Near(m.Objective.At(got.Point), m.Objective.At(want.Point)) {
			t.Errorf("seed %d: got %v, want %v", seed, m.Objective.At(got.Point), m.Objective.At(want.Point))
		}
		if slices.ContainsFunc(o.Ledger.Accounts(), func(a tree.Account) bool { return a.Name == "branching on links" }) {
			searched()
		}
	}
}
