package cut

import (
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// leastActivity returns the least that a solution of the model gives the row, by enumeration.
func leastActivity(m model.Model, row lp.Row) (least float64, solvable bool) {
	m.Objective = model.Objective{}
	m.Objective.Cols, m.Objective.Coefs = row.Cols, row.Coefs
	least, point := testmodel.Enumerate(&m)
	return least, point != nil
}

// Points that no LP would give reach more ways of lifting than an LP's vertices do.
func TestCutsOverLiteralsHoldAtAnyPoint(t *testing.T) {
	separators := map[string]func(*analysis.Problem) tree.Separator{"clique": NewCliques, "cover": NewCovers}
	for name, newSeparator := range separators {
		checked := testmodel.AtLeast(t, 500)
		for seed := range testmodel.Seeds(300) {
			g := rand.New(rand.NewPCG(seed, 1))
			for _, m := range []*model.Model{testmodel.Conflicts(seed), testmodel.BinaryKnapsacks(seed)} {
				separator, x := newSeparator(analysis.Of(scaled.New(m))), make([]float64, len(m.Columns))
				for range 5 {
					for j := range x {
						x[j] = max(0, min(1, 2*g.Float64()-0.4))
					}
					separator.Separate(x, func(cut lp.Row) {
						checked()
						if cut.At(x) >= cut.Lower {
							t.Fatalf("%s, seed %d: %+v does not cut off %v", name, seed, cut, x)
						}
						if least, solvable := leastActivity(*m, cut); solvable && least < cut.Lower {
							t.Fatalf("%s, seed %d: %+v cuts off a solution", name, seed, cut)
						}
					})
				}
			}
		}
	}
}
