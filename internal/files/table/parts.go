package table

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// findTable narrows the text to the table that the options choose, and finds its header.
func (t *Table) findTable() error {
	if line := t.options.HeaderLine; line > 0 {
		start, lines := 0, 0
		for ; lines < line-1 && start < len(t.text); lines++ {
			start = afterLine(t.text, start)
		}
		if start == len(t.text) || trim(strings.Trim(t.text[start:afterLine(t.text, start)], ",;|\t\r\n")) == "" {
			return t.Errorf(line, -1, "header(%d) names a line that is empty, or past the end of the file", line)
		}
		t.startAt(start, line)
	}
	for part := 1; ; part++ {
		if err := t.findSpacedOrPlainHeader(); err != nil || t.options.Part == 0 {
			return err
		}
		rows := t.Rows()
		for rows.secondLine == 0 && rows.Next() {
		}
		switch {
		case part == t.options.Part && rows.secondLine == 0:
			return nil
		case rows.secondLine == 0 && rows.err != nil:
			return rows.err
		case rows.secondLine == 0:
			return t.Errorf(0, -1, "there is no table %d: the file seems to hold only %d", t.options.Part, part).
				note("header(...) reads a table from a given line")
		case part == t.options.Part:
			t.text = t.text[:rows.secondStart]
			t.forgetLayout()
			t.endLine = rows.secondLine
			return t.findHeader()
		}
		t.forgetLayout()
		t.options.HeaderLine = 0
		t.startAt(rows.secondStart, rows.secondLine)
	}
}

// afterLine returns the offset of the line after the one at start.
func afterLine(text string, start int) int {
	end := strings.IndexAny(text[start:], "\r\n")
	switch {
	case end < 0:
		return len(text)
	case strings.HasPrefix(text[start+end:], "\r\n"):
		end++
	}
	return start + end + 1
}

// forgetLayout drops what was found out about a text that has since been cut.
func (t *Table) forgetLayout() {
	t.rivals, t.doubtful = nil, false
	t.forgetFindings()
}

func (t *Table) forgetFindings() {
	t.findings = findings{doubts: slices.DeleteFunc(slices.Clone(t.doubts),
		func(d Doubt) bool { return d.Kind != DoubtEncoding })}
}

// startAt makes the reading start at an offset, which is on the given line.
func (t *Table) startAt(offset, line int) { t.start, t.linesAbove = offset, line-1 }

// lookForSecondTable tests whether the row is a header, or a title above one.
func (r *Rows) lookForSecondTable(gap bool) {
	const mostTitles, enough = 6, 4
	t, s := r.t, r.s.fork()
	rows := sample{s.fork()}
	for len(rows) < mostTitles+enough && s.next() {
		rows = append(rows, s.fork())
	}
	titles := 0
	isTitle := func(row *scanner) bool {
		if t.usual.list { // only the header's own name shows another list
			return titles == 0 && !sameCells(row, &t.head)
		}
		return standsAlone(row) || isProse(row, &t.head)
	}
	for titles < min(mostTitles, len(rows)-1) && isTitle(&rows[titles]) {
		titles++
	}
	rows = rows[titles:min(len(rows), titles+enough)]
	header := &rows[0]
	switch {
	case len(rows) < 2:
		return
	case sameCells(header, &t.head):
		// A row of a matrix or a list may equal its header by chance.
		if !gap && (t.usual.list || numerals(header) > rows.yearHeadings()) {
			return
		}
	case !gap || filled(header) < 2 && header.cell(0) != "":
		return
	case rows.startsWithNames() && (titles > 0 || t.usual.dense), titles > 0 && rows.yearHeadings() > 0:
	case numerals(header) > 0 || !t.usual.dense || !namesKeys(header.cell(0)) && header.cell(0) != t.head.cell(0) &&
		(!rows.startsInOtherCase() || letterCase(header.cell(0)) != letterCase(t.head.cell(0))):
		return
	}
	r.secondLine, r.secondStart = r.s.line, r.s.start
	strong := titles > 0 || sameCells(header, &t.head) ||
		rows.startsWithNames() && (numerals(&rows[1]) > 1 || namesKeys(header.cell(0)) || header.cell(0) == t.head.cell(0))
	t.suspect(strong, DoubtSecondTable, t.Errorf(r.s.line, -1,
		"a second table seems to start here, and is read as more rows of the first").
		note(secondTableAdvice).note("write keep(%s) if the row is data", suggest.Quote(opening(firstFilled(&r.s)))))
}

const secondTableAdvice = "choose one table with table(1) or table(2); skip(...) leaves out a header that is only repeated"
