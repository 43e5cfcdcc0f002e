package main

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestSuitesListTheirModels(t *testing.T) {
	t.Chdir("..")
	for _, folder := range []string{wideFolder, freshFolder, editsFolder} {
		cases, err := readCases(folder, nil)
		if err != nil {
			t.Fatal(err)
		}
		listed := map[string]bool{}
		for _, c := range cases {
			listed[c.args[0]] = true
		}
		models, _ := filepath.Glob(filepath.Join(folder, "*.owa"))
		for _, model := range models {
			if !listed[model] {
				t.Errorf("no row has %s", model)
			}
		}
	}
}

func TestABaseStandsForItsEdits(t *testing.T) {
	pairs, err := readEdits("edits", []string{"tree", "tour-waiting"})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, pair := range pairs {
		got = append(got, pair.base.name+">"+pair.edited.name)
	}
	if want := "tree>tree-degrees tree>tree-variable tour>tour-waiting"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestKnownValuesAreChecked(t *testing.T) {
	for _, c := range []struct {
		known            string
		bound, objective float64
		allowed          bool
	}{
		{"", 1, 2, true},
		{"10", 10.00001, 10.00001, true},
		{"10", 10.001, 10.001, false},
		{"10", 9, 9.9, false},
		{"10", 11, 9, true},
		{"<=10", 9, 9, true},
		{"<=10", 9, 12, true},
		{"<=10", 11, 12, false},
		{">=-10", -9, -9, true},
		{">=-10", -11, -12, false},
	} {
		known, err := parseOptimum(c.known)
		if err != nil {
			t.Fatal(err)
		}
		err = allows(nil, solved{bound: c.bound, objective: c.objective}, known)
		if (err == nil) != c.allowed {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestCacheKeepsTheLastResultOfAKey(t *testing.T) {
	cache := peerCache(filepath.Join(t.TempDir(), "new", "peers.txt"))
	if _, found, err := cache.find("a"); found || err != nil {
		t.Fatalf("a cache without a file: found %v, %v", found, err)
	}
	last := solved{seconds: 0.1234567890123, proved: true, objective: -1e-7, bound: -1e-7}
	for i, run := range []solved{timedOut(time.Second, ""), last, timedOut(time.Minute, "")} {
		if err := cache.store([]string{"a", "a", "ab"}[i], run); err != nil {
			t.Fatal(err)
		}
	}
	if got, _, err := cache.find("a"); got != last || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, _, err := cache.find("ab"); got.seconds != 60 || got.proved || !math.IsNaN(got.objective) || err != nil {
		t.Errorf("got %+v, %v", got, err)
	}
	if err := os.WriteFile(string(cache), []byte("\na\t1.5 true"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, _, err := cache.find("a"); err == nil || !strings.Contains(err.Error(), "peers.txt:2") {
		t.Errorf("a cut line gives %v", err)
	}
}

func TestCliffs(t *testing.T) {
	const limit = 20
	runs := func(ours, peer float64) caseRuns {
		return caseRuns{
			ours:   []solved{{seconds: ours, proved: ours < limit}},
			better: []solved{{seconds: peer, proved: peer < limit}},
		}
	}
	for _, c := range []struct {
		name         string
		base, edited caseRuns
		want         bool
	}{
		{"a little slower", runs(1, 1), runs(4, 1), false},
		{"much slower", runs(1, 1), runs(6, 5), true},
		{"the peer slows as much", runs(1, 1), runs(6, limit), false},
		{"the peer proves neither", runs(1, limit), runs(6, limit), true},
		{"no peer", runs(1, math.NaN()), runs(6, math.NaN()), true},
		{"the limit hides the ratio", runs(10, 1), runs(limit, 1), true},
		{"owac did not run", runs(math.NaN(), 1), runs(math.NaN(), 1), false},
	} {
		if got := isCliff(c.base, c.edited); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
