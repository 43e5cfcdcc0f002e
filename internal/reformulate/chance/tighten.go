package chance

import (
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// Tighten returns a model with the columns and the solutions of m, or m itself if it
// has no chance constraint. The relays returned are the exception: they have lost rows,
// and a solution needs them restored. MayBypass says which columns may be among them.
// The effort is linear in the size of m, but for sorting.
func Tighten(m *model.Model, mayBypass func(col int32) bool) (*model.Model, []*Relay) {
	if len(m.Rows) <= fewestConditions || !slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.Integer }) {
		return m, nil
	}
	rows := linearRows(m)
	sides := excusable(rows, len(m.Columns), func(col int32) bool { return isBinary(&m.Columns[col]) })
	if len(sides) < fewestConditions {
		return m, nil
	}
	budgets := findBudgets(rows, m.Columns, sides)
	sides = slices.DeleteFunc(sides, func(s side) bool { return budgets.charges[s.excuse()] == nil })
	if len(sides) < fewestConditions {
		return m, nil
	}
	relays := findRelays(rows, m.Columns, sides)
	sides = append(sides, chainAll(relays, rows)...)
	w := &writer{source: m, settled: map[int]bool{}}
	for _, f := range familiesOf(sides) {
		if place, found := budgets.quantile(&f); found {
			w.writeFamily(&f, place)
		}
	}
	if w.added == nil {
		return m, nil
	}
	read := readElsewhere(m)
	relays = slices.DeleteFunc(relays, func(r *Relay) bool {
		return r.needed || read[r.Col] || !mayBypass(r.Col) || !w.gainsByBypassing(r)
	})
	for _, r := range relays {
		w.bypass(r)
	}
	return w.model(), relays
}

// linearRows returns the rows of m, with an empty and free one in place of each that has terms.
func linearRows(m *model.Model) []lp.Row {
	rows := make([]lp.Row, len(m.Rows))
	for i := range m.Rows {
		row := &m.Rows[i]
		rows[i] = lp.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
		if len(row.Terms) == 0 {
			rows[i] = lp.Row{Cols: row.Cols, Coefs: row.Coefs, Lower: row.Lower, Upper: row.Upper, Rounding: row.Rounding}
		}
	}
	return rows
}

// chainAll returns the conditions that the relays pass on, numbered after the rows.
func chainAll(relays []*Relay, rows []lp.Row) (chained []side) {
	const growth = 8 // a long link is repeated for each piece
	entries := 0
	for i := range rows {
		entries += growth * len(rows[i].Cols)
	}
	for _, r := range relays {
		entries -= len(r.pieces) * len(r.link.Cols)
		for _, piece := range r.pieces {
			if entries < 0 {
				break
			}
			if sum, isClean := r.chain(piece); isClean && len(sum.Cols) > 1 {
				sum.index = len(rows) + len(chained)
				r.chained, chained = append(r.chained, sum), append(chained, sum)
			}
		}
		r.needed = r.needed || len(r.chained) < len(r.pieces)
	}
	return chained
}

// readElsewhere marks the columns that stand in anything but a linear row.
func readElsewhere(m *model.Model) []bool {
	read := make([]bool, len(m.Columns))
	mark := func(l model.Linear) {
		for _, col := range l.Cols {
			read[col] = true
		}
	}
	mark(m.Objective.Linear)
	for i := range m.Rows {
		if len(m.Rows[i].Terms) > 0 {
			mark(m.Rows[i].Linear)
		}
	}
	for _, term := range m.Terms() {
		for _, outcome := range term.Outcomes {
			mark(outcome)
		}
	}
	return read
}

// writer replaces some rows of a model by tighter ones.
type writer struct {
	source *model.Model
	// settled marks the sides, by index, that the added rows imply.
	settled map[int]bool
	added   []model.Row
	names   *model.Family
}

// writeFamily writes the limit that always holds, and the conditions that are tighter.
func (w *writer) writeFamily(f *Family, quantile int) {
	last, rounding := f.Conditions[quantile], 0.0
	for _, c := range f.Conditions[:quantile+1] {
		rounding = max(rounding, c.Rounding)
	}
	w.writeCondition(last, 0, rounding)
	for _, c := range f.Conditions {
		w.settled[c.side.index] = true
		if c.Limit >= last.Limit {
			continue
		}
		bigM := last.side.held()*(c.scale/last.scale) - c.side.held()
		if bigM = tol.Shortest(bigM, tol.Written*c.scale*math.Abs(last.Limit)); bigM > 0 {
			w.writeCondition(c, min(bigM, math.Abs(c.side.Coefs[c.side.binary])), rounding)
		} else {
			w.writeCondition(c, 0, rounding)
		}
	}
}

// writeCondition writes c with another big M, which is in the scale of its row.
func (w *writer) writeCondition(c Condition, bigM, rounding float64) {
	s, row := c.side, *c.side.Row
	row.Cols, row.Coefs, row.Rounding = slices.Clone(row.Cols), slices.Clone(row.Coefs), rounding*c.scale
	row.Coefs[s.binary] = math.Copysign(bigM, row.Coefs[s.binary])
	s.Row, s.limit = &row, s.held()
	if bigM == 0 {
		row.Cols = slices.Delete(row.Cols, s.binary, s.binary+1)
		row.Coefs = slices.Delete(row.Coefs, s.binary, s.binary+1)
	} else if s.sign*row.Coefs[s.binary] > 0 {
		s.limit += bigM
	}
	if !tol.Whole(bigM) {
		row.Rounding += tol.Written * (bigM + math.Abs(s.limit))
	}
	w.write(s)
}

// write adds a side. A row of the source keeps its name, and is no longer needed.
func (w *writer) write(s side) {
	row := model.Row{Lower: math.Inf(-1), Upper: s.limit + 0, Rounding: s.Rounding}
	if s.sign < 0 {
		row.Lower, row.Upper = 0-s.limit, math.Inf(1)
	}
	row.Cols, row.Coefs = s.Cols, s.Coefs
	if s.index < len(w.source.Rows) {
		row.Name = w.source.Rows[s.index].Name
	} else {
		if w.names == nil {
			w.names = helper.NewFamily("chance", "piece", dsl.Range{})
		}
		row.Name = helper.Add(w.names, model.Name{})
	}
	w.added = append(w.added, row)
}

// gainsByBypassing reports whether some conditions that a relay passes on were tightened, and none of its own rows.
func (w *writer) gainsByBypassing(r *Relay) bool {
	isSettled := func(s side) bool { return w.settled[s.index] }
	return slices.ContainsFunc(r.chained, isSettled) && !isSettled(r.link) && !slices.ContainsFunc(r.pieces, isSettled)
}

// bypass projects a relay out of its link (Fourier and Motzkin). A piece stays if it may reach the far bound.
func (w *writer) bypass(r *Relay) {
	w.settled[r.link.index] = true
	for k, piece := range r.pieces {
		if !w.settled[r.chained[k].index] {
			w.write(r.chained[k])
		}
		if r.isMetAtFarBound(piece, w.source.Columns) {
			w.settled[piece.index] = true
		}
	}
	if math.IsInf(r.near, -1) {
		return
	}
	sum, _ := r.chain(r.nearBound())
	if value, _ := most(sum.Row, 1, w.source.Columns); value > sum.limit {
		sum.index = r.link.index
		w.write(sum)
	}
}

func (w *writer) model() *model.Model {
	m := *w.source
	m.Rows = nil
	for i, row := range w.source.Rows {
		if !w.settled[i] {
			m.Rows = append(m.Rows, row)
		}
	}
	m.Rows = append(m.Rows, w.added...)
	return &m
}
