// Package solution reads the values of a model's variables from the files that
// owac, other solvers and people write, and writes them as CSV.
package solution

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

// Point is a solution, in the model's terms.
type Point struct {
	Values    []float64 // one for each column; 0 where the file gives none
	Precision float64   // the relative error of the values, for model.Check
	Warnings  []string

	unknown []int // the columns to which the file gives no value, not even 0 by its format
}

// exact is the precision of values that were written in full.
const exact = 1e-9

// listing is what a file says, before its names are looked up.
type listing struct {
	entries  []entry
	digits   int  // how many significant digits the format keeps; 0 if that is unknown
	exported bool // the names are those of an exported file
	complete bool // the format lists zeros too
	sparse   bool // the format leaves out zeros, and nothing else
	// variables names those of which the file leaves out only zeros.
	variables []string
}

type entry struct {
	name  string
	value float64
	text  string // the value as written
	line  int
}

// fault is an error in the file. Its line is 0 if it is the whole file's.
type fault struct {
	line    int
	message string
}

func (f fault) Error() string { return f.message }

func faultf(line int, format string, args ...any) error {
	return fault{line, fmt.Sprintf(format, args...)}
}

func noSolution(line int, verdict string) error {
	return faultf(line, "the file holds no solution: it says %s", quote(verdict))
}

func quote(text string) string { return strconv.Quote(suggest.Shorten(text)) }

// Read finds the format of data from its content, and gives its values to the
// columns of m. Name is the file's name in messages.
func Read(name string, data []byte, m *model.Model, allowed limits.Set) (Point, error) {
	return readNamed(name, data, m, allowed, func(string) bool { return false })
}

// readNamed is Read, but passes over the names that m lacks and that are spare.
func readNamed(name string, data []byte, m *model.Model, allowed limits.Set, spare func(entry string) bool) (Point, error) {
	point, err := read(table.Options{Name: name, MaxUnpacked: allowed.Of(limits.Unpacked)}, data, m, spare)
	switch f := err.(type) {
	case *textenc.Error:
		err = fmt.Errorf("%s:%d: %s", name, f.Line, f.Cause)
	case fault:
		if f.line > 0 {
			name += ":" + strconv.Itoa(f.line)
		}
		err = fmt.Errorf("%s: %s", name, f.message)
	}
	for i, warning := range point.Warnings {
		point.Warnings[i] = name + ": " + warning
	}
	return point, err
}

func read(file table.Options, data []byte, m *model.Model, spare func(entry string) bool) (Point, error) {
	l, err := parse(file, data)
	if err != nil {
		return Point{}, err
	}
	sources, err := match(l, m, spare)
	if err != nil {
		return Point{}, err
	}
	point := Point{Values: make([]float64, len(m.Columns)), Precision: l.precision()}
	var missing, rounded []int
	for j, e := range sources {
		if m.Columns[j].Name.IsHelper() {
			continue
		}
		if e == nil {
			if l.complete {
				missing = append(missing, j)
			}
			if !l.sparse && !slices.Contains(l.variables, m.Columns[j].Name.Family.Name) {
				point.unknown = append(point.unknown, j)
			}
			continue
		}
		point.Values[j] = e.value
		if m.Columns[j].Integer && l.lostUnits(e) {
			rounded = append(rounded, j)
		}
	}
	if len(missing) > 0 {
		point.Warnings = append(point.Warnings, fmt.Sprintf(
			"there is no value for %s, so 0 is taken; the file may be cut short, or be for another model", some(m, missing)))
	}
	if len(rounded) > 0 {
		e := sources[rounded[0]]
		problem := fmt.Sprintf("the file has too few digits to give the whole number of %s (%s)", some(m, rounded), e.text)
		if decidedByRounding(m, point, rounded) {
			return Point{}, faultf(e.line, "%s, and whether the solution is feasible depends on them; write it with more digits", problem)
		}
		point.Warnings = append(point.Warnings, problem+", so the result is approximate")
	}
	return point, nil
}

func some(m *model.Model, cols []int) string {
	if len(cols) == 1 {
		return m.Columns[cols[0]].Name.String()
	}
	return fmt.Sprintf("%s and %d more", m.Columns[cols[0]].Name, len(cols)-1)
}

// decidedByRounding reports whether the point breaks something that it might
// keep if the given integer columns had all their digits.
func decidedByRounding(m *model.Model, point Point, rounded []int) bool {
	lenient := *m
	lenient.Columns = slices.Clone(m.Columns)
	for _, j := range rounded {
		lenient.Columns[j].Integer = false
	}
	x := m.Complete(m.Round(point.Values))
	return len(lenient.CheckAsWritten(x, point.Precision)) < len(m.CheckAsWritten(x, point.Precision))
}

// leastDigits is the fewest that a program rounds to. A shorter number is meant as it stands.
const leastDigits = 6

func (l *listing) precision() float64 {
	digits := l.digits
	if digits == 0 {
		for i := range l.entries {
			if e := &l.entries[i]; e.value != math.Round(e.value) || l.lostUnits(e) {
				digits = max(digits, significant(e.text))
			}
		}
	}
	if digits < leastDigits {
		return exact
	}
	return max(exact, 5*math.Pow10(-digits))
}

// lostUnits reports whether the value was rounded to tens or more, like 1.23457e+08.
func (l *listing) lostUnits(e *entry) bool {
	digits := l.digits
	if digits == 0 && strings.ContainsAny(e.text, "eE") {
		digits = significant(e.text)
	}
	return digits >= leastDigits && math.Abs(e.value) >= math.Pow10(digits)
}

func significant(number string) (digits int) {
	for _, c := range number {
		if c == 'e' || c == 'E' {
			break
		}
		if '1' <= c && c <= '9' || c == '0' && digits > 0 {
			digits++
		}
	}
	return digits
}

// add appends an entry whose value is written as programs write numbers.
func (l *listing) add(name, text string, line int) error {
	value, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	if err != nil || math.IsNaN(value) || strings.ContainsAny(text, "xX_") {
		return faultf(line, "the value of %s is %s, which is not a number", quote(name), quote(text))
	}
	return l.addValue(entry{name, value, text, line})
}

func (l *listing) addValue(e entry) error {
	if math.Abs(e.value) >= 1e30 {
		return faultf(e.line, "the file holds no solution: the value of %s is %s, which stands for infinity", quote(e.name), quote(e.text))
	}
	l.entries = append(l.entries, e)
	return nil
}
