package piecewise_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

const (
	declared = "var %s integer >= -2, <= 3;"
	implied  = "var %s integer; subject to in_%[1]s: -2 <= %[1]s <= 3;"
)

func load(t *testing.T, text string, show ...string) *owac.Problem {
	t.Helper()
	problem, err := owac.LoadText(t.Context(), "m.owa", []byte(text), owac.Options{Show: show})
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return problem
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

func pointOf(x []float64) (p point) {
	copy(p[:scenario], x)
	return p
}

// disagreement says how a result differs from enumeration, or is "".
func (g *instance) disagreement(result *solve.Result) string {
	want := g.optima()
	if want == nil && result.Status == solve.Infeasible {
		return ""
	} else if want == nil || result.Status != solve.Optimal {
		return fmt.Sprintf("the status is %s (%v), but the optima are %v", result.Status, result.Notes, want)
	}
	p := pointOf(result.Point)
	for n, o := range result.Objectives {
		if !near(*o.Value, want[n]) || !near(g.signs[n]*g.costs[n](p), want[n]) {
			return fmt.Sprintf("%s is %v at %v, want %v", o.Name, *o.Value, p, want[n])
		}
	}
	if shown := result.Shown["shared"][0].Value; g.broken(p) != nil || !near(shown, g.shared.at(p)) || len(result.Variables) != 6 {
		return fmt.Sprintf("%v breaks %v, shows %v and has the variables %v", p, g.broken(p), shown, result.Variables)
	}
	return ""
}

func TestSolvingAgreesWithEnumeration(t *testing.T) {
	for seed := range testmodel.Seeds(300) {
		g := newInstance(seed, []string{declared, implied}[seed%2])
		result, err := load(t, g.text, "shared", "c0").Solve(t.Context(), solve.Options{Threads: 1, Method: []string{"auto", "cuts", "mip"}[seed%3]})
		if err != nil {
			t.Fatalf("seed %d: %v in\n%s", seed, err, g.text)
		} else if fault := g.disagreement(result); fault != "" {
			t.Fatalf("seed %d: %s in\n%s", seed, fault, g.text)
		}
	}
}

func TestOtherSolversAgreeWithEnumeration(t *testing.T) {
	testmodel.Require(t, "cbc")
	testmodel.Require(t, "glpsol")
	for seed := range testmodel.Seeds(24) {
		g := newInstance(seed, declared)
		result, err := load(t, g.text, "shared").Solve(t.Context(), solve.Options{Threads: 1, Solver: []string{"cbc", "glpk"}[seed%2]})
		if err != nil {
			t.Fatalf("seed %d: %v in\n%s", seed, err, g.text)
		} else if fault := g.disagreement(result); fault != "" {
			t.Fatalf("seed %d: %s in\n%s", seed, fault, g.text)
		}
	}
}

func TestContinuousOptimaAreExactAndBeatAGrid(t *testing.T) {
	for seed := range testmodel.Seeds(100) {
		g := newInstance(seed, strings.Replace([]string{declared, implied}[seed%2], " integer", "", 1))
		if g.hasRegret {
			continue
		}
		best := math.Inf(1)
		for p := range points(2*least, 2*most) {
			if p[0], p[1], p[2] = p[0]/2, p[1]/2, p[2]/2; g.broken(p) == nil {
				best = min(best, g.costs[0](p))
			}
		}
		result, err := load(t, g.text, "c0").Solve(t.Context(), solve.Options{Threads: 1})
		if err == nil && result.Status == solve.Infeasible && math.IsInf(best, 1) {
			continue
		} else if err != nil || result.Status != solve.Optimal {
			t.Fatalf("seed %d: %+v, %v in\n%s", seed, result, err, g.text)
		}
		p := pointOf(result.Point)
		if cost := g.costs[0](p); g.broken(p) != nil || !near(g.signs[0]**result.Objective, cost) || cost > best && !near(cost, best) || result.Shown["c0"][0].Dual == nil {
			t.Fatalf("seed %d: %v costs %v and breaks %v; got %+v, and the grid has %v in\n%s", seed, p, cost, g.broken(p), result, best, g.text)
		}
	}
}

func TestExportReadByCBCAgreesWithEnumeration(t *testing.T) {
	testmodel.Require(t, "cbc")
	folder := t.TempDir()
	file, answer := filepath.Join(folder, "m.mps"), filepath.Join(folder, "m.sol")
	for seed := range testmodel.Seeds(80) {
		g := newInstance(seed, []string{declared, implied}[seed%2])
		want := g.optima()
		var mps bytes.Buffer
		if _, err := load(t, g.text).Compile(t.Context(), &mps, owac.CompileOptions{Objective: "z0"}); err != nil && want == nil && g.hasRegret {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v in\n%s", seed, err, g.text)
		}
		if err := os.WriteFile(file, mps.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
		// CBC's preprocessing cuts off the optimum of some of these models.
		if log, err := exec.Command("cbc", file, "preprocess", "off", "solve", "solu", answer).CombinedOutput(); err != nil {
			t.Fatalf("seed %d: %v: %s", seed, err, log)
		}
		said, _ := os.ReadFile(answer)
		var got float64
		_, err := fmt.Sscanf(string(said), "Optimal - objective value %g", &got)
		if want == nil && !bytes.Contains(said, []byte("nfeasible")) || want != nil && (err != nil || !near(g.signs[0]*got, want[0])) {
			t.Fatalf("seed %d: want %v from\n%s\nbut CBC says %s", seed, want, g.text, said)
		}
	}
}

func TestEvalJudgesTheModelAsWritten(t *testing.T) {
	for seed := range testmodel.Seeds(100) {
		g := newInstance(seed, declared)
		m, err := solve.SettleRegret(t.Context(), load(t, g.text).Model, solve.Options{Threads: 1})
		if err != nil && g.optima() == nil {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		for p := range points(least, most) {
			if g.random.IntN(20) > 0 {
				continue
			}
			x := make([]float64, len(m.Columns))
			copy(x, p[:scenario])
			result := solve.Evaluate(m, x, 0)
			var broken []string
			for _, v := range result.Violations {
				broken = append(broken, v.Name)
			}
			if !slices.Equal(broken, g.broken(p)) || !near(*result.Objectives[0].Value, g.signs[0]*g.costs[0](p)) {
				t.Fatalf("seed %d: %v breaks %v, not %v, with the value %v in\n%s", seed, p, g.broken(p), broken, *result.Objectives[0].Value, g.text)
			}
			// The linear form must admit exactly the completed points that the model does.
			if linear := m.Check(result.Point, 1e-9); (linear == nil) != (broken == nil) {
				t.Fatalf("seed %d: %v breaks %v, but in linear form %v, in\n%s", seed, p, broken, linear, g.text)
			}
		}
	}
}

// A conflict must stand without the bounds that it leaves out, which big Ms rest on.
func TestConflictsStandAlone(t *testing.T) {
	conflicts := 0
	for seed := range testmodel.Seeds(500) {
		g := newInstance(seed, declared)
		if g.hasRegret || g.optima() != nil {
			continue
		}
		result, err := load(t, g.text).Solve(t.Context(), solve.Options{Threads: 1})
		if err != nil || result.Status != solve.Infeasible {
			t.Fatalf("seed %d: %v, %v", seed, result, err)
		}
		conflicts++
		allowed := func(p point) bool {
			return !slices.ContainsFunc(result.Conflict.Members, func(member solve.Member) bool {
				j := slices.Index(names[:], member.Name)
				switch member.Kind {
				case "lower bound":
					return j >= 0 && p[j] < least
				case "upper bound":
					return j >= 0 && p[j] > most
				}
				return slices.Contains(g.broken(p), member.Name)
			})
		}
		if slices.ContainsFunc(slices.Collect(points(least-3, most+3)), allowed) || strings.Contains(fmt.Sprint(result.Conflict.Members), "shared.") {
			t.Fatalf("seed %d: %v is no conflict in\n%s", seed, result.Conflict.Members, g.text)
		}
	}
	if conflicts < 10 {
		t.Errorf("only %d models were infeasible", conflicts)
	}
}

// Rows with an owa give no bounds, so the loose declared ones make the big Ms.
func TestHugeBigMsGiveNoWrongAnswer(t *testing.T) {
	for _, bound := range []string{"1e6", "1e8"} {
		declaration := strings.ReplaceAll("var %s integer >= -M, <= M;\nsubject to hi_%[1]s: owa[worst](k in 1..2) k * %[1]s <= 6.5;"+
			"\nsubject to lo_%[1]s: owa[worst](k in 1..2) -k * %[1]s <= 4.5;", "M", bound)
		solved, seeds := uint64(0), testmodel.Seeds(45)
		for seed := range seeds {
			g := newInstance(seed, declaration)
			problem, err := owac.LoadText(t.Context(), "m.owa", []byte(g.text), owac.Options{Show: []string{"shared"}})
			if err != nil && strings.Contains(err.Error(), "needs a tighter bound") {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			result, err := problem.Solve(t.Context(), solve.Options{Threads: 1})
			if err != nil || result.Status == solve.Feasible && g.broken(pointOf(result.Point)) == nil {
				continue
			} else if fault := g.disagreement(result); fault != "" {
				t.Errorf("bound %s, seed %d: %s in\n%s", bound, seed, fault, g.text)
			}
			solved++
		}
		if t.Logf("%s: %d of %d solved", bound, solved, seeds); 2*solved < seeds {
			t.Errorf("too few were solved")
		}
	}
}
