package piecewise_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

// budgetModel returns a model whose every amount is a multiple of the parameter U.
func budgetModel(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	linear := func() string {
		return fmt.Sprintf("(%d * x[%s] + %d * x[3] + %d * U)", random.IntN(7)-3, pick("1", "2"), random.IntN(7)-3, random.IntN(19)-9)
	}
	piecewise := func() string {
		return pick(linear(), "abs"+linear(), pick("max(", "min(")+linear()+", "+linear()+")")
	}
	return fmt.Sprintf(`var x[1..3] >= 0, <= %s * U; var open[1..3] binary;
		subject to shut[i in 1..3]: open[i] = 0 ==> x[i] <= 0;
		subject to least[i in 1..3]: open[i] = 1 ==> x[i] >= i * U;
		subject to rule: open[1] = 1 ==> %s %s 2 * U;
		%s z: owa[%s](s in 1..3) (if s == 1 then %s else s * %s) + sum(i in 1..3) (2 * i - 5) * U * open[i];`,
		pick("9", "500"), piecewise(), pick("<=", ">=", "="), pick("minimize", "maximize"), pick("worst", "median"), piecewise(), piecewise())
}

func TestSumsOfMoneyGiveTheSameOptimum(t *testing.T) {
	for seed := range testmodel.Seeds(30) {
		text := budgetModel(seed)
		small := solved(t, load(t, "param U = 1;"+text), solve.Options{})
		large := solved(t, load(t, "param U = 1.37e9;"+text), solve.Options{})
		if small.Status != solve.Optimal || large.Status != solve.Optimal || !near(*large.Objective/1.37e9, *small.Objective) {
			t.Errorf("got %+v and %+v in\n%s", small, large, text)
		}
	}
}

func TestAHugeBigMBesideSmallAmountsIsOneEditFromTheAnswer(t *testing.T) {
	const rest = "var open binary; subject to c: open = 0 ==> spend <= 0; subject to d: spend >= 0.5; minimize z: spend + 3 * open;"
	const edit = "let spend = 1e6 * spend_big;"
	_, err := owac.LoadText(t.Context(), "m.owa", []byte("var spend >= 0, <= 5e9;"+rest), owac.Options{})
	if faults, _ := errors.AsType[dsl.Diagnostics](err); len(faults) != 1 || !strings.Contains(fmt.Sprint(faults[0].Notes), edit) {
		t.Fatalf("got %v", err)
	}
	if result := solved(t, load(t, "var spend_big >= 0, <= 5e3;"+edit+rest), solve.Options{}); result.Status != solve.Optimal || !near(*result.Objective, 3.5) {
		t.Errorf("got %+v", result)
	}
}
