package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/owac/owac/internal/files/literal"
)

// Where no numbers stand under the header, only words can tell it from a title.

// preambleRows is how far down a header is suspected in a table of text.
const preambleRows = 8

// textTitles returns the number of first rows that end with a line saying where
// the file comes from, and that are all as little like a header.
func (rows sample) textTitles() int {
	count := 0
	for i := 0; i < min(len(rows)-2, preambleRows); i++ {
		row, next := &rows[i], &rows[i+1]
		switch {
		case isStamp(row) && !isStamp(next) && !strings.HasSuffix(next.cell(0), ":"):
			// A list may hold a note, and then its first row is the header.
			if i == 0 || next.filledWidth() > 1 || rows[i:].startsWithGap() && (i == 1 || isHeadingWord(next.cell(0))) && !isHeadingWord(rows[0].cell(0)) {
				count = i + 1
			}
		case isLabelled(row) && !isLabelled(next) && rows[i:].startsWithGap() && isHeadingWord(next.cell(0)):
			count = i + 1
		case filled(row) > 1 && !isStamp(row) && !isLabelled(row):
			i = len(rows)
		}
	}
	if count > 0 && (numerals(&rows[count]) > rows[count:].yearHeadings() || countCells(&rows[count], literal.IsDate) == 1) {
		return 0
	}
	return count
}

// isStamp reports whether a row says when, whence or by whom the file was made.
// A header may have the same first word, but it has no date or lone sentence.
func isStamp(row *scanner) bool {
	if filled(row) == 1 || isSpaced(row) && !strings.HasSuffix(row.cell(0), ":") {
		return saysItIsNote(row.cell(0)) && wordCount(row) > 1
	}
	return isLabelled(row) && (countCells(row, literal.IsDate) == 1 || stampStart().MatchString(row.cell(0)))
}

// isLabelled reports whether a row is a label with its text, such as "Author:,Ann".
func isLabelled(row *scanner) bool {
	return strings.HasSuffix(row.cell(0), ":") && row.cell(1) != "" && !strings.HasSuffix(row.cell(1), ":")
}

// questionHeader doubts a header that looks like a title or like data, unless
// the model names one of its columns.
func (t *Table) questionHeader(rows sample) {
	if len(rows) < 2 {
		return
	}
	var lower *scanner
	if i := rows.withoutMargin().likelierHeader(); i > 0 {
		lower, t.rivals = &rows[i], append(t.rivals, rows[i])
	} else {
		t.questionWords(rows[1:])
	}
	for _, name := range t.options.Names {
		if column, _ := t.findAmong(t.Header, name); column >= 0 || lower != nil && countCells(lower, func(cell string) bool { return loose(cell) == loose(name) }) > 0 {
			return
		}
	}
	switch line := t.HeaderLine; {
	case lower != nil:
		t.doubt(DoubtHeader, t.Errorf(line, -1, "%s is read as the header, but looks like a title above the header %s", quote(firstFilled(&t.head)), quote(firstFilled(lower))).
			note(headerAdvice, lower.line, line))
	case rows.withoutMargin().startsWithData():
		t.doubt(DoubtHeader, t.Errorf(line, -1, "the first row, %s, is read as the header, but looks like data", list(t.Header)).
			note("write header(0) if the file has no header, which names the columns 1, 2, 3 and so on; or header(%d) if it is one", line))
	}
}

// questionWords doubts a first row that has a word in every one of several
// columns of numbers, as a row of units or of names has. Above dates, one is enough.
func (t *Table) questionWords(rows sample) {
	dated := rows.mostly(0, isPeriod)
	for i := range min(len(rows), preambleRows) {
		row, words := &rows[i], 0
		for column := 1; column < len(t.Header); column++ {
			switch cell := row.cell(column); {
			case !t.usual.numeric[column]:
			case isMissing(cell) || strings.ContainsAny(cell, "0123456789") || !strings.ContainsFunc(cell, unicode.IsLetter):
				return
			default:
				words++
			}
		}
		if (words > 1 || words == 1 && dated && !isPeriod(row.cell(0))) && !isListed(row, t.options.Skip) && !isListed(row, t.options.Keep) {
			t.usual.wordsLine = row.line
			t.doubtNote(row)
			return
		}
	}
}

// likelierHeader returns the place of a row that looks more like the header than
// the first does, or 0.
func (rows sample) likelierHeader() int {
	first := &rows[0]
	if isHeadingWord(first.cell(0)) && !isLabelled(first) {
		return 0
	}
	width, headings := rows.usualWidth(), map[string]bool{} // several would be a list of such words
	for i := range rows {
		if cell := rows[i].cell(0); isHeadingWord(cell) {
			headings[cell] = true
		}
	}
	numeric := rows[1:].usualRow(max(width, first.filledWidth())).numeric
	allText := !slices.Contains(numeric, true)
	titled := letterCase(first.cell(0)) != lowerCase && !namesNumbers(first, numeric)
	for i := 1; i < min(len(rows)-1, preambleRows); i++ {
		row, above := &rows[i], &rows[i-1]
		gap, fuller := rows[i-1:].startsWithGap() && !rows[i:].startsWithGap(), filled(above) < filled(row)
		wider := first.filledWidth() < row.filledWidth()
		switch {
		case isLabelled(row) || numerals(row) > rows[i:].yearHeadings() || filled(row) < width-1:
		case titled && len(headings) == 1 && isHeadingWord(row.cell(0)) && (gap || fuller || i == 1 && isTitleOf(first, row)),
			titled && allText && gap && i > 1 && rows[i:].startsInOtherCase(),
			isLabelled(above) && (i > 1 || gap || fuller || isHeadingWord(row.cell(0))),
			wider && (gap && fuller || allText && i == 1 && first.line > 1 && row.filledWidth() == width):
			return i
		}
		if hasValues(row) {
			break
		}
	}
	return 0
}

// isTitleOf judges a first row straight above a word that often names a column.
// "Shift" above "Day" is a header; "Parts" above "item" and "Cities" above "City" are titles.
func isTitleOf(first, row *scanner) bool {
	title, word := loose(first.cell(0)), loose(row.cell(0))
	return plainHeadingWords()[word] || letterCase(first.cell(0)) != letterCase(row.cell(0)) ||
		filled(first) == 1 && (wordCount(first) > 1 || strings.HasPrefix(title, word[:len(word)-1]))
}

// questionTitle doubts the last row above the header if it could be the header
// itself, since the first row of data would then be lost.
func (t *Table) questionTitle(rows sample) {
	title, header := &rows[0], &rows[1]
	if filled(title) != filled(header) || isHeadingWord(header.cell(0)) || rows[1:].startsInOtherCase() || t.answers() > 0 {
		return
	}
	unproven := !rows.startsWithGap() && !slices.Contains(t.usual.numeric, true)
	if unproven || filled(title) > 2 && isHeadingWord(title.cell(0)) && !isLabelled(title) {
		t.doubt(DoubtHeader, t.Errorf(title.line, -1, "%s is passed over as a title, but may be the header above the row %s", quote(firstFilled(title)), quote(firstFilled(header))).
			note(headerAdvice, title.line, header.line))
	}
}

const headerAdvice = "say which line is the header, with header(%d) or header(%d)"
