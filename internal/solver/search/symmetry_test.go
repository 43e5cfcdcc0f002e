package search

import (
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/analysis/symmetry"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// Any point must keep its cost, and its rows' verdict, when two members of an orbit are swapped.
func TestOrbitsAreSymmetries(t *testing.T) {
	found := testmodel.AtLeast(t, 100)
	for seed := range testmodel.Seeds(120) {
		m := testmodel.Machines(seed)
		for _, orbit := range symmetry.Find(m) {
			found()
			for trial := range uint64(200) {
				x, digits := make([]float64, len(m.Columns)), (trial+1)*0x9e3779b97f4a7c15>>8
				for j := range x {
					x[j], digits = float64(digits%3%uint64(m.Columns[j].Upper+1)), digits/3
				}
				image := swapped(x, orbit[int(trial)%len(orbit)], orbit[len(orbit)-1])
				costsTheSame := testmodel.Near(m.Objective.At(x), m.Objective.At(image))
				if !costsTheSame || len(m.Check(x, 0)) != len(m.Check(image, 0)) {
					t.Fatalf("seed %d: %v is no orbit, as %v shows", seed, orbit, x)
				}
			}
		}
	}
}

// withoutHeuristics searches a model as it stands, so that the tree alone must find the optimum.
func withoutHeuristics(t *testing.T, m *model.Model, ledger *tree.Ledger) tree.Result {
	r, p := Prepare(m).newRun(t.Context(), Options{Ledger: ledger}), scaled.New(m)
	result, err := r.searchTree(p, r.treeOptions(r.whole(), p, tree.NoSolution(), effort{plain: true}))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestOrbitalFixingKeepsAnOptimum(t *testing.T) {
	var ledger tree.Ledger
	for seed := range testmodel.Seeds(200) {
		m := testmodel.Machines(seed)
		if fixed := &m.Columns[int(seed)%len(m.Columns)]; seed%3 == 0 {
			fixed.Lower = fixed.Upper
		}
		want, point := testmodel.Enumerate(m)
		plain, whole := withoutHeuristics(t, m, &ledger), solve(t, m, Options{})
		if point == nil && plain.Status == lp.Infeasible && whole.Status == lp.Infeasible {
			continue
		}
		if plain.Status != lp.Optimal || whole.Status != lp.Optimal ||
			!testmodel.Near(plain.Best.Cost, want) || !testmodel.Near(m.Objective.At(whole.Point), want) {
			t.Errorf("seed %d: got %+v and %+v, want %v", seed, plain, whole, want)
		}
	}
	hasPaid := func(a tree.Account) bool { return a.Name == "orbital fixing" && a.Paid >= 100 }
	if !slices.ContainsFunc(ledger.Accounts(), hasPaid) {
		t.Errorf("orbital fixing was hardly used: %+v", ledger.Accounts())
	}
}

// Merging cliques gives equal colours different rows, but the same solutions.
func TestOrbitsOutlastCliqueMerging(t *testing.T) {
	hidden := testmodel.AtLeast(t, 3)
	for seed := range testmodel.Seeds(20) {
		r := Prepare(testmodel.Colouring(seed)).newRun(t.Context(), Options{})
		s := r.presolved(r.whole())
		orbits := r.analyse(s, scaled.New(s.model)).Orbits()
		if len(orbits) > 0 && len(symmetry.Find(s.model)) == 0 {
			hidden()
		}
		x := make([]float64, len(s.model.Columns))
		var extend func(from int) // visits every packing
		extend = func(from int) {
			if len(s.model.Check(x, 0)) > 0 {
				return
			}
			for _, orbit := range orbits {
				for _, member := range orbit[1:] {
					image := swapped(x, orbit[0], member)
					if len(s.model.Check(image, 0)) > 0 || s.model.Objective.At(image) != s.model.Objective.At(x) {
						t.Fatalf("seed %d: %v is no orbit, as %v shows", seed, orbit, x)
					}
				}
			}
			for j := from; j < len(x); j++ {
				x[j] = 1
				extend(j + 1)
				x[j] = 0
			}
		}
		extend(0)
	}
}

func swapped(x []float64, a, b []int32) []float64 {
	image := slices.Clone(x)
	for at := range a {
		image[a[at]], image[b[at]] = x[b[at]], x[a[at]]
	}
	return image
}
