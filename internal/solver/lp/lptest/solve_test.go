package lptest

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/testsupport/coinsamples"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// solveOnce returns a checked verdict, and the bound that goes with it.
func solveOnce(t *testing.T, factory lp.Factory, p *lp.Problem) (lp.Status, float64, error) {
	m := newMirror(t.Context(), t, factory, p)
	defer m.Close()
	status, err := m.solve(inf, 0)
	bound, _ := m.Bound()
	return status, bound, err
}

func TestAgreesWithRationalOracle(t *testing.T) {
	type sample struct {
		problem *lp.Problem
		status  lp.Status
		optimum float64
	}
	var samples []sample
	for seed := range testmodel.Seeds(400) {
		s := sample{problem: newGenerator(seed, 8, seed%2 == 0, 3*int(seed%3)).problem()}
		s.status, s.optimum = exact(s.problem)
		samples = append(samples, s)
	}
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for seed, want := range samples {
			status, bound, err := solveOnce(t, factory, want.problem)
			if status == lp.Unbounded && want.status == lp.Infeasible {
				continue // Unbounded does not promise a point
			}
			if err != nil || status != want.status || status == lp.Optimal && !near(bound, want.optimum) {
				t.Errorf("seed %d: got %v, %v (%v); want %v, %v", seed, status, bound, err, want.status, want.optimum)
			}
		}
	})
}

func relaxation(m *model.Model) *lp.Problem {
	p := &lp.Problem{Cost: make([]float64, len(m.Columns))}
	for i, col := range m.Objective.Cols {
		p.Cost[col] = m.Objective.Coefs[i]
	}
	for _, column := range m.Columns {
		p.Lower, p.Upper = append(p.Lower, column.Lower), append(p.Upper, column.Upper)
	}
	for _, row := range m.Rows {
		p.Rows = append(p.Rows, lp.Row{Cols: row.Cols, Coefs: row.Coefs, Lower: row.Lower, Upper: row.Upper})
	}
	return p
}

func TestReachesPublishedOptima(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for _, sample := range coinsamples.All() {
			m := sample.Load(t)
			status, bound, err := solveOnce(t, factory, relaxation(m))
			if bound += m.Objective.Constant; err != nil || status != lp.Optimal || !near(bound, sample.Optimum) && !(sample.Integer && bound < sample.Optimum) {
				t.Errorf("%s: got %v, %v (%v); want %v", sample.Name, status, bound, err, sample.Optimum)
			}
		}
	})
}

// transport returns a balanced transport problem with amounts in cents.
func transport(random *rand.Rand, sources, sinks int, size float64, cost func() float64) *lp.Problem {
	p := &lp.Problem{Rows: make([]lp.Row, sources+sinks)}
	cents := make([]int64, sources+sinks)
	for col := range sources * sinks {
		p.Cost, p.Lower, p.Upper = append(p.Cost, cost()), append(p.Lower, 0), append(p.Upper, inf)
		amount := int64(100 * size * (1 + random.Float64()))
		for _, i := range [...]int{col / sinks, sources + col%sinks} {
			cents[i] += amount
			row := &p.Rows[i]
			row.Cols, row.Coefs = append(row.Cols, int32(col)), append(row.Coefs, 1)
			row.Lower, row.Upper = float64(cents[i])/100, float64(cents[i])/100
		}
	}
	return p
}

func TestRoundingOfLargeValuesProvesNothing(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for seed := range testmodel.Seeds(80) {
			random := rand.New(rand.NewPCG(seed, 3))
			size := math.Pow(10, float64(4+seed%8))
			p := transport(random, 2+random.IntN(5), 2+random.IntN(5), size, func() float64 { return float64(1 + random.IntN(12)) })
			if status, _, err := solveOnce(t, factory, p); err != nil || status != lp.Optimal {
				t.Errorf("seed %d: a balanced problem is %v (%v)", seed, status, err)
			}
			p.Rows[0].Lower += size * 1e-9
			p.Rows[0].Upper = p.Rows[0].Lower
			if status, _, err := solveOnce(t, factory, p); err != nil || status != lp.Infeasible {
				t.Errorf("seed %d: an unbalanced problem is %v (%v)", seed, status, err)
			}
		}
	})
}

