package chance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// cheapest solves the LP that is left of m once its binaries are the bits of a number.
func cheapest(t *testing.T, m *model.Model, bits int, cost []float64) []float64 {
	p := &lp.Problem{Cost: cost, Rows: linearRows(m)}
	for _, c := range m.Columns {
		if c.Integer {
			c.Lower, c.Upper = float64(bits&1), float64(bits&1)
			bits >>= 1
		}
		p.Lower, p.Upper = append(p.Lower, max(c.Lower, -1e4)), append(p.Upper, min(c.Upper, 1e4))
	}
	engine, err := dense.New(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	if engine.Solve(math.Inf(1), 0) != lp.Optimal {
		return nil
	}
	return slices.Clone(engine.Point())
}

// Under each value of the binaries, both models must reach equally far in a random direction.
func TestTighteningKeepsEverySolutionAndAddsNone(t *testing.T) {
	changed, bypassed := testmodel.AtLeast(t, 150), testmodel.AtLeast(t, 100)
	for seed := range testmodel.Seeds(400) {
		m, g := testmodel.Chance(seed), rand.New(rand.NewPCG(seed, 1))
		tight, relays := Tighten(m, func(col int32) bool { return col%5 != 0 })
		if tight == m {
			continue
		}
		changed()
		for _, r := range relays {
			bypassed()
			if r.Col%5 == 0 || slices.Contains(m.Objective.Cols, r.Col) {
				t.Fatalf("seed %d: column %d is needed", seed, r.Col)
			}
		}
		for bits := range 1 << m.Size().Integers {
			cost := make([]float64, len(m.Columns))
			for j := range cost {
				cost[j] = float64(g.IntN(9) - 2)
			}
			for _, r := range relays {
				cost[r.Col] = 0
			}
			want, got := cheapest(t, m, bits, cost), cheapest(t, tight, bits, cost)
			if want == nil && got == nil {
				continue
			}
			if want == nil || got == nil || !testmodel.Near(lp.Dot(cost, want), lp.Dot(cost, got)) {
				t.Fatalf("seed %d, binaries %b: got %v, want %v", seed, bits, got, want)
			}
			for _, r := range relays {
				r.Restore(got)
			}
			if broken := m.Check(got, tol.Precision); len(broken) > 0 {
				t.Fatalf("seed %d, binaries %b: %v breaks %v", seed, bits, got, broken)
			}
		}
	}
}

func TestQuantileGivesTheBigMsAndDropsTheOtherRows(t *testing.T) {
	binary := model.Column{Upper: 1, Integer: true}
	columns := []model.Column{{Upper: math.Inf(1)}, binary, binary, binary, binary}
	atLeast := func(lower float64, coefs ...float64) model.Row {
		return model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}, Lower: lower, Upper: math.Inf(1)}
	}
	rows := []model.Row{
		atLeast(-1, 0, -1, -1, -1, -1),
		atLeast(3, 1, 1e9), atLeast(27, 3, 0, 1e9), atLeast(7, 1, 0, 0, 1e9), atLeast(5, 1, 0, 0, 0, 1e9),
	}
	tight, _ := Tighten(testmodel.New(columns, rows, model.Objective{}), func(int32) bool { return true })
	same := func(a, b model.Row) bool {
		return a.Lower == b.Lower && slices.Equal(a.Cols, b.Cols) && slices.Equal(a.Coefs, b.Coefs)
	}
	if want := []model.Row{rows[0], atLeast(7, 1), atLeast(27, 3, 0, 6)}; !slices.EqualFunc(tight.Rows, want, same) {
		t.Errorf("got %+v", tight.Rows)
	}
}
