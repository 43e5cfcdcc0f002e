package table

import (
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/literal"
)

// usualRow describes the first rows of data, against which an odd row stands out.
type usualRow struct {
	firstLine int
	list      bool   // the table has one column, beside any empty ones to its left
	spacing   int    // the empty lines that stand between any two rows
	wordsLine int    // of a row with words in place of numbers, or 0
	dated     bool   // the first column holds dates
	full      bool   // at most one row has only one cell
	numeric   []bool // by column
	keyWords  int    // the most words in a first cell
	dense     bool   // few rows have only one cell, and few follow an empty row
	noted     bool   // the labels themselves start as notes do
}

func (rows sample) usualRow(width int) usualRow {
	u := usualRow{numeric: make([]bool, width)}
	for column := range width {
		u.numeric[column] = rows[:min(len(rows), 16)].holdsNumbers(column)
	}
	u.list = width == 1 || 2*count(rows, func(row *scanner) bool { return standsAlone(row) && row.filledWidth() == width }) > len(rows)
	var words []int
	lone, gaps := 0, 0
	u.spacing = rows.spacing()
	for i := range rows {
		if i > 0 && rows[i].line > rows[i-1].lines+1+u.spacing {
			gaps++
		}
		if !u.list && standsAlone(&rows[i]) {
			lone++
		} else {
			words = append(words, len(strings.Fields(firstFilled(&rows[i]))))
		}
	}
	if slices.Sort(words); words != nil {
		u.keyWords = words[len(words)-1]
		if u.list {
			u.keyWords = words[(len(words)-1)/2] // the notes are among them
		}
	}
	u.dated, u.full = rows[:min(len(rows), 16)].mostly(0, literal.IsDate), lone <= 1
	u.dense = lone <= max(2, len(rows)/8) && gaps <= max(2, len(rows)/8)
	if len(rows) > 0 {
		first := firstFilled(&rows[0])
		u.firstLine, u.noted = rows[0].line, saysItIsNote(first) || strings.Contains(first+" ", ": ")
	}
	return u
}

// spacing returns the fewest empty lines between two rows, if there are enough rows to tell.
func (rows sample) spacing() int {
	const enough = 4
	if len(rows) < enough {
		return 0
	}
	fewest := math.MaxInt
	for i := 1; i < len(rows); i++ {
		fewest = min(fewest, rows[i].line-rows[i-1].lines-1)
	}
	return fewest
}
