package solve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// equalMachines returns a model of three machines that its first objective cannot tell apart.
func equalMachines(g *rand.Rand) string {
	first := []string{
		"owa[leximin](k in M) load[k]",
		"owa[worst](k in M) load[k]",
		"owa[median](k in M) load[k] + owa[worst](k in M) load[k]",
		"sum(k in M) max(0, load[k] - 14)",
	}[g.IntN(4)]
	later := []string{"", "minimize then_cost: sum(j in J, k in M) price[j, k] * put[j, k];"}[g.IntN(2)]
	return fmt.Sprintf(`set J = 1..6; set M = 1..3;
param length[J] = randint(2, 12);
param price[J, M] = randint(1, 9);
var put[J, M] binary;
var reserve binary;
let load[k in M] = sum(j in J) length[j] * put[j, k] + (if k == 3 then %d else 0) * reserve;
subject to once[j in J]: sum(k in M) put[j, k] = 1;
subject to few[k in M]: sum(j in J) put[j, k] <= 3;
minimize fair: %s;
%s`, 3*g.IntN(2), first, later)
}

// assignments lists the solutions of equalMachines with the given value of reserve.
func assignments(m *model.Model, reserve float64) (points [][]float64) {
	for digits := range 729 {
		x := make([]float64, len(m.Columns))
		for job := range 6 {
			x[3*job+digits%3], digits = 1, digits/3
		}
		x[18] = reserve
		if x = m.Complete(x); len(m.Check(x, tol.Precision)) == 0 {
			points = append(points, x)
		}
	}
	return points
}

func TestSymmetryLosesNoOptimumUnderPrioritiesStartsAndFixing(t *testing.T) {
	used := testmodel.AtLeast(t, 10)
	for seed := range testmodel.Seeds(60) {
		g := rand.New(rand.NewPCG(seed, 0))
		text := equalMachines(g)
		m := load(t, text, expand.Options{Seed: int64(seed)})
		o := Options{Threads: 1, Method: []string{"auto", "cuts", "mip"}[g.IntN(3)]}
		o.Log = func(line string) {
			if strings.Contains(line, "orbital fixing") {
				used()
			}
		}
		points := assignments(m, float64(seed%2))
		if seed%2 == 1 {
			o.Start = &Start{Values: points[g.IntN(len(points))], Fix: []string{"reserve"}}
		} else if seed%4 == 0 {
			o.Start = &Start{Values: points[g.IntN(len(points))]}
		}
		ranking := func(x []float64) (costs []float64) {
			for _, objective := range m.Objectives() {
				for _, cost := range goal.Ranking(objective, x) {
					costs = append(costs, math.Round(1000*cost))
				}
			}
			return costs
		}
		best := slices.MinFunc(points, func(a, b []float64) int { return slices.Compare(ranking(a), ranking(b)) })
		if result := mustSolve(t, m, o); result.Status != Optimal || !slices.Equal(ranking(result.Point), ranking(best)) {
			t.Errorf("seed %d: %s with %v, want %v\n%s", seed, result.Status, ranking(result.Point), ranking(best), text)
		}
	}
}
