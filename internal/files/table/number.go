package table

import (
	"strings"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/language/suggest"
)

// Number reads a cell as a finite number. An empty cell is an error, so ask
// Empty first where there is a default.
func (r *Rows) Number(column int) (float64, error) {
	value, mark, ambiguous, ok := plainDecimal(r.s.raw(column))
	if ok && (mark == 0 || r.isStored(column) || mark == r.mark && (!ambiguous || r.settledMark(column, mark) == mark)) {
		return value, nil
	}
	cell := r.unflagged(r.Text(column))
	found := read(cell)
	if found.fits == 0 {
		return 0, r.notNumber(column, cell)
	}
	mark, err := r.markFor(column, cell, &found)
	if err != nil {
		return 0, err
	}
	if mark != 0 && !r.isStored(column) {
		if r.mark == 0 {
			r.mark, r.markLine = mark, r.Line()
		} else if r.mark != mark {
			return 0, r.wrongMark(column, cell)
		}
	}
	value, finite := found.under(mark).float()
	if !finite {
		return 0, r.Errorf(column, "%s is too large a number", suggest.Quote(cell))
	}
	return value, nil
}

// unflagged drops the letters with which Eurostat marks a value as provisional,
// estimated and so on. Elsewhere they may be a unit, so its tables are told by
// the backslash in their corner, as in "unit,geo\time".
func (r *Rows) unflagged(cell string) string {
	if !r.flagged {
		return cell
	}
	if value, flags, _ := strings.Cut(cell, " "); len(flags) <= 4 && strings.Trim(flags, "bcdefimnprsuz@CN") == "" {
		return value
	}
	return cell
}

// wholeNumber reads a key that spells an integer in a longer way than it must.
func (r *Rows) wholeNumber(column int, cell string) (n int64, whole bool, err error) {
	found := read(cell)
	_, asPoint := found.asPoint.integer()
	_, asComma := found.asComma.integer()
	dotted := strings.Count(cell, ".") > 1 && r.t.declared != ',' // an address or a version
	if found.fits == 0 || !asPoint && !asComma || dotted {
		return 0, false, nil
	}
	mark, err := r.markFor(column, cell, &found)
	if err != nil {
		return 0, false, err
	}
	n, whole = found.under(mark).integer()
	return n, whole, nil
}

// markFor returns the decimal mark under which a cell is to be read, or 0 if it
// makes no difference.
func (r *Rows) markFor(column int, cell string, found *readings) (byte, error) {
	if !found.ambiguous() {
		return found.fits.only(), nil
	}
	if mark := r.settledMark(column, cell[strings.IndexAny(cell, ".,")]); mark != 0 {
		return mark, nil
	}
	return 0, r.ambiguity(column, "the file does not show whether its decimal mark is a point or a comma")
}

func (r *Rows) ambiguity(column int, why string) *Error {
	cell := r.unflagged(r.Text(column))
	found := read(cell)
	asPoint, _ := found.asPoint.float()
	asComma, _ := found.asComma.float()
	return r.Errorf(column, "%s is ambiguous: %s", suggest.Quote(cell), why).
		note(`add decimal(".") to read it as %v, or decimal(",") to read it as %v`, asPoint, asComma)
}

// isStored reports whether a cell is a workbook's own number, not typed text.
func (r *Rows) isStored(column int) bool { return r.t.workbook && !r.s.fields[column].quoted }

func (r *Rows) wrongMark(column int, cell string) error {
	if r.t.declared != 0 {
		return r.Errorf(column, `%s is not a number under decimal("%c")`, suggest.Quote(cell), r.mark)
	}
	return r.Errorf(column, `%s does not fit the decimal mark "%c" of line %d`, suggest.Quote(cell), r.mark, r.markLine).
		note("write all numbers with the same decimal mark")
}

func (r *Rows) notNumber(column int, cell string) error {
	switch {
	case cell == "":
		return r.Errorf(column, "the cell is empty")
	case literal.IsErrorValue(cell):
		return r.missing(column, cell)
	}
	e := r.Errorf(column, "%s is not a number", suggest.Quote(cell))
	e.IsText = true
	if isMissing(cell) && !isBlank(cell) {
		e.note("for a missing value, leave the cell empty and give the parameter a default")
	} else if strings.ContainsAny(cell, "$€£¥") {
		e.note("save the numbers without currency signs")
	}
	return e
}
