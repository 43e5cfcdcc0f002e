package search

import (
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/cut"
	"github.com/owac/owac/internal/solver/cut/graphcut"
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

func (r recorder) Separate(x []float64, add func(lp.Row)) {
	r.Separator.Separate(x, func(cut lp.Row) {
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

func TestNoCutRemovesASolution(t *testing.T) {
	type maker func(r *run, p *scaled.Problem) tree.Separator
	general := func(newSeparator func(*cut.Matrix) tree.Separator) maker {
		return func(_ *run, p *scaled.Problem) tree.Separator {
			return newSeparator(cut.NewMatrix(&p.Problem, len(p.Cost)))
		}
	}
	graph := func(r *run, p *scaled.Problem) tree.Separator {
		if graphcut.Find(r.model) == nil {
			return nil
		}
		return r.implied.NewSeparator(r.whole().images, len(p.Cost))
	}
	for name, c := range map[string]struct {
		model     func(uint64) *model.Model
		separator maker
	}{
		"rounding knapsacks":  {testmodel.Knapsacks, general(cut.NewMIR)},
		"rounding lot sizing": {testmodel.LotSizing, general(cut.NewMIR)},
		"rounding networks":   {testmodel.Network, general(cut.NewMIR)},
		"paths in lot sizing": {testmodel.LotSizing, general(cut.NewFlowPath)},
		"paths in networks":   {testmodel.Network, general(cut.NewFlowPath)},
		"connectivity":        {testmodel.Network, graph},
		"subtours":            {testmodel.Tour, graph},
	} {
		t.Run(name, func(t *testing.T) {
			checked := 0
			compared := testmodel.AtLeast(t, 50)
			for seed := range testmodel.Seeds(100) {
				m := c.model(seed)
				r, p := newRun(t.Context(), m, coreOf(m), Options{}), scaled.New(m)
				separator := c.separator(r, p)
				if separator == nil {
					continue
				}
				var found []lp.Row
				o := r.treeOptions(r.whole(), p, noSolution(), effort{})
				o.CutRounds, o.NewTechniques = 4, func() tree.Techniques {
					return tree.Techniques{Separators: []tree.Separator{recorder{separator, &found}}}
				}
				if _, err := searchTree(t.Context(), p, o); err != nil {
					t.Fatal(err)
				}
				for _, point := range integerPoints(t, p) {
					for _, cut := range found {
						compared()
						if !holds(t, cut, *point) {
							t.Fatalf("seed %d: %+v cuts off a solution within %v and %v", seed, cut, point.Lower, point.Upper)
						}
					}
				}
				checked += len(found)
			}
			if checked < 20 {
				t.Errorf("only %d cuts were found", checked)
			}
		})
	}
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
