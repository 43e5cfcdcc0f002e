package owac_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

// solveText solves a model whose data, if it has any, is in a.csv. It also
// returns all that owac has to say: an error, or else warnings and notes.
func solveText(t *testing.T, text, data string, o solve.Options) (optimum float64, said string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "a.csv"), []byte(data), 0o666); err != nil {
		t.Fatal(err)
	}
	problem, err := owac.LoadText(t.Context(), filepath.Join(dir, "m.owa"), []byte(text), owac.Options{})
	if err != nil {
		return math.NaN(), err.Error()
	}
	result, err := problem.Solve(t.Context(), o)
	if err != nil || result.Status != solve.Optimal {
		t.Fatal(text, result, err)
	}
	return *result.Objective, problem.Warnings.Error() + strings.Join(result.Notes, " ")
}

func TestOneEditFromTheAnswer(t *testing.T) {
	for _, c := range []struct {
		name, text, data string
		advice           string // what the first attempt must be told
		before, after    string // the edit
		want             float64
	}{{
		name: "no limit", want: 410,
		text: `set P from "a.csv"; param cost[P] from "a.csv"; param most[P] from "a.csv";
			var buy[p in P] >= 0, <= most[p];
			subject to need: sum(p in P) buy[p] >= 100;
			minimize bill: sum(p in P) cost[p] * buy[p];`,
		data: "source,cost,most\ndam,1,30\nturbine,4,50\ngrid,9,inf\n",
	}, {
		name: "thirds", advice: "`normalize(p)`", before: "mean, p", after: "mean, normalize(p)", want: 140.0 / 3,
		text: `scenarios S from "a.csv"; param p[S] from "a.csv"; param need[S] from "a.csv";
			var stock >= 0; var late[S] >= 0;
			subject to meet[s in S]: stock + late[s] >= need[s];
			minimize bill: stock + owa[mean, p](s in S) 2 * late[s];`,
		data: "day,p,need\nslow,0.333333,10\nusual,0.333333,20\nbusy,0.333333,60\n",
	}, {
		name: "range", advice: "`max(s in S) term - min(s in S) term`", want: 1,
		before: "owa[worst](t in T) load[t] - owa[best]", after: "max(t in T) load[t] - min",
		text: `set T = 1..3; set J = 1..7; param size[J] = [9, 7, 6, 5, 4, 4, 2];
			var does[T, J] binary;
			let load[t in T] = sum(j in J) size[j] * does[t, j];
			subject to once[j in J]: sum(t in T) does[t, j] = 1;
			minimize spread: owa[worst](t in T) load[t] - owa[best](t in T) load[t];`,
	}, {
		name: "newest first", advice: "`set D = sorted(Listed);`", want: 300.0 / 105,
		before: `set D from "a.csv";`, after: `set Listed from "a.csv"; set D = sorted(Listed);`,
		text: `set D from "a.csv"; set A from "a.csv" columns; param price[D, A] from "a.csv" columns;
			var share[A] >= 0;
			subject to whole: sum(a in A) share[a] = 1;
			maximize gain: owa[worst](d in D diff {first(D)}) sum(a in A) 100 * (price[d, a] / price[prev(d, D), a] - 1) * share[a];`,
		data: "day,up,down\n2024-03-07,112,88\n2024-03-06,108,91\n2024-03-05,105,96\n2024-03-04,100,100\n",
	}, {
		name: "value at risk", advice: "write quantile(0.95)", before: "0.05", after: "0.95", want: 5,
		text: `var bet binary; maximize floor: owa[quantile(0.05)](s in 1..20) (5 + (3 * s - 35) * bet);`,
	}, {
		name: "tail mean", advice: "worst 90% of the outcomes, here the largest. For the worst 10%, write cvar(0.9)", before: "0.1", after: "0.9", want: 19.5,
		text: `minimize loss: owa[cvar(0.1)](s in 1..20) s;`,
	}, {
		name: "missing prices", advice: "`known(...)`", before: "= D;", after: "= {d in D where forall(a in A) known(price[d, a])};", want: 0.155952,
		text: `set D from "a.csv"; set A from "a.csv" columns; param price[D, A] from "a.csv" columns;
			set Full = D;
			var share[A] >= 0;
			subject to whole: sum(a in A) share[a] = 1;
			minimize loss: owa[worst](d in Full diff {first(Full)}) sum(a in A) 100 * (1 - price[d, a] / price[prev(d, Full), a]) * share[a];`,
		data: "day,old,new\n1,100,NA\n2,98,\n3,101,50\n4,99,51\n5,102,49\n8,101,50\n",
	}} {
		if _, said := solveText(t, c.text, c.data, solve.Options{}); !strings.Contains(said, c.advice) {
			t.Errorf("%s is told %q, want %q", c.name, said, c.advice)
		}
		got, said := solveText(t, strings.Replace(c.text, c.before, c.after, 1), c.data, solve.Options{})
		if !(math.Abs(got-c.want) < 1e-6) || said != "" {
			t.Errorf("%s gives %v and %q after the edit, want %v", c.name, got, said, c.want)
		}
	}
}

