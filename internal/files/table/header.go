package table

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// sample is the first rows of a file, each held by a scanner that stands on it.
type sample []scanner

// sampleBytes ends a sample early where rows are very long.
const sampleBytes = 1 << 18

func takeSample(s *scanner) sample {
	var rows sample
	for len(rows) < sampleRows && (len(rows) < 4 || s.pos < sampleBytes) && s.next() {
		rows = append(rows, s.fork())
	}
	return rows
}

// findHeader finds the delimiter and passes over titles. Taking a header for a
// title would lose a row without a word, while the opposite mistake ends in an
// error; so a row is passed over only on evidence.
func (t *Table) findHeader() error {
	s := t.firstScanner()
	rows := takeSample(&s)
	switch {
	case len(rows) == 0 && s.fault != "":
		return t.Errorf(s.line, -1, "%s", s.fault)
	case len(rows) == 0:
		return t.Errorf(0, -1, "the table is empty").note("it needs a header row that names the columns")
	}
	if t.delimiter == ',' && !t.workbook && statedDelimiter(t.text) == 0 && rows.isColumnOfCommaNumbers() {
		t.delimiter = ';'
		s = newScanner(t.text, t.delimiter)
		if rows = takeSample(&s); len(rows) == 0 {
			return t.Errorf(s.line, -1, "%s", s.fault)
		}
	}
	rows = rows[rows.titles():]
	t.setHeader(rows[0])
	if len(rows) > 1 && rows[0].filledWidth() == rows[1].filledWidth() && numerals(&rows[1]) == 0 {
		t.rival, t.doubtful = &rows[1], rows.mayStartWithTitle()
	}
	return nil
}

func (t *Table) setHeader(row scanner) {
	t.head, t.HeaderLine, t.survey = row, row.line, nil
	t.Header = make([]string, row.filledWidth())
	for column := range t.Header {
		// pandas writes the name that it gave to a column without one.
		if name := row.cell(column); !strings.HasPrefix(name, "Unnamed: ") {
			t.Header[column] = strings.Clone(norm.NFC.String(name))
		}
	}
}

// isColumnOfCommaNumbers reports whether the rows are one name above numbers
// such as 1,5, in which the comma is no delimiter.
func (rows sample) isColumnOfCommaNumbers() bool {
	last, commas := len(rows)-1, false
	for ; last >= 0 && isNumeral(trim(rows[last].text[rows[last].start:rows[last].end])); last-- {
		commas = commas || len(rows[last].fields) > 1
	}
	if !commas || last < 0 || len(rows[last].fields) > 1 {
		return false
	}
	// Higher up there may be titles, but no header of several columns.
	return !slices.ContainsFunc(rows[:last], func(row scanner) bool {
		return row.filledWidth() > 1 && !isSpaced(&row)
	})
}

// titles returns the number of rows above the header.
func (rows sample) titles() int {
	const most = 20
	width := rows.usualWidth()
	for count := min(len(rows)-2, most); count > 0; count-- {
		if rows[count].filledWidth() >= width && rows.standApart(count) && rows[count:].startsWithNames() {
			return count
		}
	}
	// No row is a header by its words, so the shape of those above must tell.
	count := 0
	for ; count < len(rows)-1 && rows[count].filledWidth() != width; count++ {
		if row := &rows[count]; filled(row) > max(1, width-2) && !isProse(row, &rows[len(rows)-1]) {
			break
		}
	}
	if count > 0 && rows[count-1:].isTitleAboveHeader() {
		return count
	}
	return 0
}

// standApart reports whether each of the first rows differs from the one after
// them as a title differs from a header.
func (rows sample) standApart(count int) bool {
	header := &rows[count]
	for i := range count {
		row := &rows[i]
		if row.filledWidth() == header.filledWidth() && 2*filled(row) >= filled(header) && !isProse(row, header) &&
			(!rows[i:].startsWithGap() || rows[count:].startsWithGap()) {
			return false
		}
	}
	return true
}

