package choice

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

var families = map[string]func(seed uint64, size int) *instance{"location": location, "allocation": allocation, "selection": selection}

func find(m *model.Model) *method.Found {
	found, _ := Find(m)
	return found
}

func choicesOf(m *model.Model) *choices {
	c, _ := detect(m)
	return c
}

func solved(t *testing.T, m *model.Model, o search.Options) search.Answer {
	t.Helper()
	found, reason := Find(m)
	if found == nil {
		t.Fatal(reason)
	}
	return must(found.Solve(t.Context(), o))
}

// plainOptimum is that of the general search, or +Inf.
func plainOptimum(t *testing.T, m *model.Model) float64 {
	linear, _, err := linearize.Tight(t.Context(), m, transform.Options{KeepConvex: true}, nil)
	if err != nil {
		t.Fatal(err)
	}
	answer := must(search.Prepare(linear).Solve(t.Context(), search.Options{}))
	if answer.Status == lp.Infeasible {
		return infinity
	} else if answer.Status != lp.Optimal {
		t.Fatalf("the general search ended %v", answer.Status)
	}
	for j, value := range answer.Point {
		if math.Abs(value) < tol.Primal {
			answer.Point[j] = 0 // noise, which a large cost would show
		}
	}
	return m.Objective.Cost(answer.Point)
}

// expect checks that the answer proves the optimum, which is +Inf if there is no solution.
func expect(t *testing.T, m *model.Model, answer search.Answer, optimum float64) {
	t.Helper()
	if optimum == infinity {
		if answer.Status != lp.Infeasible {
			t.Fatalf("%v, want infeasible", answer.Status)
		}
		return
	}
	if answer.Status != lp.Optimal || m.Check(answer.Point, tol.Precision) != nil {
		t.Fatalf("%v at %v, want the optimum %v", answer.Status, answer.Point, optimum)
	}
	near := func(value float64) bool { return math.Abs(value-optimum) <= 1e-8*(1+math.Abs(optimum)) }
	if cost := m.Objective.Cost(answer.Point); !near(cost) || !near(answer.Bound) {
		t.Fatalf("cost %v and bound %v, want %v under %v", cost, answer.Bound, optimum, m.Objective.Terms[0].Criterion)
	}
}

func eachSeed(t *testing.T, quick uint64, test func(t *testing.T, draw func(size int) *instance, seed uint64)) {
	for name, family := range families {
		for seed := range testmodel.Seeds(quick) {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				test(t, func(size int) *instance { return family(seed, size) }, seed)
			})
		}
	}
}

func TestAgainstEnumeration(t *testing.T) {
	eachSeed(t, 200, func(t *testing.T, draw func(int) *instance, seed uint64) {
		g := draw(5)
		m := g.model()
		var optimum float64
		if g.continuous {
			optimum = plainOptimum(t, m)
		} else {
			optimum = g.enumerate(m)
		}
		expect(t, m, solved(t, m, search.Options{}), optimum)
		expect(t, m, solved(t, m, search.Options{Engine: dense.New}), optimum)
		if optimum < infinity {
			expect(t, m, withoutHeuristics(t, m, optimum), optimum)
		}
		if len(m.Terms()) == len(m.Objective.Terms) { // those in rows are not rescaled
			rescaled := testmodel.Rescaled(m, seed, 6)
			expect(t, rescaled, solved(t, rescaled, search.Options{}), optimum)
		}
	})
}

func TestAgainstThePlainSearch(t *testing.T) {
	eachSeed(t, 25, func(t *testing.T, draw func(int) *instance, _ uint64) {
		g := draw(7)
		m := g.model()
		answer := solved(t, m, search.Options{})
		optimum := plainOptimum(t, m)
		if expect(t, m, answer, optimum); optimum < infinity {
			expect(t, m, withoutHeuristics(t, m, optimum), optimum)
		}
	})
}

// Other units may shift a column, which hides the choice. Where they do not, they change nothing.
func TestOtherUnits(t *testing.T) {
	checked := testmodel.AtLeast(t, 10)
	eachSeed(t, 60, func(t *testing.T, draw func(int) *instance, seed uint64) {
		m := draw(4).model()
		original := solved(t, m, search.Options{})
		if converted, units := testmodel.InOtherUnits(m, seed); find(converted) != nil && original.Point != nil {
			checked()
			answer := solved(t, converted, search.Options{})
			if answer.Point == nil || !units.Near(converted.Objective.Cost(answer.Point), original.Bound) {
				t.Errorf("%v with the bound %v, want %v", answer.Status, answer.Bound/units.Objective, original.Bound)
			}
		}
		for _, unit := range []float64{1e-2, 1e9} {
			m := draw(7).model()
			scaled := *m
			scaled.Objective.Expression = inUnit(m.Objective.Expression, unit)
			expect(t, &scaled, solved(t, &scaled, search.Options{}), unit*solved(t, m, search.Options{}).Bound)
		}
	})
}

