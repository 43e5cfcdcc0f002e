package model

import (
	"math"
	"slices"
)

// Construct is something that the modeller stated directly, such as a maximum,
// and that helper columns and rows put in linear form. Whatever ignores the
// constructs still sees a complete model, with the same optimum.
type Construct interface {
	// complete gives the construct's helper columns their values, from the
	// modeller's columns and the helpers of earlier constructs. Any values may come.
	complete(x []float64)
	// check lists what x breaks of the construct as it was written.
	check(x []float64) []Violation
}

// Complete returns x with each helper column at its exact value, which follows
// from the modeller's columns. A solver may leave a helper slack, and a file need
// not give one. X itself is not changed.
func (m *Model) Complete(x []float64) []float64 {
	if len(m.Constructs) == 0 {
		return x
	}
	x = slices.Clone(x)
	for _, construct := range m.Constructs {
		construct.complete(x)
	}
	return x
}

// CheckAsWritten is Check for a point that is rounded and completed. It judges
// the constructs themselves, and names no helper.
func (m *Model) CheckAsWritten(x []float64, precision float64) []Violation {
	broken := slices.DeleteFunc(m.checkColumns(x, precision), func(v Violation) bool { return v.Name.IsHelper() })
	sizes := m.magnitudes(x, precision)
	for i := range m.Rows {
		if row := m.Rows[i].AsWritten(x); row != nil && !m.Rows[i].Name.IsHelper() {
			broken = within(broken, m.Rows[i].Name, "constraint", row.At(x), row.Lower, row.Upper, m.slack(row, sizes, precision))
		}
	}
	for _, construct := range m.Constructs {
		broken = append(broken, construct.check(x)...)
	}
	return broken
}

// within adds a violation to broken if the value is outside its limits by more than the slack.
func within(broken []Violation, name Name, kind string, value, lower, upper, slack float64) []Violation {
	if math.IsNaN(value) || math.IsInf(value, 0) || value < lower-slack {
		return append(broken, Violation{name, kind, value, lower, ""})
	} else if value > upper+slack {
		return append(broken, Violation{name, kind, value, upper, ""})
	}
	return broken
}
