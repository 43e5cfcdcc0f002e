package mipfile

import (
	"math"
	"slices"
	"strings"
)

// mpsSides is what an MPS file says of a row, apart from its coefficients.
type mpsSides struct {
	kind            byte // 'N', 'L', 'G' or 'E'
	side, span      float64
	sideAt, spanAt  word  // empty until given
	size            int32 // of the nonzeros
	columnsUpToLast int32 // one more than the last column that named the row
}

type entry struct {
	row, column int32
	value       float64
}

func (r *mpsReader) rowLine() {
	f := r.fields
	if len(f) > 2 && r.startsRemark(f[2]) {
		f = f[:2]
	}
	kind := strings.ToUpper(f[0].text)
	switch {
	case kind == "N" && len(f) == 6:
		r.refuse(f[2], "several objectives with priorities")
	case len(kind) != 1 || !strings.Contains("NLGE", kind):
		r.failf(f[0], "expected N, L, G or E as the type of a row, not %s", f[0])
	case len(f) != 2:
		r.failf(f[len(f)-1], "expected a row's type and its name, which can hold blanks only in fixed MPS")
	}
	r.addRow(f[1])
	r.sides = append(r.sides, mpsSides{kind: kind[0]})
}

func (r *mpsReader) columnLine() {
	f := r.fields
	if last := f[len(f)-1]; len(f) > 2 && isMarker(f[len(f)-2], "MARKER") && !r.isRow(f[len(f)-2]) {
		switch {
		case isMarker(last, "INTORG") || isMarker(last, "INTEND"):
			r.integers = isMarker(last, "INTORG")
		case isMarker(last, "SOSORG"):
			r.refuse(last, "special ordered sets (SOSORG)")
		default:
			r.refuse(last, "the unknown marker "+last.String())
		}
		return
	}
	j := int32(len(r.columns) - 1)
	if j < 0 || r.columns[j].name.text != f[0].text {
		if first, known := r.columnOf[f[0].text]; known {
			line, _ := r.span(r.columns[first].name).Position()
			r.failf(f[0], "the column %s began on line %d, and its lines must stay together", f[0], line)
		}
		j = r.addColumn(f[0])
		r.columns[j].integer = r.integers
	}
	if r.columns[j].integer != r.integers {
		r.failf(f[0], "the column %s is both inside and outside the integer markers", f[0])
	}
	for pairs := r.pairs(1); len(pairs) > 0; pairs = pairs[2:] {
		i, value := r.row(pairs[0]), r.finite(pairs[1], r.number(pairs[1]))
		sides := &r.sides[i]
		if sides.columnsUpToLast > j {
			r.failf(pairs[0], "the column %s has a second value in the row %s", f[0], pairs[0])
		}
		if sides.columnsUpToLast = j + 1; value != 0 {
			r.reserve(pairs[1], 1)
			if sides.size++; len(r.entries) == cap(r.entries) {
				r.entries = slices.Grow(r.entries, len(r.entries)) // doubling copies less than append does
			}
			r.entries = append(r.entries, entry{i, j, value})
		}
	}
}

func isMarker(w word, name string) bool {
	return w.text[0] > '9' && w.is(name) || w.text[0] == '\'' && w.is("'"+name+"'")
}

func (r *mpsReader) isRow(name word) bool {
	_, known := r.rowOf[name.text]
	return known
}

func (r *mpsReader) row(name word) int32 {
	i, known := r.rowOf[name.text]
	if !known {
		r.failf(name, "there is no row %s in ROWS", name)
	}
	return i
}

// pairs returns the rows and values that fill the line from the given field on.
func (r *mpsReader) pairs(from int) []word {
	pairs := r.fields[from:]
	for i := 2; i < len(pairs); i += 2 {
		if r.startsRemark(pairs[i]) {
			pairs = pairs[:i]
		}
	}
	if len(pairs) == 0 || len(pairs)%2 != 0 {
		r.failf(r.fields[len(r.fields)-1], "expected pairs of a row and a number in %s", r.section)
	}
	return pairs
}

// inFirstSet reports whether a line of the named set counts. A line without a name does.
func (r *mpsReader) inFirstSet(set []word) bool {
	if len(set) == 0 {
		return true
	}
	first, known := r.sets[r.section]
	if !known {
		r.sets[r.section] = set[0].text
	} else if first != set[0].text {
		r.warnf(set[0], "some solvers merge the sets; give all the lines of "+r.section+" one name, or delete the others",
			"this line of %s is ignored: it is in the set %s, and only the first set, %s, is read", r.section, set[0], word{text: first})
		return false
	}
	return true
}

func (r *mpsReader) sideLine() {
	count := len(r.fields)
	if i := slices.IndexFunc(r.fields[min(2, count):], r.startsRemark); i >= 0 {
		count = 2 + i
	}
	named := count % 2 // the set's name may be left out
	counts := r.inFirstSet(r.fields[:named])
	for pairs := r.pairs(named); len(pairs) > 0; pairs = pairs[2:] {
		sides, value := &r.sides[r.row(pairs[0])], r.number(pairs[1])
		target, at := &sides.side, &sides.sideAt
		if r.section == "RANGES" {
			target, at = &sides.span, &sides.spanAt
		}
		if counts && at.text != "" {
			r.failf(pairs[0], "the row %s has a second value in %s", pairs[0], r.section)
		} else if counts {
			*target, *at = value, pairs[1]
		}
	}
}

