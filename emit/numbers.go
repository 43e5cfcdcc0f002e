package emit

import (
	"fmt"
	"math"
	"strconv"

	"github.com/owac/owac/model"
)

// infinity is the size from which solvers take a number for infinite.
const infinity = 1e30

// checkNumbers refuses what a solver would read as something else.
func checkNumbers(m *model.Model) error {
	refuse := func(what string, name model.Name, value float64) error {
		return fmt.Errorf("%s %s is %g, but solvers read only numbers of a size below 1e30; rescale the model", what, name, value)
	}
	limits := func(name model.Name, lower, upper float64) error {
		if !(lower < infinity) {
			return refuse("the lower limit of", name, lower)
		}
		if !(upper > -infinity) {
			return refuse("the upper limit of", name, upper)
		}
		return nil
	}
	linear := func(name model.Name, l model.Linear) error {
		for i, coef := range l.Coefs {
			if !(math.Abs(coef) < infinity) {
				return refuse("the coefficient of "+m.Columns[l.Cols[i]].Name.String()+" in", name, coef)
			}
		}
		if !(math.Abs(l.Constant) < infinity) {
			return refuse("the constant of", name, l.Constant)
		}
		return nil
	}
	for j := range m.Columns {
		if err := limits(m.Columns[j].Name, m.Columns[j].Lower, m.Columns[j].Upper); err != nil {
			return err
		}
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		if err := limits(row.Name, row.Lower, row.Upper); err != nil {
			return err
		}
		if err := linear(row.Name, row.Linear); err != nil {
			return err
		}
	}
	return linear(model.Name{Family: &model.Family{Name: "the objective"}}, m.Objective.Linear)
}

// appendNumber appends the shortest text that reads back as exactly value.
func appendNumber(text []byte, value float64) []byte {
	const scale = 1_000_000
	size := math.Abs(value)
	if size >= 1e9 {
		return strconv.AppendFloat(text, value, 'g', -1, 64)
	}
	// Both operands of the division are exact, so it rounds as a reader would.
	millionths := int64(size*scale + 0.5)
	if float64(millionths)/scale != size {
		return strconv.AppendFloat(text, value, 'g', -1, 64)
	}
	if value < 0 {
		text = append(text, '-')
	}
	whole, part := uint32(millionths/scale), uint32(millionths%scale)
	switch {
	case whole < 10:
		text = append(text, '0'+byte(whole))
	case whole < 100:
		text = append(text, '0'+byte(whole/10), '0'+byte(whole%10))
	default:
		text = strconv.AppendUint(text, uint64(whole), 10)
	}
	if part == 0 {
		return text
	}
	high, low := part/1000, part%1000
	text = append(text, '.', '0'+byte(high/100), '0'+byte(high/10%10), '0'+byte(high%10))
	if low != 0 {
		text = append(text, '0'+byte(low/100), '0'+byte(low/10%10), '0'+byte(low%10))
	}
	for text[len(text)-1] == '0' {
		text = text[:len(text)-1]
	}
	return text
}
