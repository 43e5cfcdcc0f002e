package owac_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

// ownPlans are the ways to solve a model without any other solver.
var ownPlans = []solve.Options{
	{Solver: "builtin", Method: "cuts", Threads: 1},
	{Solver: "builtin", Method: "mip", Threads: 1},
}

func answer(result *solve.Result, err error) string {
	switch {
	case err != nil:
		return err.Error()
	case result.Objective == nil:
		return fmt.Sprint(result.Status, result.Notes)
	}
	return fmt.Sprint(result.Status, " ", *result.Objective, result.Notes)
}

func TestLargeAmounts(t *testing.T) {
	for name, want := range map[string]float64{
		"balanced-transport": 22365722186, "integer-bound": 10, "large-budget": -32514905, "large-lots": 1753086404,
		"large-recourse": 1047168458, "opening-balance": 200.1, "whole-row": 0, "zero-optimum": 0,
	} {
		t.Run(name, func(t *testing.T) {
			var o owac.Options
			if name == "large-budget" {
				o.Seed = new(int64(2))
			}
			problem, err := owac.Load(t.Context(), filepath.Join("testdata", "numbers", name+".owa"), o)
			if err != nil {
				t.Fatal(err)
			}
			for _, plan := range append([]solve.Options{{Threads: 1}}, ownPlans...) {
				result, err := problem.Solve(t.Context(), plan)
				if err != nil || result.Status != solve.Optimal || !testmodel.Near(*result.Objective, want) {
					t.Errorf("%s %s: got %s, want %v", plan.Solver, plan.Method, answer(result, err), want)
				}
			}
		})
	}
}

// ledger writes a model about money. Its seed settles the problem, and its other
// fields only how the amounts are written.
type ledger struct {
	*rand.Rand
	unit    *big.Rat
	opening *big.Rat // stands on both sides of some rows
	origin  *big.Rat // what the first variable is counted from
	product bool     // amounts are written as 7 * unit, and not worked out

	names  []string
	inside []int // a point that nearly every row admits, in units
	sums   int   // the first variables are sums of money, and the rest are counts
}

func decimal(r *big.Rat) string {
	digits, _ := r.FloatPrec()
	return r.FloatString(digits)
}

// amount writes base plus a number of units.
func (l *ledger) amount(base *big.Rat, units int) string {
	if l.product {
		return fmt.Sprintf("(%s + %d * unit)", decimal(base), units)
	}
	total := new(big.Rat).Mul(l.unit, big.NewRat(int64(units), 1))
	return "(" + decimal(total.Add(total, base)) + ")"
}

// sum writes a sparse sum of money, and gives its value at the inside point.
func (l *ledger) sum() (text string, value int) {
	text = "0"
	for j, name := range l.names {
		coef := l.IntN(9) - 4
		if coef == 0 || l.IntN(3) == 0 {
			continue
		}
		if value += coef * l.inside[j]; j < l.sums {
			text += fmt.Sprintf(" + %d * %s", coef, name)
		} else {
			text += fmt.Sprintf(" + %s * %s", l.amount(new(big.Rat), coef), name)
		}
	}
	return text, value
}

// owa writes a term whose outcomes each hold base, and gives the worst at the inside point.
func (l *ledger) owa(weights string, base *big.Rat) (text string, worst int) {
	worst = math.MinInt
	for s := range 3 {
		outcome, value := l.sum()
		constant := l.IntN(10)
		worst = max(worst, value+constant)
		text += fmt.Sprintf("if s == %d then (%s + %s) else ", s, outcome, l.amount(base, constant))
	}
	return fmt.Sprintf("owa[%s](s in 0..2) (%s0)", weights, text), worst
}

func (l *ledger) variables(out *strings.Builder) {
	zero, counts := new(big.Rat), l.IntN(2)*(1+l.IntN(3))
	l.sums = 1 + l.IntN(4)
	fmt.Fprintf(out, "var balance >= %s, <= %s;\nlet x0 = balance - %s;\n", l.amount(l.origin, 0), l.amount(l.origin, 9), decimal(l.origin))
	l.names, l.inside = []string{"x0"}, []int{l.IntN(10)}
	for j := 1; j < l.sums; j++ {
		l.names, l.inside = append(l.names, fmt.Sprint("x", j)), append(l.inside, l.IntN(2)*l.IntN(10))
		bounds := []string{"", ">= 0", ">= 0", ">= 0, <= " + l.amount(zero, l.inside[j]+l.IntN(3))}
		fmt.Fprintf(out, "var x%d %s;\n", j, bounds[l.IntN(len(bounds))])
	}
	for k := range counts {
		name, linked := fmt.Sprint("n", k), l.IntN(l.sums)
		l.names, l.inside = append(l.names, name), append(l.inside, min(1, l.inside[linked]))
		fmt.Fprintf(out, "var %s %s;\n", name, []string{"binary", "binary", "integer, >= 0, <= 3"}[l.IntN(3)])
		if limit := []int{0, 9, 20, 10000}[l.IntN(4)]; limit > 0 {
			fmt.Fprintf(out, "subject to link%d: x%d <= %s * %s;\n", k, linked, l.amount(zero, limit), name)
		}
	}
}