func inUnit(e model.Expression, unit float64) model.Expression {
	times := func(l model.Linear) model.Linear {
		l.Coefs, l.Constant = slices.Clone(l.Coefs), unit*l.Constant
		for at := range l.Coefs {
			l.Coefs[at] *= unit
		}
		return l
	}
	scaled := model.Expression{Linear: times(e.Linear)}
	for _, source := range e.Terms {
		term := *source
		term.Outcomes = nil
		for _, outcome := range source.Outcomes {
			term.Outcomes = append(term.Outcomes, times(outcome))
		}
		scaled.Terms = append(scaled.Terms, &term)
	}
	return scaled
}

// A model that is changed in one place must be refused, or else still be solved rightly.
func TestNearMisses(t *testing.T) {
	refused, kept := 0, 0
	eachSeed(t, 200, func(t *testing.T, draw func(int) *instance, _ uint64) {
		g := draw(4)
		g.spoil()
		m := g.model()
		if find(m) == nil {
			refused++
			return
		}
		kept++
		expect(t, m, solved(t, m, search.Options{}), plainOptimum(t, m))
	})
	if refused < 50 || kept < 50 {
		t.Errorf("%d were refused and %d kept, want many of each", refused, kept)
	}
}

func (g *instance) spoil() {
	col, row := int32(g.IntN(len(g.columns))), &g.rows[g.IntN(len(g.rows))]
	for j := range g.columns {
		g.columns[j].Upper = min(g.columns[j].Upper, 50)
	}
	if last := &g.rows[len(g.rows)-1]; len(last.Terms) > 0 || len(row.Terms) > 0 {
		g.spoilLimits(col)
		return
	}
	switch column, term := &g.columns[col], g.objective.Terms[0]; g.IntN(12) {
	case 0:
		column.Integer = !column.Integer
	case 1:
		column.Integer, column.Upper = false, column.Lower+0.5
	case 2:
		column.Lower--
	case 3:
		column.Lower, column.Upper = float64(g.IntN(2)), 2
	case 4:
		if len(row.Coefs) > 0 {
			row.Coefs[g.IntN(len(row.Coefs))] *= []float64{0.5, 2, -1, 0.999}[g.IntN(4)]
		}
	case 5:
		row.Lower, row.Upper = 2*row.Lower+0.5, 2*row.Upper+0.5
	case 6:
		row.Lower, row.Upper = []float64{row.Lower, row.Upper}[g.IntN(2)], infinity
		row.Lower = max(-9, min(9, row.Lower))
	case 7:
		row.Lower = max(row.Lower, min(row.Upper, 0))
	case 8:
		g.row(-infinity, float64(g.IntN(2)), []int32{col, int32(g.IntN(len(g.columns)))}, func(at int) float64 { return float64(1 - at*2*g.IntN(2)) })
	case 9:
		g.objective.Linear = g.sum([]int32{col}, func(int) float64 { return float64(g.IntN(41) - 20) })
	case 10:
		outcome := &term.Outcomes[g.IntN(len(term.Outcomes))]
		*outcome = g.sum(append(slices.Clone(outcome.Cols), col), func(int) float64 { return g.cost() })
	default: // every client may take more than one
		for i := range g.picks {
			if r := &g.rows[min(i, len(g.rows)-1)]; r.Lower == r.Upper && r.Lower > 0 {
				r.Upper = infinity
			} else if r.Lower == r.Upper {
				r.Lower = -infinity
			}
		}
	}
}

// spoilLimits reverses one outcome of each OWA in a row, or adds a column to it.
func (g *instance) spoilLimits(col int32) {
	for _, row := range g.rows {
		for _, term := range row.Terms {
			term.Outcomes = slices.Clone(term.Outcomes)
			outcome := &term.Outcomes[g.IntN(len(term.Outcomes))]
			coefs, sign := append(slices.Clone(outcome.Coefs), 0), -1.0
			if g.oneIn(2) {
				coefs[len(coefs)-1], sign = g.cost(), 1
			}
			*outcome = g.sum(append(slices.Clone(outcome.Cols), col), func(at int) float64 { return sign * coefs[at] })
		}
	}
}

// No client can move to a better pick by itself without harm, whatever its weight.
func TestClientsTakeTheirBest(t *testing.T) {
	checked := testmodel.AtLeast(t, 200)
	for seed := range testmodel.Seeds(200) {
		g := location(seed, 7)
		m := g.model()
		x, term := solved(t, m, search.Options{}).Point, m.Objective.Terms[0]
		for i := 0; x != nil && i < len(g.picks); i++ {
			for _, to := range g.picks[i] {
				if to == none || slices.Contains(g.sites, to) {
					continue
				}
				moved := slices.Clone(x)
				for _, col := range g.picks[i] {
					if col != none && !slices.Contains(g.sites, col) {
						moved[col] = 0
					}
				}
				moved[to] = 1
				checked()
				if m.Check(moved, tol.Precision) == nil && m.Objective.Cost(moved) <= m.Objective.Cost(x) && term.Losses(moved)[i] < term.Losses(x)[i] {
					t.Errorf("seed %d: client %d has %v, but could have %v", seed, i, term.Losses(x)[i], term.Losses(moved)[i])
				}
			}
		}
	}
}
