package expand

import (
	"math"
	"slices"
	"testing"
)

// draws returns the values of a parameter over S and I whose name is one letter.
func draws(t *testing.T, sets, definition string, seed int64) []float64 {
	t.Helper()
	text := sets + definition + "var x[S, I]; minimize z: sum(s in S, i in I) " + definition[len("param "):][:1] + "[s, i] * x[s, i];"
	return mustLoad(t, text, Options{Seed: seed}).Objective.Coefs
}

// These values must never change: users name their instances by seed.
func TestDrawsArePinned(t *testing.T) {
	const sets = `set S = 1..2; set I = {"a", "é"};`
	for _, c := range []struct {
		definition string
		seed       int64
		want       []float64
	}{
		{"param u[S, I] = uniform(0.5, 1.5);", 1, []float64{0.5275314186305506, 0.8185360020224521, 1.291014732969588, 1.014724428287484}},
		{"param u[S, I] = uniform(0.5, 1.5);", -7, []float64{1.0374633097724617, 0.7767272090654019, 0.9580043545373776, 0.8471218973464633}},
		{"param n[S, I] = normal(10, 3);", 1, []float64{10.940539714687826, 11.396757249222782, 8.465349297083995, 16.526587588426963}},
		{"param n[S, I] = normal(10, 3);", -7, []float64{14.146478222135418, 13.36410406405332, 12.675849924208087, 11.904396095482227}},
		{"param r[S, I] = if 1 > 2 then normal(0, 1) else randint(1, 1000);", 1, []float64{519, 297, 700, 652}},
		{"param r[S, I] = if 1 > 2 then normal(0, 1) else randint(1, 1000);", -7, []float64{722, 994, 653, 311}},
	} {
		if got := draws(t, sets, c.definition, c.seed); !slices.Equal(got, c.want) {
			t.Errorf("%s with seed %d gives %v", c.definition, c.seed, got)
		}
	}
}

func TestDrawsDependOnLabelsAlone(t *testing.T) {
	const definition = "param p[S, I] = uniform(1, 2);"
	few := draws(t, `set S = 1..2; set I = {"a", "b"};`, definition, 1)
	more := draws(t, `param other = uniform(0, 1); set S = {"1", 2, 3}; set I = {"c", "b", "a"};`, definition, 1)
	if want := []float64{more[2], more[1], more[5], more[4]}; !slices.Equal(few, want) {
		t.Errorf("%v became %v in larger sets", few, want)
	}
}

func TestDistributions(t *testing.T) {
	for definition, want := range map[string]struct{ mean, variance, least, most float64 }{
		"uniform(1, 3)":                  {2, 1.0 / 3, 1, 3},
		"normal(50, 2)":                  {50, 4, 38, 62},
		"randint(1, 6)":                  {3.5, 35.0 / 12, 1, 6},
		"randint(2, 2)":                  {2, 0, 2, 2},
		"uniform(0, 1) + uniform(0, 1)":  {1, 1.0 / 6, 0, 2},
		"sum(k in 1..12) uniform(0, 1)":  {6, 1, 0, 12},
		"sum(k in 1..1) uniform(10, 11)": {10.5, 1.0 / 12, 10, 11},
	} {
		values := draws(t, "set S = 1..200; set I = 1..100;", "param p[S, I] = "+definition+";", 3)
		n, mean, variance := float64(len(values)), 0.0, 0.0
		for _, v := range values {
			mean += v / n
			variance += (v - want.mean) * (v - want.mean) / n
		}
		if math.Abs(mean-want.mean) > 4*math.Sqrt(want.variance/n)+1e-9 || math.Abs(variance-want.variance) > 0.04*want.variance ||
			slices.Min(values) < want.least || slices.Max(values) > want.most {
			t.Errorf("%s has mean %v and variance %v, from %v to %v", definition, mean, variance, slices.Min(values), slices.Max(values))
		}
	}
}

func TestPortableLog(t *testing.T) {
	for x := 1e-35; x < 1; x *= 1.01 {
		if got, want := portableLog(x), math.Log(x); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("log(%v) = %v, want %v", x, got, want)
		}
	}
}
