package table

import (
	"strings"

	"github.com/owac/owac/internal/files/literal"
)

// The header is the first row, unless the first rows are titles: they do not fit
// the table's shape, or an empty row or a cue sets them apart.

const mostTitles = 20

// titles returns the number of rows above the header. The rows of a workbook are
// not ragged, however many cells they store.
func (rows sample) titles(workbook bool) int {
	count := rows.shapedTitles(workbook)
	return count + rows[count:].withoutMargin().cuedTitles()
}

func (rows sample) shapedTitles(workbook bool) int {
	width := rows.usualWidth()
	for count := min(len(rows)-2, mostTitles); count > 0; count-- {
		if rows[count].filledWidth() >= width && rows.standApart(count, width, workbook) && rows[count:].startsWithNames() {
			return count
		}
	}
	// No row is a header by its words, so the shape of those above must tell.
	count := 0
	for ; count < len(rows)-1; count++ {
		row, last := &rows[count], &rows[len(rows)-1]
		narrow := filled(row) <= max(1, width-2) &&
			(row.filledWidth() < width || row.filledWidth() > width && row.cell(0) != "")
		if !narrow && (row.filledWidth() == width || !isProse(row, last)) {
			break
		}
	}
	if count > 0 && !rows[count-1:].isTitleAboveHeader() {
		return 0
	}
	return count
}

// standApart reports whether each of the first rows differs from the one after
// them as a title differs from a header.
func (rows sample) standApart(count, width int, workbook bool) bool {
	header := &rows[count]
	gap := false // between the row and the header
	for i := count - 1; i >= 0; i-- {
		row := &rows[i]
		ownGap := rows[i:].startsWithGap()
		gap = gap || ownGap
		fits := row.filledWidth() == header.filledWidth()
		switch {
		case 2*filled(row) < filled(header), row.filledWidth() < width, isProse(row, header):
		case !fits && (gap || isLabelled(row) || standsAlone(row) || len(row.fields) != len(header.fields) && !workbook):
		case !rows[count:].startsWithGap() && (ownGap || gap && filled(row) < filled(header) && numerals(row) == 0):
		default:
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
	switch years := rows[1:].yearHeadings(); {
	case rows[1:].startsWithSeries() || years > 1:
		return setOff || 2*filled(title) <= filled(header)
	case years == 1:
		return setOff && len(rows) > 2 && (wordCount(title) > 1 || namesKeys(header.cell(0)))
	}
	return numerals(header) == 0 && (setOff || filled(title) == 1 && !isSpaced(header))
}

// cuedTitles returns the number of first rows that are as wide as a table of text,
// but end with a cue, or with a label and its text above an empty row.
func (rows sample) cuedTitles() int {
	count := 0
	for i := 0; i < min(len(rows)-2, mostTitles); i++ {
		row, next := &rows[i], &rows[i+1]
		remark, gap := standsAlone(row) || isSpaced(row) || isLabelled(row), rows[i:].startsWithGap()
		if !remark {
			break
		}
		cued := isCue(row.cell(0)) && wordCount(row) > 1 || isLabelled(row) && (gap || countCells(row, literal.IsDate) == 1)
		// A list may hold a note, and its header may be written as a comment.
		heads := next.filledWidth() > 1 || gap && !namesKeys(rows[0].cell(0)) ||
			i == 0 && (!strings.HasPrefix(row.cell(0), "#") || wordCount(row) > 3 || namesKeys(next.cell(0)))
		if cued && heads && !isCue(next.cell(0)) && !isLabelled(next) &&
			(i < 2 || next.filledWidth() > 1 || namesKeys(next.cell(0))) {
			count = i + 1
		}
	}
	if numerals(&rows[count]) > rows[count:].yearHeadings() || countCells(&rows[count], literal.IsDate) == 1 {
		return 0
	}
	return count
}

// tableAmongTitles returns the place of a row of names that has rows of numbers
// straight below it, or -1.
func (rows sample) tableAmongTitles() int {
	for i := range rows {
		end, numbers := i+1, 0
		for ; end < len(rows) && rows[end].filledWidth() == rows[i].filledWidth() && hasValues(&rows[end]); end++ {
			numbers += numerals(&rows[end])
		}
		if numbers > 1 && rows[i:end].startsWithNames() {
			return i
		}
	}
	return -1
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
// numbers, and no number above one unless they form a series or are years.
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
	return numbers > 1 && numbers == rows.yearHeadings() ||
		words > 0 && (numbers == 0 || rows[0].cell(0) != "" && rows[1:].holdsNumbers(0) && rows.startsWithSeries())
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

// yearHeadings counts the numbers in the first row if they are different years,
// in any order, above columns that hold no years. Otherwise it returns 0.
func (rows sample) yearHeadings() int {
	const nearby = 30 // years from one heading to the next
	seen, previous := map[int64]bool{}, int64(0)
	for column := range rows[0].filledWidth() {
		cell := rows[0].cell(column)
		if !isNumeral(cell) {
			continue
		}
		year, _ := plainInteger(strings.TrimSuffix(cell, ".0"))
		if !literal.SpellsYear(cell) || column == 0 || seen[year] ||
			previous != 0 && max(year-previous, previous-year) > nearby {
			return 0
		}
		if len(rows) < 2 || rows[1:].mostly(column, literal.SpellsYear) {
			return 0
		}
		seen[year], previous = true, year
	}
	return len(seen)
}

func (rows sample) startsWithGap() bool { return len(rows) > 1 && rows[1].line > rows[0].lines+1 }
