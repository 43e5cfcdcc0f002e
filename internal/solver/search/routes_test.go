package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/cut/graphcut"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

// Random points draw out far more of the cuts than those of an LP do.
func TestCutsOfRoutesKeepEverySolution(t *testing.T) {
	withCuts, withLoads, withEven := testmodel.AtLeast(t, 150), testmodel.AtLeast(t, 30), testmodel.AtLeast(t, 5)
	for seed := range testmodel.Seeds(300) {
		m := testmodel.Routes(seed)
		p := scaled.New(m)
		analysed := analysis.Of(p)
		separator := graphcut.New(analysed)
		if separator == nil || p.Contradictory {
			continue
		}
		for _, routes := range analysed.SourceFacts().Graphs().Routes {
			if routes.Loads != nil {
				withLoads()
			}
			if routes.Even {
				withEven()
			}
		}
		points, random, cuts := integerPoints(t, p), rand.New(rand.NewPCG(seed, 1)), 0
		for range 60 {
			x := make([]float64, len(p.Cost))
			for j := range x {
				x[j] = []float64{0, 0, 0, 0.3, 0.5, 1}[random.IntN(6)]
			}
			separator.Separate(x, func(cut lp.Row) {
				cuts++
				for _, point := range points {
					if cut.At(point.Lower) < cut.Lower-1e-9 {
						t.Fatalf("seed %d: %+v cuts off %v", seed, cut, point.Lower)
					}
				}
			})
		}
		if cuts > 0 && len(points) > 0 {
			withCuts()
		}
		want := math.Inf(1)
		for _, point := range points {
			want = min(want, m.Objective.At(p.Point(point.Lower, false))) // only integer columns have a cost
		}
		got := solve(t, m, Options{})
		if (got.Point == nil) != (points == nil) || got.Point != nil && !testmodel.Near(m.Objective.At(got.Point), want) {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
	}
}
