package external

import (
	"math"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/solver/lp"
)

func glpkArguments(j *job) ([]string, error) {
	// GLPK's presolvers drop small sides, and hide why there is no solution.
	arguments := []string{"--freemps", modelFile, "--nopresol", "--nointopt", "--mipgap", decimal(j.gap), "--write", solutionFile}
	if j.seconds > 0 {
		const longest = math.MaxInt32 / 1000 // it counts milliseconds in an int
		// It takes whole seconds, and must have time to write its solution within the grace.
		arguments = append(arguments, "--tmlim", strconv.Itoa(int(min(longest, max(1, j.seconds+grace.Seconds()/2)))))
	}
	if j.start != nil {
		arguments = append(arguments, "--use", startFile)
	}
	return arguments, nil
}

func glpkAnswer(j *job) (lp.Answer, error) {
	answer := lp.Answer{Bound: math.Inf(-1), Nodes: j.loggedNodes(`(?m)^\+.*; (\d+)\)`)}
	text, err := j.read(solutionFile)
	if err != nil {
		return answer, err
	}
	verdict, values, err := parseGLPK(string(text))
	if err != nil {
		return answer, err
	}
	said := func(words string) bool { return strings.Contains(j.log, words) }
	bound := j.loggedBound(`(?m)^\+.* >= +(\S+) `, 5e-10, 0)
	switch {
	case verdict == "o" || verdict == "ff":
		answer.Status = lp.Optimal
	case verdict == "f" && said("MIP GAP TOLERANCE REACHED"):
		answer.Status, answer.Bound = lp.Optimal, max(-math.MaxFloat64, bound)
	case said("TIME LIMIT EXCEEDED"):
		answer.Status, answer.Bound = lp.Stopped, bound
	case verdict[0] == 'n' || said("HAS NO PRIMAL FEASIBLE") || said("HAS NO FEASIBLE"):
		answer.Status = lp.Infeasible
	case verdict == "fn" || said("HAS UNBOUNDED") || said("HAS NO DUAL FEASIBLE"):
		answer.Status = lp.Unbounded
	}
	if verdict[0] == 'o' || verdict[0] == 'f' {
		answer.Point, err = j.point(values)
	}
	return answer, err
}

// parseGLPK returns the status letters, one for a MIP and two for an LP, and the columns' values.
func parseGLPK(text string) (verdict string, values []float64, err error) {
	var columns string
	for line := range strings.Lines(text) {
		switch fields := strings.Fields(line); {
		case len(fields) >= 6 && fields[0] == "s":
			columns, verdict = fields[3], strings.Join(fields[4:len(fields)-1], "")
		case len(fields) >= 3 && fields[0] == "j":
			number := fields[2]
			if len(fields) == 5 { // an LP's line has a state before the value, and a dual after
				number = fields[3]
			}
			value, err := strconv.ParseFloat(number, 64)
			if err != nil || fields[1] != strconv.Itoa(len(values)+1) {
				return "", nil, errGarbled
			}
			values = append(values, value)
		case len(fields) > 0 && fields[0] == "e" && columns == strconv.Itoa(len(values)):
			return verdict, values, nil
		}
	}
	return "", nil, errGarbled
}
