package expand

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/parser"
)

const adjustable = `
param K = 3; param mode = "low"; param share = 1 / K; param list[1..2] = [3, 1];
var x;
weights own = centra(K / 3);
minimize z: owa[own](s in 1..K) (if mode == "low" then share else 1) * x;
aggregate groups(2);`

func TestOptions(t *testing.T) {
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{Set: map[string]string{"K": "2"}, Weights: "normalize(list)"}, "[0.75, 0.25](largest first; outcomes; [1] 0.5 x; [2] 0.5 x)\naggregate groups 2\n"},
		{Options{Set: map[string]string{"K": "1", "mode": "high"}, Weights: "tail(share)", Aggregate: "none"}, "tail(1)(largest first; outcomes; [1] 1 x)\n"},
		{Options{Set: map[string]string{"share": " -2.5e0", "mode": `"low"`}, Aggregate: "similar(K)"}, "[3] -2.5 x)\naggregate similar 3\n"},
	} {
		if got := show(mustLoad(t, adjustable, c.options)); !strings.HasSuffix(got, c.want) {
			t.Errorf("%+v gives %s", c.options, got)
		}
	}
	if m := mustLoad(t, adjustable, Options{Seed: 9}); m.Aggregation.Seed != 9 || m.Name != "test" {
		t.Errorf("the seed is %d and the name %q", m.Aggregation.Seed, m.Name)
	}
}

func TestFaultyOptions(t *testing.T) {
	set := func(name, value string) Options { return Options{Set: map[string]string{name: value}} }
	for _, c := range []struct {
		options             Options
		code, source, words string
	}{
		{set("k", "2"), "bad-setting", "--set", "did you mean `K`?"},
		{set("depth", "2"), "bad-setting", "--set", "these can be set: K, mode, share"},
		{set("list", "2"), "bad-setting", "--set", "without an index"},
		{set("K", "many"), "bad-setting", "--set", "is a number"},
		{set("K", "nan"), "bad-setting", "--set", "is a number"},
		{set("K", "0x10"), "bad-setting", "--set", "is a number"},
		{set("K", "1e999"), "bad-setting", "--set", "is a number"},
		{Options{Weights: "cvar(2)"}, "bad-weights", "--weights", "confidence level"},
		{Options{Weights: "[1]"}, "bad-weights", "--weights", "1 weights for 3 outcomes"},
		{Options{Weights: "gini;"}, "syntax", "--weights", "the end of the expression"},
		{Options{Weights: `"gini`}, "open-string", "--weights", "no closing quote"},
		{Options{Weights: "wrost"}, "unknown-name", "--weights", "did you mean `worst`?"},
		{Options{Aggregate: "ratio(0.5)"}, "bad-aggregate", "--aggregate", "at least 1"},
		{Options{Aggregate: "5"}, "bad-aggregate", "--aggregate", "the methods are"},
	} {
		_, err := load(t, adjustable, c.options)
		faults, _ := err.(dsl.Diagnostics)
		if len(faults) != 1 || faults[0].Code != c.code || faults[0].Range.Source.Name != c.source || !strings.Contains(err.Error(), c.words) {
			t.Errorf("%+v gives %v", c.options, err)
		}
	}
	for _, o := range []Options{{Weights: "gini"}, {Aggregate: "groups(2)"}} {
		if _, err := load(t, "minimize z: 1;", o); err == nil || !strings.Contains(err.Error(), "exactly one `owa`") {
			t.Errorf("%+v without owa gives %v", o, err)
		}
	}
}