func TestRowsMayBeMissedByTheirRounding(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for miss, want := range map[float64]lp.Status{0.9e-8: lp.Optimal, 1e-7: lp.Infeasible} {
			for _, rows := range [][]lp.Row{
				{{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Lower: 2 + miss, Upper: inf, Rounding: 1e-8}},
				{{Lower: miss, Upper: inf, Rounding: 1e-8}},
				{{Cols: []int32{0}, Coefs: []float64{1}, Lower: 0.5 + miss, Upper: 0.5, Rounding: 1e-8}},
				{
					{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Lower: 1.5, Upper: inf, Rounding: 1e-8},
					{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Lower: -inf, Upper: 1.5 - miss},
				},
			} {
				p := &lp.Problem{Cost: []float64{1, 2}, Lower: []float64{0, 0}, Upper: []float64{1, 1}, Rows: rows}
				if status, _, err := solveOnce(t, factory, p); err != nil || status != want {
					t.Errorf("%+v is %v (%v), want %v", rows, status, err, want)
				}
			}
		}
	})
}

func TestProblemsWithoutColumnsOrRows(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for want, p := range map[lp.Status]*lp.Problem{
			lp.Optimal:    {},
			lp.Infeasible: {Rows: []lp.Row{{Lower: 1, Upper: inf}}},
			lp.Unbounded:  {Cost: []float64{-1}, Lower: []float64{0}, Upper: []float64{inf}},
		} {
			if status, _, err := solveOnce(t, factory, p); err != nil || status != want {
				t.Errorf("%+v is %v (%v), want %v", p, status, err, want)
			}
		}
	})
}

// assignment returns a problem that is degenerate in both its point and its costs.
func assignment(seed uint64, n int) *lp.Problem {
	random := rand.New(rand.NewPCG(seed, 4))
	p := transport(random, n, n, 1, func() float64 { return float64(random.IntN(3) + random.IntN(3)) })
	for i := range p.Rows {
		p.Rows[i].Lower, p.Rows[i].Upper = 1, 1
	}
	return p
}

func TestLimitedSolvesGoOnToTheOptimum(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for seed := range testmodel.Seeds(6) {
			p := assignment(seed, 12)
			_, optimum, _ := solveOnce(t, factory, p)
			m := newMirror(t.Context(), t, factory, p)
			status, solves := lp.IterationLimit, 0
			for ; status == lp.IterationLimit && solves < 200; solves++ {
				var err error
				status, err = m.solve(inf, 3)
				if bound, _ := m.Bound(); err != nil || bound > optimum+1e-9 {
					t.Fatalf("seed %d: the bound is %v (%v), and the optimum %v", seed, bound, err, optimum)
				}
			}
			if status != lp.Optimal || solves < 3 {
				t.Errorf("seed %d: %v after %d solves", seed, status, solves)
			}
			m.Close()
		}
	})
}

func TestCutoff(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		p := assignment(1, 25)
		_, optimum, _ := solveOnce(t, factory, p)
		for offset, want := range map[float64]lp.Status{-3: lp.CutOff, -1e-6: lp.CutOff, 1e-6: lp.Optimal} {
			m := newMirror(t.Context(), t, factory, p)
			if status, err := m.solve(optimum+offset, 0); err != nil || status != want {
				t.Errorf("a cutoff %v from the optimum gives %v (%v)", offset, status, err)
			}
			m.Close()
		}
	})
}

func TestStops(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		ctx, cancel := context.WithCancel(t.Context())
		m := newMirror(ctx, t, factory, assignment(1, 10))
		defer m.Close()
		cancel()
		if status := m.Solve(inf, 0); status != lp.Stopped {
			t.Errorf("the solve is %v", status)
		}
	})
}

// An optimal start from one engine must leave another next to nothing to do.
func TestStartsPassBetweenEngines(t *testing.T) {
	forEachEngine(t, func(t *testing.T, factory lp.Factory) {
		for _, pair := range [][2]lp.Factory{{factory, dense.New}, {factory, sparse.New}, {dense.New, factory}, {sparse.New, factory}} {
			random := rand.New(rand.NewPCG(5, 5))
			p := transport(random, 9, 9, 1, random.Float64)
			p.Rows = p.Rows[1:]
			from, to := newMirror(t.Context(), t, pair[0], p), newMirror(t.Context(), t, pair[1], p)
			from.Solve(inf, 0)
			cut := lp.Row{Lower: 0.5, Upper: inf}
			for col, value := range from.Point() {
				if value < 1e-9 {
					cut.Cols, cut.Coefs = append(cut.Cols, int32(col)), append(cut.Coefs, 1)
				}
			}
			from.AddCut(cut)
			from.Solve(inf, 0)
			optimum, _ := from.Bound()
			from.Save(0)
			to.Reset(from.Export(0))
			status, err := to.solve(inf, 0)
			if bound, _ := to.Bound(); err != nil || status != lp.Optimal || !near(bound, optimum) || to.Iterations() > 0 {
				t.Errorf("got %v, %v (%v) after %d pivots; want %v", status, bound, err, to.Iterations(), optimum)
			}
			from.Close()
			to.Close()
		}
	})
}
