package external

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// cbcValuesFile has every digit, where the solution file has eight.
const cbcValuesFile = "values.bin"

func cbcArguments(j *job) ([]string, error) {
	arguments := []string{
		modelFile,
		"ratioGap", decimal(j.gap / (1 + j.gap)), // CBC divides by the bound if that is the larger
		"allowableGap", decimal(tol.AbsoluteGap),
		"increment", decimal(tol.AbsoluteGap), // by default it skips solutions that are better by under 1e-5
	}
	if j.seconds > 0 {
		arguments = append(arguments, "timeMode", "elapsed", "seconds", decimal(j.seconds))
	}
	if j.threads > 1 {
		arguments = append(arguments, "threads", strconv.Itoa(min(j.threads, 99))) // the hundreds pick a mode
	}
	if j.start != nil {
		arguments = append(arguments, "mipstart", startFile)
	}
	return append(arguments, "solve", "solution", solutionFile, "saveSolution", cbcValuesFile), nil
}

func cbcAnswer(j *job) (lp.Answer, error) {
	answer := lp.Answer{Bound: math.Inf(-1), Nodes: j.loggedNodes(`Enumerated nodes: +(\d+)`)}
	text, err := j.read(solutionFile)
	if err != nil {
		return answer, err
	}
	verdict, _, found := strings.Cut(string(text), " - objective value")
	switch {
	case !found:
		return answer, errGarbled
	case verdict == "Optimal" && cbcCompleted(j.log, answer.Nodes):
		answer.Status = lp.Optimal
	case strings.HasPrefix(verdict, "Optimal"):
		answer.Status, answer.Bound = lp.Optimal, max(-math.MaxFloat64, cbcBound(j))
	case strings.HasPrefix(verdict, "Stopped on time") || strings.HasPrefix(verdict, "Stopped on iterations") || strings.HasPrefix(verdict, "Stopped on ctrl-c"):
		answer.Status, answer.Bound = lp.Stopped, cbcBound(j)
	case verdict == "Infeasible" || verdict == "Integer infeasible":
		answer.Status = lp.Infeasible
	case verdict == "Unbounded":
		answer.Status = lp.Unbounded
	}
	if (answer.Status == lp.Optimal || answer.Status == lp.Stopped) && !strings.Contains(verdict, "no integer solution") {
		answer.Point, err = cbcPoint(j)
	}
	return answer, err
}

// cbcCompleted reports whether the log bears out a plain "Optimal". CBC says that
// also when it has restarted its search, and the new one has only reached the gap.
func cbcCompleted(log string, nodes int64) bool {
	const completed, gapReached = "Cbc0001I", "Cbc0011I"
	return !strings.Contains(log, gapReached) && (nodes == 0 || strings.Contains(log, completed))
}

// cbcBound takes the better of the summary's figure and one with eight digits,
// which only releases print. Their summary has three decimals. That of the
// development branch has six digits, without the zeros at their end.
func cbcBound(j *job) float64 {
	const summary = `Lower bound: +(\S+)`
	relative, absolute := 5e-6, 0.0
	if _, decimals, _ := strings.Cut(j.printed(summary), "."); len(decimals) == 3 && !strings.ContainsAny(decimals, "eE") {
		relative, absolute = 0, 5e-4 // six digits that end so are no less exact
	}
	return max(j.loggedBound(summary, relative, absolute), j.loggedBound(`Cbc0005I Partial search .*best possible (\S+)\)`, 5e-8, 0))
}

// cbcPoint reads the counts of rows and columns, the objective, two numbers for
// each row, and the values and reduced costs of the columns.
func cbcPoint(j *job) ([]float64, error) {
	data, err := j.read(cbcValuesFile)
	if err != nil {
		return nil, err
	}
	if len(data) < 8 {
		return nil, errGarbled
	}
	order := binary.NativeEndian
	rows, columns := int64(order.Uint32(data)), int64(order.Uint32(data[4:]))
	if int64(len(data)) != 16*(1+rows+columns) {
		return nil, errGarbled
	}
	values := make([]float64, columns)
	if _, err := binary.Decode(data[16*(1+rows):], order, values); err != nil {
		return nil, errGarbled
	}
	return j.point(values)
}
