package table

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/language/suggest"
)

// A first row that fits the table's shape is the header, but may look like a
// title or like data. Naming one of its columns clears it.

// suspectHeader takes rows that start with the header.
func (t *Table) suspectHeader(rows sample) {
	if len(rows) < 2 {
		return
	}
	if rows[0].filledWidth() == rows[1].filledWidth() && numerals(&rows[1]) == 0 {
		t.rivals, t.doubtful = sample{rows[1]}, rows.mayStartWithTitle()
	}
	if second := &rows[1]; namesNumbers(second, t.usual.numeric) && namesTier(second.cell(0)) &&
		!t.keeps(second) && listedAs(second, t.options.Skip) == "" {
		t.suspectNote(false, second)
	}
	place, strong := rows.withoutMargin().lowerHeader()
	lower, line := &rows[place], t.HeaderLine
	if place > 0 {
		t.rivals = append(t.rivals, *lower)
	}
	if t.answers() > 0 || place > 0 && slices.ContainsFunc(t.options.Names, lower.has) {
		return
	}
	if place > 0 {
		t.suspectTitle(strong, lower)
	} else if like, strong := rows.withoutMargin().startsWithData(t.options.Matrix); like {
		t.suspect(strong, DoubtHeader, t.Errorf(line, -1, "the first row, %s, is read as the header, but looks like data",
			suggest.List(t.Header)).
			note("write header(0) if the file has no header, which names the columns 1, 2, 3 and so on; or header(%d) if it is one", line))
	} else if lower := rows.belowFirstBlock(); lower != nil {
		t.suspectTitle(false, lower)
	}
}

func (t *Table) suspectTitle(strong bool, lower *scanner) {
	t.suspect(strong, DoubtHeader, t.Errorf(t.HeaderLine, -1,
		"%s is read as the header, but looks like a title above the header %s",
		suggest.Quote(firstFilled(&t.head)), suggest.Quote(firstFilled(lower))).
		note("say which line is the header, with header(%d) or header(%d)", lower.line, t.HeaderLine))
}

// belowFirstBlock returns the row after the only empty one, if it and the few rows
// above it hold no values, and the rows below are more. Otherwise it returns nil.
func (rows sample) belowFirstBlock() (lower *scanner) {
	if namesKeys(rows[0].cell(0)) {
		return nil
	}
	for i := 1; i < len(rows); i++ {
		gap := rows[i-1:].startsWithGap()
		switch {
		case lower != nil && gap, lower == nil && (i == farthestHeader || hasValues(&rows[i])):
			return nil
		case gap && i > 1 && 2*i < len(rows):
			lower = &rows[i]
		case gap:
			return nil
		}
	}
	return lower
}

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

// farthestHeader is how many rows are searched for a header below what may be titles.
const farthestHeader = 8

// lowerHeader returns the place of a row of words that starts as only a header
// does, or is fuller than the labelled or set-off row above it. It may be 0.
func (rows sample) lowerHeader() (place int, strong bool) {
	first := &rows[0]
	if namesKeys(first.cell(0)) && !isLabelled(first) {
		return 0, false
	}
	for i := 1; i < min(len(rows)-1, farthestHeader) && !hasValues(&rows[i]); i++ {
		row, above := &rows[i], &rows[i-1]
		gap, fuller := rows[i-1:].startsWithGap() && !rows[i:].startsWithGap(), filled(above) < filled(row)
		label := row.cell(0)
		listed := slices.ContainsFunc(rows[1:],
			func(other scanner) bool { return other.cell(0) != label && namesHeader(other.cell(0)) })
		unlike := fuller || standsAlone(first) && (letterCase(first.cell(0)) != letterCase(label) || wordCount(first) > 1)
		switch {
		case isLabelled(row) || filled(row) < rows.usualWidth()-1:
		case isLabelled(above) && (i > 1 || gap || fuller || namesKeys(label)), gap && fuller &&
			first.filledWidth() < row.filledWidth():
			return i, true
		case (gap || i == 1) && !listed && letterCase(first.cell(0)) > 0 && namesKeys(label) &&
			(namesHeader(label) || unlike || gap || len(label) > 1 && strings.HasPrefix(first.cell(0), label[:len(label)-1])):
			return i, unlike && namesHeader(label)
		case gap && i > 1 && letterCase(first.cell(0)) > 0 && letterCase(above.cell(0)) > 0 && letterCase(label) < 0:
			return i, false
		}
	}
	return 0, false
}

