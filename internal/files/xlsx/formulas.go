package xlsx

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/system/memory"
)

// formula is what a cell says of its formula. Each cell of a shared formula has
// one. An array formula, dynamic or not, and a data table stand only in the first
// cell of their range.
type formula struct {
	Kind  string `xml:"t,attr"`
	Range string `xml:"ref,attr"`
}

// area is a rectangle of cells.
type area struct{ first, last place }

// parseArea reads a range such as A2:B5. A single cell gives an area without any.
func parseArea(corners string) area {
	from, to, _ := strings.Cut(strings.ReplaceAll(corners, "$", ""), ":")
	first, _ := parsePlace(from)
	last, _ := parsePlace(to)
	return area{first, place{min(last.row, sheetRows), min(last.column, sheetColumns)}}
}

// formulaRanges follows the formulas that fill a range, through a sheet in reading order.
type formulaRanges struct {
	lastRow []int  // for each column, where the latest range in it ends
	empty   []area // the ranges whose first cell has no result
}

// lacksResult reports whether a formula should have given the cell a value, and
// has not. In a workbook that is pending, libraries store 0 in its place.
func (f *formulaRanges) lacksResult(at place, c *storedCell, pending bool) bool {
	standIn := pending && c.Value != nil && *c.Value == "0" && c.Kind != "s"
	if c.Formula == nil {
		return standIn && at.column < len(f.lastRow) && at.row <= f.lastRow[at.column]
	}
	lacks := standIn || c.Inline.String() == "" && (c.Value == nil || *c.Value == "" && c.Kind != "str")
	covered := area{at, parseArea(c.Formula.Range).last}
	if c.Formula.Kind != "array" && c.Formula.Kind != "dataTable" || covered.last.row < at.row ||
		covered.last.column < at.column {
		return lacks
	}
	if f.lastRow == nil {
		f.lastRow = make([]int, sheetColumns+1)
	}
	for column := at.column; column <= covered.last.column; column++ {
		f.lastRow[column] = covered.last.row
	}
	if lacks {
		f.empty = append(f.empty, covered)
	}
	return lacks
}

// fillUncalculated marks the cells of the ranges that the file leaves out, which
// would otherwise pass for empty ones and take a default.
func (s *sheet) fillUncalculated(cells []placedCell, ranges []area, allowed int64) ([]placedCell, error) {
	if ranges == nil {
		return cells, nil
	}
	count := int64(0)
	for _, r := range ranges {
		if count += int64(r.last.row-r.first.row+1) * int64(r.last.column-r.first.column+1); count*cellBytes > allowed {
			return nil, s.tooLarge(allowed)
		}
	}
	if err := memory.Room(wholeWorkbook, 2*float64(int64(len(cells))+count)*cellBytes); err != nil {
		return nil, err
	}
	cells = slices.Grow(cells, int(count))
	for _, r := range ranges {
		for row := r.first.row; row <= r.last.row; row++ {
			for column := r.first.column; column <= r.last.column; column++ {
				cells = append(cells, placedCell{place{row, column}, Uncalculated})
			}
		}
	}
	return firstAtEachPlace(cells), nil
}
