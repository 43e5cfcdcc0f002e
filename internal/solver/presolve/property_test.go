package presolve

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// sparse returns a model whose short rows, equations, big-Ms and repeats give
// every reduction work. Each column is integer with the given chance.
func sparse(seed uint64, integer float64) *model.Model {
	g := rand.New(rand.NewPCG(seed, 0x707265))
	small := func(size int) float64 { return float64(g.IntN(2*size+1) - size) }
	n := 2 + g.IntN(6)
	columns, inside := make([]model.Column, n), make([]float64, n)
	for j := range columns {
		c := model.Column{Upper: 1, Integer: g.Float64() < integer}
		if !c.Integer || g.IntN(3) == 0 {
			c.Lower = small(2) * float64(g.IntN(2))
			c.Upper = c.Lower + float64(g.IntN(4))
		}
		inside[j] = c.Lower + float64(g.IntN(int(c.Upper-c.Lower)+1))
		if !c.Integer && g.IntN(4) == 0 {
			c.Lower = math.Inf(-1)
		}
		if !c.Integer && g.IntN(2) == 0 {
			c.Upper = math.Inf(1)
		}
		columns[j] = c
	}
	rows, covering := make([]model.Row, 1+g.IntN(n)), g.IntN(6) == 0
	for i := range rows {
		coefs := make([]float64, n)
		for range 1 + g.IntN(4) {
			coefs[g.IntN(n)] = []float64{1, 1, 1, -1, -1, -1, 2, -2, 3, 0.5, 20, -20}[g.IntN(12)]
		}
		if covering {
			for j := range coefs {
				coefs[j] = float64(g.IntN(2))
			}
		} else if i > 0 && g.IntN(8) == 0 {
			twin, factor := rows[g.IntN(i)], small(2)
			clear(coefs)
			for at, j := range twin.Cols {
				coefs[j] = factor * twin.Coefs[at]
			}
		}
		row := model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}}
		value := row.At(inside)
		if g.IntN(12) == 0 {
			value += small(3) / 2
		}
		row.Lower, row.Upper = value-float64(g.IntN(2)*g.IntN(6))/2, value+float64(g.IntN(2)*g.IntN(6))/2
		switch kind := g.IntN(7); {
		case covering && kind > 0:
			row.Lower, row.Upper = 1, math.Inf(1)
		case kind < 2:
			row.Lower, row.Upper = value, value
		case kind < 4:
			row.Lower = math.Inf(-1)
		case kind < 6:
			row.Upper = math.Inf(1)
		}
		rows[i] = row
	}
	costs := make([]float64, n)
	for j := range costs {
		if costs[j] = small(4); covering {
			costs[j] = math.Abs(costs[j])
		}
	}
	objective := model.Objective{Maximize: !covering && g.IntN(2) == 0}
	objective.Linear = testmodel.Linear(costs...)
	return testmodel.New(columns, rows, objective)
}

// withTerms adds sparse terms to the objective and to some rows.
func withTerms(m *model.Model, seed uint64) *model.Model {
	g := rand.New(rand.NewPCG(seed, 0x746572))
	donor := testmodel.Random(seed, testmodel.Shape{NonConvex: true, ManyTerms: true, MaxOutcomes: 3, Nonnegative: seed%2 == 0})
	thin := func(l *model.Linear) {
		coefs := make([]float64, len(m.Columns))
		for at, j := range l.Cols {
			if int(j) < len(coefs) && g.IntN(3) > 0 {
				coefs[j] = l.Coefs[at]
			}
		}
		thinned := testmodel.Linear(coefs...)
		l.Cols, l.Coefs = thinned.Cols, thinned.Coefs
	}
	for _, term := range donor.Terms() {
		for k := range term.Outcomes {
			thin(&term.Outcomes[k])
		}
	}
	if m.Objective.Terms = donor.Objective.Terms; g.IntN(8) == 0 {
		m.Objective.Terms[0].Factor = 0
	}
	for _, row := range donor.Rows {
		if len(row.Terms) > 0 {
			thin(&row.Linear)
			m.Rows = append(m.Rows, row)
		}
	}
	return m
}

