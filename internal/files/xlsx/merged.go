package xlsx

import (
	"cmp"
	"slices"

	"github.com/owac/owac/internal/system/memory"
)

const cellBytes = 32 // the size of a placedCell

func inReadingOrder(a, b placedCell) int {
	return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
}

// fillMerged repeats the value of each cell that is merged downwards, as keys often
// are, in the rows that it covers. A range is written like A2:A5.
func (s *sheet) fillMerged(cells []placedCell, ranges []string, allowed int64) ([]placedCell, error) {
	type run struct {
		first   placedCell
		lastRow int
	}
	var runs []run
	size := int64(0)
	for _, corners := range ranges {
		merged := parseArea(corners)
		first, last := merged.first, merged.last
		i, filled := slices.BinarySearchFunc(cells, placedCell{place: first}, inReadingOrder)
		if !filled || last.row <= first.row {
			continue
		}
		r := run{cells[i], min(last.row, cells[len(cells)-1].row)}
		runs = append(runs, r)
		if size += int64(r.lastRow-first.row) * cellBytes; size > allowed {
			return nil, s.tooLarge(allowed)
		}
	}
	if runs == nil {
		return cells, nil
	}
	if err := memory.Room(wholeWorkbook, 2*float64(size+int64(len(cells))*cellBytes)); err != nil {
		return nil, err
	}
	cells = slices.Grow(cells, int(size/cellBytes))
	for _, r := range runs {
		for cell := r.first; cell.row < r.lastRow; {
			cell.row++
			cells = append(cells, cell)
		}
	}
	// A value hidden under a merged cell is kept, as formulas see it too.
	return firstAtEachPlace(cells), nil
}

// firstAtEachPlace puts cells in reading order, without those that came second.
func firstAtEachPlace(cells []placedCell) []placedCell {
	slices.SortStableFunc(cells, inReadingOrder)
	return slices.CompactFunc(cells, func(a, b placedCell) bool { return a.place == b.place })
}
