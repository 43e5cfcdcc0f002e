package mipfile

import (
	"math"
	"regexp"
	"slices"
	"strings"
)

// lpReader reads the sections of a file in the CPLEX LP format.
type lpReader struct {
	*builder
	scanner
	section   lpSection
	terms     []term  // of the sum being read
	usage     []usage // of each column
	generated bool    // by a program
}

type lpSection uint8

const (
	noSection lpSection = iota
	objectiveSection
	rowsSection
	boundsSection
	generalSection
	integersSection
	binarySection
	endSection
	unsupportedSection
)

func (s lpSection) listsColumns() bool {
	return s == generalSection || s == integersSection || s == binarySection
}

func readLP(b *builder) (*File, error) {
	r := &lpReader{builder: b, scanner: scanner{input: b.source.Text}}
	return b.run(r.read)
}

func (r *lpReader) read() {
	r.next()
	r.readObjective()
	var binaries []int32
	var integers []word
	for r.section != endSection {
		switch {
		case r.kind == endOfFile:
			r.failf(r.end(), "the file ends without End, so it may be cut short")
		case r.enterSection():
		case r.section == objectiveSection:
			r.unexpected("a sign or Subject To")
		case r.section == rowsSection:
			r.readRow()
		case r.section == boundsSection:
			r.readBound()
		case r.section == binarySection:
			binaries = append(binaries, r.readInteger())
		case r.section == integersSection:
			integers = append(integers, r.word)
			r.readInteger()
		default:
			r.readInteger()
		}
	}
	if r.kind != endOfFile {
		r.failf(r.word, "the file goes on after End")
	}
	r.finishBounds(binaries)
	r.warnOfOpenIntegers(integers)
	r.warnOfSlips()
}

func (r *lpReader) readObjective() {
	maximize, isSense := senseOf(r.text)
	if isSense && r.peek().text == ":" || strings.HasPrefix(r.text, "/") {
		r.stop(codeMalformed, r.word, "this is lp_solve's LP format, which is another language than the CPLEX LP format",
			"convert it with lp_solve -S1 -parse_only FILE -wfmps FILE.mps")
	} else if !isSense {
		r.unexpected("Minimize or Maximize, which begin an LP file")
	}
	r.maximize, r.statesSense, r.section = maximize, true, objectiveSection
	if r.next(); r.is("multi") && strings.HasPrefix(strings.ToLower(r.input[r.at:]), "multi-objective") {
		r.refuse(r.word, "several objectives (multi-objectives)")
	}
	r.objective.name = r.label()
	r.checkName(r.objective.name)
	start := r.at
	r.objective.Linear = r.readSum()
	r.addGLPKConstant(start)
}

// addGLPKConstant heeds the comment in which GLPK leaves the objective's constant.
func (r *lpReader) addGLPKConstant(start int) {
	text := r.input[start:r.at]
	if !strings.Contains(text, "constant term") {
		return
	}
	if found := regexp.MustCompile(`\\\* constant term = (\S+) \*\\`).FindStringSubmatchIndex(text); found != nil {
		value := word{text[found[2]:found[3]], start + found[2]}
		r.objective.Constant = r.finite(value, r.objective.Constant+r.number(value))
		r.warnf(value, "solvers skip the comment; move the constant into the objective, or delete the comment",
			"the constant %s, which GLPK writes as a comment, is added to the objective", value.text)
	}
}

