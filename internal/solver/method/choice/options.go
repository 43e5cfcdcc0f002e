package choice

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/model"
)

// none stands where there is no column, row or outcome.
const none = -1

// option is one value that an outcome can take.
type option struct {
	col  int32   // none for taking no column at all
	full float64 // the column's value when the option is taken
	loss float64
	// In a projected outcome, the option needs its site open, unless that is none,
	// and linear is what it adds to the cost outside the OWA.
	linear float64
	site   int32
	level  int32
}

func (p option) isOwnSite() bool { return p.col != none && p.site == p.col }

// outcome takes exactly one of its options, which stand from the best up.
type outcome struct {
	options []option
	base    float64 // the loss with all their columns at 0
	row     int32   // the row that offers them, or none
	kind    analysis.PickKind
	// A projected outcome takes its first option that is open, and so needs no columns.
	projected bool
	// lossColumn stands in the core for its loss above base, if rows limit that. Else it is none.
	lossColumn int32
}

// decidedBy returns the column of the core that says whether an option can be taken, or none.
func (o *outcome) decidedBy(p option) int32 {
	if o.projected {
		return p.site
	}
	return p.col
}

// readOutcome reads source as a choice. Times sign, it is a loss.
func (c *choices) readOutcome(source *model.Linear, sign float64, sorter *sorter) (o outcome, found bool) {
	loss := model.Linear{Constant: sign * source.Constant}
	loss.Cols, loss.Coefs = make([]int32, 0, len(source.Cols)), make([]float64, 0, len(source.Cols))
	for at, col := range source.Cols {
		coef := sign * source.Coefs[at]
		if column := &c.model.Columns[col]; column.Lower == column.Upper {
			loss.Constant += coef * column.Lower
		} else {
			loss.Cols = append(loss.Cols, col)
			loss.Coefs = append(loss.Coefs, coef)
		}
	}
	o = outcome{base: loss.Constant, lossColumn: none}
	o.row, o.kind = c.rowWith(loss)
	nothing := option{col: none, site: none, loss: o.base}
	switch {
	case o.kind == analysis.AtMostOne:
		o.options = append(c.optionsOf(o.row, loss), nothing)
	case o.row != none:
		o.options = c.optionsOf(o.row, loss)
	case len(loss.Cols) == 0:
		o.options = []option{nothing}
	case c.isOneBinary(loss.Cols):
		o.options = []option{nothing, {col: loss.Cols[0], full: 1, site: none, loss: o.base + loss.Coefs[0]}}
	default:
		return o, false
	}
	sorter.sort(o.options)
	return o, !math.IsInf(o.options[len(o.options)-1].loss-o.options[0].loss, 0)
}

func (c *choices) isOneBinary(cols []int32) bool { return len(cols) == 1 && c.facts.IsBinary(cols[0]) }

// optionsOf returns those that a pick-one row offers. It holds all columns of the loss.
func (c *choices) optionsOf(index int32, loss model.Linear) []option {
	row, side := &c.model.Rows[index], c.facts.PickOne(index).Side
	options := make([]option, 0, len(row.Cols)+1)
	inLoss := 0
	for at, col := range row.Cols {
		next := option{col: col, full: 1, site: none, loss: loss.Constant}
		if column := &c.model.Columns[col]; !column.Integer {
			next.full = min(column.Upper, side/row.Coefs[at])
		}
		if inLoss < len(loss.Cols) && loss.Cols[inLoss] == col {
			next.loss += loss.Coefs[inLoss] * next.full
			inLoss++
		}
		if !c.facts.IsZero(col) {
			options = append(options, next)
		}
	}
	return options
}

// sorter holds memory for sorting options.
type sorter struct {
	keys     []uint64
	unsorted []option
}

// sort orders options by their losses, and keeps ties as they are. Sorting plain numbers
// is much the faster, so each key is the loss with its last bits given to its place.
func (s *sorter) sort(options []option) {
	mask := uint64(1)<<bits.Len(uint(len(options))) - 1
	s.keys, s.unsorted = s.keys[:0], append(s.unsorted[:0], options...)
	for at := range options {
		key := math.Float64bits(options[at].loss + 0)
		key ^= uint64(int64(key)>>63) | 1<<63
		s.keys = append(s.keys, key&^mask|uint64(at))
	}
	slices.Sort(s.keys)
	for at, key := range s.keys {
		options[at] = s.unsorted[key&mask]
	}
	byLoss := func(a, b option) int { return cmp.Compare(a.loss, b.loss) }
	if !slices.IsSortedFunc(options, byLoss) {
		slices.SortStableFunc(options, byLoss)
	}
}

// rowWith returns the best row that offers a choice among all columns of a loss, or none.
func (c *choices) rowWith(loss model.Linear) (best int32, kind analysis.PickKind) {
	best = none
	if len(loss.Cols) == 0 {
		return best, kind
	}
	// A row that lets several be taken is of no use if that pays, or if the column is a choice by itself.
	needsAtMostOne := slices.Min(loss.Coefs) < 0 || c.isOneBinary(loss.Cols)
	for _, e := range c.facts.PickOnesOf(loss.Cols[0]) {
		pick := c.facts.PickOne(e.Row)
		if pick.Kind == analysis.AtLeastOne && needsAtMostOne {
			continue
		}
		if pick.Kind > kind && containsAll(c.model.Rows[e.Row].Cols, loss.Cols) {
			best, kind = e.Row, pick.Kind
		}
	}
	return best, kind
}

// containsAll takes two rising lists.
func containsAll(all, some []int32) bool {
	for _, col := range all {
		if len(some) > 0 && some[0] == col {
			some = some[1:]
		}
	}
	return len(some) == 0
}
