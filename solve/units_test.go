package solve

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestTinyCostsKeepTheirOptimum(t *testing.T) {
	const unit = 1e-12
	eachPlan(t, func(t *testing.T, o Options) {
		checked := testmodel.AtLeast(t, 10)
		for seed := range testmodel.Seeds(20) {
			m := testmodel.Random(seed, shapeOf(seed))
			want, point := testmodel.Enumerate(m)
			if point == nil {
				continue
			}
			checked()
			for _, l := range magnitude.Parts(m.Objective.Expression) {
				for i := range l.Coefs {
					l.Coefs[i] *= unit
				}
			}
			m.Objective.Constant *= unit
			for _, term := range m.Objective.Terms {
				for k := range term.Outcomes {
					term.Outcomes[k].Constant *= unit
				}
			}
			if got := mustSolve(t, m, o); got.Status != Optimal || !testmodel.Near(*got.Objective/unit, want) || !testmodel.Near(*got.Bound/unit, want) {
				t.Errorf("seed %d: got %s, want %v", seed, summary(got), unit*want)
			}
		}
	})
}

// The coefficients are ordinary here, and only the values are small.
func TestTinyValuesGiveNoWrongOptimum(t *testing.T) {
	solve := func(amount float64) *Result {
		return mustSolve(t, load(t, fmt.Sprintf(`
			set I = 1..8; scenarios S = 1..30;
			param loss[s in S, i in I] = uniform(0.01, 0.02);
			var hold[I] >= 0;
			subject to all: sum(i in I) hold[i] = %v;
			minimize risk: owa[gini](s in S) sum(i in I) loss[s, i] * hold[i];`, amount), expand.Options{Seed: 1}), Options{})
	}
	want := *solve(1).Objective
	for _, amount := range []float64{1e-2, 1e-3, 1e-4, 1e-5} {
		got := solve(amount)
		if got.Status == Optimal && math.Abs(*got.Objective/amount-want) > 3e-6*want || got.Status != Optimal && (got.Status != Feasible || amount >= 1e-2) {
			t.Errorf("got %s, want %v", summary(got), amount*want)
		}
	}
}

// Each outcome has its negative, and all can be 0 at once.
func TestZeroOptimumOfLargeSumsIsProved(t *testing.T) {
	m := load(t, `
		set I = 1..6; scenarios S = 1..12;
		param a[I] = [128, 90, -63, -21, -17, -49];
		param b[I] = [-102, -117, -146, 138, 130, -117];
		param k[I] = [-425873784.78256, -203976676.62234, 623262067.45715, -185792709.32655, -188955138.42147, 492021260.01797];
		var x >= 0; var y;
		minimize z: owa[tail(0.77)](s in S) (if s <= 6 then k[s] + a[s] * x + b[s] * y else -k[s - 6] - a[s - 6] * x - b[s - 6] * y);`, expand.Options{})
	if got := mustSolve(t, m, Options{Solver: builtin, Method: "mip"}); got.Status != Optimal || math.Abs(*got.Objective) > 1e-5 || got.Notes != nil {
		t.Errorf("got %s, want 0", summary(got))
	}
}

func TestOnlyNoiseIsCleaned(t *testing.T) {
	const site = `var a >= 0; var b >= 0; var open binary; subject to need: a + b = 5; subject to link: b <= 9 * open; `
	for text, c := range map[string]struct{ found, want []float64 }{
		site + `minimize o: 2*a + b;`:                                                           {[]float64{5 - 1e-12, 1e-12, 0}, []float64{5 - 1e-12, 0, 0}},
		site + `minimize o: b;`:                                                                 {[]float64{5, 1e-12, 0}, []float64{5, 0, 0}},
		site + `var c >= 0; subject to pass: c = b; minimize o: a;`:                             {[]float64{5, 1e-12, 0, 1e-12}, []float64{5, 0, 0, 0}},
		site + `subject to least: b >= 1e-10; minimize o: a + b;`:                               {[]float64{5 - 1e-10, 1e-10, 1}, nil},
		site + `var c; subject to pass: b >= c; subject to least: c >= 1e-13; minimize o: a;`:   {[]float64{5, 1e-13, 1, 1e-13}, nil},
		site + `var c >= 0; subject to most: c <= 1e-10; maximize o: a + 1e12 * c;`:             {[]float64{5, 1e-12, 0, 1e-10}, []float64{5, 0, 0, 1e-10}},
		site + `minimize o: a;`:                                                                 {[]float64{5 - 6e-10, 6e-10, 0}, []float64{5 - 6e-10, 0, 0}},
		`var x >= 0; var y <= 1; subject to r: x + y >= 1 + 1e-10; minimize o: 1e12 * x;`:       {[]float64{1e-10, 1}, nil},
		`var x >= 1e-10; var y >= 1; minimize o: y;`:                                            {[]float64{1e-10, 1}, nil},
		`var a >= 0, <= 1e11; var b >= 0; subject to due: a + b >= 1e11 + 0.01; minimize o: b;`: {[]float64{1e11, 0.01}, nil},
	} {
		if c.want == nil {
			c.want = c.found
		}
		if got := verify.Clean(load(t, text, expand.Options{}), c.found, tol.AbsoluteGap); !slices.Equal(got, c.want) {
			t.Errorf("%s\ngot %v, want %v", text, got, c.want)
		}
	}
}
