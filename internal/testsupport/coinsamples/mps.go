package coinsamples

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// mpsRow is a row as the file states it.
type mpsRow struct {
	model.Linear
	kind   string
	side   float64
	spread *float64 // from RANGES
}

type mpsReader struct {
	rows     []*mpsRow
	rowOf    map[string]*mpsRow
	columns  []model.Column
	columnOf map[string]int
	integer  bool // between the markers
}

// ParseMPS reads a minimisation in fixed or free MPS, whose names have no blanks.
// The first N row is the objective, and its right side is the negated constant.
// An integer column has no upper bound unless it is given one.
func ParseMPS(text string) (*model.Model, error) {
	r := &mpsReader{rowOf: map[string]*mpsRow{}, columnOf: map[string]int{}}
	section := ""
	for line := range strings.Lines(text) {
		switch fields := strings.Fields(line); {
		case len(fields) == 0 || line[0] == '*':
		case line[0] == ' ' || line[0] == '\t':
			if err := r.entry(section, fields); err != nil {
				return nil, fmt.Errorf("%s in %q", err, strings.TrimSpace(line))
			}
		case fields[0] == "ENDATA":
			return r.model(), nil
		default:
			section = fields[0]
		}
	}
	return nil, errors.New("no ENDATA")
}

func (r *mpsReader) entry(section string, fields []string) error {
	switch {
	case len(fields) < 2:
	case section == "ROWS" && slices.Contains([]string{"N", "L", "G", "E"}, fields[0]):
		r.rowOf[fields[1]] = &mpsRow{kind: fields[0]}
		r.rows = append(r.rows, r.rowOf[fields[1]])
		return nil
	case section == "COLUMNS" && fields[1] == "'MARKER'":
		r.integer = fields[len(fields)-1] == "'INTORG'"
		return nil
	case section == "COLUMNS":
		return r.coefficients(fields[0], fields[1:])
	case section == "RHS": // fixed MPS may leave the name of the set blank
		return r.eachPair(fields[len(fields)%2:], func(row *mpsRow, value float64) { row.side = value })
	case section == "RANGES":
		return r.eachPair(fields[len(fields)%2:], func(row *mpsRow, value float64) { row.spread = &value })
	case section == "BOUNDS":
		return r.bound(fields[0], fields[1:])
	}
	return errors.New("an unknown entry")
}

func (r *mpsReader) eachPair(fields []string, use func(*mpsRow, float64)) error {
	for pair := range slices.Chunk(fields, 2) {
		value, err := strconv.ParseFloat(pair[len(pair)-1], 64)
		if len(pair) < 2 || err != nil || r.rowOf[pair[0]] == nil {
			return errors.New("no row and number")
		}
		use(r.rowOf[pair[0]], value)
	}
	return nil
}

func (r *mpsReader) coefficients(name string, pairs []string) error {
	if _, seen := r.columnOf[name]; !seen {
		r.columnOf[name] = len(r.columns)
		r.columns = append(r.columns, model.Column{Upper: math.Inf(1), Integer: r.integer})
	}
	col := r.columnOf[name]
	if col != len(r.columns)-1 {
		return errors.New("a column whose lines are apart")
	}
	return r.eachPair(pairs, func(row *mpsRow, value float64) {
		if value != 0 {
			row.Cols, row.Coefs = append(row.Cols, int32(col)), append(row.Coefs, value)
		}
	})
}

func (r *mpsReader) bound(kind string, fields []string) error {
	value, err := strconv.ParseFloat(fields[len(fields)-1], 64)
	hasValue := err == nil && len(fields) > 1
	if !slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind) && !hasValue {
		return errors.New("no number")
	} else if _, named := r.columnOf[fields[len(fields)-1]]; hasValue && (!named || len(fields) > 2) {
		fields = fields[:len(fields)-1]
	}
	col, known := r.columnOf[fields[len(fields)-1]]
	if !known {
		return errors.New("an unknown column")
	}
	c := &r.columns[col]
	switch kind {
	case "LO", "LI":
		c.Lower = value
	case "UP", "UI":
		c.Upper = value
	case "FX":
		c.Lower, c.Upper = value, value
	case "FR":
		c.Lower, c.Upper = math.Inf(-1), math.Inf(1)
	case "MI":
		c.Lower = math.Inf(-1)
	case "PL":
		c.Upper = math.Inf(1)
	case "BV":
		c.Lower, c.Upper = 0, 1
	default:
		return errors.New("an unknown bound")
	}
	if c.Integer = c.Integer || kind == "LI" || kind == "UI" || kind == "BV"; c.Integer {
		c.Lower, c.Upper = math.Ceil(c.Lower), math.Floor(c.Upper)
	}
	return nil
}

func (r *mpsReader) model() *model.Model {
	var objective model.Objective
	var rows []model.Row
	for _, row := range slices.Backward(r.rows) {
		if row.kind == "N" {
			objective.Linear = row.Linear
			objective.Constant = -row.side
			continue
		}
		lower, upper := row.sides()
		rows = append(rows, model.Row{Expression: model.Expression{Linear: row.Linear}, Lower: lower, Upper: upper})
	}
	slices.Reverse(rows)
	return testmodel.New(r.columns, rows, objective)
}

func (row *mpsRow) sides() (lower, upper float64) {
	spread := math.Inf(1)
	if row.spread != nil {
		spread = *row.spread
	} else if row.kind == "E" {
		spread = 0
	}
	if row.kind == "L" || row.kind == "E" && spread < 0 {
		return row.side - math.Abs(spread), row.side
	}
	return row.side, row.side + math.Abs(spread)
}
