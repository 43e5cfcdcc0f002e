package mipfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/owac/owac/internal/language/suggest"
)

// An LP file declares no columns, so a slip of the pen makes a new one. These
// checks look for the evidence of that, once the whole file is read.

// usage is where the file names a column.
type usage struct {
	inRows      int32
	inObjective bool
}

// maxSuspects bounds the names for which all others are searched.
const maxSuspects = 20

const unicodeMinus = "\u2212"

func (r *lpReader) warnOfSlips() {
	r.generated = r.isGenerated()
	r.warnOfArithmetic()
	r.warnOfOtherCase()
	r.warnOfStrays()
}

// cbcHeader begins the files of CBC, and those of CPLEX and Xpress.
const cbcHeader = `\problem name:`

// header returns the comments that begin the file, in lower case.
func (r *lpReader) header() string {
	first := scanner{input: r.input}
	first.next()
	return strings.ToLower(r.input[:first.at])
}

// isGenerated reports whether the file begins with the comment of a program that writes LP files.
func (r *lpReader) isGenerated() bool {
	header := r.header()
	marks := []string{
		"compiled by owac", cbcHeader, `\* `, "written by highs", "for model browsing", "scip statistics",
	}
	return slices.ContainsFunc(marks, func(mark string) bool { return strings.Contains(header, mark) })
}

// slipf warns of a probable slip. A program makes none, so in its file, which
// someone may still have edited, the first of each kind only gets a note.
func (r *lpReader) slipf(at word, advice, format string, args ...any) {
	if !r.generated {
		r.warnf(at, advice, format, args...)
		return
	}
	r.repeats[advice]++
	if r.repeats[advice] == 1 {
		r.note(at, fmt.Sprintf(format, args...))
	}
}

func (r *lpReader) note(at word, text string) {
	line, _ := r.span(at).Position()
	r.notes = append(r.notes, fmt.Sprintf("%s:%d: %s", r.source.Name, line, text))
}

// isDeclared reports whether Bounds or a list of integers confirms a column.
func (c *column) isDeclared() bool { return c.lowerAt != 0 || c.upperAt != 0 || c.integer }

// withoutIndex returns a name up to the bracket of its index, in which anything may stand.
func withoutIndex(name string) string {
	if i := strings.IndexAny(name, "[({"); i > 0 && strings.ContainsAny(name[i:], "])}") {
		return name[:i]
	}
	return name
}

// looksLikeOperator reports whether people write r for arithmetic or between
// terms, although the format takes it for a part of a name.
func looksLikeOperator(r rune) bool {
	if r < utf8.RuneSelf {
		return strings.ContainsRune("/,()%", r)
	}
	return unicode.In(r, unicode.Pd, unicode.Zs, unicode.No) || strings.ContainsRune("×·⋅∙∗÷⁄∕±≤≥＋＝＊", r)
}

// warnOfArithmetic finds names such as x/2, (x or x–y with a dash.
func (r *lpReader) warnOfArithmetic() {
	isColumn := func(piece string) bool {
		_, known := r.columnOf[strings.TrimLeft(piece, "0123456789.")]
		return known
	}
	for j := range r.columns {
		c := &r.columns[j]
		stem := withoutIndex(c.name.text)
		at := strings.IndexFunc(stem, looksLikeOperator)
		if at < 0 || c.isDeclared() {
			continue
		}
		if at == 0 || slices.ContainsFunc(strings.FieldsFunc(stem, looksLikeOperator), isColumn) {
			sign, _ := utf8.DecodeRuneInString(stem[at:])
			r.slipf(c.name, "write each term as + or -, a number and a name; if the name is meant, list it under Bounds",
				"%s is read as the name of one column, as %q is no operator in an LP file", c.name, string(sign))
		}
	}
}

// warnOfOtherCase finds a name that occurs just once, and more often in another letter case.
func (r *lpReader) warnOfOtherCase() {
	mentions := func(j int) int32 {
		if r.usage[j].inObjective {
			return r.usage[j].inRows + 1
		}
		return r.usage[j].inRows
	}
	single := map[string]int{}
	for j := range r.columns {
		if r.usage[j] == (usage{inRows: 1}) && !r.columns[j].isDeclared() {
			single[strings.ToLower(r.columns[j].name.text)] = j
		}
	}
	for j := 0; j < len(r.columns) && len(single) > 0; j++ {
		usual := r.columns[j].name
		if slip, found := single[strings.ToLower(usual.text)]; found && mentions(j) > 1 {
			name := r.columns[slip].name
			r.slipf(name, "names are case-sensitive; if both columns are meant, list this one under Bounds",
				"the column %s occurs only here, and is not %s", name, usual)
		}
	}
}

// warnOfStrays finds the columns that only Bounds or only the objective names.
// Tools write such columns too, so a warning needs a column of a like name that
// lacks just what the stray one has.
func (r *lpReader) warnOfStrays() {
	var unused []word
	suspects := 0
	for j := range r.columns {
		c, use := &r.columns[j], r.usage[j]
		if use.inRows > 0 || use.inObjective && (c.isDeclared() || !r.hasCost(j)) {
			continue
		}
		if !use.inObjective && c.lowerAt == 0 && c.upperAt == 0 {
			continue // readInteger has warned
		}
		suspects++
		meant := ""
		if suspects <= maxSuspects {
			meant = r.meantBy(j)
		}
		switch {
		case meant != "" && use.inObjective:
			r.slipf(c.name, "correct the name; if the column is meant, list it under Bounds",
				"the column %s occurs only in the objective; did you mean %q?", c.name, meant)
		case meant != "":
			r.slipf(c.name, "correct the name; if the column is meant, add it to the objective with the coefficient 0",
				"the column %s is in no row and not in the objective; did you mean %q?", c.name, meant)
		case !use.inObjective:
			unused = append(unused, c.name)
		}
	}
	r.noteUnused(unused)
}

func (r *lpReader) hasCost(j int) bool {
	_, found := slices.BinarySearch(r.objective.Cols, int32(j))
	return found
}

// meantBy returns the name that the stray column probably misspells, or "".
// Names that differ only in their digits are members of one family.
func (r *lpReader) meantBy(stray int) string {
	s := &r.columns[stray]
	family := withoutDigits(s.name.text)
	var candidates []string
	for j := range r.columns {
		c, use := &r.columns[j], r.usage[j]
		lacksCost := r.usage[stray].inObjective && !use.inObjective
		lacksBound := s.lowerAt != 0 && c.lowerAt == 0 || s.upperAt != 0 && c.upperAt == 0
		if use != (usage{}) && (lacksCost || lacksBound) && withoutDigits(c.name.text) != family {
			candidates = append(candidates, c.name.text)
		}
	}
	return suggest.Closest(s.name.text, candidates)
}

func withoutDigits(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, name)
}

func (r *lpReader) noteUnused(names []word) {
	if len(names) == 0 {
		return
	}
	note := fmt.Sprintf("the column %s has a bound, but is in no row and not in the objective", names[0])
	if len(names) > 1 {
		note += fmt.Sprintf(" (and %d more like it)", len(names)-1)
	}
	r.note(names[0], note)
}
