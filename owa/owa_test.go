package owa

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func named(t rapid.TB, name string, args ...float64) Weights {
	t.Helper()
	w, err := Named(name, args...)
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func over(t rapid.TB, w Weights, k int, probabilities []float64) *Criterion {
	t.Helper()
	c, err := w.Over(k, probabilities)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func TestWeightsByPlace(t *testing.T) {
	for _, test := range []struct {
		weights Weights
		want    []float64
	}{
		{named(t, "worst"), []float64{1, 0, 0, 0}},
		{named(t, "best"), []float64{0, 0, 0, 1}},
		{named(t, "mean"), []float64{.25, .25, .25, .25}},
		{named(t, "centra", 2), []float64{.5, .5, 0, 0}},
		{named(t, "tail", 0.625), []float64{.4, .4, .2, 0}},
		{named(t, "tail", 0.01), []float64{1, 0, 0, 0}},
		{named(t, "cvar", 0.7), []float64{1. / 3, 1. / 3, 1. / 3, 0, 0, 0, 0, 0, 0, 0}},
		{named(t, "exponential", 0.25), []float64{2. / 3, 1. / 3}},
		{named(t, "gini"), []float64{7. / 16, 5. / 16, 3. / 16, 1. / 16}},
		{named(t, "hurwicz", 0.3), []float64{.3, 0, 0, .7}},
		{named(t, "hurwicz", 0.3), []float64{1}},
		{named(t, "median"), []float64{0, 1, 0, 0}},
		{named(t, "median"), []float64{0, 0, 1, 0, 0}},
		{named(t, "quantile", 0.7), []float64{0, 0, 1, 0, 0, 0, 0, 0, 0, 0}}, // (1 - 0.7) * 10 is above 3
		{named(t, "quantile", 1), []float64{1, 0}},
		{named(t, "quantile", 0), []float64{0, 1}},
	} {
		if got := over(t, test.weights, len(test.want), nil).ByPlace(); !slices.EqualFunc(got, test.want, near) {
			t.Errorf("%v: got %v, want %v", test.weights, got, test.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	errorOf := func(_ Weights, err error) error { return err }
	overError := func(w Weights, k int, p []float64) error { _, err := w.Over(k, p); return err }
	rising, _ := List([]float64{0.25, 0.75})
	for want, err := range map[string]error{
		"normalize":           errorOf(List([]float64{1, 2})),
		"weight 2 is -1":      errorOf(List([]float64{2, -1})),
		"must be positive":    errorOf(Normalize([]float64{0, 0})),
		"not 95":              errorOf(Named("cvar", 95)),
		"whole number":        errorOf(Named("centra", 1.5)),
		"no argument":         errorOf(Named("gini", 1)),
		"but there are 2":     overError(named(t, "centra", 3), 2, nil),
		"2 weights for 3":     overError(rising, 3, nil),
		"sum to 0.9":          overError(named(t, "mean"), 2, []float64{0.5, 0.4}),
		"cannot be combined":  overError(rising, 2, []float64{0.5, 0.5}),
		"at least one outcom": overError(named(t, "mean"), 0, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestInterpolatedProbabilities(t *testing.T) {
	// G runs through (0, 0), (1/2, 3/4) and (1, 1), so G(0.2) is 0.3.
	if got := over(t, named(t, "gini"), 2, []float64{0.8, 0.2}).Value([]float64{0, 10}); !near(got, 3) {
		t.Errorf("got %v, want 3", got)
	}
}

func drawLosses(t *rapid.T, k int) []float64 {
	whole := rapid.Map(rapid.IntRange(-9, 9), func(i int) float64 { return float64(i) })
	return rapid.SliceOfN(whole, k, k).Draw(t, "losses")
}

func TestProbabilitiesActAsRepeatedOutcomes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		counts := append(rapid.SliceOfN(rapid.IntRange(0, 4), 1, 6).Draw(t, "counts"), 1)
		losses, share := drawLosses(t, len(counts)), float64(rapid.IntRange(1, 9).Draw(t, "tenths"))/10
		var repeated, probabilities []float64
		for k, count := range counts {
			repeated = append(repeated, slices.Repeat(losses[k:k+1], count)...)
		}
		for _, count := range counts {
			probabilities = append(probabilities, float64(count)/float64(len(repeated)))
		}
		for _, w := range []Weights{
			named(t, "worst"), named(t, "best"), named(t, "mean"), named(t, "median"),
			named(t, "tail", share), named(t, "cvar", share), named(t, "hurwicz", share), named(t, "quantile", share),
		} {
			got, want := over(t, w, len(counts), probabilities).Value(losses), over(t, w, len(repeated), nil).Value(repeated)
			if !near(got, want) {
				t.Fatalf("%v: got %v, want %v", w, got, want)
			}
		}
	})
}

func TestWindowsAddUpToTheWeights(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := drawLosses(t, rapid.IntRange(1, 9).Draw(t, "k"))
		for i := range list {
			list[i] = max(0, list[i])
		}
		list[len(list)/2]++
		w, _ := Normalize(list)
		c, sum := over(t, w, len(list), nil), make([]float64, len(list))
		for _, window := range c.Windows() {
			width := max(1, window.Width)
			for place := range int(width) {
				sum[int(window.Skip)+place] += window.Weight / width
			}
		}
		if !slices.EqualFunc(sum, c.ByPlace(), near) {
			t.Fatalf("windows add up to %v, not %v", sum, c.ByPlace())
		}
	})
}

func TestEveryOrderGivesACut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order := rapid.Permutation([]int32{0, 1, 2, 3, 4}).Draw(t, "order")
		losses, weights := drawLosses(t, 5), make([]float64, 5)
		for _, w := range []Weights{named(t, "worst"), named(t, "gini"), named(t, "cvar", 0.65), named(t, "exponential", 0.01)} {
			c, cut := over(t, w, 5, []float64{0.1, 0, 0.4, 0.35, 0.15}), 0.0
			c.Spread(order, weights)
			for place, k := range order {
				cut += weights[place] * losses[k]
			}
			if cut > c.Value(losses)+1e-9 {
				t.Fatalf("%v: the cut is %v, above the value %v", w, cut, c.Value(losses))
			}
		}
	})
}
