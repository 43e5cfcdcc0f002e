package solution

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

// ReadStart is Read for a file that a solve is to start from, with the variables
// in fix held. A value that the file does not give is NaN. The file may be for
// other scenarios, so it may hold members that the other variables do not have.
func ReadStart(name string, data []byte, m *model.Model, fix []string, allowed limits.Set) (Point, error) {
	foreign := 0
	point, err := readNamed(name, data, m, allowed, func(entry string) bool {
		variable, _, indexed := strings.Cut(entry, "[")
		variable = strings.TrimSpace(variable)
		spare := indexed && !slices.Contains(fix, variable) && slices.ContainsFunc(m.Variables, func(f *model.Family) bool { return f.Name == variable && f.Arity > 0 })
		if spare {
			foreign++
		}
		return spare
	})
	if err != nil {
		return point, err
	}
	if foreign > 0 && len(fix) == 0 {
		point.Warnings = append(point.Warnings, fmt.Sprintf("%s: the model has no place for %d of the values, which are left out", name, foreign))
	}
	for _, absent := range point.absent(m) {
		if slices.Contains(fix, absent) {
			return Point{}, fmt.Errorf("%s: cannot fix %s: the file has no value for it", name, absent)
		}
	}
	var zeros []int
	for _, j := range point.unknown {
		if slices.Contains(fix, m.Columns[j].Name.Family.Name) {
			zeros = append(zeros, j)
		} else {
			point.Values[j] = math.NaN()
		}
	}
	if zeros != nil {
		point.Warnings = append(point.Warnings, fmt.Sprintf("%s: there is no value for %s, so 0 is fixed", name, some(m, zeros)))
	}
	return point, nil
}

// absent returns the variables of which the file says nothing.
func (p Point) absent(m *model.Model) (names []string) {
	known, unknown := map[*model.Family]int{}, map[*model.Family]bool{}
	for j := range m.Columns {
		known[m.Columns[j].Name.Family]++
	}
	for _, j := range p.unknown {
		known[m.Columns[j].Name.Family]--
		unknown[m.Columns[j].Name.Family] = true
	}
	for _, family := range m.Variables {
		if unknown[family] && known[family] == 0 {
			names = append(names, family.Name)
		}
	}
	return names
}

// FirstStage returns the variables that the file gives and those that it does
// not, if all that the point breaks involves the latter. Otherwise both are nil.
func (p Point) FirstStage(m *model.Model) (given, absent []string) {
	absent = p.absent(m)
	derived := map[int32]bool{} // the maxima of absent variables
	isAbsent := func(col int32) bool { return derived[col] || slices.Contains(absent, m.Columns[col].Name.Family.Name) }
	usesAbsent := func(l model.Linear) bool { return slices.ContainsFunc(l.Cols, isAbsent) }
	for _, construct := range m.Constructs {
		if c, ok := construct.(*model.Maximum); ok {
			derived[c.Column] = slices.ContainsFunc(c.Pieces, usesAbsent)
		}
	}
	excused := map[model.Name]bool{}
	for i := 0; absent != nil && i < len(m.Rows); i++ {
		row := &m.Rows[i]
		excused[row.Name] = usesAbsent(row.Linear) || slices.ContainsFunc(row.Terms, func(t *model.Term) bool { return slices.ContainsFunc(t.Outcomes, usesAbsent) })
	}
	broken := m.CheckAsWritten(m.Complete(m.Round(p.Values)), p.Precision)
	for _, v := range broken {
		if !excused[v.Name] && !slices.Contains(absent, v.Name.Family.Name) {
			return nil, nil
		}
	}
	for _, family := range m.Variables {
		if !slices.Contains(absent, family.Name) {
			given = append(given, family.Name)
		}
	}
	if len(broken) == 0 || given == nil {
		return nil, nil
	}
	return given, absent
}
