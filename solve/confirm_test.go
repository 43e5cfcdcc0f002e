package solve

import (
	"os"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestModelsWithNumbersOfManySizes(t *testing.T) {
	for name, want := range map[string][]float64{
		"enumerate-owa-row-missed": {100001},
		"later-objective-wide":     {55600090.4, 72},
		"leximin-factor-slip":      {61e6, 41e6, 0},
		"max-at-zero-a":            {0},
		"priority-slip-owa":        {1e9, 500, 1.5},
		"priority-slip-three":      {1e9, 0, 0},
		"regret-abs-wide":          {0},
		"rising-weights-7e5":       {5.5},
	} {
		t.Run(name, func(t *testing.T) {
			text, err := os.ReadFile("testdata/verdicts/" + name + ".owa")
			if err != nil {
				t.Fatal(err)
			}
			result := mustSolve(t, load(t, string(text), expand.Options{}), Options{})
			if result.Status != Optimal {
				t.Fatal(summary(result))
			}
			for i, o := range result.Objectives {
				if !testmodel.Near(*o.Value, want[i]) || !testmodel.Near(*o.Bound, want[i]) {
					t.Errorf("%s is %v with the bound %v, want %v", o.Name, *o.Value, *o.Bound, want[i])
				}
			}
		})
	}
}

func TestAnObjectiveBeyondItsBoundIsNotOptimal(t *testing.T) {
	m := load(t, `var a >= 1000; var y >= 0, <= 100; minimize first: 1e6*a; maximize second: y;`, expand.Options{})
	for y, want := range map[float64]Status{100: Optimal, 99.99999: Optimal, 99.999: Feasible} {
		r, err := newRun(Options{})
		if err != nil {
			t.Fatal(err)
		}
		result := mustSolve(t, m, Options{})
		result.Point[1] = y
		r.confirmOptimal(m, result)
		if result.Status != want || (len(r.notes) == 0) != (want == Optimal) {
			t.Errorf("y = %v: got %s with the notes %q, want %s", y, result.Status, r.notes, want)
		}
	}
}

// Each constraint allows x = 100001, and misses x = 100002 by 1 in sums of 1e14.
func TestAnOWAOfWholeNumbersIsCheckedExactly(t *testing.T) {
	for _, constraint := range []string{
		`1e9 * (x - 100000) <= 1999999999`,
		`owa[median](s in 1..5) (1e9 * (x - 100000) + s - 3) <= 1999999999`,
		`owa[median](s in 1..5) (1e9 * x + s - 3) <= 100001999999999`,
		`owa[worst](s in 1..5) (1e9 * x + s - 5) <= 100001999999999`,
		`owa[mean](s in 1..5) (1e9 * x + s - 3) <= 100001999999999`,
		`owa[cvar(0.6)](s in 1..5) (1e9 * (x - 100000) + 2 * s - 9) <= 1999999999`,
		`owa[hurwicz(0.5)](s in 1..5) (s - 3 - 1e9 * (x - 100000)) >= -1999999999`,
		`3 * owa[best](s in 1..5) (1e9 * (x - 100000) + s - 1) + x <= 6000100001`,
	} {
		text := `var x integer, >= 100000, <= 100002; subject to cap: ` + constraint + `; maximize z: x;`
		m := load(t, text, expand.Options{})
		if Evaluate(m, []float64{100001}, 0).Status != Feasible || Evaluate(m, []float64{100002}, 0).Status != Infeasible {
			t.Errorf("%s is evaluated wrongly", constraint)
		}
		for _, method := range []string{"auto", "cuts", "mip"} {
			if result := mustSolve(t, m, Options{Method: method}); result.Status != Optimal || *result.Objective != 100001 {
				t.Errorf("%s, by %s: got %s", constraint, method, summary(result))
			}
		}
	}
}
