package lpsolve

import (
	"context"
	"flag"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/linearcases"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

var (
	inf    = math.Inf(1)
	rounds = flag.Int("rounds", 500, "how many random models a test solves")
)

func requireLibrary(t testing.TB) {
	t.Helper()
	_, err := Version()
	testmodel.RequireFound(t, err)
}

func TestMissingLibraryIsExplained(t *testing.T) {
	requireLibrary(t)
	if version, _ := Version(); !strings.HasPrefix(version, "5.5.") {
		t.Errorf("the version is %q", version)
	}
	t.Setenv("OWAC_LPSOLVE", t.TempDir())
	if _, err := load(); err == nil || !strings.Contains(err.Error(), "OWAC_LPSOLVE") || !strings.Contains(err.Error(), "lpsolve55") {
		t.Errorf("got %v", err)
	}
}

func TestMIPAgreesWithEnumeration(t *testing.T) {
	requireLibrary(t)
	whole := model.Column{Upper: inf, Integer: true}
	large := testmodel.New([]model.Column{whole}, []model.Row{linearcases.Row(-inf, 123456789.5, 1)}, linearcases.Goal(true, 0, 1))
	// Branching creeps along this narrow strip, far beyond the default depth limit.
	deep := testmodel.New([]model.Column{whole, whole}, []model.Row{linearcases.Row(1, 1, 1000, -1001)}, linearcases.Goal(false, 0, 1, 1))
	// The least t >= |x - 2.5| + |y + 0.75| over free integers.
	free := model.Column{Lower: -inf, Upper: inf, Integer: true}
	nearest := testmodel.New([]model.Column{free, free, {Upper: inf}}, []model.Row{
		linearcases.Row(-1.75, inf, -1, -1, 1), linearcases.Row(-3.25, inf, -1, 1, 1),
		linearcases.Row(3.25, inf, 1, -1, 1), linearcases.Row(1.75, inf, 1, 1, 1),
	}, linearcases.Goal(false, 0, 0, 0, 1))
	cases := append(linearcases.All(*rounds),
		linearcases.Case{Name: "large and not whole", Model: large, Status: lp.Optimal, Optimum: 123456789},
		linearcases.Case{Name: "free integers", Model: nearest, Status: lp.Optimal, Optimum: 0.75},
		linearcases.Case{Name: "deep", Model: deep, Status: lp.Optimal, Optimum: 1999})
	for _, c := range cases {
		answer, err := SolveMIP(t.Context(), c.Model, lp.Request{Gap: 1e-9}, nil)
		if err == nil {
			err = c.Check(answer)
		}
		if err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}

func TestMIPKeepsItsGap(t *testing.T) {
	requireLibrary(t)
	const gap = 0.3
	early := 0
	for seed := range uint64(*rounds) {
		c := linearcases.Random(seed)
		if c.Status != lp.Optimal {
			continue
		}
		answer, err := SolveMIP(t.Context(), c.Model, lp.Request{Gap: gap}, nil)
		if err != nil || answer.Status != lp.Optimal {
			t.Fatalf("%s: %+v, %v", c.Name, answer, err)
		}
		sign := c.Model.Objective.Sign()
		cost, optimum := sign*c.Model.Objective.At(answer.Point), sign*c.Optimum
		if answer.Bound > optimum+1e-9 || cost-answer.Bound > gap*math.Abs(cost)+1e-9 {
			t.Errorf("%s: cost %v and bound %v around the optimum %v", c.Name, cost, answer.Bound, optimum)
		}
		if cost > optimum+1e-9 {
			early++
		}
	}
	if early == 0 {
		t.Error("the gap never ended a search early")
	}
}

func TestMIPStops(t *testing.T) {
	requireLibrary(t)
	for _, exact := range []bool{false, true} {
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		m := linearcases.Hard(exact)
		shown := inf
		answer, err := SolveMIP(ctx, m, lp.Request{}, func(_, bound float64, _ int64) { shown = bound })
		cancel()
		if shown != answer.Bound || err != nil || answer.Status != lp.Stopped || (answer.Point == nil) != exact || !testmodel.Near(answer.Bound, -100) {
			t.Errorf("got %+v, %v", answer, err)
		}
	}
}

func TestEndlessBranchingFails(t *testing.T) {
	requireLibrary(t)
	whole := model.Column{Upper: inf, Integer: true}
	m := testmodel.New([]model.Column{whole, whole}, []model.Row{linearcases.Row(1, 1, 2, -2)}, linearcases.Goal(false, 0, 1, 1))
	if answer, err := SolveMIP(t.Context(), m, lp.Request{}, nil); err != nil || answer.Status != lp.Failed {
		t.Errorf("got %+v, %v", answer, err)
	}
}
