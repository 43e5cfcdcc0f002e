package lptest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

// walk changes an engine at random, and checks a solve after each change. It
// returns all that the solves showed.
func walk(m *mirror, g *generator, steps int, seen map[lp.Status]int) (trace []float64, err error) {
	var saved []int
	for step := range steps {
		for range 1 + g.IntN(2) {
			saved = change(m, g, saved)
		}
		cutoff, iterations := inf, 0
		if g.IntN(6) == 0 {
			cutoff = float64(g.IntN(21) - 15)
		}
		if g.IntN(5) == 0 {
			iterations = 1 + g.IntN(3)
		}
		status, err := m.solve(cutoff, iterations)
		seen[status]++
		trace = append(trace, float64(status), float64(m.Iterations()))
		if err == nil && status == lp.Optimal {
			bound, reduced := m.Bound()
			trace = append(slices.Concat(trace, m.Point(), reduced), bound)
			if g.IntN(8) == 0 {
				err = m.checkExport(3)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("step %d: %w", step, err)
		}
	}
	return trace, nil
}

// change makes one change, and returns the slots that are then filled.
func change(m *mirror, g *generator, saved []int) []int {
	col := g.IntN(len(g.scales))
	switch kind := g.IntN(20); {
	case kind < 3:
		saved = append(saved, g.IntN(3))
		m.Save(saved[len(saved)-1])
	case kind < 6 && len(saved) > 0:
		m.Restore(saved[g.IntN(len(saved))])
	case kind == 6 && len(saved) > 0:
		m.Reset(m.Export(saved[g.IntN(len(saved))]))
		return nil
	case kind == 7 && g.IntN(3) == 0:
		m.Reset(g.wildStart(m.original))
		return nil
	case kind < 10:
		m.SetCost(col, g.cost(col))
	case kind < 14:
		for range 1 + g.IntN(2) + 30*(g.IntN(30)/29) {
			m.AddCut(g.cut())
		}
	case kind == 14:
		value := float64(g.IntN(5)-2) / g.scales[col]
		m.SetBounds(col, value, value-float64(g.IntN(10)/9))
	default:
		lower, upper := g.bounds(col)
		m.SetBounds(col, lower, upper)
	}
	return saved
}

func TestVerdictsSurviveAnyChanges(t *testing.T) {
	shapes := []struct {
		name            string
		seeds           uint64
		columns, spread int
		centered        bool
		digits          float64
	}{
		{"tiny", 150, 7, 0, false, 0},
		{"small", 60, 24, 0, true, 0},
		{"with dense rows", 12, 90, 0, true, 0},
		{"badly scaled", 40, 24, 5, true, 0},
		{"with big Ms", 40, 24, 0, true, 3},
	}
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		seen := map[lp.Status]int{}
		for _, shape := range shapes {
			for seed := range testmodel.Seeds(shape.seeds) {
				g := newGenerator(seed, shape.columns, shape.centered, shape.spread)
				g.digits = shape.digits
				m := newMirror(t.Context(), t, factory, g.problem())
				if _, err := walk(m, g, 30, seen); err != nil {
					t.Errorf("%s, seed %d, %v", shape.name, seed, err)
				}
				m.Close()
			}
		}
		for _, status := range []lp.Status{lp.Optimal, lp.CutOff, lp.Infeasible, lp.Unbounded, lp.IterationLimit} {
			if seen[status] == 0 {
				t.Errorf("no solve was %v", status)
			}
		}
	})
}

func TestResetErasesThePast(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for seed := range testmodel.Seeds(12) {
			columns := 20 + 25*int(seed%3)
			g := newGenerator(seed, columns, true, 0)
			p, seen := g.problem(), map[lp.Status]int{}
			used, fresh := newMirror(t.Context(), t, factory, p), newMirror(t.Context(), t, factory, p)
			if _, err := walk(used, g, 40, seen); err != nil {
				t.Fatalf("seed %d, %v", seed, err)
			}
			var start *lp.Start
			if used.Save(0); seed%2 == 0 {
				start = used.Export(0)
				fresh.Reset(start)
			}
			used.Reset(start)
			got, _ := walk(used, newGenerator(seed, columns, true, 0), 30, seen)
			want, err := walk(fresh, newGenerator(seed, columns, true, 0), 30, seen)
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("seed %d: a used engine differs from a new one (%v)", seed, err)
			}
			used.Close()
			fresh.Close()
		}
	})
}
