package mipfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
)

// mpsReader reads the lines of an MPS file, and hands each to its section.
type mpsReader struct {
	*builder
	fixed   bool   // fields are told by their places, and not by blanks
	section string // in upper case
	heading word   // as written
	seen    map[string]bool
	fields  []word

	writer        string // set if it is one that gives the constant its own sign
	senseComment  word
	objectiveName word
	sides         []mpsSides // by row
	entries       []entry    // column by column
	integers      bool       // between the markers
	sets          map[string]string
}

var mpsSections = []string{"NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"}

// unsupportedMPS says what a section holds, if it is a known extension of the format.
func unsupportedMPS(section string) string {
	switch section {
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		return "quadratic terms"
	case "SOS", "SETS":
		return "special ordered sets"
	case "CSECTION":
		return "cones"
	case "INDICATORS":
		return "indicator constraints"
	case "LAZYCONS", "DELAYEDROWS":
		return "lazy constraints"
	case "USERCUTS", "MODELCUTS":
		return "user cuts"
	case "GENCONS":
		return "general constraints"
	case "PWLOBJ", "PWLNAM", "PWLCON":
		return "piecewise-linear functions"
	case "SCENARIOS":
		return "scenarios"
	}
	return ""
}

func beginsMPS(first string) bool {
	return slices.Contains(mpsSections[:5], strings.ToUpper(first))
}

// readMPS tries the free layout first. It takes in the fixed one too, unless a
// name holds a blank or is left out, and then it fails and cannot misread.
func readMPS(start func() *builder) (*File, error) {
	read := func(fixed bool) (*File, error) {
		r := &mpsReader{builder: start(), fixed: fixed, seen: map[string]bool{}, sets: map[string]string{}}
		return r.run(r.read)
	}
	file, err := read(false)
	asFree, failed := errors.AsType[dsl.Diagnostic](err)
	if !failed || asFree.Code != codeMalformed {
		return file, err
	}
	file, err = read(true)
	// The layout that reads more lines is the file's.
	if asFixed, failed := errors.AsType[dsl.Diagnostic](err); failed {
		fixedLine, _ := asFixed.Range.Position()
		if freeLine, _ := asFree.Range.Position(); fixedLine <= freeLine {
			return nil, asFree
		}
	}
	return file, err
}

func (r *mpsReader) read() {
	at := 0
	for text := range strings.Lines(r.source.Text) {
		line := word{text, at}
		at += len(text)
		switch r.splitFree(line); {
		case len(r.fields) == 0:
		case r.isComment(line):
			r.comment()
		case r.isHeader(line):
			r.header()
		default:
			r.data(line)
		}
	}
	if !r.seen["ENDATA"] {
		r.failf(r.end(), "the file ends without ENDATA, so it may be cut short")
	}
	if r.section != "ENDATA" {
		r.failf(r.heading, "the file goes on after ENDATA")
	}
	if r.senseComment.text != "" && !r.statesSense {
		r.warnf(r.senseComment, "to maximise, put a section OBJSENSE with the line MAX before ROWS",
			"only a comment says that the file maximises, so it is read as minimising, as solvers read it")
	}
	r.finishRows()
	r.finishBounds()
}

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func (r *mpsReader) splitFree(line word) {
	r.fields = r.fields[:0]
	for i, text := 0, line.text; i < len(text); i++ {
		start := i
		for i < len(text) && !isBlank(text[i]) {
			i++
		}
		if i > start {
			r.fields = append(r.fields, word{text[start:i], line.at + start})
		}
	}
}

// splitFixed leaves out empty fields, but for a column's name, which the line before then gives.
func (r *mpsReader) splitFixed(line word) {
	const lastColumn = 72 // punched cards were numbered after it
	var offsets []int     // of each character
	text := strings.TrimRight(line.text, " \r\n")
	for i := range text {
		if offsets = append(offsets, i); len(offsets) > lastColumn {
			break
		}
	}
	offsets = append(offsets, len(text))
	cut := func(from, to int) word {
		from, to = offsets[min(from, len(offsets)-1)], offsets[min(to, len(offsets)-1)]
		rest := strings.TrimLeft(text[from:to], " ")
		return word{strings.TrimRight(rest, " "), line.at + to - len(rest)}
	}
	r.fields = r.fields[:0]
	end := 0
	// A number may run on into the gap after its field.
	for i, field := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 38}, {39, 47}, {49, lastColumn - 1}, {lastColumn, lastColumn}} {
		if gap := cut(end, field[0]); gap.text != "" {
			r.failf(gap, "%s stands between the fields of fixed MPS", gap)
		}
		w := cut(field[0], field[1])
		if (i == 2 || i == 4) && r.startsRemark(w) {
			return
		}
		if w.text == "" && i == 1 && r.section == "COLUMNS" && len(r.columns) > 0 {
			w = r.columns[len(r.columns)-1].name
		}
		if end = field[1]; w.text != "" {
			r.fields = append(r.fields, w)
		}
	}
}