// heading returns the section that begins at the token, if any, with a scanner
// at the last word of its heading, and what it holds if it is unsupported.
func (r *lpReader) heading() (section lpSection, last scanner, holds string) {
	const longest = len("semicontinuous")
	last = r.scanner
	if r.kind != nameToken || len(r.text) > longest {
		return noSection, last, ""
	}
	followedBy := func(words ...string) bool {
		ahead := r.scanner
		for _, w := range words {
			if ahead.next(); !ahead.is(w) || ahead.startsLine {
				return false
			}
		}
		last = ahead
		return true
	}
	switch first := strings.ToLower(r.text); {
	case first == "subject" && followedBy("to"), first == "such" && followedBy("that"):
		if followedBy(last.text, ":"); r.section == objectiveSection { // the colon is optional
			return rowsSection, last, ""
		}
	case first == "st", first == "s.t.", first == "st.", first == "s.t":
		if r.section == objectiveSection {
			section = rowsSection
		}
	case first == "lazy" && followedBy("constraints"):
		return unsupportedSection, last, "lazy constraints (Lazy Constraints)"
	case first == "user" && followedBy("cuts"):
		return unsupportedSection, last, "user cuts (User Cuts)"
	case first == "general" && (followedBy("constraints") || followedBy("constraint") || followedBy("constrs")):
		return unsupportedSection, last, "general constraints (General Constraints)"
	case first == "semi" && slices.ContainsFunc([]string{"continuous", "integer", "integers"}, func(w string) bool { return followedBy(w) || followedBy("-", w) }),
		first == "partial" && (followedBy("integer") || followedBy("integers")):
		return unsupportedSection, last, "semicontinuous columns (" + r.input[r.at:last.at+len(last.text)] + ")"
	default:
		if section, holds = sectionOf(first); holds != "" {
			holds += " (" + r.text + ")"
		}
	}
	if section != noSection && r.isName(section) {
		section = noSection
	}
	return section, r.scanner, holds
}

func sectionOf(keyword string) (section lpSection, holds string) {
	switch keyword {
	case "bounds", "bound":
		return boundsSection, ""
	case "general", "generals", "gen":
		return generalSection, ""
	case "integer", "integers", "int":
		return integersSection, ""
	case "binary", "binaries", "bin":
		return binarySection, ""
	case "end":
		return endSection, ""
	case "semi", "semis", "semicontinuous", "s.c.", "s.i.":
		return unsupportedSection, "semicontinuous columns"
	case "sos", "sos1", "sos2":
		return unsupportedSection, "special ordered sets"
	case "gencons", "genconstraints", "g.c.":
		return unsupportedSection, "general constraints"
	case "pwl", "pwlobj":
		return unsupportedSection, "piecewise-linear functions"
	case "scenario":
		return unsupportedSection, "scenarios"
	}
	return noSection, ""
}

// isName reports whether the token, which spells the heading of a section, stands as a name.
func (r *lpReader) isName(section lpSection) bool {
	after := r.peek()
	if !after.startsLine && (after.text == ":" || after.kind == relationToken || after.kind == signToken && section != rowsSection && section != boundsSection) {
		return true
	}
	if _, known := r.columnOf[r.text]; !known || after.kind == endOfFile {
		return false
	}
	switch indented := r.at > 0 && r.input[r.at-1] != '\n'; r.section {
	case boundsSection:
		return after.is("free") && !after.startsLine
	case generalSection, integersSection, binarySection:
		return indented
	}
	return false
}

func (r *lpReader) atHeading() bool {
	section, _, _ := r.heading()
	return section != noSection
}

// enterSection passes a heading, if the token begins one.
func (r *lpReader) enterSection() bool {
	section, last, holds := r.heading()
	if section == noSection {
		return false
	}
	first := r.word
	if _, known := r.columnOf[first.text]; known && r.section.listsColumns() && section != endSection {
		r.warnf(first, "indent it if it is the column, or else rename the column", "%s is read as the heading of a section, but it is also the name of a column", first)
	}
	r.scanner, r.section = last, section
	// HiGHS writes such headings even where nothing follows them.
	if r.next(); section == unsupportedSection && !r.atHeading() {
		r.refuse(first, holds)
	}
	return true
}

// unexpected ends the reading at the token, and names the extension that it belongs to, if any.
func (r *lpReader) unexpected(wanted string) {
	r.refuseUnicodeMinus()
	switch {
	case r.kind == endOfFile:
		r.failf(r.end(), "expected %s, but the file ends, so it may be cut short", wanted)
	case r.text == "[" || r.text == "^" || r.text == "*" && r.peek().kind == nameToken && r.afterName():
		r.refuse(r.word, "quadratic terms")
	case r.text == "->" || r.text == "<->":
		r.refuse(r.word, "indicator constraints")
	}
	r.failf(r.word, "expected %s, not %s", wanted, r.word)
}

