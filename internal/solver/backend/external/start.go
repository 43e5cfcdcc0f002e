package external

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"strings"
)

const startFile = "start.txt"

// exportedStart is a start for the model as its file states it.
type exportedStart struct {
	names  []string
	values []float64
	rows   int
	cost   float64
}

// writeStart writes the start in the driver's form. It reads the names back
// from the model's file, because the export may add rows and columns of its own.
func (j *job) writeStart(ctx context.Context, d driver) error {
	file, err := os.Open(j.path(modelFile))
	if err != nil {
		return err
	}
	defer file.Close()
	s := exportedStart{cost: j.model.Objective.Cost(j.start)}
	section, lines := "", bufio.NewScanner(file)
	for lines.Scan() && section != "RHS" && ctx.Err() == nil {
		line, indented := strings.CutPrefix(lines.Text(), " ")
		switch first, _, _ := strings.Cut(line, " "); {
		case !indented:
			section = first
		case section == "ROWS" && first != "N":
			s.rows++
		case section == "COLUMNS" && first != "MARKER" && (len(s.names) == 0 || first != s.names[len(s.names)-1]):
			s.names = append(s.names, first)
		}
	}
	if err := cmp.Or(lines.Err(), ctx.Err()); err != nil {
		return err
	}
	s.values = append(s.values, j.start...)
	if j.model.Objective.Constant != 0 {
		s.values = append(s.values, 1) // the column that carries the constant
	}
	if len(s.values) < len(s.names) { // a free column, whose row holds once it outweighs all others
		total := 0.0
		for _, value := range s.values {
			total += math.Abs(value)
		}
		s.values = append(s.values, total)
	}
	return os.WriteFile(j.path(startFile), d.start(s), 0o600)
}

func cbcStart(s exportedStart) (text []byte) {
	for col, name := range s.names {
		text = fmt.Appendln(text, col, name, decimal(s.values[col]))
	}
	return text
}

// highsStart imitates a solution file, the one form that every release reads.
func highsStart(s exportedStart) []byte {
	text := fmt.Appendf(nil, "Model status\nUnknown\n\n# Primal solution values\nFeasible\nObjective %s\n# Columns %d\n", decimal(s.cost), len(s.names))
	for col, name := range s.names {
		text = fmt.Appendln(text, name, decimal(s.values[col]))
	}
	return text
}

// glpkStart gives 0 as the value of each row, which GLPK wants but does not use.
func glpkStart(s exportedStart) []byte {
	text := fmt.Appendln(nil, "s mip", s.rows, len(s.names), "f", decimal(s.cost))
	for row := range s.rows {
		text = fmt.Appendln(text, "i", row+1, 0)
	}
	for col := range s.names {
		text = fmt.Appendln(text, "j", col+1, decimal(s.values[col]))
	}
	return append(text, "e o f\n"...)
}
