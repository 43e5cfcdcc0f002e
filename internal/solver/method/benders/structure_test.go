package benders

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/parser"
)

func TestWhatIsFirstStage(t *testing.T) {
	const start = `scenarios S = 1..4; var x >= 0; var y[S] >= 0; var z[S] >= 0; subject to need[s in S]: x + y[s] >= s;`
	const tail = `owa[tail(0.5)](s in S) `
	for text, want := range map[string][]string{
		`subject to a[s in S]: z[s] = 2*y[s]; minimize o: x + ` + tail + `y[s];`:                         {"x"},
		`var u; var v; subject to a: u + v = x; minimize o: ` + tail + `(y[s] + z[s]);`:                  {"x", "u", "v"},
		`subject to a[s in S]: z[s] <= y[s]; minimize o: x + ` + tail + `((s - 1) * (y[s] + z[s]));`:     {"x"},
		`minimize o: ` + tail + `(y[s] + z[s] + sum(t in 1..1 where t = s) x);`:                          {"x"},
		`minimize o: x + sum(s in S) (y[s] + z[s]) / 4 + ` + tail + `(y[s] + z[s]);`:                     {"x"},
		`subject to a[s in S]: z[s] >= y[s]; minimize o: x + sum(s in S) z[s] + owa[mean](s in S) y[s];`: {"x"},
		`minimize o: x + owa[mean](s in S) (y[s] + z[s]) + ` + tail + `(y[5 - s] + z[5 - s]);`:           {"x"},
		`subject to a: z[1] + z[2] <= 1; minimize o: x + ` + tail + `(y[s] - z[s]);`:                     {"x", "z[2]"},
		`minimize o: x + sum(s in S) y[s] + ` + tail + `(y[s] + z[s]);`:                                  {"x", "+"},
		`subject to a: ` + tail + `y[s] <= 1; minimize o: x + sum(s in S) y[s];`:                         {"x", "z[1]", "z[2]", "z[3]", "z[4]"},
		`subject to a: sum(s in S) (y[s] + z[s]) <= 3; minimize o: x + ` + tail + `(y[s] + z[s]);`:       {"x"},
		`subject to a: ` + tail + `z[s] <= 1; minimize o: x + ` + tail + `(y[s] - z[s]);`:                {"x", "+", "+", "+", "+"},
	} {
		m := must(expand.Expand(t.Context(), must(parser.Parse("case.owa", []byte(start+text), parser.Options{})), expand.Options{})).Model
		var got []string
		if d := decomposed(m); d != nil {
			for _, col := range d.first {
				name := "+" // for a column that was added
				if int(col) < len(m.Columns) {
					name = m.Columns[col].Name.String()
				}
				got = append(got, name)
			}
			if d.BlockCount != 4 {
				t.Errorf("%s\nhas %d blocks, want 4", text, d.BlockCount)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\nhas the first stage %v, want %v", text, got, want)
		}
	}
}

func TestSaysWhyItDeclines(t *testing.T) {
	const start = `scenarios S = 1..4; var x >= 0; var n[S] integer >= 0; subject to need[s in S]: x + n[s] >= s;`
	for text, want := range map[string]string{
		`minimize o: x + owa[median](s in S) n[s];`:                   "the weights of the objective are not convex",
		`subject to few: owa[best](s in S) n[s] <= 1; minimize o: x;`: "the weights in few are not convex",
		`minimize o: owa[worst](s in S) s * x;`:                       "no two outcomes have variables of their own",
		`minimize o: x + owa[mean](s in S) n[s];`:                     "the integer recourse n[1] depends on x, which is not binary",
	} {
		file := must(parser.Parse("case.owa", []byte(start+text), parser.Options{}))
		if _, got := decompose(must(expand.Expand(t.Context(), file, expand.Options{})).Model); got != want {
			t.Errorf("%s\ngives the reason %q, want %q", text, got, want)
		}
	}
}

// These blocks have path cuts, which hold for one block only, under set-ups of the first stage.
func TestLotSizingAgreesWithThePlainSearch(t *testing.T) {
	const text = `
scenarios S = 1..9; set T = 1..8;
param usual[T] = randint(20, 100);
param demand[s in S, t in T] = round(usual[t] * uniform(0.2, 1.8));
var setup[T] binary; var make[S, T] >= 0; var stock[S, T] >= 0;
subject to ready[s in S, t in T]: make[s, t] <= 400 * setup[t];
subject to few: sum(t in T) (2 + t mod 3) * setup[t] <= 13;
subject to balance[s in S, t in T]: (if t > 1 then stock[s, t - 1] else 0) + make[s, t] = demand[s, t] + stock[s, t];
minimize cost: 200 * (sum(t in T) setup[t]) + owa[mean](s in S) sum(t in T) stock[s, t];`
	inAdvance := strings.NewReplacer("make[S, T]", "make[T]", "make[s, t]", "make[t]", "ready[s in S, ", "ready[")
	// Once the amounts are fixed in advance, a scenario can only buy what it lacks.
	buying := strings.NewReplacer("var stock", "var buy[S, T] >= 0; var stock", "= demand", "+ buy[s, t] = demand", "T) stock[s, t];", "T) (stock[s, t] + 9 * buy[s, t]);")
	var count tally
	for seed := range testmodel.Seeds(6) {
		text := text
		if seed%2 == 1 {
			text = buying.Replace(inAdvance.Replace(text))
		}
		options := expand.Options{Seed: int64(seed), Weights: []string{"cvar(0.5)", "mean", "gini"}[seed%3]}
		m := must(expand.Expand(t.Context(), must(parser.Parse("case.owa", []byte(text), parser.Options{})), options)).Model
		if newLayout(decomposed(m)).block(0).paths == nil {
			t.Fatal("a block has no paths")
		}
		count.expect(t, seed, m, search.Options{Request: lp.Request{Threads: 1}}, func() truth { return byPlainSearch(t, m) })
	}
	count.atLeast(t, testmodel.Seeds(5))
}

// These blocks are large and alike enough to take up each other's bases.
func TestDepotsAgreeWithThePlainSearch(t *testing.T) {
	var count tally
	for seed := range testmodel.Seeds(5) {
		weights := []string{"cvar(0.5)", "mean", "gini", "worst", "exponential(0.1)"}[seed%5]
		m := load(t, "../../../../bench/field/two-stage.owa", expand.Options{
			Seed: int64(seed), Weights: weights, Set: map[string]string{"K": "16", "depots": "5", "shops": "20"},
		})
		for j := range m.Columns {
			if column := &m.Columns[j]; seed%2 == 1 && column.Name.Family.Name == "short" {
				column.Upper = 0 // so that blocks can be infeasible
			}
		}
		o := search.Options{Request: lp.Request{Threads: 1}}
		point := count.expect(t, seed, m, o, func() truth { return byPlainSearch(t, m) })
		if o.Threads = 4; !reflect.DeepEqual(point, must(find(m).Solve(t.Context(), o)).Point) {
			t.Errorf("seed %d: four threads give another solution", seed)
		}
	}
	count.atLeast(t, testmodel.Seeds(4))
}