// refuseUnicodeMinus ends the reading if the token holds the sign of typeset text.
func (r *lpReader) refuseUnicodeMinus() {
	if strings.Contains(withoutIndex(r.text), unicodeMinus) {
		r.failf(r.word, "%s holds the Unicode minus sign (U+2212), which solvers take for a letter; write - instead", r.word)
	}
}

// afterName reports whether a column's name comes before the token.
func (r *lpReader) afterName() bool {
	before := strings.TrimRight(r.input[:r.at], " \t")
	_, isNumber := parseNumber(before[strings.LastIndexAny(before, " \t\n+-:")+1:])
	return !isNumber
}

// column passes a name, and returns its column, which may be new.
func (r *lpReader) column() int32 {
	if r.kind != nameToken {
		r.unexpected("the name of a column")
	}
	j, known := r.columnOf[r.text]
	if !known {
		if strings.HasSuffix(r.text, ";") || r.text[0] == '/' || r.is("nan") || r.atInfinity() {
			r.failf(r.word, "%s is not a name in the CPLEX LP format", r.word)
		}
		r.refuseUnicodeMinus()
		j = r.addColumn(r.word)
		r.usage = append(r.usage, usage{})
	}
	r.next()
	return j
}

func (r *lpReader) readBound() {
	at := r.word
	value, relation, leads := r.leadingLimit()
	c := r.column()
	bound := func(relation byte, value float64) {
		if relation != '<' {
			r.setLower(&r.columns[c], at, value)
		}
		if relation != '>' {
			r.setUpper(&r.columns[c], at, value)
		}
	}
	if leads {
		bound(relation, value)
	}
	switch {
	case r.kind == relationToken:
		second := r.secondRelation(relation)
		bound(second, r.limit())
	case leads:
	case r.is("free"):
		// CBC writes an upper bound alone as that bound and then this word.
		if r.setLower(&r.columns[c], at, math.Inf(-1)); r.columns[c].upper < infinite {
			r.warnf(at, "some solvers drop that bound; write both ends, as in -inf <= x <= 5", "the column %s is free but has an upper bound, which is kept", at)
		}
		r.next()
	default:
		r.unexpected("<=, >=, = or free")
	}
}

func (r *lpReader) readInteger() int32 {
	name, known := r.word, len(r.columns)
	j := r.column()
	if len(r.columns) > known {
		r.warnf(name, "it may be a slip, or a section that owac does not know; if it is meant, give it a bound", "the integer column %s occurs nowhere before", name)
	}
	r.columns[j].integer = true
	return j
}

func (r *lpReader) finishBounds(binaries []int32) {
	for _, j := range binaries {
		c := &r.columns[j]
		if c.lower < 0 || c.upperAt != 0 && c.upper > 1 {
			r.warnf(word{at: max(c.lowerAt, c.upperAt)}, "some solvers let the bounds count; delete them, or list the column under General",
				"the binary column %s has bounds beyond 0 and 1, and is kept within those", c.name)
		}
		c.lower, c.upper = max(c.lower, 0), min(c.upper, 1)
	}
	for _, c := range r.columns {
		if c.upper < 0 && c.lowerAt == 0 {
			r.warnf(word{at: c.upperAt}, "write both ends, as in -inf <= x <= -2",
				"the column %s has a negative upper bound and keeps the lower bound 0, so there is no solution", c.name)
		}
	}
}

// warnOfOpenIntegers finds the columns under Integers that Xpress would cap at 1.
// CBC writes that heading too, and means no cap.
func (r *lpReader) warnOfOpenIntegers(names []word) {
	header := r.header()
	if strings.HasPrefix(header, cbcHeader) && !strings.Contains(header, "xpress") {
		return
	}
	for _, name := range names {
		j := r.columnOf[name.text]
		c := &r.columns[j]
		if c.upperAt == 0 && math.IsInf(c.upper, 1) && !math.IsInf(c.lower, -1) && r.usage[j] != (usage{}) {
			r.warnf(name, "Xpress gives it the upper bound 1; list it under General or Binary, or state its upper bound",
				"the column %s under Integers is read as having no upper bound", name)
		}
	}
}
