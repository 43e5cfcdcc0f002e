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
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// The files in the scratch folder.
const (
	modelFile    = "model.mps"
	solutionFile = "solution.txt"
)

// infinity is the size from which a number in a log stands for none.
const infinity = 1e30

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
	// start returns the text of the file that gives it a start.
	start func(exportedStart) []byte
	// progress is the pattern of a follower of its log.
	progress string
}

// A job is one run of a program.
type job struct {
	model   *model.Model
	start   []float64 // may be nil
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
		return driver{"cbc", "`sudo apt-get install coinor-cbc` or `brew install cbc`", "-quit", true, cbcArguments, cbcAnswer, cbcStart, cbcProgress}, nil
	case "highs":
		return driver{"highs", "`brew install highs`, or from https://highs.dev", "--version", false, highsArguments, highsAnswer, highsStart, highsProgress}, nil
	case "glpk":
		return driver{"glpsol", "`sudo apt-get install glpk-utils` or `brew install glpk`", "--version", false, glpkArguments, glpkAnswer, glpkStart, glpkProgress}, nil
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

// Find returns nil if the program of "cbc", "highs" or "glpk" is on PATH and
// recent enough, and else says how to install it.
func Find(name string) error {
	d, path, err := find(name)
	if err == nil && name == "highs" {
		if err = checkHiGHS(path); err != nil {
			err = fmt.Errorf("%w; install it with %s", err, d.install)
		}
	}
	return err
}

// ask runs a program for a moment, in a scratch folder that prepare may fill.
func ask(ctx context.Context, path string, arguments []string, prepare func(folder string) error) (string, error) {
	folder, err := os.MkdirTemp("", "owac-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	if prepare != nil {
		if err := prepare(folder); err != nil {
			return "", err
		}
	}
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	return run(ctx, command{path: path, arguments: arguments, folder: folder})
}

// Version asks the program for its version number.
func Version(ctx context.Context, name string) (string, error) {
	d, path, err := find(name)
	if err != nil {
		return "", err
	}
	log, err := ask(ctx, path, []string{d.versionArgument}, nil)
	if match := regexp.MustCompile(`(?i)(?:version:?|solver,?|highs|cbc) v?(\d+\.\d[\w.]*|trunk|devel)`).FindStringSubmatch(log); match != nil {
		return match[1], nil
	}
	return "", errors.New(d.program + " " + trouble(errors.New("gave no version number"), err, log))
}

// Solve runs the program on a model without OWA terms, in a scratch folder.
// The context's deadline is its time limit. When the context ends, the answer
// is Stopped, with the best solution that the program would part with. If the
// program breaks down it is Failed, again with any solution. Progress may be nil.
func Solve(ctx context.Context, name string, m *model.Model, r lp.Request, progress lp.Progress) (lp.Answer, error) {
	stopped := lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}
	d, path, err := find(name)
	if err != nil {
		return lp.Answer{}, err
	}
	// A little of the gap is left for the rounding of the point.
	j := &job{model: m, gap: 0.99 * r.Gap, threads: r.Threads}
	if m.Size().Integers > 0 { // an LP would need a basis
		j.start = r.Start
	}
	if j.folder, err = os.MkdirTemp("", "owac-"); err != nil {
		return lp.Answer{}, fmt.Errorf("cannot make a scratch folder for %s: %w", d.program, err)
	}
	defer os.RemoveAll(j.folder)
	if err = j.export(ctx); err == nil && j.start != nil {
		err = j.writeStart(ctx, d)
	}
	if ctx.Err() != nil {
		return stopped, nil
	} else if err != nil {
		return lp.Answer{}, err
	}
	c := command{path: path, folder: j.folder, interruptible: d.interruptible}
	if deadline, ok := ctx.Deadline(); ok {
		c.timed, c.spare = true, spareOf(time.Until(deadline))
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-c.spare))
		defer cancel()
		j.seconds = max(0.001, (time.Until(deadline) - c.spare).Seconds())
	}
	if c.arguments, err = d.arguments(j); err != nil {
		return lp.Answer{}, err
	}
	if progress != nil {
		c.watcher = newFollower(d.progress, progress)
	}
	var exit error
	j.log, exit = run(ctx, c)
	answer, err := d.answer(j)
	switch late := ctx.Err() != nil; {
	case late && (err != nil || answer.Status != lp.Optimal && answer.Status != lp.Stopped):
		answer = lp.Answer{Status: lp.Stopped, Point: answer.Point, Bound: stopped.Bound} // CBC, stopped while preprocessing, calls the model infeasible
	case late:
	case err != nil:
		answer.Status, answer.Trouble = lp.Failed, trouble(err, exit, j.log)
	case crashed(exit) || exit != nil && answer.Status == lp.Stopped || answer.Status == lp.Failed:
		answer.Status, answer.Trouble = lp.Failed, trouble(errUnfinished, exit, j.log)
	}
	return j.settle(answer), nil
}

// export writes the model. Naming a very large one cannot be interrupted, so once
// ctx ends that is left to run into the closed file.
func (j *job) export(ctx context.Context) error {
	file, err := os.Create(j.path(modelFile))
	if err != nil {
		return err
	}
	written := make(chan error, 1)
	go func() { written <- emit.Write(file, j.model, emit.MPS) }()
	select {
	case err = <-written:
	case <-ctx.Done():
		err = ctx.Err()
	}
	return errors.Join(err, file.Close())
}

// settle drops a point that is no solution, and fits the bound to the point.
func (j *job) settle(answer lp.Answer) lp.Answer {
	m := j.model
	if answer.Status == lp.Infeasible || answer.Status == lp.Unbounded ||
		answer.Status != lp.Optimal && answer.Point != nil && m.Check(m.Round(answer.Point), tol.Precision) != nil {
		answer.Point = nil
	}
	if answer.Status != lp.Optimal && answer.Status != lp.Stopped {
		answer.Bound = math.Inf(-1)
	}
	if answer.Point == nil {
		return answer
	}
	cost := m.Objective.Sign() * m.Objective.At(answer.Point)
	switch {
	case answer.Status != lp.Optimal:
	case math.IsInf(answer.Bound, -1):
		answer.Bound = cost
	default: // the log has too few digits to show that a small gap was reached
		answer.Bound = max(answer.Bound, cost-max(tol.AbsoluteGap, j.gap*math.Abs(cost)))
	}
	answer.Bound = min(answer.Bound, cost)
	return answer
}

// printed returns the text that the pattern's group last matched in the log.
func (j *job) printed(pattern string) string {
	matches := regexp.MustCompile(pattern).FindAllStringSubmatch(j.log, -1)
	if matches == nil {
		return ""
	}
	return matches[len(matches)-1][1]
}

// logged is printed for a number.
func (j *job) logged(pattern string) (float64, bool) {
	value, err := strconv.ParseFloat(j.printed(pattern), 64)
	return value, err == nil && math.Abs(value) < infinity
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
	errNoFile     = errors.New("wrote no solution file")
	errGarbled    = errors.New("wrote a solution file that cannot be read")
	errUnfinished = errors.New("did not finish")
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