func (r *mpsReader) boundLine() {
	first, f := r.fields[0], r.fields[1:]
	if i := slices.IndexFunc(f[min(2, len(f)):], r.startsRemark); i >= 0 {
		f = f[:2+i]
	}
	kind, valued := strings.ToUpper(first.text), true
	switch kind {
	case "LO", "UP", "FX", "LI", "UI":
	case "FR", "MI", "PL", "BV": // some writers add a value, which means nothing
		valued = len(f) > 2
		if len(f) == 2 {
			_, endsInColumn := r.columnOf[f[1].text]
			_, endsInNumber := parseNumber(f[1].text)
			valued = endsInNumber && !endsInColumn
		}
	case "SC", "SI":
		r.refuse(first, "semicontinuous columns ("+kind+")")
	default:
		r.failf(first, "expected the type of a bound, such as UP, LO or FR, not %s", first)
	}
	var value float64
	if valued && len(f) > 0 {
		value, f = r.number(f[len(f)-1]), f[:len(f)-1]
	}
	if len(f) != 1 && len(f) != 2 {
		r.failf(first, "expected the bound's type, its set, a column and a number")
	}
	name := f[len(f)-1]
	j, known := r.columnOf[name.text]
	if !known {
		r.failf(name, "there is no column %s in COLUMNS", name)
	}
	if r.inFirstSet(f[:len(f)-1]) {
		r.applyBound(&r.columns[j], first, kind, value)
	}
}

func (r *mpsReader) applyBound(c *column, at word, kind string, value float64) {
	lower, upper := value, value
	switch kind {
	case "FR", "MI", "PL":
		lower, upper = math.Inf(-1), math.Inf(1)
	case "BV":
		lower, upper = 0, 1
	}
	if kind != "UP" && kind != "UI" && kind != "PL" {
		r.setLower(c, at, lower)
	}
	if kind != "LO" && kind != "LI" && kind != "MI" {
		r.setUpper(c, at, upper)
	}
	c.integer = c.integer || kind == "LI" || kind == "UI" || kind == "BV"
}

func (r *mpsReader) finishBounds() {
	for j := range r.columns {
		switch c := &r.columns[j]; {
		case c.lowerAt != 0:
		case c.upper < 0:
			c.lower = math.Inf(-1)
			r.warnf(word{at: c.upperAt}, "some solvers keep the lower bound 0 and find no solution; state it with MI or LO",
				"the column %s has a negative upper bound and no lower one, so it is read as unbounded below", c.name)
		case c.integer && c.upperAt == 0:
			c.upper = 1
			r.warnf(c.name, "some solvers give it no upper bound; state its bounds with BV, UP or PL",
				"the integer column %s has no bounds, so it is read as binary", c.name)
		}
	}
}

// finishRows gives the rows their coefficients and sides, and picks the objective.
func (r *mpsReader) finishRows() {
	cols, coefs := make([]int32, len(r.entries)), make([]float64, len(r.entries))
	for i := range r.rows {
		size := r.sides[i].size
		r.rows[i].Cols, r.rows[i].Coefs = cols[:0:size], coefs[:0:size]
		cols, coefs = cols[size:], coefs[size:]
	}
	for _, e := range r.entries {
		row := &r.rows[e.row]
		row.Cols, row.Coefs = append(row.Cols, e.column), append(row.Coefs, e.value)
	}
	objective := slices.IndexFunc(r.sides, func(s mpsSides) bool { return s.kind == 'N' })
	if name := r.objectiveName; name.text != "" {
		if objective = int(r.row(name)); r.sides[objective].kind != 'N' {
			r.failf(name, "the objective %s is not a row of type N", name)
		}
	}
	for i := range r.rows {
		switch row, sides := &r.rows[i], &r.sides[i]; {
		case sides.kind != 'N':
			row.lower, row.upper = sides.limits()
			r.checkLimits(sides.sideAt, row.lower, row.upper)
		case sides.spanAt.text != "":
			r.failf(sides.spanAt, "the row %s is of type N, which cannot have a range", row.name)
		case i == objective:
			r.objective = *row
			r.setConstant(sides.sideAt, r.finite(sides.sideAt, sides.side))
		case r.objectiveName.text == "":
			r.warnf(row.name, "name the objective in a section OBJNAME, or delete the other rows of type N",
				"the row %s is ignored: of the rows of type N the first, %s, is read as the objective", row.name, r.rows[objective].name)
		}
	}
}

// setConstant reads the objective's right side, which most programs take for the negated constant.
func (r *mpsReader) setConstant(at word, side float64) {
	const advice = "solvers differ on the sign; all agree on a column that is fixed at 1 and has the constant as its cost"
	switch {
	case side == 0:
	case r.writer != "" && !r.maximize: // under OBJSENSE MAX, lp_solve negates it too
		r.objective.Constant = side
		r.warnf(at, advice, "the objective has the right side %g, which is read as the constant %g, since %s wrote the file", side, side, r.writer)
	default:
		r.objective.Constant = -side
		r.warnf(at, advice, "the objective has the right side %g, which is read as the constant %g", side, -side)
	}
}

func (s *mpsSides) limits() (lower, upper float64) {
	side, span := asLimit(s.side), asLimit(s.span)
	if s.spanAt.text == "" && s.kind != 'E' {
		span = math.Inf(1)
	}
	far := math.Abs(span)
	if s.kind == 'L' || s.kind == 'E' && span < 0 {
		if far < infinite {
			return asLimit(side - far), side
		}
		return -far, side
	}
	if far < infinite {
		far = asLimit(side + far)
	}
	return side, far
}
