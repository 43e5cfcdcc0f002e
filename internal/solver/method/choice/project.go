package choice

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
)

// project marks the outcomes that can always take their best open option. The others
// must take just one option by their own rows, since a mix could be better than any one.
func (c *choices) project() (reason string) {
	u := c.findUses()
	c.removed = make([]bool, len(c.columns))
	seenBy := make([]int, len(c.columns))
	isContinuous := func(p option) bool { return p.col != none && !c.columns[p.col].Integer }
	for i := range c.outcomes {
		o := &c.outcomes[i]
		if o.row == none {
			continue
		}
		options, obstacle := u.bySite(o)
		if obstacle != "" && (o.kind == analysis.AtLeastOne || slices.ContainsFunc(o.options, isContinuous)) {
			offeredBy := c.model.Rows[o.row].Name
			return fmt.Sprintf("%s may mix the variables of %s, as %s", c.outcomeName(i), offeredBy, obstacle)
		}
		if obstacle != "" {
			continue
		}
		for _, p := range o.options {
			if p.col != none {
				c.removed[p.col] = !u.of[p.col].isTied()
			}
		}
		// An option is never taken if an earlier one needs the same site, or none.
		o.projected, o.options = true, o.options[:0]
		for _, p := range options {
			if p.site == none {
				o.options = append(o.options, p)
				break
			}
			if seenBy[p.site] != i+1 {
				seenBy[p.site] = i + 1
				o.options = append(o.options, p)
			}
		}
	}
	u.rewriteLimits()
	return ""
}

// bySite returns the options of o in the order in which it would take them, if the first
// that is open is the best both as an outcome and in the linear cost. Else it says why not.
// The options last until its next call.
func (u *uses) bySite(o *outcome) (options []option, obstacle string) {
	u.ranked = slices.Grow(u.ranked[:0], len(o.options))
	options = u.ranked
	for _, p := range o.options {
		if p.col == none {
			options = append(options, p)
			continue
		}
		switch own, column := &u.of[p.col], &u.columns[p.col]; {
		case own.shared:
			return nil, fmt.Sprintf("%s counts in another outcome too", column.Name)
		case own.isTied() && (!u.facts.IsBinary(p.col) || p.loss > o.options[0].loss):
			return nil, fmt.Sprintf("%s also holds %s", u.model.Rows[own.tiedBy].Name, column.Name)
		case own.isTied():
			p.site = p.col // as where a client that hosts a site serves itself
		case column.Lower > 0:
			return nil, fmt.Sprintf("%s cannot be 0", column.Name)
		case own.forbidden:
			continue
		default:
			p.site, p.linear = own.site, u.linear[p.col]*p.full
		}
		options = append(options, p)
	}
	if len(options) == 0 {
		return nil, "none of them is allowed"
	}
	if !slices.IsSortedFunc(options, byPreference) {
		slices.SortStableFunc(options, byPreference)
	}
	for at, p := range options {
		if at > 0 && p.isOwnSite() {
			return nil, fmt.Sprintf("%s also holds %s", u.model.Rows[u.of[p.col].tiedBy].Name, u.columns[p.col].Name)
		}
		if at > 0 && p.linear < options[at-1].linear || o.kind == analysis.AtLeastOne && p.linear < 0 {
			return nil, "the cost outside the owa ranks them in another order"
		}
	}
	return options, ""
}

func byPreference(a, b option) int {
	switch {
	case a.loss != b.loss:
		return cmp.Compare(a.loss, b.loss)
	case a.isOwnSite() == b.isOwnSite():
		return cmp.Compare(a.linear, b.linear)
	case a.isOwnSite():
		return -1
	}
	return 1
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
