package solve

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/goal"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// modelWriter writes a random model whose numbers are whole, and from 1 to 1e6.
type modelWriter struct {
	*rand.Rand
	text  strings.Builder
	point []int // a solution
}

// severalObjectives returns a model of two to five objectives, each of which leaves ties for the next.
func severalObjectives(seed uint64) string {
	w := &modelWriter{Rand: rand.New(rand.NewPCG(seed, 0))}
	for j := range 3 + w.IntN(3) {
		w.variable(j, j < int(seed%3))
	}
	for i := range w.IntN(3) {
		sum, value := w.sum()
		fmt.Fprintf(&w.text, "subject to c%d: %s <= %d;\n", i, sum, value+w.IntN(4))
	}
	orders := 1
	for i := range 2 + w.IntN(4) {
		objective, _ := w.sum()
		if orders <= 4 && w.IntN(2) == 0 {
			outcomes := 2 + w.IntN(4)/3
			objective = w.term(outcomes)
			orders *= outcomes * (outcomes - 1)
		}
		fmt.Fprintf(&w.text, "%s o%d: %s;\n", oneOf(w, "minimize", "maximize"), i, objective)
	}
	return w.text.String()
}

func oneOf[T any](w *modelWriter, choices ...T) T { return choices[w.IntN(len(choices))] }

func (w *modelWriter) variable(j int, integer bool) {
	lower, width, kind := oneOf(w, 0, 0, 0, 2, -3, 1000), oneOf(w, 2, 5, 100, 1000), ""
	if integer {
		width, kind = 1+w.IntN(2), " integer"
	}
	w.point = append(w.point, lower+w.IntN(width+1))
	fmt.Fprintf(&w.text, "var x%d%s >= %d <= %d;\n", j, kind, lower, lower+width)
}

func (w *modelWriter) size() int {
	return oneOf(w, 1, 1, 1+w.IntN(12), 1+w.IntN(12), 1000, 1+w.IntN(1e6), 1e6)
}

// sum returns a short linear expression, and its value at the solution.
func (w *modelWriter) sum() (text string, value int) {
	var products []string
	for _, j := range w.Perm(len(w.point))[:1+w.IntN(2)] {
		coef := oneOf(w, -1, 1) * w.size()
		products = append(products, fmt.Sprintf("%d*x%d", coef, j))
		value += coef * w.point[j]
	}
	return strings.Join(products, " + "), value
}

// term returns an owa whose weights a float holds exactly.
func (w *modelWriter) term(outcomes int) string {
	weights := oneOf(w, "worst", "leximin", "leximin", "hurwicz(0.25)", "mean", "[0.75, 0.25]")
	if outcomes == 3 {
		weights = oneOf(w, "worst", "leximin", "median", "[0.5, 0.25, 0.25]", "[0.25, 0, 0.75]")
	}
	var cases strings.Builder
	for s := 1; s <= outcomes; s++ {
		if s < outcomes {
			fmt.Fprintf(&cases, "if s == %d then ", s)
		}
		sum, _ := w.sum()
		fmt.Fprintf(&cases, "%s + %d", sum, oneOf(w, 0, 0, 1, 2, 500))
		if s < outcomes {
			cases.WriteString(" else ")
		}
	}
	return fmt.Sprintf("%d * owa[%s](s in 1..%d) (%s)", w.size(), weights, outcomes, &cases)
}

// compareWithExact goes through the objectives in order of priority. It returns the
// sign of the first difference in cost between x and the exact optimum, and says where that is.
// X counts as better if it gained at all before that, however little.
func compareWithExact(m *model.Model, x, exact []float64) (sign int, where string) {
	sign = 1
	for _, o := range m.Objectives() {
		want, rounding := goal.Ranking(o, exact), 1e-12*magnitude.At(o.Expression, exact)
		for place, got := range goal.Ranking(o, x) {
			if got < want[place]-rounding {
				sign = -1
			}
			if math.Abs(got-want[place]) > 2*DefaultGap*math.Abs(want[place])+rounding+1e-8 {
				return sign, fmt.Sprintf("%s costs %v, want %v", o.Name, got, want[place])
			}
		}
	}
	return 0, ""
}

// agreeWithExact solves the second model of each seed, and the first, which is the
// same in plainer words, in exact arithmetic. No optimum may be worse than the exact one.
// A rare one is unproved, or is better as it has used the last digits of an earlier objective.
func agreeWithExact(t *testing.T, seeds uint64, models func(seed uint64) (plain, text string)) {
	var inexact []string
	for seed := range seeds {
		plain, text := models(seed)
		twin := load(t, plain, expand.Options{})
		result := mustSolve(t, load(t, text, expand.Options{}), Options{Threads: 1, Gap: new(DefaultGap)})
		sign, where := compareWithExact(twin, result.Point, testmodel.ExactPriorities(twin))
		report := fmt.Sprintf("seed %d: %s at %v: %s %v\n%s", seed, result.Status, result.Point, where, result.Notes, text)
		if result.Status == Optimal && sign > 0 {
			t.Error(report)
		} else if result.Status != Optimal || sign < 0 {
			inexact = append(inexact, report)
		}
	}
	t.Logf("%d of %d are inexact", len(inexact), seeds)
	if uint64(len(inexact)) > seeds/250 {
		t.Error(strings.Join(inexact, ""))
	}
}

func TestSeveralObjectivesAgreeWithExactArithmetic(t *testing.T) {
	agreeWithExact(t, testmodel.Seeds(200), func(seed uint64) (plain, text string) {
		text = severalObjectives(seed)
		return text, text
	})
}

// The value of x is tiny beside y, and only the second worst outcome needs it.
func TestLeximinKeepsATinyValueThatALaterPlaceNeeds(t *testing.T) {
	const text = `var n integer >= 0 <= 2; var x >= 0 <= 5; var y >= 1000 <= 2000;
		subject to c: 11*y >= 16597;
		maximize z: owa[leximin](s in 1..3) (if s == 1 then 2 - 1e6*x else if s == 2 then -1e6*y - 1000*n else 1e6*x);`
	result := mustSolve(t, load(t, text, expand.Options{}), Options{Threads: 1})
	if x := result.Point[1]; result.Status != Optimal || math.Abs(1e6*x-1) > 1e-3 {
		t.Errorf("%s with x = %v, want optimal with 1e-6", result.Status, x)
	}
}
