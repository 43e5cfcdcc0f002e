package table

import (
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
	if rows.mayStartWithTitle() {
		t.rival = &rows[1]
	}
	return nil
}

func (t *Table) setHeader(row scanner) {
	t.head, t.rival, t.marks = row, nil, nil
	t.HeaderLine, t.named = row.line, row.filledWidth()
	t.Header = make([]string, t.named)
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
	return commas && last >= 0 && len(rows[last].fields) == 1 && !(len(rows[0].fields) > 1 && rows[0].filledWidth() > 1 && !isProse(&rows[0], &rows[len(rows)-1]))
}

// titles returns the number of rows above the header.
func (rows sample) titles() int {
	width := rows.usualWidth()
	for i := range len(rows) - 1 {
		row, below := &rows[i], rows[i+1:]
		switch {
		case row.filledWidth() < width && (filled(row) < width-1 || filled(row) == 1):
			// Too narrow to name the columns, if a header follows.
		case below.startsWithNames() && (isProse(row, &below[0]) || hasGapBelow(row, &below[0]) && !below.startsWithGap()):
		case width > 1 && row.filledWidth() != width && isProse(row, &below[0]):
		case filled(row) == 1 && width > 2 && filled(&below[0]) > 1 && below.startsWithNames():
		default:
			return rows.confirmTitles(i)
		}
	}
	return rows.confirmTitles(len(rows) - 1)
}

// confirmTitles returns count if the row below so many can be a header, and
// otherwise looks higher up.
func (rows sample) confirmTitles(count int) int {
	for ; count > 0; count-- {
		title, below := &rows[count-1], rows[count:]
		setOff := isProse(title, &below[0]) || filled(title) == 1 && (len(title.fields) > 1 ||
			hasGapBelow(title, &below[0]) || strings.Contains(title.cell(title.filledWidth()-1), " "))
		switch {
		case len(below) == 1 && len(rows) > 2:
		case below.startsWithNames():
			return count
		case below.startsWithSeries() && (setOff || 2*filled(title) <= filled(&below[0])):
			return count
		case numerals(&below[0]) == 0 && !isProse(&below[0], title) && (setOff || filled(title) == 1):
			return count
		}
	}
	return 0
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

func (rows sample) startsWithGap() bool { return len(rows) > 1 && hasGapBelow(&rows[0], &rows[1]) }

// mayStartWithTitle reports whether a single column of text has an empty row
// below its first, which may then be the header or a title.
func (rows sample) mayStartWithTitle() bool {
	return len(rows) > 2 && rows[0].filledWidth() == 1 && rows[1].filledWidth() == 1 &&
		rows.startsWithGap() && !rows[1:].startsWithGap() && numerals(&rows[1]) == 0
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

func hasGapBelow(row, next *scanner) bool {
	return next.line > row.lines+1
}

// isProse reports whether row is a sentence that happens to hold the delimiter:
// a space follows each one, as it does not in the row next.
func isProse(row, next *scanner) bool {
	spaced := func(s *scanner) bool {
		width := s.filledWidth()
		for column := 1; column < width; column++ {
			if s.text[s.fields[column-1].end] == s.delimiter && !strings.HasPrefix(s.text[s.fields[column-1].end+1:], " ") || s.fields[column-1].quoted {
				return false
			}
		}
		return width > 1
	}
	return spaced(row) && !spaced(next)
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
