package search

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// recorder keeps the cuts of a separator.
type recorder struct {
	tree.Separator
	cuts *[]lp.Row
}

func (r recorder) Separate(x []float64, add func(lp.Row)) int64 {
	return r.Separator.Separate(x, func(cut lp.Row) {
		*r.cuts = append(*r.cuts, cut.WithoutZeros())
		add(cut)
	})
}

// integerPoints returns the model with its integer columns fixed, in every way
// that leaves a solution. It shares only the LP engine with the separators.
func integerPoints(t *testing.T, p *scaled.Problem) (points []*lp.Problem) {
	engine, _ := NewEngine(t.Context(), &p.Problem.Problem)
	lower, upper := slices.Clone(p.Lower), slices.Clone(p.Upper)
	var fix func(col int)
	fix = func(col int) {
		switch {
		case engine.Solve(math.Inf(1), 0) == lp.Infeasible:
		case col == len(p.Cost):
			points = append(points, &lp.Problem{Lower: slices.Clone(lower), Upper: slices.Clone(upper), Rows: p.Rows})
		case !p.Integer[col]:
			fix(col + 1)
		default:
			for value := p.Lower[col]; value <= p.Upper[col]; value++ {
				lower[col], upper[col] = value, value
				engine.SetBounds(col, value, value)
				fix(col + 1)
			}
			engine.SetBounds(col, p.Lower[col], p.Upper[col])
		}
	}
	fix(0)
	return points
}

// holds reports whether every solution with the given integer values meets the cut.
func holds(t *testing.T, cut lp.Row, point lp.Problem) bool {
	point.Cost = make([]float64, len(point.Lower))
	for at, col := range cut.Cols {
		point.Cost[col] = cut.Coefs[at]
	}
	engine, _ := NewEngine(t.Context(), &point)
	return engine.Solve(math.Inf(1), 0) == lp.Optimal && cut.At(engine.Point()) >= cut.Lower-1e-7
}

// Every separator in the list is checked, so a new one needs only models that it cuts.
func TestNoCutRemovesASolution(t *testing.T) {
	families := []func(uint64) *model.Model{
		testmodel.Knapsacks, testmodel.LotSizing, testmodel.Network, testmodel.Tour,
		testmodel.Conflicts, testmodel.Depots, testmodel.BinaryKnapsacks, testmodel.Chance,
	}
	checked := map[string]int{}
	for seed := range testmodel.Seeds(100) {
		for family, newModel := range families {
			m := newModel(seed)
			p := scaled.New(m)
			points := sync.OnceValue(func() []*lp.Problem { return integerPoints(t, p) })
			for _, separator := range catalogue().separators {
				for _, cut := range cutsOf(t, p, separator) {
					checked[separator.name]++
					if slices.ContainsFunc(points(), func(point *lp.Problem) bool { return !holds(t, cut, *point) }) {
						t.Fatalf("%s, family %d, seed %d: %+v cuts off a solution", separator.name, family, seed, cut)
					}
				}
			}
		}
	}
	for _, separator := range catalogue().separators {
		if checked[separator.name] < 20 {
			t.Errorf("%s: only %d cuts were found", separator.name, checked[separator.name])
		}
	}
}

// cutsOf returns what one separator finds at the root.
func cutsOf(t *testing.T, p *scaled.Problem, separator listing[tree.Separator]) (found []lp.Row) {
	r := Prepare(p.Model).newRun(t.Context(), Options{})
	plugin := separator.make(setting{r.analyse(r.whole(), p), r, r.whole()})
	if plugin == nil {
		return nil
	}
	o := r.treeOptions(r.whole(), p, tree.NoSolution(), effort{plain: true})
	plain := o.NewTechniques
	o.CutRounds, o.NodeLimit = 4, 1
	o.NewTechniques = func(p *tree.Problem) (tree.Techniques, error) {
		techniques, err := plain(p)
		techniques.Separators = []tree.Technique[tree.Separator]{{Plugin: recorder{plugin, &found}, Use: tree.RootOnly}}
		return techniques, err
	}
	if _, err := r.searchTree(p, o); err != nil {
		t.Fatal(err)
	}
	return found
}

func TestStructuredModelsAgreeWithEnumeration(t *testing.T) {
	checked := testmodel.AtLeast(t, 400)
	for seed := range testmodel.Seeds(100) {
		for _, m := range []*model.Model{testmodel.Knapsacks(seed), testmodel.LotSizing(seed), testmodel.Network(seed), testmodel.Tour(seed)} {
			p, want := scaled.New(m), math.Inf(1)
			for _, point := range integerPoints(t, p) {
				point.Cost = p.Cost
				if engine, _ := NewEngine(t.Context(), point); engine.Solve(math.Inf(1), 0) == lp.Optimal {
					want = min(want, p.TrueCost(lp.Dot(p.Cost, engine.Point())))
				}
			}
			for _, digits := range []int{0, 4} {
				rescaled := testmodel.Rescaled(m, seed, digits)
				got := solve(t, rescaled, Options{})
				if math.IsInf(want, 1) && got.Status == lp.Infeasible {
					continue
				}
				checked()
				if got.Status != lp.Optimal || !testmodel.Near(rescaled.Objective.At(got.Point), want) {
					t.Errorf("seed %d, %d digits: got %+v, want %v", seed, digits, got, want)
				}
			}
		}
	}
}
