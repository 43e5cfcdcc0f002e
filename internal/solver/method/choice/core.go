package choice

import (
	"slices"

	"github.com/owac/owac/model"
)

// coreModel returns the model without its objective, and without the columns and rows of projected outcomes.
func (c *choices) coreModel() *model.Model {
	core := &model.Model{Columns: slices.Clone(c.columns)}
	for j, removed := range c.removed {
		if removed {
			core.Columns[j].Lower, core.Columns[j].Upper = 0, 0
		}
	}
	dropped := make([]bool, len(c.model.Rows))
	for _, o := range c.outcomes {
		if o.projected {
			dropped[o.row] = true
		}
	}
	for i, row := range c.model.Rows {
		if limit, found := c.limits[i]; found {
			core.Rows = append(core.Rows, limit)
		} else if !dropped[i] && !alwaysHolds(&row, core.Columns) {
			row.Linear = c.withoutRemoved(row.Linear)
			core.Rows = append(core.Rows, row)
		}
	}
	for _, o := range c.outcomes {
		if o.lossColumn != none {
			least, greatest := o.options[0].loss, o.options[len(o.options)-1].loss
			core.Columns[o.lossColumn] = model.Column{Lower: least - o.base, Upper: greatest - o.base}
		}
	}
	return core
}

func (c *choices) withoutRemoved(l model.Linear) model.Linear {
	if !slices.ContainsFunc(l.Cols, func(col int32) bool { return c.removed[col] }) {
		return l
	}
	kept := model.Linear{Constant: l.Constant}
	for at, col := range l.Cols {
		if !c.removed[col] {
			kept.Cols = append(kept.Cols, col)
			kept.Coefs = append(kept.Coefs, l.Coefs[at])
		}
	}
	return kept
}

// guarded lists the columns of the core that the plug-ins read.
func (c *choices) guarded() (cols []int32) {
	decides := make([]bool, len(c.columns))
	for i := range c.outcomes {
		if col := c.outcomes[i].lossColumn; col != none {
			decides[col] = true
		}
		for _, p := range c.outcomes[i].options {
			if col := c.outcomes[i].decidedBy(p); col != none {
				decides[col] = true
			}
		}
	}
	for j, cost := range c.linear {
		if decides[j] || cost != 0 && !c.removed[j] {
			cols = append(cols, int32(j))
		}
	}
	return cols
}
