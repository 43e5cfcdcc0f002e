package sweep

import (
	"slices"
	"strings"
	"testing"
)

func gridOf(t testing.TB, axes ...string) Grid {
	t.Helper()
	var grid Grid
	for _, text := range axes {
		name, values, _ := strings.Cut(text, "=")
		axis, err := ParseAxis(name, values)
		if err == nil {
			grid, err = grid.With(axis)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return grid
}

func TestValues(t *testing.T) {
	for typed, want := range map[string][]string{
		"1..3":                              {"1", "2", "3"},
		"0..0.35 by 0.1, 1":                 {"0", "0.1", "0.2", "0.3", "1"},
		"1..-0.5 by -0.75":                  {"1", "0.25", "-0.5"},
		"1e-3..2e-3 by 5e-4,010..020 by 10": {"0.001", "0.0015", "0.002", "10", "20"},
		"1..2 by road":                      {"1..2 by road"},
		"../step by step.csv":               {"../step by step.csv"},
		"-1..1, 10 ,0":                      {"-1", "0", "1", "10"},
		"0.10,1e3,007":                      {"0.10", "1e3", "007"},
		"cvar(0.9),normalize([2, 1]),gini":  {"cvar(0.9)", "normalize([2, 1])", "gini"},
		`"a,(b",../c.csv,1..2.csv`:          {`"a,(b"`, "../c.csv", "1..2.csv"},
	} {
		if got := gridOf(t, "p="+typed)[0].Values; !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", typed, got, want)
		}
	}
}

func TestBadValues(t *testing.T) {
	for typed, want := range map[string]string{
		"": "empty", "1,,2": "empty", "5..1": "empty", "f(1,2": "unmatched", "1),(2": "unmatched", `"1`: "unmatched",
		"0.1..0.9": "whole number at each end", "1..": "whole number at each end", "1..9..2": "whole number at each end",
		"1..0 by 0.1": "empty", "0..1 by 0": "not 0", "0..1 by": "not 0", "0..x by 1": "a number at each end", "0..1 by 1e-9": "at most",
		"1..9999999999": "at most", "-9223372036854775808..9223372036854775807": "at most",
		"1\n2": "one line", "1.5": "a seed is a whole number",
	} {
		if _, err := ParseAxis(Seed, typed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", typed, err, want)
		}
	}
}

func TestLastAxisChangesFastest(t *testing.T) {
	grid := gridOf(t, "a=x,y", "b=1..3")
	var got []string
	for run := range grid.Len() {
		settings := grid.settings(run)
		got = append(got, settings["a"]+settings["b"])
		if back, found := grid.find(settings); !found || back != run {
			t.Errorf("run %d was found as %d", run, back)
		}
	}
	if want := []string{"x1", "x2", "x3", "y1", "y2", "y3"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestShardsAreEven(t *testing.T) {
	for count := 1; count <= 12; count++ {
		sizes := make([]int, count)
		for run := range 200 {
			if sizes[shardOf(run, count)-1]++; slices.Max(sizes)-slices.Min(sizes) > 1 {
				t.Fatalf("%d runs fall into %v", run+1, sizes)
			}
		}
	}
	slow := 0
	for run := 0; run < 200; run += 2 {
		slow += shardOf(run, 2) - 1
	}
	if slow < 45 || slow > 55 {
		t.Errorf("one of two shards has %d of the 100 even runs", slow)
	}
}

func TestShardsNeverChange(t *testing.T) {
	var got []int
	for run := range 12 {
		got = append(got, shardOf(run, 3))
	}
	// The rounds start at 3 times the fractions of 0, φ, 2φ and 3φ.
	if want := []int{1, 2, 3, 2, 3, 1, 1, 2, 3, 3, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
