package choice

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// use is what the rows do with a column, apart from the one that offers it.
type use struct {
	offered   bool  // it is an option
	site      int32 // the binary column without which it is 0, or none
	forbidden bool  // it is 0 in any case
	bound     bool  // a row does more to it than that
	shared    bool  // it is an option of several outcomes
}

// project marks the outcomes that can always take their best open option.
func (c *choices) project() {
	m := c.model
	uses := make([]use, len(m.Columns))
	for j := range uses {
		uses[j] = use{site: none}
	}
	offers := make([]bool, len(m.Rows))
	for _, o := range c.outcomes {
		if o.row != none {
			offers[o.row] = true
		}
		for _, p := range o.options {
			if p.col != none {
				u := &uses[p.col]
				u.shared = u.offered
				u.offered, c.shared = true, c.shared || u.shared
			}
		}
	}
	for i := range m.Rows {
		if row := &m.Rows[i]; !offers[i] && !c.readLink(row, 1, uses) && !c.readLink(row, -1, uses) {
			for _, col := range row.Cols {
				uses[col].bound = true
			}
		}
	}
	c.removed = make([]bool, len(m.Columns))
	seenBy := make([]int, len(m.Columns))
	for i := range c.outcomes {
		o := &c.outcomes[i]
		options, possible := c.bySite(o, uses)
		if !possible {
			continue
		}
		for _, p := range o.options {
			if p.col != none {
				c.removed[p.col] = !uses[p.col].bound
			}
		}
		// An option is never taken if an earlier one needs the same site, or none.
		o.projected, o.options = true, options[:0]
		for _, p := range options {
			if p.site == none {
				o.options = append(o.options, p)
				break
			} else if seenBy[p.site] != i+1 {
				o.options, seenBy[p.site] = append(o.options, p), i+1
			}
		}
	}
}

// readLink reports whether the row, times sign, holds columns at 0 while a site
// is closed and does nothing else. It notes that in uses.
func (c *choices) readLink(row *model.Row, sign float64, uses []use) bool {
	site, room, reach := int32(none), 0.0, 0.0
	for at, col := range row.Cols {
		switch column, coef := &c.columns[col], sign*row.Coefs[at]; {
		case coef > 0 && column.Lower == 0:
			reach += coef * column.Upper
		case coef < 0 && site == none && isBinary(column):
			site, room = col, -coef
		default:
			return false
		}
	}
	lower, upper := sides(row, sign)
	switch reach *= 1 - tol.SameCoefficient; {
	case lower > -room:
		return false
	case reach <= upper && !math.IsInf(reach, 1):
		if site != none {
			uses[site].bound = true
		}
		return true // the row always holds
	case upper != 0 || site != none && reach > room:
		return false
	}
	for _, col := range row.Cols {
		switch u := &uses[col]; {
		case site == none:
			u.forbidden = true
		case col == site || u.site != none && u.site != site:
			u.bound = true
		default:
			u.site = site
		}
	}
	return true
}

// bySite returns the options of o in the order in which it would take them, if
// the first that is open is the best both as an outcome and in the linear cost.
func (c *choices) bySite(o *outcome, uses []use) (options []option, possible bool) {
	if o.row == none {
		return nil, false
	}
	options = make([]option, 0, len(o.options))
	for _, p := range o.options {
		if p.col != none {
			switch u, column := &uses[p.col], &c.columns[p.col]; {
			case u.shared || column.Lower > 0 && !u.bound:
				return nil, false
			case u.bound && (!isBinary(column) || p.loss > o.options[0].loss):
				return nil, false
			case u.bound && o.kind == atLeastOne && !isBinary(&c.model.Columns[p.col]):
				return nil, false // other rows may need more of it than its own row does
			case u.bound:
				p.site = p.col // as where a client that hosts a site serves itself
			case u.forbidden:
				continue
			default:
				p.site, p.linear = u.site, c.linear[p.col]*p.full
			}
		}
		options = append(options, p)
	}
	order := func(a, b option) int {
		if a.loss != b.loss || a.isOwnSite() == b.isOwnSite() {
			return cmp.Or(cmp.Compare(a.loss, b.loss), cmp.Compare(a.linear, b.linear))
		} else if a.isOwnSite() {
			return -1
		}
		return 1
	}
	if !slices.IsSortedFunc(options, order) {
		slices.SortStableFunc(options, order)
	}
	for at, p := range options {
		if at > 0 && (p.isOwnSite() || p.linear < options[at-1].linear) || o.kind == atLeastOne && p.linear < 0 {
			return nil, false
		}
	}
	return options, len(options) > 0
}

// assign gives each projected outcome of the point its best open option. It
// reports whether each has one.
func (c *choices) assign(point []float64) bool {
	for j, removed := range c.removed {
		if removed {
			point[j] = 0
		}
	}
	for _, o := range c.outcomes {
		if !o.projected {
			continue
		}
		at := slices.IndexFunc(o.options, func(p option) bool { return p.site == none || point[p.site] > 0.5 })
		if at < 0 {
			return false
		}
		if p := o.options[at]; p.col != none {
			point[p.col] = p.full
		}
	}
	return true
}
