package external

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

const (
	highsOptionsFile = "options.txt"
	// highsImprovingFile gets each better solution, as HiGHS writes nothing when interrupted.
	highsImprovingFile  = "improving.txt"
	highsSavesImproving = "mip_improving_solution_save"
)

func highsArguments(j *job) ([]string, error) {
	options := []string{
		"mip_rel_gap = " + decimal(j.gap),
		"mip_abs_gap = " + decimal(tol.AbsoluteGap),
		"mip_feasibility_tolerance = " + decimal(highsFeasibility(j.model)),
		"small_matrix_value = 1e-12",
		highsSavesImproving + " = true",
		"mip_improving_solution_file = " + highsImprovingFile,
	}
	if j.seconds > 0 {
		options = append(options, "time_limit = "+decimal(j.seconds))
	}
	if j.threads > 0 {
		options = append(options, fmt.Sprint("threads = ", j.threads))
	}
	if j.threads > 1 && j.model.Size().Integers > 0 {
		options = append(options, "parallel = on") // without it, the tree is searched on one thread
	}
	arguments := []string{"--options_file", highsOptionsFile, "--solution_file", solutionFile}
	if j.start != nil { // the file of options can name it only from 1.11 on
		arguments = append(arguments, "--read_solution_file", startFile)
	}
	err := os.WriteFile(j.path(highsOptionsFile), []byte(strings.Join(options, "\n")+"\n"), 0o600)
	return append(arguments, modelFile), err
}

// highsFeasibility returns the tightest tolerance that rounding lets the rows keep.
func highsFeasibility(m *model.Model) float64 {
	largest := 0.0
	for i := range m.Rows {
		for _, coef := range m.Rows[i].Coefs {
			largest = max(largest, math.Abs(coef))
		}
	}
	return min(tol.HiGHSLoosest, max(tol.HiGHSTightest, tol.HiGHSRounding*largest))
}

func highsAnswer(j *job) (lp.Answer, error) {
	answer, err := highsVerdict(j)
	if err != nil || answer.Status == lp.Failed {
		left, _ := highsIncumbent(j) // there may be none
		answer.Point = left.Point
	}
	return answer, err
}

func highsVerdict(j *job) (lp.Answer, error) {
	answer := lp.Answer{Bound: j.loggedBound(`(?m)^ +Dual bound +(\S+)`, 1e-11, 0), Nodes: j.loggedNodes(`(?m)^ +Nodes +(\d+)`)}
	data, err := j.read(solutionFile)
	if errors.Is(err, errNoFile) || err == nil && len(data) == 0 {
		return highsIncumbent(j)
	} else if err != nil {
		return answer, err
	}
	lines := strings.SplitN(strings.ReplaceAll(string(data), "\r", ""), "\n", 6)
	if len(lines) < 6 || lines[0] != "Model status" {
		return answer, errGarbled
	}
	switch lines[1] {
	case "Optimal":
		answer.Status = lp.Optimal
		if j.model.Size().Integers > 0 { // it says so at the gap too, so no bound in the log is no proof
			answer.Bound = max(-math.MaxFloat64, answer.Bound)
		}
	case "Time limit reached", "Interrupted by user":
		answer.Status = lp.Stopped
	case "Infeasible":
		answer.Status = lp.Infeasible
	case "Unbounded", "Primal infeasible or unbounded":
		answer.Status = lp.Unbounded
	}
	if answer.Status == lp.Optimal || answer.Status == lp.Stopped && lines[4] == "Feasible" {
		point, err := solution.Read(solutionFile, data, j.model, limits.Set{})
		if err != nil {
			return answer, errGarbled
		}
		answer.Point = point.Values
	}
	return answer, nil
}

// highsIncumbent recovers what it can from a run that was ended from outside.
func highsIncumbent(j *job) (lp.Answer, error) {
	answer := lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}
	data, _ := j.read(highsImprovingFile)
	point, err := solution.Read(highsImprovingFile, data, j.model, limits.Set{})
	if err != nil {
		return answer, errNoFile
	}
	// In a line of progress, the bound follows the share of the tree that is done.
	// It has at least six digits.
	answer.Point, answer.Bound = point.Values, j.loggedBound(`(?m)^.{20,45} \d+\.\d\d% +(\S+) `, 5e-6, 0)
	return answer, nil
}
