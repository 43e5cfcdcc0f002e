// Package external solves a model with the cbc, highs or glpsol program.
package external

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"time"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/model"
)

// The files in the scratch folder.
const (
	modelFile    = "model.mps"
	solutionFile = "solution.txt"
)

// absoluteGap is the gap within which a search always ends.
const absoluteGap = 1e-9

// A driver knows one program.
type driver struct {
	program, install string
	versionArgument  string
	// interruptible says that the program writes its best solution when interrupted.
	interruptible bool
	arguments     func(*job) ([]string, error)
	// answer reads what the program left. Where it knows of no bound, and the
	// status is Optimal, the search was completed.
	answer func(*job) (lp.Answer, error)
}

// A job is one run of a program.
type job struct {
	model   *model.Model
	folder  string
	gap     float64
	threads int
	seconds float64 // 0 for no limit
	log     string  // the end of what the program printed
}

func (j *job) path(file string) string { return filepath.Join(j.folder, file) }

func driverOf(name string) (driver, error) {
	switch name {
	case "cbc":
		return driver{"cbc", "`sudo apt-get install coinor-cbc` or `brew install cbc`", "-quit", true, cbcArguments, cbcAnswer}, nil
	case "highs":
		return driver{"highs", "`brew install highs`, or from https://highs.dev", "--version", false, highsArguments, highsAnswer}, nil
	case "glpk":
		return driver{"glpsol", "`sudo apt-get install glpk-utils` or `brew install glpk`", "--version", false, glpkArguments, glpkAnswer}, nil
	}
	return driver{}, fmt.Errorf("unknown solver program %q", name)
}

func find(name string) (d driver, path string, err error) {
	if d, err = driverOf(name); err != nil {
		return d, "", err
	}
	if path, err = exec.LookPath(d.program); err != nil {
		return d, "", fmt.Errorf("the program %s was not found on PATH; install it with %s", d.program, d.install)
	}
	return d, path, nil
}

// Installed reports whether the program of "cbc", "highs" or "glpk" is on PATH.
func Installed(name string) bool {
	_, _, err := find(name)
	return err == nil
}

// Version asks the program for its version number.
func Version(ctx context.Context, name string) (string, error) {
	d, path, err := find(name)
	if err != nil {
		return "", err
	}
	folder, err := os.MkdirTemp("", "owac-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	log, err := run(ctx, command{path: path, arguments: []string{d.versionArgument}, folder: folder})
	if match := regexp.MustCompile(`(?i)(?:version:?|solver,?|highs) v?(\d+\.\d[\w.]*|trunk|devel)`).FindStringSubmatch(log); match != nil {
		return match[1], nil
	}
	return "", failure(d, errors.New("it gave no version number"), err, log)
}

// Solve runs the program on a model without OWA terms, in a scratch folder.
// The context's deadline is its time limit. When the context ends, the answer
// is Stopped, with the best solution that the program would part with.
func Solve(ctx context.Context, name string, m *model.Model, r lp.Request) (lp.Answer, error) {
	stopped := lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}
	d, path, err := find(name)
	if err != nil {
		return lp.Answer{}, err
	}
	// A little of the gap is left for the rounding of the point.
	j := &job{model: m, gap: 0.99 * r.Gap, threads: r.Threads}
	if j.folder, err = os.MkdirTemp("", "owac-"); err != nil {
		return lp.Answer{}, fmt.Errorf("cannot make a scratch folder for %s: %w", d.program, err)
	}
	defer os.RemoveAll(j.folder)
	if err := j.export(ctx); ctx.Err() != nil {
		return stopped, nil
	} else if err != nil {
		return lp.Answer{}, err
	}
	if deadline, ok := ctx.Deadline(); ok {
		j.seconds = max(0.001, time.Until(deadline).Seconds())
	}
	arguments, err := d.arguments(j)
	if err != nil {
		return lp.Answer{}, err
	}
	var exit error
	j.log, exit = run(ctx, command{path, arguments, j.folder, j.seconds > 0, d.interruptible})
	answer, err := d.answer(j)
	switch late := ctx.Err() != nil; {
	case late && (err != nil || answer.Status != lp.Optimal && answer.Status != lp.Stopped):
		return stopped, nil // CBC, stopped while preprocessing, calls the model infeasible
	case err != nil:
		return lp.Answer{}, failure(d, err, exit, j.log)
	case !late && (crashed(exit) || exit != nil && answer.Status == lp.Stopped):
		return lp.Answer{}, failure(d, errors.New("it did not finish"), exit, j.log)
	}
	return j.settle(answer), nil
}

func (j *job) export(ctx context.Context) error {
	file, err := os.Create(j.path(modelFile))
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { file.Close() })() // which ends a long export
	return errors.Join(emit.Write(file, j.model, emit.MPS), file.Close())
}

// settle drops a point that is no solution, and fits the bound to the point.
func (j *job) settle(answer lp.Answer) lp.Answer {
	m := j.model
	if answer.Status == lp.Stopped && answer.Point != nil && m.Check(m.Round(answer.Point), 1e-9) != nil {
		answer.Point = nil
	}
	if answer.Status != lp.Optimal && answer.Status != lp.Stopped {
		answer.Point, answer.Bound = nil, math.Inf(-1)
	}
	if answer.Point == nil {
		return answer
	}
	cost := m.Objective.Sign() * m.Objective.At(answer.Point)
	switch {
	case answer.Status == lp.Stopped:
	case math.IsInf(answer.Bound, -1):
		answer.Bound = cost
	default: // the log has too few digits to show that a small gap was reached
		answer.Bound = max(answer.Bound, cost-max(absoluteGap, j.gap*math.Abs(cost)))
	}
	answer.Bound = min(answer.Bound, cost)
	return answer
}

// logged returns the number that the pattern's group last matched in the log.
func (j *job) logged(pattern string) (float64, bool) {
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(j.log, -1)
	if matches == nil {
		return 0, false
	}
	value, err := strconv.ParseFloat(matches[len(matches)-1][1], 64)
	return value, err == nil && math.Abs(value) < 1e30
}

// loggedBound returns a bound from the log, lowered by what its printing may have added.
func (j *job) loggedBound(pattern string, relative, absolute float64) float64 {
	value, ok := j.logged(pattern)
	if !ok {
		return math.Inf(-1)
	}
	return value - relative*math.Abs(value) - absolute
}

func (j *job) loggedNodes(pattern string) int64 {
	nodes, _ := j.logged(pattern)
	return int64(nodes)
}

// read returns one of the program's files.
func (j *job) read(file string) ([]byte, error) {
	data, err := os.ReadFile(j.path(file))
	if errors.Is(err, os.ErrNotExist) {
		err = errNoFile
	}
	return data, err
}

var (
	errNoFile  = errors.New("it wrote no solution file")
	errGarbled = errors.New("its solution file cannot be read")
)

// point cuts off the columns that the export added.
func (j *job) point(values []float64) ([]float64, error) {
	n := len(j.model.Columns)
	if len(values) < n {
		return nil, errGarbled
	}
	for _, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, errGarbled
		}
	}
	return append([]float64{}, values[:n]...), nil
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