// tally adds up how often each reduction applied.
type tally map[string]int64

func (seen tally) add(c counts) {
	value := reflect.ValueOf(c)
	for i := range value.NumField() {
		seen[value.Type().Field(i).Name] += value.Field(i).Int()
	}
}

func (seen tally) requireAllBut(t *testing.T, absent ...string) {
	t.Helper()
	for name, count := range seen {
		if count < 3 && !slices.Contains(absent, name) {
			t.Errorf("%s applied only %d times", name, count)
		}
	}
}

// reduce is Reduce, with a test of what it promises about any result.
func reduce(t *testing.T, m *model.Model) *Reduction {
	t.Helper()
	r := Reduce(t.Context(), m)
	if r.Infeasible {
		return r
	}
	linears := []model.Linear{r.Model.Objective.Linear}
	for _, row := range r.Model.Rows {
		if linears = append(linears, row.Linear); row.Constant != 0 || !(row.Lower <= row.Upper) || !(row.Rounding >= 0) {
			t.Fatalf("malformed row %+v", row)
		}
	}
	for _, term := range r.Model.Terms() {
		linears = append(linears, term.Outcomes...)
	}
	for _, l := range linears {
		for at, j := range l.Cols {
			if at > 0 && j <= l.Cols[at-1] || j < 0 || int(j) >= len(r.Model.Columns) || l.Coefs[at] == 0 || math.IsNaN(l.Coefs[at]*0+l.Constant*0) {
				t.Fatalf("malformed expression %+v", l)
			}
		}
	}
	for at, c := range r.Model.Columns {
		if c.Name != m.Columns[r.Kept[at]].Name || !(c.Lower < c.Upper) || c.Integer && (c.Lower != math.Floor(c.Lower) || c.Upper != math.Floor(c.Upper)) {
			t.Fatalf("malformed column %+v", c)
		}
	}
	if len(r.Model.Terms()) != len(m.Terms()) {
		t.Fatalf("%d terms are left of %d", len(r.Model.Terms()), len(m.Terms()))
	}
	return r
}

func TestIntegerModelsKeepTheirOptimum(t *testing.T) {
	seen := tally{}
	for seed := range testmodel.Seeds(4000) {
		build := func() *model.Model {
			if seed%3 == 0 {
				return sparse(seed, 1)
			}
			return withTerms(sparse(seed, 1), seed)
		}
		m := build()
		want, point := testmodel.Enumerate(m)
		r := reduce(t, m)
		if !reflect.DeepEqual(m.Rows, build().Rows) {
			t.Fatalf("seed %d: the input was changed", seed)
		}
		var got float64
		var x []float64
		if !r.Infeasible {
			seen.add(r.counts)
			got, x = testmodel.Enumerate(r.Model)
		}
		if (x == nil) != (point == nil) || x != nil && !testmodel.Near(got, want) {
			t.Fatalf("seed %d: optimum %v at %v, want %v at %v", seed, got, x, want, point)
		}
		if x == nil {
			continue
		}
		restored := r.Restore(x)
		if broken := m.Check(restored, tol.Precision); len(broken) > 0 || !testmodel.Near(m.Objective.At(restored), want) {
			t.Fatalf("seed %d: %v is worth %v, want %v; it breaks %v", seed, restored, m.Objective.At(restored), want, broken)
		}
		if back := r.Project(restored); !slices.Equal(back, x) {
			t.Fatalf("seed %d: %v is projected to %v", seed, x, back)
		}
	}
	seen.requireAllBut(t, "shifted", "mergedCliques")
}

