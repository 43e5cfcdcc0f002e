package solve

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func TestAnyStartLeavesTheOptimum(t *testing.T) {
	eachPlan(t, func(t *testing.T, o Options) {
		for seed := range testmodel.Seeds(12) {
			m := testmodel.Random(seed, shapeOf(seed))
			want, best := testmodel.Enumerate(m)
			o.Start = &Start{Values: make([]float64, len(m.Columns))}
			for j, column := range m.Columns {
				o.Start.Values[j] = []float64{column.Lower, column.Upper, math.NaN(), column.Upper + 0.5}[(int(seed)+j*int(seed/4))%4]
			}
			if result := mustSolve(t, m, o); best == nil && result.Status != Infeasible || best != nil && !isOptimum(result, want) {
				t.Errorf("seed %d: want %v, got %s", seed, want, summary(result))
			}
		}
	})
}

func TestAStoppedSolveKeepsItsStart(t *testing.T) {
	m := testmodel.Knapsacks(1)
	_, _, best := testmodel.ExactPoint(m)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := Solve(ctx, m, Options{Start: &Start{Values: best}}); err != nil || best == nil || !slices.Equal(result.Point, best) {
		t.Errorf("want %v, got %s, %v", best, summary(result), err)
	}
}

func TestAPartialStartIsCompleted(t *testing.T) {
	for seed := range testmodel.Seeds(30) {
		m := testmodel.LotSizing(seed)
		solved := mustSolve(t, m, Options{})
		if solved.Point == nil {
			continue
		}
		values := slices.Clone(solved.Point)
		for j, column := range m.Columns {
			if !column.Integer {
				values[j] = math.NaN()
			}
		}
		r, _ := newRun(Options{Start: &Start{Values: values}})
		if _, err := r.begin(t.Context(), m); err != nil || r.start == nil || !testmodel.Near(m.Objective.At(r.start), *solved.Objective) {
			t.Errorf("seed %d: the start is %v, with %v and %v", seed, r.start, r.notes, err)
		}
	}
}

func TestFixingAgreesWithEnumeration(t *testing.T) {
	for seed := range testmodel.Seeds(150) {
		m := testmodel.Random(seed, shapeOf(seed))
		first := testmodel.Family("first", 2)
		m.Variables = append([]*model.Family{first}, m.Variables...)
		values, held := slices.Repeat([]float64{math.NaN()}, len(m.Columns)), *m
		held.Columns = slices.Clone(m.Columns)
		for j := range 2 {
			m.Columns[j].Name, values[j] = model.Name{Family: first, Member: j}, m.Columns[j].Upper
			held.Columns[j].Lower = values[j]
		}
		want, best := testmodel.Enumerate(&held)
		_, unfixed := testmodel.Enumerate(m)
		result := mustSolve(t, m, Options{Start: &Start{Values: values, Fix: []string{"first"}}})
		switch {
		case best != nil && !isOptimum(result, want), best == nil && result.Status != Infeasible:
			t.Errorf("seed %d: want %v, got %s", seed, want, summary(result))
		case best == nil && unfixed != nil && !slices.ContainsFunc(result.Conflict.Members, func(m Member) bool { return m.Kind == fixedValue }):
			t.Errorf("seed %d: the conflict lacks the fixing: %s", seed, summary(result))
		}
	}
}
