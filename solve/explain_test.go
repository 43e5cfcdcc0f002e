package solve

import (
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/explain"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// holds reports whether the members can all hold, by exact arithmetic. An
// integer column that has lost a bound is searched up to reach beyond it.
func holds(m *model.Model, members []Member, reach float64) bool {
	has := func(kind string, name model.Name) bool {
		return slices.ContainsFunc(members, func(member Member) bool { return member.Kind == kind && member.Name == name.String() })
	}
	kept := model.Model{Columns: slices.Clone(m.Columns)}
	used := make([]bool, len(m.Columns))
	for _, row := range m.Rows {
		if has(explain.Constraint, row.Name) {
			kept.Rows = append(kept.Rows, row)
			for _, col := range row.Cols {
				used[col] = true
			}
		}
	}
	for j := range kept.Columns {
		column, loosening := &kept.Columns[j], math.Inf(1)
		if column.Integer = column.Integer && used[j]; column.Integer {
			loosening = reach
		}
		binary := m.Columns[j].Integer && column.Lower == 0 && column.Upper == 1
		if !binary && !has(explain.LowerBound, column.Name) {
			column.Lower -= loosening
		}
		if !binary && !has(explain.UpperBound, column.Name) {
			column.Upper += loosening
		}
	}
	status, _ := testmodel.Exact(&kept)
	return status != lp.Infeasible
}

func TestConflictsAreIrreducible(t *testing.T) {
	found := 0
	for seed := range testmodel.Seeds(1000) {
		m := testmodel.Awkward(seed, 5, 0)
		result := mustSolve(t, m, Options{})
		if result.Status != Infeasible {
			continue
		}
		found++
		members := result.Conflict.Members
		if !result.Conflict.Irreducible || holds(m, members, 3) {
			t.Fatalf("seed %d: not an irreducible conflict: %s", seed, summary(result))
		}
		for i := range members {
			rest := slices.Delete(slices.Clone(members), i, i+1)
			if !holds(m, rest, 3) && !holds(m, rest, 60) {
				t.Fatalf("seed %d: %v is not needed in %s", seed, members[i], summary(result))
			}
		}
	}
	if found < 100 {
		t.Errorf("only %d models were infeasible", found)
	}
}

func TestRunawayDirectionsImproveForever(t *testing.T) {
	found := 0
	for seed := range testmodel.Seeds(600) {
		m := testmodel.Awkward(seed, 7, int(seed%2))
		result := mustSolve(t, m, Options{})
		if result.Status != Unbounded {
			continue
		}
		found++
		aimless := *m
		aimless.Objective = model.Objective{}
		x := mustSolve(t, &aimless, Options{}).Point
		before := m.Objective.Cost(x)
		for _, direction := range result.Runaway {
			x[slices.IndexFunc(m.Columns, func(c model.Column) bool { return c.Name.String() == direction.Name })] += 1e7 * direction.Rate
		}
		if len(m.Check(x, 1e-9)) > 0 || m.Objective.Cost(x) > before-1000 {
			t.Fatalf("seed %d: not a ray: %s", seed, summary(result))
		}
	}
	if found < 50 {
		t.Errorf("only %d models were unbounded", found)
	}
}
