package expand

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

func TestPublicModels(t *testing.T) {
	const data = "../../../../shared/data/"
	for path, want := range map[string]model.Size{
		"../../../examples/generator.owa":    {Columns: 40, Integers: 40, Rows: 1, Terms: 1, Outcomes: 50},
		data + "knapsack/knapsack.owa":       {Columns: 30, Integers: 30, Rows: 1, Terms: 1, Outcomes: 6},
		data + "ordered-median/location.owa": {Columns: 420, Integers: 20, Rows: 421, Terms: 1, Outcomes: 20},
		data + "roads/route.owa":             {Columns: 156, Integers: 156, Rows: 73, Terms: 1, Outcomes: 498},
		data + "shares/portfolio.owa":        {Columns: 20, Rows: 1, Terms: 1, Outcomes: 8312},
	} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Skipf("the public data is absent: %v", err)
			}
			result, err := expandText(t, text, Options{Dir: filepath.Dir(path), Seed: 1})
			if err != nil {
				t.Fatal(err)
			}
			checkInvariants(t, result.Model)
			got := result.Model.Size()
			if got.Nonzeros = 0; got != want || result.Warnings != nil {
				t.Errorf("the size is %+v, and the warnings are %v", got, result.Warnings)
			}
		})
	}
}

// TestLookupAgreesWithScan hides the same filters from the look-up behind "or".
func TestLookupAgreesWithScan(t *testing.T) {
	tests := []string{"u == i", "j == v", "(u, v) == (j, i)", "tag[u, v] == i mod 3", "u + v = i + j", "u != v", "i < j", "u < j", "k == u", "k == i", "v == 2", "u == v",
		"(u, v, i) in T", "(v, j, u) in T", "(i, k) in A", "(k, k, i) in T", "(u, i) in A", "(k, i mod 2 + 1, j) in T", "(k, j) not in A"}
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range 400 {
		filter := tests[random.IntN(len(tests))]
		for range random.IntN(3) {
			filter += " and " + tests[random.IntN(len(tests))]
		}
		const text = `set N = 1..4; param keep[N, N] = randint(0, 2);
			set A = {u in N, v in N where keep[u, v]}; param tag[A] = randint(0, 2);
			set T = {a in 4..1 by -1, b in N, c in 0..4 where (a + b * c) mod 3 > 0};
			var x[A, N];
			subject to c[i in N, j in N]: sum((u, v) in A, k in N where %s) x[u, v, k] = 0;
			set B = {i in N, j in N, (u, v) in A, k in N where %[1]s};
			var y[B];
			minimize z: sum((i, j, u, v, k) in B) y[i, j, u, v, k];`
		o := Options{Seed: int64(seed)}
		if show(mustLoad(t, fmt.Sprintf(text, filter), o)) != show(mustLoad(t, fmt.Sprintf(text, filter+" or 0"), o)) {
			t.Fatalf("seed %d: the look-up changes the meaning of %s", seed, filter)
		}
	}
}

func TestRowsInAnyOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for swaps := range 60 {
		var rows []string
		for n := range 24 {
			// The same member is not always spelled the same way.
			rows = append(rows, fmt.Sprintf("%d%s,d%d,i%d,%d\n", n/12, []string{"", "", ".0"}[random.IntN(3)], n/4%3, n%4, n+1))
		}
		for range swaps / 2 {
			i, j := random.IntN(len(rows)), random.IntN(len(rows))
			rows[i], rows[j] = rows[j], rows[i]
		}
		m := mustLoad(t, `set S from "a.csv" key(p, d); set I from "a.csv" key(i);
			param c[S, I] from "a.csv"; var x[S, I];
			minimize z: sum((p, d) in S, i in I) c[p, d, i] * x[p, d, i];`+"\n-- a.csv --\np,d,i,c\n"+strings.Join(rows, ""), Options{})
		for col, column := range m.Columns {
			n := int(m.Objective.Coefs[col]) - 1
			if want := fmt.Sprintf("x[%d,d%d,i%d]", n/12, n/4%3, n%4); column.Name.String() != want || len(m.Columns) != 24 {
				t.Fatalf("%s has the value of %s in\n%s", column.Name, want, rows)
			}
		}
	}
}

