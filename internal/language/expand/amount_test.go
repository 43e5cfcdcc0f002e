package expand

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestRoundingLeavesNoTrace(t *testing.T) {
	const money = "param opening = 20000000.20; param need = 20000200.30; "
	for text, want := range map[string]string{
		"var n integer, >= 1.1*1e8, <= 110000000;":                                         "n whole in 1.1e+08..1.1e+08",
		"var n integer, >= 0, <= 0.57*1e8;":                                                "n whole in 0..5.7e+07",
		"param most = 0.57*1e8; var n integer, >= 0, <= most - 56999990;":                  "n whole in 0..10",
		"var n integer, >= 123456789.5, <= 1e12 + 0.75;":                                   "n whole in 1.2345679e+08..1e+12",
		"var n integer, >= 1e12 + 0.25, <= 1e15 - 0.5;":                                    "n whole in 1.000000000001e+12..9.99999999999999e+14",
		"var n integer, >= card(56999998..0.57*1e8), <= card(1..1e11 + 2.9 - 1e11 + 0.1);": "n whole in 3..3",
		"var x >= floor(0.29 * 100), <= ceil(1.1 * 1e8);":                                  "x in 29..1.1e+08",
		"var x >= floor(3 - 1e-12), <= ceil(1e12 + 0.25);":                                 "x in 2..1.000000000001e+12",
		"var x >= 0.1 + 0.2, <= 0.3;":                                                      "x in 0.3..0.3",
		"var x >= 1/3, <= 1e8 + 1/3 - 1e8;":                                                "x in 0.3333333333333333..0.3333333333333333",
		"var x >= 0, <= 1e16 + 2 - 1e16;":                                                  "x in 0..2",
		money + "var x >= need - opening, <= max(0, abs(opening - need));":                 "x in 200.1..200.1",
		money + "var x; subject to r: opening + x >= need;":                                "r: 1 x in 200.1..+Inf",
		money + "var x; subject to r: need <= opening + x <= need + 0.01;":                 "r: 1 x in 200.1..200.11",
		money + "var x; let cash = opening + x; subject to r: 2 * cash = 2 * need;":        "r: 2 x in 400.2..400.2",
		money + "param gap = need - opening; var x; subject to r: gap * x <= gap;":         "r: 200.1 x in -Inf..200.1",
		money + "var x; subject to r: need * x - opening * x <= 1;":                        "r: 200.1 x in -Inf..1",
		money + "var x; subject to r: owa[worst](s in 1..1) (need + x - opening) <= 0;":    "[1] 1 x + 200.1)",
		"var x; subject to r: x >= 1.1 * 1.5e9;":                                           "r: 1 x in 1.65e+09..+Inf",
		"var x; var y; subject to r: 0.1*x + 0.2*x - 0.3*x + y <= 1;":                      "r: 1 y in",
		"var x; var y; subject to r: (0.1 + 0.2 - 0.3) * x + y <= 1;":                      "r: 1 y in",
		"var x; var y; subject to r: sum(i in 1..100) 0.01 * x - x + y <= 1;":              "r: 1 y in",
		"var x; var y; subject to r: 1e8*x + 0.1*x - 1e8*x - 0.1*x + y <= 1;":              "r: 1 y in",
		"var x; subject to r: 1e-30*x + 2e-30*x <= 1e-40;":                                 "e-30 x in -Inf..1e-40",
	} {
		if got := show(mustLoad(t, text+" minimize z: 0;", Options{})); !strings.Contains(got, want) {
			t.Errorf("%s\ngives:\n%swant: %s", text, got, want)
		}
	}
}

func TestOrdinaryRowsHaveNoRounding(t *testing.T) {
	m := mustLoad(t, `
		param a[i in 1..3] = 0.1 * i; var x;
		subject to plain: 0.3 * x <= 123456789012.34;
		subject to whole: 1e15 + x <= 1e15 + 7;
		subject to band: -0.1 <= x + 2 <= 1e12 + 0.5;
		subject to summed: x <= sum(i in 1..3) a[i] / 3;
		minimize z: x;`, Options{})
	for _, row := range m.Rows {
		if row.Rounding != 0 {
			t.Errorf("%s has a rounding of %g", row.Name, row.Rounding)
		}
	}
}

// The sums are done in whole cents beside the model, and so are exact.
func TestRoundingCoversWhatCancelled(t *testing.T) {
	forms := []string{
		"subject to r: a + x >= (b + c) / D;",
		"subject to r: a - b / D + x - c / D >= 0;",
		"subject to r: (b + c) / D <= x + a <= 1e13;",
		"let cash = x + a; let short = cash - b / D; subject to r: short >= c / D;",
		"param gap = (b + c) / D - a; subject to r: x >= gap;",
		"param gap[i in 1..2] = if i == 1 then b / D - a else c / D; subject to r: x >= sum(i in 1..2) gap[i];",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		divisor := 1 + 2*random.Int64N(2)
		a, c, gap := random.Int64N(int64(math.Pow10(4+random.IntN(10)))), random.Int64N(1e4), random.Int64N(1e4)
		b := a*divisor + gap - c
		text := fmt.Sprintf("param a = %de-2; param b = %de-2; param c = %de-2; param D = %d; var x; %s minimize z: x;", a, b, c, divisor, forms[random.IntN(len(forms))])
		row, want := mustLoad(t, text, Options{}).Rows[0], float64(gap)/float64(100*divisor)
		if miss := math.Abs(row.Lower - want); miss > row.Rounding+1e-15*want || divisor == 1 && miss > 0 || row.Rounding > 2e-15*float64(a+c+gap)/100 {
			t.Errorf("%s\ngives %v within %g, want %v", text, row.Lower, row.Rounding, want)
		}
	}
}

func TestRecurrenceKeepsItsDigits(t *testing.T) {
	m := mustLoad(t, `
		param wave[t in 1..500] = if t <= 2 then 0.3 * t else 1.9 * wave[t - 1] - wave[t - 2];
		var x; subject to r: wave[499] * x <= wave[500]; minimize z: x;`, Options{})
	before, last := 0.3, 0.6
	for range 498 {
		before, last = last, float64(1.9*last)-before
	}
	if row := m.Rows[0]; len(row.Coefs) != 1 || math.Abs(row.Coefs[0]-before)+math.Abs(row.Upper-last)+row.Rounding > 1e-11 {
		t.Errorf("got %+v, want %v x <= %v", row, before, last)
	}
}
