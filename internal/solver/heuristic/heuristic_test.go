package heuristic_test

import (
	"slices"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/transform"
)

// Its LP says little, so the search stays open and its solutions come from heuristics.
const teams = `
set A = 1..36;
set T = 1..6;
param skill[A, 1..3] = randint(1, 200);
var joins[A, T] binary;
subject to one[a in A]: sum(t in T) joins[a, t] = 1;
subject to size[t in T]: sum(a in A) joins[a, t] = 6;
maximize strength: owa[gini](t in T, k in 1..3) sum(a in A) skill[a, k] * joins[a, t];
`

func TestALongSearchImprovesTheSameWayOnAnyThreads(t *testing.T) {
	p, err := owac.LoadText(t.Context(), "teams.owa", []byte(teams), owac.Options{})
	if err != nil {
		t.Fatal(err)
	}
	linear, _, origin, err := linearize.WithOrigin(t.Context(), p.Model, transform.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var answers []search.Answer
	for _, threads := range []int{1, 3} {
		o := search.Options{WorkLimit: 70_000_000, Origin: origin, Ledger: &tree.Ledger{}}
		o.Threads = threads
		answer, err := search.Prepare(linear).Solve(t.Context(), o)
		if err != nil || answer.Point == nil || len(linear.Check(answer.Point, tol.Precision)) > 0 {
			t.Fatalf("got %+v, %v", answer, err)
		}
		accounts := map[string]tree.Account{}
		for _, account := range o.Ledger.Accounts() {
			accounts[account.Name] = account
		}
		if accounts["local search"].Paid == 0 || accounts["neighbourhoods of index sets"].Calls == 0 {
			t.Errorf("the accounts are %v", accounts)
		}
		answers = append(answers, answer)
	}
	if answers[0].Work != answers[1].Work || !slices.Equal(answers[0].Point, answers[1].Point) {
		t.Errorf("one thread gives %+v, and three %+v", answers[0], answers[1])
	}
}

func TestASolutionExtendsToTheLinearForm(t *testing.T) {
	checked := testmodel.AtLeast(t, 100)
	for seed := range testmodel.Seeds(200) {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: true, ManyTerms: seed%2 == 0, Probabilities: seed%3 == 0})
		want, point := testmodel.Enumerate(m)
		linear, _, origin, err := linearize.WithOrigin(t.Context(), m, transform.Options{}, nil)
		if point == nil || err != nil {
			continue
		}
		extended := origin.Extend(point)
		if len(linear.Check(extended, tol.Precision)) > 0 || !testmodel.Near(linear.Objective.At(extended), want) {
			t.Fatalf("seed %d: %v is no solution of the value %v", seed, extended, want)
		}
		checked()
	}
}