// flowModels returns the ways to write flow conservation over a number of arcs.
func flowModels(arcs int) map[string]string {
	head := fmt.Sprintf(`param n = %d; set N = 1..n; set Ids = 1..5 * n;
		param start[a in Ids] = a mod n + 1;
		param finish[a in Ids] = (a + 7 * ceil(a / n)) mod n + 1;`, arcs/5)
	return map[string]string{
		"parameters": head + `var x[Ids] >= 0;
			subject to flow[v in N]: sum(a in Ids where start[a] == v) x[a] = sum(a in Ids where v == finish[a]) x[a];
			minimize z: sum(a in Ids) x[a];`,
		"conjunction": head + `var x[Ids] >= 0;
			subject to flow[v in N]: sum(a in Ids where a > 0 and start[a] == v and finish[a] != v) x[a] = sum(a in Ids where v > 0 and finish[a] == v) x[a];
			minimize z: sum(a in Ids) x[a];`,
		"tuples": head + `set A = {u in N, v in u + 1..u + 5}; var x[A] >= 0;
			subject to flow[i in N]: sum((u, v) in A where u == i) x[u, v] = sum((u, v) in A where v == i) x[u, v];
			minimize z: sum((u, v) in A) x[u, v];`,
		"membership": head + `set A = {u in N, v in u + 1..u + 5}; var x[A] >= 0;
			subject to flow[i in N]: sum(j in N where (i, j) in A) x[i, j] = sum(j in N where (j, i) in A) x[j, i];
			minimize z: sum((u, v) in A) x[u, v];`,
	}
}

func TestFlowIsLinearInItsArcs(t *testing.T) {
	const arcs = 20_000
	var o Options
	o.Limits[limits.Work] = 30 * arcs
	for name, text := range flowModels(arcs) {
		if size := mustLoad(t, text, o).Size(); size.Columns != arcs || size.Nonzeros < 3*arcs-100 {
			t.Errorf("%s: the size is %+v", name, size)
		}
	}
}

func TestSumsThatDoNotChangeAreNotRepeated(t *testing.T) {
	var o Options
	o.Limits[limits.Work] = 100_000
	m := mustLoad(t, `set S = 1..10; set I = 1..1000;
		param share[s in S, i in I] = s * i / (sum(j in I) s * j) / (sum(j in I) 1);
		minimize z: round(1000 * sum(s in S, i in I) share[s, i], 6);`, o)
	if m.Objective.Constant != 10 {
		t.Errorf("the shares sum to %v", m.Objective.Constant)
	}
}

func longSum(terms int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "var x[1..%d]; minimize z: 0", terms)
	for i := terms; i > 0; i-- {
		fmt.Fprintf(&text, " + 2.5 * x[%d]", i)
	}
	return text.String() + ";"
}

func TestLongSum(t *testing.T) {
	if m := mustLoad(t, longSum(100_000), Options{}); len(m.Objective.Cols) != 100_000 {
		t.Errorf("the objective has %d terms", len(m.Objective.Cols))
	}
}

func TestLoopsNestedBeyondTheSlotBits(t *testing.T) {
	var loops strings.Builder
	for i := range 70 {
		fmt.Fprintf(&loops, "sum(i%d in 1..1) ", i)
	}
	m := mustLoad(t, "minimize z: "+loops.String()+"sum(a in 1..3) sum(b in 1..3 where b == a) sum(c in 1..b) i69;", Options{})
	if m.Objective.Constant != 6 {
		t.Errorf("the sum is %v", m.Objective.Constant)
	}
}

func benchmark(b *testing.B, text string, o Options) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := expandText(b, []byte(text), o); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkGenerator(b *testing.B) {
	text, err := os.ReadFile("../../../examples/generator.owa")
	if err != nil {
		b.Fatal(err)
	}
	benchmark(b, string(text), Options{Set: map[string]string{"K": "200"}})
}

func BenchmarkLongSum(b *testing.B) { benchmark(b, longSum(100_000), Options{}) }

func BenchmarkFlow(b *testing.B) {
	for _, arcs := range []int{10_000, 100_000} {
		for name, text := range flowModels(arcs) {
			b.Run(fmt.Sprint(name, "/", arcs), func(b *testing.B) { benchmark(b, text, Options{}) })
		}
	}
}

func BenchmarkLongTable(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	data := []byte("scenario,item,cost\n")
	for row := range 10_000 * 200 {
		data = fmt.Appendf(data, "s%d,i%d,%.3f\n", row/200, row%200, 1+99*random.Float64())
	}
	dir := b.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "costs.csv"), data, 0o666); err != nil {
		b.Fatal(err)
	}
	benchmark(b, `scenarios S from "costs.csv"; set I from "costs.csv" key(item);
		param cost[S, I] from "costs.csv";
		var take[I] binary;
		subject to cover: sum(i in I) take[i] >= 60;
		minimize z: owa[cvar(0.95)](s in S) sum(i in I) cost[s, i] * take[i];`, Options{Dir: dir})
}