func TestMixedModelsKeepTheirOptimum(t *testing.T) {
	seen, statuses := tally{}, map[lp.Status]bool{}
	for seed := range testmodel.Seeds(300) {
		m := sparse(seed, float64(seed%3)/3)
		status, want := testmodel.Exact(m)
		statuses[status] = true
		r := reduce(t, m)
		got, value, x := lp.Infeasible, 0.0, []float64(nil)
		if !r.Infeasible {
			seen.add(r.counts)
			got, value, x = testmodel.ExactPoint(r.Model)
		}
		if got != status || got == lp.Optimal && !testmodel.Near(value, want) {
			t.Errorf("seed %d: %v %v, want %v %v", seed, got, value, status, want)
		} else if got == lp.Optimal {
			restored := r.Restore(x)
			noisy := slices.ContainsFunc(restored, func(v float64) bool { return v != 0 && math.Abs(v) < 1e-9 })
			if broken := m.Check(restored, tol.Precision); noisy || len(broken) > 0 || !testmodel.Near(m.Objective.At(restored), want) {
				t.Errorf("seed %d: %v is worth %v, want %v; it breaks %v", seed, restored, m.Objective.At(restored), want, broken)
			}
		}
	}
	seen.requireAllBut(t, "shifted", "dominated", "mergedCliques")
	if len(statuses) != 3 {
		t.Errorf("the models should be optimal, infeasible and unbounded, but were %v", statuses)
	}
}

// boxed returns r.Model with finite bounds, far from the origin in the given units,
// and with rows that may be missed by slack times their rounding. Rational
// arithmetic would take the rounding of a tie for a ray or a contradiction.
func boxed(r *Reduction, units testmodel.Units, slack float64) *model.Model {
	const far = 1e3
	m, origin := *r.Model, r.Project(units.Origin)
	m.Columns, m.Rows = slices.Clone(m.Columns), slices.Clone(m.Rows)
	for at, j := range r.Kept {
		c := &m.Columns[at]
		c.Lower, c.Upper = max(c.Lower, origin[at]-far*units.Column[j]), min(c.Upper, origin[at]+far*units.Column[j])
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		rounding := row.Rounding
		for at, j := range row.Cols {
			rounding += tol.Roundoff * math.Abs(row.Coefs[at]) * (math.Abs(origin[j]) + 10*units.Column[r.Kept[j]])
		}
		row.Lower, row.Upper = row.Lower-slack*rounding, row.Upper+slack*rounding
	}
	return &m
}

func TestOtherUnitsGiveTheSameAnswer(t *testing.T) {
	seen := tally{}
	for seed := range testmodel.Seeds(150) {
		plain := sparse(seed, float64(seed%4)/3)
		status, want := testmodel.Exact(plain)
		m, units := testmodel.InOtherUnits(plain, seed)
		r := reduce(t, m)
		if r.Infeasible {
			if status != lp.Infeasible {
				t.Errorf("seed %d: infeasible, want %v", seed, status)
			}
			continue
		}
		seen.add(r.counts)
		got, value, x := testmodel.ExactPoint(boxed(r, units, 0))
		if got == lp.Optimal {
			restored := r.Restore(x)
			if broken := m.Check(restored, tol.Precision); len(broken) > 0 || !units.Near(m.Objective.At(restored), value/units.Objective) {
				t.Errorf("seed %d: %v is worth %v, want %v; it breaks %v", seed, restored, m.Objective.At(restored), value, broken)
			}
		}
		if got != status || !units.Near(value, want) {
			got, value = testmodel.Exact(boxed(r, units, 1))
		}
		if (got == lp.Infeasible) != (status == lp.Infeasible) || status == lp.Optimal && !units.Near(value, want) {
			t.Errorf("seed %d: %v %v, want %v %v", seed, got, value/units.Objective, status, want)
		}
	}
	seen.requireAllBut(t, "dominated", "mergedCliques")
}

func TestTermsKeepTheirOptimumInOtherUnits(t *testing.T) {
	for seed := range testmodel.Seeds(2000) {
		plain := withTerms(sparse(seed, 1), seed)
		want, point := testmodel.Enumerate(plain)
		m, units := testmodel.InOtherUnits(plain, seed)
		var got float64
		var x []float64
		if r := reduce(t, m); !r.Infeasible {
			got, x = testmodel.Enumerate(boxed(r, units, 1))
		}
		if (x == nil) != (point == nil) || x != nil && !units.Near(got, want) {
			t.Errorf("seed %d: optimum %v at %v, want %v at %v", seed, got/units.Objective, x, want, point)
		}
	}
}