// The optima are those of the first release, to which all these words were plain names.
func TestLaterWordsRemainNames(t *testing.T) {
	for word := range strings.FieldsSeq("tree tour path regret leximin infinity known sorted exists forall normalize from cross setof printf inf") {
		for text, want := range map[string]float64{
			`param NAME = 3; var x <= NAME; subject to c: (x) <= NAME * (2); maximize z: x + NAME;`:                                  6,
			`var NAME <= 4; subject to NAME: NAME <= 2; maximize z: NAME;`:                                                           2,
			`set NAME = 1..3; var x[NAME] <= 1; maximize z: sum(i in NAME) (i * x[i]);`:                                              6,
			`var NAME[1..2, 1..2] >= 0; subject to c[a in 1..2, b in 1..2]: NAME[a, b] <= a; maximize z: NAME[1, 2] + (NAME[2, 1]);`: 3,
			`var x <= 1; maximize z: sum(NAME in 1..3 where NAME > 1) NAME * x;`:                                                     5,
			`param NAME[1..2] = [0.25, 0.75]; minimize z: owa[NAME](s in 1..2) 4 * s + owa[mean, NAME](s in 1..2) 4 * s;`:            12,
			`param NAME[i in 1..2] = i / 4; minimize z: owa[tail(NAME[2])](s in 1..2) s + (if NAME[1] then (1) else 0);`:             3,
			`weights NAME = best; minimize z: owa[NAME](s in 2..5) s;`:                                                               2,
			`param NAME = "a.csv"; param p from NAME; let y = p; minimize z: y;`:                                                     7,
		} {
			text = strings.ReplaceAll(text, "NAME", word)
			if got, said := solveText(t, text, "p\n7\n", solve.Options{}); got != want || said != "" {
				t.Errorf("%s\ngives %v and %q, want %v", text, got, said, want)
			}
		}
	}
}

func TestNoLimitIsNoConstraint(t *testing.T) {
	const text = `set I = 1..6; scenarios S = 1..12;
		param cost[S, I] = randint(1, 20);
		param most[i in I] = if i mod 3 == %d then i mod 2 else infinity;
		var x[I] binary; var late[S] >= 0;
		subject to pick: 3 <= sum(i in I) x[i] <= infinity;
		subject to cap[i in I %s]: x[i] <= most[i];
		subject to risk[i in I %[2]s]: owa[worst](s in S) cost[s, i] * x[i] <= 30 + most[i];
		subject to meet[s in S]: late[s] >= sum(i in I) cost[s, i] * x[i] - 25;
		minimize z: sum(i in I) i * x[i] + owa[cvar(0.5)](s in S) late[s];`
	for _, o := range []solve.Options{{}, {Method: "mip"}, {Method: "cuts"}, {Solver: "cbc"}} {
		t.Run(o.Method+o.Solver, func(t *testing.T) {
			if o.Solver != "" {
				testmodel.Require(t, o.Solver)
			}
			for remainder := range 4 {
				got, said := solveText(t, fmt.Sprintf(text, remainder, ""), "", o)
				if want, _ := solveText(t, fmt.Sprintf(text, remainder, "where most[i] < infinity"), "", solve.Options{}); !testmodel.Near(got, want) {
					t.Errorf("%d: got %v and %q, want %v", remainder, got, said, want)
				}
			}
		})
	}
}

func TestLatexShowsConstructsAsWritten(t *testing.T) {
	problem, err := owac.LoadText(t.Context(), "m.owa", []byte(`
		set A = {("a", "b_1"), ("b_1", "a")};
		var g[A] binary; var x >= -3, <= 5; var y >= 0, <= 9; var b binary;
		subject to p: path["a", "b_1"]((u, v) in A) g[u, v];
		subject to t: tour((u, v) in A) g[u, v];
		subject to c: b = 0 ==> x + y = 4;
		subject to d: x <= infinity;
		maximize z: min(y, 2 * abs(x - 1));`), owac.Options{})
	if err != nil {
		t.Fatal(err)
	}
	latex, _ := emit.BuiltinTemplate("latex")
	var out strings.Builder
	if _, err := problem.Compile(t.Context(), &out, owac.CompileOptions{Format: "template", Template: &latex}); err != nil {
		t.Fatal(err)
	}
	got := strings.NewReplacer(`\text{\itshape `, "{", `\text`, "", `\operatorname`, "").Replace(out.String())
	for _, want := range []string{
		`{z} ={} & - {MAX}_{2}`, `& {b} = 0 \implies {x} + {y} = 4 \\`, `{d}\colon\quad & {no limit}`,
		`path from a to b\_1`, "one directed cycle", `({b\_1}, {a})&\colon {g}_{{b\_1},{a}}`,
		"{MAX}_{1}$ is the absolute value of\n\\begin{align*}\n& {x} -1", `& - 2\,{MAX}_{1}`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in\n%s", want, got)
		}
	}
	if strings.Count(got, `&\in`) != 5 || strings.Count(got, `\colon\quad`) != 2 {
		t.Errorf("helpers show in\n%s", got)
	}
}