// startsWithData reports whether the first row is like the others in every column,
// and whether that is strong evidence. A matrix may well be headed by numbers.
func (rows sample) startsWithData(matrix bool) (like, strong bool) {
	first, below := &rows[0], rows[1:]
	var own, others []float64
	for column := range first.filledWidth() {
		cell, numeric := first.cell(column), below.holdsNumbers(column)
		switch {
		case strings.HasSuffix(cell, "%") && !below.mostly(column,
			func(value string) bool { return strings.HasSuffix(value, "%") }):
			return false, false
		case isNumeral(cell) && numeric:
			own, others = append(own, rows[:1].numbers(column)...), append(others, below.numbers(column)...)
		case cell == "" && column == 0, isNumeral(cell), numeric && !isMissing(cell),
			literal.IsDate(cell) != below.mostly(column, literal.IsDate):
			return false, false
		}
	}
	corner := first.cell(0)
	switch {
	case namesKeys(corner[strings.LastIndexAny(corner, " _")+1:]) || strings.ContainsAny(corner, `/\`) && !literal.IsDate(corner):
		return false, false
	case countCells(first, literal.IsDate) > 0, continuesSeries(corner, below) && (own != nil || standsAlone(first)):
		return true, true
	case isNumeral(corner) && own != nil: // pandas numbers the columns that have no names
		return own[0] != 0 || !countsUp(own) || len(own) == 1 && below[0].cell(0) == "1", true
	case own == nil || others == nil || rows.startsInOtherCase() || rows.yearHeadings() > 0:
		return false, false
	case countsUp(own):
		return !matrix, false
	}
	whole := areMultiples(own, 1)
	alike := whole == areMultiples(others, 1) && areNear(own, others)
	if len(own) == 1 || repeatsName(first) || !whole && !areOrdered(own) {
		return true, true
	}
	// A matrix is often headed by levels, or by the numbers of its members, in order.
	round := areMultiples(own, 5) && !areMultiples(others, 5)
	levels := round || areEvenlySpaced(own) || len(corner) == 1 ||
		whole && areOrdered(own) && (letterCase(corner) < 0 || letterCase(below[0].cell(0)) <= 0)
	pair := len(own) == 2 && own[1] == own[0]+1
	return true, alike && !(matrix && (levels || pair))
}

// countsUp reports whether numbers start at 0 or 1 and go up by one, or mostly go
// up by one, as the months from October to March do.
func countsUp(numbers []float64) bool {
	ones := 0
	for i := 1; i < len(numbers); i++ {
		if numbers[i] == numbers[i-1]+1 {
			ones++
		}
	}
	return ones == len(numbers)-1 && (numbers[0] == 0 || numbers[0] == 1) || ones > 1 && ones >= len(numbers)-2
}

func areOrdered(numbers []float64) bool {
	reversed := slices.Clone(numbers)
	slices.Reverse(reversed)
	return slices.IsSorted(numbers) || slices.IsSorted(reversed)
}

func areEvenlySpaced(numbers []float64) bool {
	for i := 2; i < len(numbers); i++ {
		if step := numbers[1] - numbers[0]; math.Abs(numbers[i]-numbers[i-1]-step) > 1e-6*math.Abs(step) {
			return false
		}
	}
	return len(numbers) > 2
}

func areMultiples(numbers []float64, of float64) bool {
	return !slices.ContainsFunc(numbers, func(n float64) bool { return math.Mod(n, of) != 0 })
}

// areNear reports whether two lists of numbers are of about the same size.
func areNear(a, b []float64) bool {
	const factor = 2.5
	size := func(numbers []float64) (mean float64) {
		for _, n := range numbers {
			mean += math.Abs(n) / float64(len(numbers))
		}
		return mean
	}
	return size(a) <= factor*size(b) && size(b) <= factor*size(a)
}

// letterCase returns 1 if a cell starts with a capital, -1 for a small letter, and otherwise 0.
func letterCase(cell string) int {
	switch first, _ := utf8.DecodeRuneInString(cell); {
	case unicode.IsUpper(first):
		return 1
	case unicode.IsLower(first):
		return -1
	}
	return 0
}

// startsInOtherCase reports whether the first row starts with a small letter and
// the others with capitals, or the other way round.
func (rows sample) startsInOtherCase() bool {
	own := letterCase(rows[0].cell(0))
	return own != 0 && len(rows) > 2 &&
		!slices.ContainsFunc(rows[1:min(len(rows), 8)], func(row scanner) bool { return letterCase(row.cell(0)) != -own })
}

// continuesSeries reports whether a label and the keys below it differ only in
// the numbers that end them, as s1, s2 and s3 do.
func continuesSeries(label string, below sample) bool {
	start := stem(label)
	return start != "" && start != label &&
		!slices.ContainsFunc(below, func(row scanner) bool { return stem(row.cell(0)) != start })
}
