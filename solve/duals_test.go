package solve

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// showingRows returns m with all its rows shown under the name "rows".
func showingRows(m *model.Model) *model.Model {
	shown := model.Shown{Family: testmodel.Family("rows", len(m.Rows))}
	for i, row := range m.Rows {
		shown.Members, shown.Rows = append(shown.Members, row.Expression), append(shown.Rows, model.ShownRow{Row: i, Shift: 1})
	}
	showing := *m
	showing.Shown = []model.Shown{shown}
	return &showing
}

func dualsOf(t *testing.T, result *Result) (duals []float64) {
	t.Helper()
	for _, row := range result.Shown["rows"] {
		if row.Dual == nil {
			t.Fatalf("no duals in %s", summary(result))
		}
		duals = append(duals, *row.Dual)
	}
	return duals
}

// partlyContinuous returns a random model in which all or most columns are continuous.
func partlyContinuous(seed uint64) *model.Model {
	m := testmodel.Random(seed, shapeOf(seed))
	for j := range m.Columns {
		m.Columns[j].Integer = seed%4 == 0 && j%3 == 0
	}
	return m
}

// The optimum has a rate for each way in which a side can move. A dual is that
// rate where the two agree, and otherwise lies between them.
func TestDualsAgreeWithMovingTheSides(t *testing.T) {
	const step = 1e-4
	exact, priced := Options{Threads: 1, Gap: new(0.0)}, 0
	for seed := range testmodel.Seeds(400) {
		m := partlyContinuous(seed)
		if seed%3 == 1 {
			m = testmodel.Awkward(seed, 6, int(seed%2))
		}
		result := mustSolve(t, showingRows(m), exact)
		if result.Status != Optimal {
			continue
		}
		held := holding(m, result.Point, 0, func(j int) bool { return m.Columns[j].Integer })
		for i, dual := range dualsOf(t, result) {
			var rates [2]float64 // of the cost, downwards and upwards
			for way, move := range [2]float64{-step, step} {
				moved := *held
				moved.Rows = slices.Clone(m.Rows)
				moved.Rows[i].Lower, moved.Rows[i].Upper = m.Rows[i].Lower+move, m.Rows[i].Upper+move
				rates[way] = math.Inf(1) * move
				if other := mustSolve(t, &moved, exact); other.Objective != nil {
					rates[way] = m.Objective.Sign() * (*other.Objective - *result.Objective) / move
				}
			}
			// Weights that rise may do better in another order, but only at a kink.
			if rate := m.Objective.Sign() * dual; (rate < rates[0]-1e-3 || rate > rates[1]+1e-3) && (inspect.AllConvex(m) || math.Abs(rates[0]-rates[1]) < 1e-3) {
				t.Errorf("seed %d, row %d: the dual %v is not between the cost's rates %v", seed, i, dual, rates)
			}
			if dual != 0 {
				priced++
			}
		}
	}
	if priced < 100 {
		t.Errorf("only %d rows had a price", priced)
	}
}

// packing returns a seeded LP with one dual solution.
func packing(seed uint64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 1))
	draw := func(sign float64) model.Linear {
		coefs := make([]float64, 8)
		for j := range coefs {
			coefs[j] = sign * (1 + 9*random.Float64())
		}
		return testmodel.Linear(coefs...)
	}
	rows := make([]model.Row, 6)
	for i := range rows {
		if rows[i].Linear, rows[i].Lower, rows[i].Upper = draw(1), math.Inf(-1), 20+10*random.Float64(); i%2 == 0 {
			rows[i].Linear, rows[i].Lower, rows[i].Upper = draw(-1), -rows[i].Upper, math.Inf(1)
		}
	}
	objective := model.Objective{Maximize: seed%2 == 0}
	objective.Linear = draw(-objective.Sign())
	return testmodel.New(slices.Repeat([]model.Column{{Upper: 2}}, 8), rows, objective)
}

func TestDualsAgreeWithGLPK(t *testing.T) {
	require(t, "glpk")
	dir := t.TempDir()
	for seed := range testmodel.Seeds(20) {
		m := packing(seed)
		var text strings.Builder
		if err := emit.Write(&text, m, emit.LP); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, "m.lp"), []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.Command("glpsol", "--lp", filepath.Join(dir, "m.lp"), "-w", filepath.Join(dir, "m.sol")).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
		written, _ := os.ReadFile(filepath.Join(dir, "m.sol"))
		var want []float64
		for line := range strings.Lines(string(written)) {
			if fields := strings.Fields(line); fields[0] == "i" {
				dual, _ := strconv.ParseFloat(fields[4], 64)
				want = append(want, dual)
			}
		}
		if got := dualsOf(t, mustSolve(t, showingRows(m), Options{})); !slices.EqualFunc(got, want, testmodel.Near) {
			t.Errorf("seed %d: the duals are %v, but glpsol has %v", seed, got, want)
		}
	}
}

func TestDualsFollowTheUnits(t *testing.T) {
	for seed := range testmodel.Seeds(100) {
		m := packing(seed)
		converted, units := testmodel.InOtherUnits(m, seed)
		want := dualsOf(t, mustSolve(t, showingRows(m), Options{}))
		for i, dual := range dualsOf(t, mustSolve(t, showingRows(converted), Options{})) {
			rowUnit := converted.Rows[i].Coefs[0] * units.Column[0] / m.Rows[i].Coefs[0]
			if got := dual * rowUnit / units.Objective; math.Abs(got-want[i]) > 1e-5 {
				t.Errorf("seed %d, row %d: the dual comes to %v, not %v", seed, i, got, want[i])
			}
		}
	}
}

func TestDualsComeWithEverySolver(t *testing.T) {
	m := showingRows(packing(1))
	want := dualsOf(t, mustSolve(t, m, Options{}))
	eachPlan(t, func(t *testing.T, o Options) {
		if got := dualsOf(t, mustSolve(t, m, o)); !slices.EqualFunc(got, want, testmodel.Near) {
			t.Errorf("the duals are %v, not %v", got, want)
		}
	})
}
