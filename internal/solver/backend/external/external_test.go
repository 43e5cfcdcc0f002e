package external

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/linearcases"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

var (
	record  = flag.Bool("record", false, "run highs to record its output anew")
	randoms = flag.Int("randoms", 25, "how many random models each program solves")
	solvers = []string{"cbc", "highs", "glpk"}
)

func eachRealSolver(t *testing.T, test func(t *testing.T, name string)) {
	for _, name := range solvers {
		t.Run(name, func(t *testing.T) {
			d, _ := driverOf(name)
			testmodel.Require(t, d.program)
			test(t, name)
		})
	}
}

func TestConformance(t *testing.T) {
	eachRealSolver(t, func(t *testing.T, name string) {
		if version, err := Version(t.Context(), name); err != nil || !strings.Contains(version, ".") {
			t.Errorf("the version is %q, %v", version, err)
		}
		for i, c := range linearcases.All(*randoms) {
			answer, err := Solve(t.Context(), name, c.Model, lp.Request{Gap: 1e-9, Threads: 1 + i%2}, nil)
			if err == nil {
				err = c.Check(answer)
			}
			if err != nil {
				t.Errorf("%s: %v", c.Name, err)
			}
		}
	})
}

// Each case is solved from its best and from its worst solution.
func TestStartsChangeNoAnswer(t *testing.T) {
	eachRealSolver(t, func(t *testing.T, name string) {
		for _, c := range linearcases.All(*randoms) {
			if c.Status != lp.Optimal || c.Model.Size().Integers == 0 {
				continue
			}
			opposite := *c.Model
			opposite.Objective.Maximize = !opposite.Objective.Maximize
			for _, m := range []*model.Model{c.Model, &opposite} {
				start, err := search.Prepare(m).Solve(t.Context(), search.Options{})
				if err != nil || start.Status != lp.Optimal {
					continue
				}
				answer, err := Solve(t.Context(), name, c.Model, lp.Request{Gap: 1e-9, Threads: 1, Start: start.Point}, nil)
				if err == nil {
					err = c.Check(answer)
				}
				if err != nil {
					t.Errorf("%s from %v: %v %s", c.Name, start.Point, err, answer.Trouble)
				}
			}
		}
	})
}

// No program finds the planted solution of these equations by itself.
func TestStartIsTaken(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	planted, columns := make([]float64, 61), make([]model.Column, 61)
	for j := range planted {
		planted[j], columns[j] = float64(random.IntN(2)), model.Column{Upper: 1, Integer: j > 0}
	}
	var rows []model.Row
	for range 7 {
		coefs := make([]float64, len(planted))
		for j := 1; j < len(coefs); j++ {
			coefs[j] = float64(random.IntN(100))
		}
		side := testmodel.Linear(coefs...).At(planted)
		rows = append(rows, linearcases.Row(side, side, coefs...))
	}
	planted[0] = 1
	m := testmodel.New(columns, rows, linearcases.Goal(true, 7, 3)) // the export adds both of its columns
	eachRealSolver(t, func(t *testing.T, name string) {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()
		answer, err := Solve(ctx, name, m, lp.Request{Gap: 1e-6, Threads: 1, Start: planted}, nil)
		if err != nil || answer.Status != lp.Optimal || !slices.Equal(m.Round(answer.Point), planted) {
			t.Errorf("got %+v, %v", answer, err)
		}
	})
}

// checkHard checks an answer to linearcases.Hard, whose relaxation costs -100.
func checkHard(t *testing.T, m *model.Model, answer lp.Answer, err error, status lp.Status, solved bool) {
	t.Helper()
	if err != nil || answer.Status != status || (answer.Point != nil) != solved || answer.Bound > -100+1e-9 || answer.Bound < -100.001 {
		t.Fatalf("got %+v, %v", answer, err)
	}
	if solved && m.Check(m.Round(answer.Point), 1e-9) != nil {
		t.Errorf("the point %v is not feasible", answer.Point)
	}
}

func TestGapEndsTheSearch(t *testing.T) {
	eachRealSolver(t, func(t *testing.T, name string) {
		m := linearcases.Hard(false)
		answer, err := Solve(t.Context(), name, m, lp.Request{Gap: 2}, nil)
		checkHard(t, m, answer, err, lp.Optimal, true)
		if value := m.Objective.At(answer.Point); 100-value > 2*math.Abs(value) {
			t.Errorf("%v is not within the gap of 100", value)
		}
	})
}

func TestTimeLimit(t *testing.T) {
	eachRealSolver(t, func(t *testing.T, name string) {
		t.Parallel()
		for _, exact := range []bool{false, true} {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			m := linearcases.Hard(exact)
			shown := math.Inf(-1)
			answer, err := Solve(ctx, name, m, lp.Request{Threads: 1}, func(_, bound float64, _ int64) { shown = bound })
			cancel()
			if math.Abs(shown+100) > 0.001 {
				t.Errorf("the bound %v was shown", shown)
			}
			checkHard(t, m, answer, err, lp.Stopped, !exact)
		}
	})
}

func TestInterrupt(t *testing.T) {
	eachRealSolver(t, func(t *testing.T, name string) {
		t.Parallel()
		ctx, cancel := context.WithCancel(t.Context())
		defer time.AfterFunc(time.Second, cancel).Stop()
		m := linearcases.Hard(false)
		answer, err := Solve(ctx, name, m, lp.Request{Threads: 1}, nil)
		if name != "glpk" {
			checkHard(t, m, answer, err, lp.Stopped, true)
		} else if err != nil || answer.Status != lp.Stopped || answer.Point != nil {
			t.Errorf("got %+v, %v", answer, err)
		}
	})
}