func (l *ledger) text() string {
	var out strings.Builder
	fmt.Fprintf(&out, "param unit = %s;\n", decimal(l.unit))
	l.variables(&out)
	for i := range 1 + l.IntN(4) {
		base := []*big.Rat{new(big.Rat), l.opening}[l.IntN(2)]
		room := []int{0, 0, 0, 0, 1, 3, 8, -1}[l.IntN(8)]
		sum, value := l.sum()
		sum = decimal(base) + " + " + sum
		fmt.Fprintf(&out, "subject to r%d: ", i)
		switch l.IntN(7) {
		case 0, 1:
			fmt.Fprintf(&out, "%s <= %s;\n", sum, l.amount(base, value+room))
		case 2, 3:
			fmt.Fprintf(&out, "%s >= %s;\n", sum, l.amount(base, value-room))
		case 4:
			fmt.Fprintf(&out, "%s = %s;\n", sum, l.amount(base, value))
		case 5:
			fmt.Fprintf(&out, "%s <= %s <= %s;\n", l.amount(base, value), sum, l.amount(base, value+max(0, room)))
		default:
			term, worst := l.owa("worst", base)
			fmt.Fprintf(&out, "%s <= %s;\n", term, l.amount(base, worst+room))
		}
	}
	objective, _ := l.sum()
	if l.IntN(2) == 0 {
		term, _ := l.owa([]string{"worst", "gini", "cvar(0.5)"}[l.IntN(3)], new(big.Rat))
		objective += " + " + term
	}
	fmt.Fprintf(&out, "%s total: %s;\n", []string{"minimize", "maximize"}[l.IntN(2)], objective)
	return out.String()
}

func newLedger(seed uint64, unit, opening, origin float64, product bool) *ledger {
	exact := func(v float64) *big.Rat {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'f', -1, 64))
		return r
	}
	return &ledger{Rand: rand.New(rand.NewPCG(seed, 1)), unit: exact(unit), opening: exact(opening), origin: exact(origin), product: product}
}

func TestUnitsAndLargeConstantsChangeNoAnswer(t *testing.T) {
	run := func(text string, plan solve.Options) (*solve.Result, error) {
		problem, err := owac.LoadText(t.Context(), "ledger.owa", []byte(text), owac.Options{})
		if err != nil {
			t.Fatalf("%v\nin:\n%s", err, text)
		}
		return problem.Solve(t.Context(), plan)
	}
	seen := map[solve.Status]int{}
	for seed := range testmodel.Seeds(400) {
		plan, plain := ownPlans[seed%2], newLedger(seed, 1, 0, 0, false).text()
		want, err := run(plain, plan)
		if err != nil {
			t.Fatalf("seed %d: %v\nin:\n%s", seed, err, plain)
		}
		seen[want.Status]++
		random := rand.New(rand.NewPCG(seed, 2))
		for range 3 {
			// The constants are as large as leaves the unit's last digit to the floats.
			unit, opening, origin := testmodel.Money(random), testmodel.Money(random), testmodel.Money(random)
			if opening > 1e11*unit {
				opening = 0
			}
			if origin > 1e7*unit || random.IntN(2) == 0 {
				origin = 0
			}
			text := newLedger(seed, unit, opening, origin, random.IntN(2) == 0).text()
			got, err := run(text, plan)
			agrees := err == nil && got.Status == want.Status
			if agrees && got.Status == solve.Optimal {
				// An outcome that holds the opening amount has only its last digits for the rest.
				agrees = testmodel.Near(*got.Objective/unit, *want.Objective) || math.Abs(*got.Objective-*want.Objective*unit) <= 1e-14*opening
			}
			if !agrees {
				t.Errorf("seed %d, %s: got %s, want %s units\nin:\n%s", seed, plan.Method, answer(got, err), answer(want, nil), text)
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("the models should be optimal, infeasible and unbounded, but were %v", seen)
	}
}
