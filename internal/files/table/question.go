package table

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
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
	if count > 0 && (numerals(&rows[count]) > rows[count:].yearHeadings() || countCells(&rows[count], IsDate) == 1) {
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
	return isLabelled(row) && (countCells(row, IsDate) == 1 || stampStart.MatchString(row.cell(0)))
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
			note("say which line is the header, with header(%d) or header(%d)", lower.line, line))
	case rows.withoutMargin().startsWithData():
		t.doubt(DoubtHeader, t.Errorf(line, -1, "the first row, %s, is read as the header, but looks like data", list(t.Header)).
			note("write header(0) if the file has no header, which names the columns 1, 2, 3 and so on; or header(%d) if it is one", line))
	}
}

// questionWords doubts a first row that has a word in every one of several
// columns of numbers, as a row of units or of names has.
func (t *Table) questionWords(rows sample) {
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
		if words > 1 && !isListed(row, t.options.Skip) && !isListed(row, t.options.Keep) {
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
		case titled && len(headings) == 1 && isHeadingWord(row.cell(0)) && (i == 1 || gap || fuller),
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

// startsWithData reports whether the first row is like the others in every column.
func (rows sample) startsWithData() bool {
	first, below := &rows[0], rows[1:]
	var numbers []float64
	for column := range first.filledWidth() {
		cell := first.cell(column)
		found := read(cell)
		switch numeric := below.holdsNumbers(column); {
		case found.fits != 0 && numeric:
			value, _ := found.under(found.fits.only()).float()
			numbers = append(numbers, value)
		case cell == "" && column == 0, found.fits != 0, numeric && !isMissing(cell), IsDate(cell) != below.mostly(column, IsDate):
			return false
		}
	}
	corner := first.cell(0)
	switch {
	case isHeadingWord(corner):
		return false
	case IsDate(corner), continuesSeries(corner, below) && (numbers != nil || filled(first) == 1):
		return true
	case isNumeral(corner): // pandas numbers the columns that have no names
		return !countsUp(numbers, 0) || len(numbers) == 1 && below[0].cell(0) == "1"
	case numbers == nil || rows.startsInOtherCase() || rows.yearHeadings() > 0 || countsUp(numbers, 0) || countsUp(numbers, 1):
		return countCells(first, IsDate) > 0
	}
	// A matrix may be headed by levels or by the numbers of its members.
	descending := slices.Clone(numbers)
	slices.Reverse(descending)
	fractions := slices.ContainsFunc(numbers, func(n float64) bool { return n != float64(int64(n)) || n < 0 })
	round := len(numbers) > 1 && !slices.ContainsFunc(numbers, func(n float64) bool { return math.Mod(n, 5) != 0 })
	if sorted := slices.IsSorted(numbers) || slices.IsSorted(descending); sorted && (len(numbers) > 2 || round) && !repeatsName(first) {
		return false
	}
	return fractions && len(corner) > 1 && !strings.ContainsAny(corner, `/\`) || len(numbers) == 1 || repeatsName(first) ||
		len(corner) > 1 && rows.startsLikeValues()
}

// startsLikeValues reports whether each cell of the first row has as many digits
// as a whole number below it.
func (rows sample) startsLikeValues() bool {
	for column := 1; column < rows[0].filledWidth(); column++ {
		width := len(rows[0].cell(column))
		if !slices.ContainsFunc(rows[1:], func(row scanner) bool { return len(row.cell(column)) == width && allDigits(row.cell(column)) }) {
			return false
		}
	}
	return true
}

// The ways in which a cell can start.
const (
	noCase = iota
	lowerCase
	upperCase
)

func letterCase(cell string) int {
	switch first, _ := utf8.DecodeRuneInString(cell); {
	case unicode.IsLower(first):
		return lowerCase
	case unicode.IsUpper(first):
		return upperCase
	}
	return noCase
}

// startsInOtherCase reports whether the first row starts with a small letter and
// the next few with capitals, or the other way round.
func (rows sample) startsInOtherCase() bool {
	own := letterCase(rows[0].cell(0))
	return own != noCase && len(rows) > 2 && !slices.ContainsFunc(rows[1:min(len(rows), preambleRows)], func(row scanner) bool {
		other := letterCase(row.cell(0))
		return other == own || other == noCase
	})
}

func countsUp(numbers []float64, from float64) bool {
	for i, n := range numbers {
		if n != from+float64(i) {
			return false
		}
	}
	return true
}

// continuesSeries reports whether a label and the keys below it differ only in
// the numbers that end them, as s1, s2 and s3 do.
func continuesSeries(label string, below sample) bool {
	start := stem(label)
	return start != "" && start != label && !slices.ContainsFunc(below, func(row scanner) bool { return stem(row.cell(0)) != start })
}

func firstFilled(row *scanner) string {
	for column := range row.fields {
		if cell := row.cell(column); cell != "" {
			return cell
		}
	}
	return ""
}