// startsRemark reports whether a field that should hold a name begins a comment.
func (r *mpsReader) startsRemark(w word) bool {
	if !strings.HasPrefix(w.text, "$") {
		return false
	}
	_, isRow := r.rowOf[w.text]
	_, isColumn := r.columnOf[w.text]
	return !isRow && !isColumn
}

func (r *mpsReader) isComment(line word) bool {
	// An indented star may begin the name of a column.
	return line.text[0] == '*' || r.fields[0].text[0] == '*' && (r.section == "" || r.fields[0].text == "*" && r.section != "COLUMNS")
}

// comment heeds the marks of two writers, and PuLP's way to state the sense.
func (r *mpsReader) comment() {
	switch f := r.fields; {
	case r.section != "":
	case f[0].is("*SENSE:Maximize"):
		r.senseComment = f[0]
	case len(f) > 1 && f[0].is("*<meta") && f[1].is("creator='lp_solve"):
		r.writer = "lp_solve"
	case len(f) == 4 && f[1].is("Format:") && f[3].is("MPS"):
		r.writer = "GLPK"
	}
}

func (r *mpsReader) isHeader(line word) bool {
	first, indented := r.fields[0], isBlank(line.text[0])
	if indented && len(r.fields) > 1 && r.section != "" {
		return false
	}
	name := strings.ToUpper(first.text)
	if slices.Contains(mpsSections, name) || unsupportedMPS(name) != "" {
		// Free MPS may leave its data unindented, and a set is often named for its section.
		return name != r.section || len(r.fields) < 3 || unsupportedMPS(name) != ""
	}
	wantsValue := r.section == "OBJSENSE" && !r.statesSense || r.section == "OBJNAME" && r.objectiveName.text == ""
	return !indented && len(r.fields) == 1 && !wantsValue
}

func (r *mpsReader) header() {
	first := r.fields[0]
	name := strings.ToUpper(first.text)
	if name == "OBJSENS" {
		name += "E"
	}
	switch {
	case r.section == "OBJSENSE" && !r.statesSense:
		r.failf(r.heading, "OBJSENSE needs MAX or MIN")
	case unsupportedMPS(name) != "": // its first line refuses it
	case !slices.Contains(mpsSections, name) && r.section == "":
		r.notMPS()
	case !slices.Contains(mpsSections, name):
		r.refuse(first, "the unknown section "+first.String())
	case r.seen["ENDATA"]:
		// CPLEX appends a quadratic objective as a second part, with its own NAME.
		if name != "NAME" && name != "ENDATA" {
			r.failf(first, "the file goes on after ENDATA")
		}
	case r.seen[name] && name != "RHS" && name != "RANGES" && name != "BOUNDS":
		r.failf(first, "there is a second section %s", name)
	case name == "ROWS" && r.seen["COLUMNS"]:
		r.failf(first, "ROWS must come before COLUMNS")
	}
	r.section, r.heading, r.seen[name] = name, first, true
	if r.fields = r.fields[1:]; len(r.fields) == 0 || name == "NAME" || unsupportedMPS(name) != "" || r.startsRemark(r.fields[0]) {
		return
	}
	if name != "OBJSENSE" && name != "OBJNAME" {
		r.failf(r.fields[0], "expected nothing after %s, not %s", name, r.fields[0])
	}
	r.objectiveLine()
}

func (r *mpsReader) notMPS() {
	r.failf(r.fields[0], "expected NAME or ROWS, which begin an MPS file, or Minimize or Maximize, which begin an LP file, not %s", r.fields[0])
}

func (r *mpsReader) data(line word) {
	section, first := r.section, r.fields[0]
	if what := unsupportedMPS(section); what != "" {
		r.refuse(r.heading, what+" ("+section+")")
	}
	if r.fixed && section != "" && !strings.HasPrefix(section, "OBJ") {
		if r.splitFixed(line); len(r.fields) == 0 {
			return
		}
	}
	switch section {
	case "":
		r.notMPS()
	case "OBJSENSE", "OBJNAME":
		r.objectiveLine()
	case "ROWS":
		r.rowLine()
	case "COLUMNS":
		r.columnLine()
	case "RHS", "RANGES":
		r.sideLine()
	case "BOUNDS":
		r.boundLine()
	default:
		r.failf(first, "expected a section after %s, not %s", section, first)
	}
}

func (r *mpsReader) objectiveLine() {
	first, last := r.fields[0], r.fields[len(r.fields)-1]
	value := word{r.source.Text[first.at : last.at+len(last.text)], first.at}
	maximize, isSense := senseOf(value.text)
	switch {
	case r.section == "OBJNAME" && r.objectiveName.text == "":
		r.objectiveName = value
	case r.section == "OBJNAME" || r.statesSense:
		r.failf(value, "expected a section after %s, not %s", r.section, value)
	case !isSense:
		r.failf(value, "OBJSENSE needs MAX or MIN, not %s", value)
	default:
		r.maximize, r.statesSense = maximize, true
	}
}