// isTitleAboveHeader judges a first row whose width is not that of the rest.
// The other possibility is a header with ragged rows below.
func (rows sample) isTitleAboveHeader() bool {
	title, header := &rows[0], &rows[1]
	setOff := isProse(title, header) || filled(title) == 1 &&
		(len(title.fields) > 1 || rows.startsWithGap() || wordCount(title) > 1)
	if rows[1:].startsWithSeries() {
		return setOff || 2*filled(title) <= filled(header)
	}
	return numerals(header) == 0 && (setOff || filled(title) == 1 && !isSpaced(header))
}

// usualWidth returns the width that the lower half of the rows most often has.
func (rows sample) usualWidth() int {
	counts, usual := map[int]int{}, 0
	for i := len(rows) / 2; i < len(rows); i++ {
		width := rows[i].filledWidth()
		if counts[width]++; counts[width] > counts[usual] || counts[width] == counts[usual] && width > usual {
			usual = width
		}
	}
	return usual
}

// startsWithNames reports whether the first row has a word above a column of
// numbers, and no number above one unless they form a series.
func (rows sample) startsWithNames() bool {
	words, numbers := 0, 0
	for column := range rows[0].filledWidth() {
		cell := rows[0].cell(column)
		switch {
		case cell == "" || !rows[1:].holdsNumbers(column):
		case isNumeral(cell) || isMissing(cell):
			numbers++
		default:
			words++
		}
	}
	return words > 0 && (numbers == 0 || rows[0].cell(0) != "" && rows[1:].holdsNumbers(0) && rows.startsWithSeries())
}

// startsWithSeries reports whether the first row is the header of a matrix: a
// word or nothing, and then at least two numbers that rise, as 1, 2, 3 or years do.
func (rows sample) startsWithSeries() bool {
	row := &rows[0]
	count, previous := 0, int64(-1)
	for column := range row.filledWidth() {
		n, whole := plainInteger(strings.TrimSuffix(row.cell(column), ".0"))
		switch {
		case count == 0 && !isNumeral(row.cell(column)):
		case !whole || column == 0 || n <= previous:
			return false
		default:
			count, previous = count+1, n
		}
	}
	return count > 1
}

func (rows sample) startsWithGap() bool { return len(rows) > 1 && rows[1].line > rows[0].lines+1 }

// mayStartWithTitle reports whether the first row looks like a title, though
// its width and the words in the second row prove nothing.
func (rows sample) mayStartWithTitle() bool {
	first, second := &rows[0], &rows[1]
	if first.filledWidth() > 1 {
		return isProse(first, second) && wordCount(first) > filled(first)
	}
	return len(rows) > 2 && rows.startsWithGap() && !rows[1:].startsWithGap() ||
		wordCount(first) > wordCount(second)+1 ||
		wordCount(first) > wordCount(second) && rows[1:].startsWithNames()
}

// holdsNumbers reports whether most filled cells of a column are numbers.
func (rows sample) holdsNumbers(column int) bool {
	lead := 0
	for i := range rows {
		if cell := rows[i].cell(column); isNumeral(cell) {
			lead++
		} else if cell != "" {
			lead--
		}
	}
	return lead > 0
}

// isProse reports whether row is a sentence that happens to hold the delimiter.
func isProse(row, other *scanner) bool { return isSpaced(row) && !isSpaced(other) }

// isSpaced reports whether a row has delimiters, and a space after each.
func isSpaced(row *scanner) bool {
	width := row.filledWidth()
	for column := 1; column < width; column++ {
		f := row.fields[column]
		if f.quoted && row.text[f.start-2] != ' ' || !f.quoted && !strings.HasPrefix(row.raw(column), " ") {
			return false
		}
	}
	return width > 1
}

func wordCount(row *scanner) int {
	count := 0
	for column := range row.fields {
		count += len(strings.Fields(row.cell(column)))
	}
	return count
}

func filled(row *scanner) int { return countCells(row, func(cell string) bool { return cell != "" }) }

func numerals(row *scanner) int { return countCells(row, isNumeral) }

func countCells(row *scanner, counts func(string) bool) int {
	count := 0
	for column := range row.fields {
		if counts(row.cell(column)) {
			count++
		}
	}
	return count
}
