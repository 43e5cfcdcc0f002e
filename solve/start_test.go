package solve

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/solver/priority"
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

// The first solve may end at any of its optima, and the stop comes before the next.
func TestAStopKeepsAStartThatRanksHigher(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	kept := 0
	for seed := range testmodel.Seeds(60) {
		m := tied(t, seed)
		if seed%2 == 0 {
			m.Later = []model.Objective{redirected(testmodel.Random(seed+2000, shapeOf(seed)).Objective, m)}
		} else {
			asLeximin(t, m)
		}
		best := mustSolve(t, m, Options{Ties: priority.NoTies})
		r, _ := newRun(Options{})
		first, err := r.optimize(t.Context(), firstStep(m))
		if err != nil || best.Status != Optimal {
			continue
		}
		r.start = best.Point
		result, err := r.concludeAll(stopped, m, first)
		if err != nil {
			t.Fatal(err)
		}
		key := func(x []float64) []float64 {
			if m.Later == nil {
				return worstFirst(m.Objective.Terms[0], x)
			}
			return []float64{m.Objective.Cost(x), m.Later[0].Cost(x)}
		}
		if slices.CompareFunc(key(result.Point), key(best.Point), compareNear) != 0 {
			t.Errorf("seed %d: the start has %v, but the result %v", seed, key(best.Point), key(result.Point))
		}
		if slices.CompareFunc(key(first.Point), key(best.Point), compareNear) > 0 {
			kept++
		}
	}
	if kept < 5 {
		t.Errorf("the start was needed only %d times", kept)
	}
}

func TestAStopBeforeARegretIsKnownExplainsTheStart(t *testing.T) {
	m := tied(t, 4)
	_, best := testmodel.Enumerate(m)
	m.Objective.Terms[0].Regret = true
	stopped, stop := context.WithCancel(t.Context())
	stop()
	result, err := Solve(stopped, m, Options{Start: &Start{Values: best}})
	if err != nil || result.Status != Unknown || len(result.Notes) != 2 || !strings.Contains(result.Notes[1], "start was not used") {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAPartialStartIsCompleted(t *testing.T) {
	checked := testmodel.AtLeast(t, 15)
	for seed := range testmodel.Seeds(30) {
		m := testmodel.LotSizing(seed)
		solved := mustSolve(t, m, Options{})
		if solved.Status == Infeasible {
			continue
		}
		checked()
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
		case best == nil && unfixed != nil && !slices.ContainsFunc(result.Conflict.Members, func(m Member) bool { return m.Kind == "fixed value" }):
			t.Errorf("seed %d: the conflict lacks the fixing: %s", seed, summary(result))
		}
	}
}