func TestWeights(t *testing.T) {
	if w, err := Weights("normalize([sum(i in 1..2) i, 1])"); err != nil || w.String() != "[0.75, 0.25]" {
		t.Errorf("got %v, %v", w, err)
	}
	for _, text := range []string{"", "tail(0)", "tail(a)", "gini(1)", "tail(1 / 0)"} {
		if _, err := Weights(text); err == nil || !strings.HasPrefix(err.Error(), "--weights:1:") {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

func TestPaths(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, text := range map[string]string{"a.csv": "p\n1\n", "sub/a.csv": "p\n20\n"} {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	const text = `param data = "b.csv"; param copy = data;
		param p from copy; param q from "a.csv" value(p); param r from "a.csv" value(p);
		minimize z: p + q + r;`
	result, err := load(t, text, Options{Dir: "sub", Set: map[string]string{"data": "a.csv"}})
	if err != nil {
		t.Fatal(err)
	}
	if got := result.Model.Objective.Constant; got != 41 || !slices.Equal(result.DataFiles, []string{"a.csv", filepath.Join("sub", "a.csv")}) {
		t.Errorf("read %v from %v", got, result.DataFiles)
	}
}

func TestRefusalComesBeforeTheMemory(t *testing.T) {
	for _, c := range []struct {
		limit limits.Limit
		text  string
	}{
		{limits.SetSize, "set I = 1..1e12;"},
		{limits.SetSize, "set I = 1..1e300;"},
		{limits.SetSize, "set I = {i in 1..1e5, j in 1..1e5};"},
		{limits.ModelSize, "var x[1..1e5, 1..1e5];"},
		{limits.ModelSize, "var x[1..1e6, 1..1e6, 1..1e6, 1..1e6];"},
		{limits.ModelSize, "param p[1..1e5, 1..1e5] = 1;"},
		{limits.ModelSize, "var x; subject to c[1..1e4, 1..1e4]: x >= 0;"},
		{limits.ModelSize, "var x; let y[1..1e4, 1..1e4] = x;"},
		{limits.ModelSize, "var x; subject to c: owa[mean](1..1e4, 1..1e4) x <= 0;"},
		{limits.ModelSize, "var x[1..1e4]; subject to c: owa[mean](1..1e5) sum(i in 1..1e4) x[i] <= 0;"},
		{limits.ModelSize, "var x[1..1e4]; subject to c[1..1e5]: sum(i in 1..1e4) x[i] <= 0;"},
		{limits.ModelSize, "var x; subject to c[i in 1..1e5, j in 1..i]: x >= 0;"},
		{limits.Work, "param p = sum(i in 1..1e6, j in 1..1e6) 1;"},
		{limits.Work, "param p = sum(i in 1..1e6) sum(j in 1..1e6) i * j;"},
		{limits.Work, "set I = {i in 1..1e6, j in 1..1e6 where i + j < 0};"},
		{limits.Work, "var x; subject to c[i in 1..1e5]: sum(j in 1..1e6) x >= i;"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := load(t, c.text+"minimize z: 0;", Options{})
		runtime.ReadMemStats(&after)
		faults, _ := err.(dsl.Diagnostics)
		if len(faults) != 1 || faults[0].Code != "limit" || !strings.Contains(err.Error(), "--limit "+c.limit.String()+"=N") {
			t.Errorf("%s gives %v", c.text, err)
		}
		if taken := after.TotalAlloc - before.TotalAlloc; taken > 100<<20 {
			t.Errorf("%s took %d MB", c.text, taken>>20)
		}
	}
}

func TestLimitsThatShowOnlyOnTheWay(t *testing.T) {
	for limit, text := range map[limits.Limit]string{
		limits.SetSize:   "set I = {i in 1..100, j in 1..i};",
		limits.ModelSize: "var x; subject to c[i in 1..100, j in 1..i]: x >= 0;",
		limits.Work:      "param p = sum(i in 1..100, j in 1..i) 1;",
	} {
		var o Options
		o.Limits[limit] = 2000
		if _, err := load(t, text+"minimize z: 0;", o); err == nil || !strings.Contains(err.Error(), "--limit "+limit.String()+"=N") {
			t.Errorf("%s gives %v", text, err)
		}
		o.Limits[limit] = 400_000
		mustLoad(t, text+"minimize z: 0;", o)
	}
}

// cancelledLater is a context that ends after it has been asked some times.
type cancelledLater struct {
	context.Context
	left int
}

func (c *cancelledLater) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestFiltersWithinFiltersAreBounded(t *testing.T) {
	filter := "1"
	for i := 60; i > 0; i-- {
		filter = fmt.Sprintf("sum(i%d in 1..2 where i%[1]d == i0 + %s) 1", i, filter)
	}
	var o Options
	o.Limits[limits.ModelSize] = 1_000_000
	if _, err := load(t, "minimize z: sum(i0 in 1..2) "+filter+";", o); err == nil || !strings.Contains(err.Error(), "--limit") {
		t.Errorf("got %v", err)
	}
}

func TestWorkIsProjected(t *testing.T) {
	var o Options
	o.Limits[limits.Work] = 10_000_000
	file, err := parser.Parse("test", []byte("minimize z: sum(i in 1..1e6, j in 1..i) 1;"), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	// The context is asked once every pollInterval steps, so it ends at a fifth of the limit.
	_, err = Expand(&cancelledLater{Context: t.Context(), left: 2_000_000 / pollInterval}, file, o)
	if err == nil || !strings.Contains(err.Error(), "--limit work=N") {
		t.Errorf("got %v", err)
	}
	// Work that falls off, or that is done once, is no reason to refuse.
	mustLoad(t, "minimize z: sum(i in 1..4000, j in i..4000) 1;", o)
	mustLoad(t, "minimize z: sum(i in 1..1e6) if i > 50 then sum(j in 1..2e6) 1 else 0;", o)
}

func TestCancellationInALoop(t *testing.T) {
	file, err := parser.Parse("test", []byte("minimize z: sum(i in 1..1e6, j in 1..i) 1;"), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Expand(&cancelledLater{Context: t.Context(), left: 5}, file, Options{}); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestLimitsAreDocumented(t *testing.T) {
	page, err := os.ReadFile("../../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	for i := range len(limits.Set{}) {
		limit := limits.Limit(i)
		if row := fmt.Sprintf("| `%s` | %d |", limit, limit.Or(0)); !strings.Contains(string(page), row) {
			t.Errorf("docs/limits.md lacks the row %s", row)
		}
	}
}
