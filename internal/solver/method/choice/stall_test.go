package choice

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// littleWork takes some tens of milliseconds.
const littleWork = 3_000_000

// bestOfSites rates every set of at most so many sites, which are the model's first columns.
func bestOfSites(m *model.Model, sites, most int) float64 {
	c, point := choicesOf(m), make([]float64, len(m.Columns))
	var walk func(from, left int) float64
	walk = func(from, left int) float64 {
		best := math.Inf(1)
		if c.assign(point) && m.Check(point, 0) == nil {
			best = m.Objective.Cost(point)
		}
		for site := from; site < sites && left > 0; site++ {
			point[site] = 1
			best = min(best, walk(site+1, left-1))
			point[site] = 0
		}
		return best
	}
	return walk(0, most)
}

func TestFewSetsOfSitesNeedLittleWork(t *testing.T) {
	edits := strings.NewReplacer("1..6;", "1..20; param w[N] = randint(0, 5);", "gini", "normalize(w)", "0, 30", "0, 99")
	for seed := range testmodel.Seeds(5) {
		m := expanded(t, edits.Replace(textbook), seed)
		answer := solved(t, m, search.Options{})
		expect(t, m, answer, bestOfSites(m, 20, 2))
		if answer.Work > 2*littleWork {
			t.Errorf("seed %d: %d nodes and the work %d for 190 pairs of sites", seed, answer.Nodes, answer.Work)
		}
	}
}

// No set of sites meets this model's limit on another OWA, although its LP does.
func TestSplitsOfCountsWaitForASolution(t *testing.T) {
	g := crowded(1069)
	m := g.model()
	if len(choicesOf(m).limits) == 0 || g.enumerateSites(m) < infinity {
		t.Fatal("the model has changed")
	}
	answer := solved(t, m, search.Options{})
	if answer.Status != lp.Infeasible || answer.Work > littleWork {
		t.Errorf("%v after %d nodes and the work %d", answer.Status, answer.Nodes, answer.Work)
	}
}

func TestHugeCostsDrownNoOthers(t *testing.T) {
	const rent = `
set Clients = 1..19;
set Sites = 1..9;
param cost[Clients, Sites] = if uniform(0, 1) < 0.2 then %[1]g else randint(1, 20);
param rent[j in Sites] = if j == 1 then %[1]g / 10 else randint(1, 3);
var open[Sites] binary;
var x[Clients, Sites] >= 0;
subject to one[i in Clients]: sum(j in Sites) x[i, j] = 1;
subject to link[i in Clients, j in Sites]: x[i, j] <= open[j];
subject to few: sum(j in Sites) open[j] <= 3;
minimize z: sum(j in Sites) rent[j] * open[j] + owa[%[2]s](i in Clients) sum(j in Sites) cost[i, j] * x[i, j];`
	for seed := range testmodel.Seeds(12) {
		weights := []string{"mean", "gini", "tail(0.3)"}[seed%3]
		m := expanded(t, fmt.Sprintf(rent, math.Pow(100, float64(3+seed%4)), weights), seed)
		answer := solved(t, m, search.Options{})
		expect(t, m, answer, bestOfSites(m, 9, 3))
		if answer.Work > littleWork {
			t.Errorf("seed %d: %d nodes and the work %d", seed, answer.Nodes, answer.Work)
		}
	}
}

func TestAHugePenaltyDrownsNoChoice(t *testing.T) {
	const text = `
var a binary;
var b binary;
var penalty >= 0;
subject to one: a + b = 1;
subject to nearly: -100000 * a >= -99999.4 %s;
param p[1..3] = [1, 1, 2];
minimize z: 1e10 * penalty + owa[normalize([4, 2, 1]), normalize(p)](s in 1..3) (if s == 3 then 3 * a + 18 * b else 0);`
	for _, relief := range []string{"", "- penalty"} {
		m := expanded(t, fmt.Sprintf(text, relief), 1)
		answer := solved(t, m, search.Options{})
		expect(t, m, answer, 90.0/7)
		if answer.Work > littleWork/100 {
			t.Errorf("%d nodes and the work %d", answer.Nodes, answer.Work)
		}
	}
}

// Capacities that are switched on by a big M must not leak.
func TestBigMsAgainstEnumeration(t *testing.T) {
	checked := testmodel.AtLeast(t, 100)
	for seed := range testmodel.Seeds(150) {
		g := newInstance(seed)
		g.integer = true
		for range 3 {
			g.sites = append(g.sites, g.column(1, true))
		}
		g.addPicks(4, len(g.sites), false)
		big := math.Pow(10, float64(6+seed%7))
		for j, site := range g.sites {
			// An open site has a capacity, and a closed one a smaller one or none.
			cols := append([]int32{site}, g.picksOf(j)...)
			for _, limit := range [][2]float64{{big, big + float64(4+g.IntN(6))}, {-big, float64(g.IntN(3))}} {
				row := model.Row{Lower: -infinity, Upper: limit[1]}
				row.Linear = g.sum(cols, func(at int) float64 {
					if at == 0 {
						return limit[0]
					}
					return float64(1 + g.IntN(4))
				})
				g.rows = append(g.rows, row)
			}
		}
		g.setObjective(g.sites)
		m := g.model()
		optimum := g.enumerate(m)
		if optimum < infinity {
			checked()
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { expect(t, m, solved(t, m, search.Options{}), optimum) })
	}
}

func TestLongMenusGetASolutionInShortSteps(t *testing.T) {
	m := expanded(t, `
set A = 1..4;
set B = 1..4000;
set Days = 1..20;
param uses[A, B, Days] = if uniform(0, 1) < 0.2 then 1 else 0;
param worth[a in A, b in B] = sum(d in Days) uses[a, b, d] * randint(5, 15);
var pick[A, B] binary;
subject to one[a in A]: sum(b in B) pick[a, b] = 1;
subject to once[d in Days]: sum(a in A, b in B) uses[a, b, d] * pick[a, b] <= 1;
maximize fair: owa[gini](a in A) sum(b in B) worth[a, b] * pick[a, b];`, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var first tree.Progress
	stopAtOnce := func(p tree.Progress) tree.Solution {
		if ctx.Err() == nil {
			first = p
		}
		cancel()
		return tree.NoSolution()
	}
	answer := must(find(m).Solve(ctx, search.Options{Monitor: stopAtOnce}))
	if first.Best.Point == nil || first.Work > littleWork || answer.Status != lp.Stopped || answer.Work > first.Work+littleWork/100 {
		t.Errorf("the cost %v after the work %d, and %v after %d", first.Best.Cost, first.Work, answer.Status, answer.Work)
	}
}
