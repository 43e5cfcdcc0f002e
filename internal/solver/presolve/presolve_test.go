package presolve

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
)

func load(t testing.TB, text string) *model.Model {
	t.Helper()
	file, err := parser.Parse("case.owa", []byte(text), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	expanded, err := expand.Expand(t.Context(), file, expand.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return expanded.Model
}

// show prints the reduced model, and the original's point where its columns are 0.
func show(r *Reduction) string {
	if r.Infeasible {
		return "infeasible\n"
	}
	m := r.Model
	linear := func(l model.Linear) string {
		var parts []string
		for at, j := range l.Cols {
			parts = append(parts, fmt.Sprintf("%.12g %s", l.Coefs[at], m.Columns[j].Name))
		}
		if l.Constant != 0 || parts == nil {
			parts = append(parts, fmt.Sprintf("%.15g", l.Constant))
		}
		return strings.Join(parts, " + ")
	}
	expression := func(e model.Expression) string {
		text := linear(e.Linear)
		for _, term := range e.Terms {
			for _, outcome := range term.Outcomes {
				text += " | " + linear(outcome)
			}
		}
		return text
	}
	text := ""
	for _, c := range m.Columns {
		text += fmt.Sprintf("%s in %g..%g\n", c.Name, c.Lower, c.Upper)
	}
	for _, row := range m.Rows {
		text += fmt.Sprintf("%s: %s in %.12g..%.12g\n", row.Name, expression(row.Expression), row.Lower, row.Upper)
	}
	return text + fmt.Sprintf("objective: %s\nrestored: %v\n", expression(m.Objective.Expression), r.Restore(make([]float64, len(m.Columns))))
}

// TestReductions compares each model's reduction with its lines that start with "#>".
func TestReductions(t *testing.T) {
	text, err := os.ReadFile("testdata/reductions.txt")
	if err != nil {
		t.Fatal(err)
	}
	for chunk := range strings.SplitSeq(strings.ReplaceAll(string(text), "\r\n", "\n"), "---\n") {
		want := ""
		for line := range strings.Lines(chunk) {
			if rest, found := strings.CutPrefix(line, "#> "); found {
				want += rest
			}
		}
		if got := show(reduce(t, load(t, chunk))); got != want {
			t.Errorf("%sgives:\n%s", chunk, got)
		}
	}
}

func TestUnchangedTermsAndRowsAreShared(t *testing.T) {
	m := load(t, knapsack)
	r := reduce(t, m)
	if r.Model.Objective.Terms[0] != m.Objective.Terms[0] || &r.Model.Rows[0].Coefs[0] != &m.Rows[0].Coefs[0] {
		t.Error("the knapsack was copied")
	}
}

func TestEndedContextLeavesTheModelWhole(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := Reduce(ctx, load(t, `var x = 2; var y >= 0; subject to r: x + y >= 3; minimize o: x + y;`))
	if got, want := show(r), "y in 0..+Inf\nr: 1 y in 1..+Inf\nobjective: 1 y + 2\nrestored: [2 0]\n"; got != want {
		t.Errorf("got:\n%s", got)
	}
}

// Cuts come with more error than rounding, and no name.
func TestNearlyWholeSideCutsNothingOff(t *testing.T) {
	m := load(t, `var x binary; var y binary; subject to r: x - y <= 0; maximize o: 2*x - y;`)
	m.Rows[0].Name, m.Rows[0].Upper = model.Name{}, -1e-11
	if r := reduce(t, m); r.Infeasible || !slices.Equal(r.Restore(nil), []float64{1, 1}) {
		t.Errorf("got %+v", r.Model)
	}
}

func TestLongChainCollapses(t *testing.T) {
	const n = 3000
	r := reduce(t, load(t, fmt.Sprintf(`
		set N = 1..%d; var x[1..2, N] binary;
		subject to leave: x[1, 1] + x[2, 1] = 1;
		subject to pass[k in 1..2, i in N where i > 1]: x[k, i - 1] = x[k, i];
		subject to toll: sum(k in 1..2, i in N) x[k, i] * (k + i mod 3) <= 1e5;
		minimize o: owa[worst](s in 1..2) sum(i in N) x[s, i];`, n)))
	if len(r.Model.Columns) != 1 || len(r.Model.Rows) != 0 {
		t.Fatalf("%+v is left", r.Model.Size())
	}
	x := r.Restore([]float64{1})
	if slices.Min(x[:n]) != slices.Max(x[:n]) || slices.Min(x[n:]) != slices.Max(x[n:]) || x[0]+x[n] != 1 {
		t.Error("the restored point is no path")
	}
}

func TestExtremeNumbersGiveAWellFormedModel(t *testing.T) {
	sizes := []float64{1e-300, 1e-20, 1e-9, 1, 1, 1, 1, 1e9, 1e19}
	for seed := range uint64(3000) {
		m := sparse(seed, 0.5)
		for i := range m.Rows {
			row := &m.Rows[i]
			for at := range row.Coefs {
				row.Coefs[at] *= sizes[(int(seed)*(at+1)+i)%len(sizes)]
			}
		}
		if r := reduce(t, m); !r.Infeasible && slices.ContainsFunc(r.Restore(make([]float64, len(r.Kept))), math.IsNaN) {
			t.Errorf("seed %d restores a NaN", seed)
		}
	}
}

const knapsack = `
	set I = 1..40; scenarios S = 1..10000;
	param size[I] = uniform(0.1, 10); param cost[s in S, i in I] = size[i] * uniform(0.5, 1.5);
	var x[I] binary;
	subject to cover: sum(i in I) size[i] * x[i] >= sum(i in I) size[i] / 3;
	minimize total: owa[gini](s in S) sum(i in I) cost[s, i] * x[i];`

// BenchmarkReduce takes each model as it is, and as a sub-MIP with a third of its
// integer columns at 0.
func BenchmarkReduce(b *testing.B) {
	for _, name := range []string{"knapsack", "grid-path", "set-cover", "spanning-tree", "tour", "lot-sizing", "location", "transport", "two-stage"} {
		text := []byte(knapsack)
		if name != "knapsack" {
			var err error
			if text, err = os.ReadFile("../../../bench/field/" + name + ".owa"); err != nil {
				b.Fatal(err)
			}
		}
		whole := load(b, string(text))
		part := *whole
		part.Columns = slices.Clone(whole.Columns)
		for j := range part.Columns {
			if c := &part.Columns[j]; c.Integer && uint32(j+1)*0x9e3779b9 < math.MaxUint32/3 {
				c.Upper = 0
			}
		}
		for at, m := range []*model.Model{whole, &part} {
			b.Run(name+[]string{"/whole", "/part"}[at], func(b *testing.B) {
				b.ReportAllocs()
				var r *Reduction
				for b.Loop() {
					r = Reduce(b.Context(), m)
				}
				b.ReportMetric(float64(len(m.Columns)), "columns")
				b.ReportMetric(float64(len(r.Kept)), "kept")
			})
		}
	}
}
