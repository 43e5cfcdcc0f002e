package table

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// sample is the first rows of a file, each held by a scanner that stands on it.
type sample []scanner

// sampleBytes ends a sample early where rows are very long.
const sampleBytes = 1 << 18

func takeSample(s *scanner) sample {
	var rows sample
	for end := s.pos + sampleBytes; len(rows) < sampleRows && (len(rows) < 4 || s.pos < end) && s.next(); {
		rows = append(rows, s.fork())
	}
	return rows
}

// withoutMargin returns the rows without the empty columns to the left of the
// table, which a title may still use.
func (rows sample) withoutMargin() sample {
	indent := func(row *scanner) int {
		column := 0
		for row.cell(column) == "" && column < len(row.fields)-1 {
			column++
		}
		return column
	}
	margin := indent(&rows[len(rows)/2])
	for i := len(rows) / 2; i < len(rows); i++ {
		if !standsAlone(&rows[i]) {
			margin = min(margin, indent(&rows[i]))
		}
	}
	if margin == 0 {
		return rows
	}
	shifted := slices.Clone(rows)
	for i := range shifted {
		shifted[i].fields = rows[i].fields[min(margin, indent(&rows[i])):]
	}
	return shifted
}

// withRowsBelow returns a sample that starts with the scanner's row.
func (s *scanner) withRowsBelow() sample {
	below := s.fork()
	return append(sample{s.fork()}, takeSample(&below)...)
}

// holdsNumbers reports whether most values of a column are numbers.
func (rows sample) holdsNumbers(column int) bool { return rows.mostly(column, isNumeral) }

// mostly reports whether most cells of a column that hold a value pass a test.
func (rows sample) mostly(column int, test func(string) bool) bool {
	lead := 0
	for i := range rows {
		if cell := rows[i].cell(column); isBlank(cell) {
			continue
		} else if test(cell) {
			lead++
		} else {
			lead--
		}
	}
	return lead > 0
}

// numbers returns the numbers in a column.
func (rows sample) numbers(column int) (numbers []float64) {
	for i := range rows {
		if cell := rows[i].cell(column); isNumeral(cell) {
			numbers = append(numbers, rows[i].likelyNumber(cell))
		}
	}
	return numbers
}

// likelyNumber reads a cell, or returns 0. An ambiguous one gets the mark that usually
// goes with the delimiter: a wrong guess here costs no more than a doubt.
func (s *scanner) likelyNumber(cell string) float64 {
	found, mark := read(cell), byte('.')
	if found.fits == comma || found.fits != point && s.delimiter == ';' {
		mark = ','
	}
	if value, finite := found.under(mark).float(); finite && found.fits != 0 {
		return value
	}
	return 0
}

// has reports whether a row has a cell that answers to a name.
func (s *scanner) has(name string) bool {
	return name != "" && countCells(s, func(cell string) bool { return suggest.Loose(cell) == suggest.Loose(name) }) > 0
}

// isLabelled reports whether a row is a label with its text, such as "Author:,Ann".
func isLabelled(row *scanner) bool {
	return strings.HasSuffix(row.cell(0), ":") && row.cell(1) != "" && !strings.HasSuffix(row.cell(1), ":")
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

// standsAlone reports whether a row has only one filled cell.
func standsAlone(row *scanner) bool {
	count := 0
	for column := 0; column < len(row.fields) && count < 2; column++ {
		if trim(row.raw(column)) != "" {
			count++
		}
	}
	return count == 1
}

func sameCells(a, b *scanner) bool {
	width := b.filledWidth()
	for column := range width {
		if a.cell(column) != b.cell(column) {
			return false
		}
	}
	return a.filledWidth() == width
}

func firstFilled(row *scanner) string {
	for column := range row.fields {
		if cell := row.cell(column); cell != "" {
			return cell
		}
	}
	return ""
}

func count[T any](items []T, counts func(*T) bool) int {
	n := 0
	for i := range items {
		if counts(&items[i]) {
			n++
		}
	}
	return n
}
