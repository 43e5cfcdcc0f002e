package table

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/owac/owac/internal/files/literal"
)

// A file without a header loses its first row, unless that row is seen to be data.

// startsWithData reports whether the first row is like the others in every column.
func (rows sample) startsWithData() bool {
	first, below := &rows[0], rows[1:]
	var numbers []float64
	for column := range first.filledWidth() {
		cell := first.cell(column)
		found := read(cell)
		switch numeric := below.holdsNumbers(column); {
		case strings.HasSuffix(cell, "%") && !below.mostly(column, func(value string) bool { return strings.HasSuffix(value, "%") }):
			return false
		case found.fits != 0 && numeric:
			value, _ := found.under(found.fits.only()).float()
			numbers = append(numbers, value)
		case cell == "" && column == 0, found.fits != 0, numeric && !isMissing(cell), literal.IsDate(cell) != below.mostly(column, literal.IsDate):
			return false
		}
	}
	corner := first.cell(0)
	switch {
	case isHeadingWord(corner):
		return false
	case literal.IsDate(corner), continuesSeries(corner, below) && (numbers != nil || filled(first) == 1):
		return true
	case isNumeral(corner): // pandas numbers the columns that have no names
		return !countsUp(numbers, 0) || len(numbers) == 1 && below[0].cell(0) == "1"
	case numbers == nil || rows.startsInOtherCase() || rows.yearHeadings() > 0 || countsUp(numbers, 0) || countsUp(numbers, 1):
		return countCells(first, literal.IsDate) > 0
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