// recorded returns the answer in a folder of real output from HiGHS. It makes
// the folder first if the -record flag is set.
func recorded(t *testing.T, name string, j *job, limit time.Duration) (lp.Answer, error) {
	j.folder = filepath.Join("testdata", "highs", strings.ReplaceAll(name, " ", "-"))
	if *record {
		_, path, err := find("highs")
		if err != nil || os.RemoveAll(j.folder) != nil || os.MkdirAll(j.folder, 0o777) != nil || j.export(t.Context()) != nil {
			t.Fatal("cannot record", err)
		}
		arguments, _ := highsArguments(j)
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		defer cancel()
		log, exit := run(ctx, command{path: path, arguments: arguments, folder: j.folder})
		if err := os.WriteFile(j.path("log.txt"), []byte(log), 0o666); err != nil {
			t.Fatal(err)
		}
		for _, file := range []string{modelFile, highsOptionsFile, "Highs.log"} {
			os.Remove(j.path(file))
		}
		if exit == nil {
			os.Remove(j.path(highsImprovingFile))
		}
	}
	log, err := j.read("log.txt")
	if err != nil {
		t.Fatal(err)
	}
	j.log = string(log)
	answer, err := highsAnswer(j)
	return j.settle(answer), err
}

func TestRecordedHiGHSOutput(t *testing.T) {
	for _, c := range linearcases.Traps() {
		switch c.Name {
		case "constant", "two sides", "no whole solution", "unbounded", "unbounded integers":
			answer, err := recorded(t, c.Name, &job{model: c.Model}, time.Minute)
			if err == nil {
				err = c.Check(answer)
			}
			if err != nil {
				t.Errorf("%s: %v", c.Name, err)
			}
		}
	}
	m, exact := linearcases.Hard(false), linearcases.Hard(true)
	answer, err := recorded(t, "gap", &job{model: m, gap: 2}, time.Minute)
	checkHard(t, m, answer, err, lp.Optimal, true)
	answer, err = recorded(t, "time limit", &job{model: m, seconds: 0.5}, time.Minute)
	checkHard(t, m, answer, err, lp.Stopped, true)
	answer, err = recorded(t, "time limit without solution", &job{model: exact, seconds: 0.5}, time.Minute)
	checkHard(t, exact, answer, err, lp.Stopped, false)
	answer, err = recorded(t, "killed", &job{model: m}, 500*time.Millisecond)
	checkHard(t, m, answer, err, lp.Stopped, true)
}

// CBC may reach the gap in a restarted search, and then calls the whole search completed.
func TestBoundsHoldUnderAGap(t *testing.T) {
	eachRealSolver(t, func(t *testing.T, name string) {
		for seed := 12; seed < 12+*randoms/8; seed++ { // CBC 2.10.8 does so at 14
			random := rand.New(rand.NewPCG(uint64(seed), 2))
			columns, gains := make([]model.Column, 120), make([]float64, 120)
			weights := [2][]float64{make([]float64, 120), make([]float64, 120)}
			for j := range columns {
				columns[j], gains[j] = model.Column{Upper: 1, Integer: true}, float64(1+random.IntN(1000))
				weights[0][j], weights[1][j] = float64(1+random.IntN(1000)), float64(1+random.IntN(1000))
			}
			rows := []model.Row{linearcases.Row(math.Inf(-1), 15000, weights[0]...), linearcases.Row(math.Inf(-1), 15000, weights[1]...)}
			m := testmodel.New(columns, rows, linearcases.Goal(true, 0, gains...))
			best, err := search.Prepare(m).Solve(t.Context(), search.Options{})
			if err != nil {
				t.Fatal(err)
			}
			answer, err := Solve(t.Context(), name, m, lp.Request{Gap: []float64{0.001, 0.002, 0.005}[seed%3], Threads: 1}, nil)
			if optimum := m.Objective.Cost(best.Point); err != nil || answer.Status != lp.Optimal || answer.Bound > optimum+1e-6 {
				t.Errorf("seed %d: got the bound %v for the optimum %v: %v, %v", seed, answer.Bound, optimum, answer.Status, err)
			}
		}
	})
}

// At a tolerance of 1e-8, HiGHS 1.15.1 calls the first model infeasible and fails on the others.
func TestHiGHSOnLargeCoefficients(t *testing.T) {
	testmodel.Require(t, "highs")
	const unit = 98765432.1
	for _, seed := range []uint64{178, 181, 184, 196} {
		m := testmodel.Random(seed, testmodel.Shape{NonConvex: true, Probabilities: seed%2 == 0})
		for _, term := range m.Terms() {
			for i := range term.Outcomes {
				outcome := &term.Outcomes[i]
				outcome.Coefs, outcome.Constant = slices.Clone(outcome.Coefs), unit*outcome.Constant
				for k := range outcome.Coefs {
					outcome.Coefs[k] *= unit
				}
			}
		}
		want, _ := testmodel.Enumerate(m)
		linear, err := transform.Linearize(m, transform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		answer, err := Solve(t.Context(), "highs", linear, lp.Request{Gap: 1e-9, Threads: 1}, nil)
		if err != nil || answer.Status != lp.Optimal || math.Abs(linear.Objective.At(answer.Point)-want) > 1e-6*unit {
			t.Errorf("seed %d: got %+v, %v; the optimum is %v", seed, answer, err, want)
		}
	}
}
