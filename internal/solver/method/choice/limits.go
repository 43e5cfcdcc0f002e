package choice

import (
	"maps"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// A limit is a row that a smaller loss can only help, such as a greatest distance or a
// bound on another OWA. A client still takes its best open site, so it can be projected.
// The core then has a column for its loss, which cuts hold above the true one.

// readLimit ties the row's columns, except those of outcomes whose losses it limits.
func (u *uses) readLimit(index int) {
	row := &u.model.Rows[index]
	limits := false
	read := func(l *model.Linear, direction float64) {
		multiples := u.multiples(l)
		for _, col := range l.Cols {
			if multiples[u.of[col].outcome]*direction > 0 {
				limits = true
			} else {
				u.of[col].tiedBy = int32(index)
			}
		}
	}
	read(&row.Linear, harmOf(row))
	for _, t := range row.Terms {
		for k := range t.Outcomes {
			read(&t.Outcomes[k], harmOf(row)*t.Factor)
		}
	}
	if limits {
		u.limiting = append(u.limiting, index)
	}
}

// harmOf returns the direction in which a row can be broken, or 0 if it has two sides.
func harmOf(row *model.Row) float64 {
	switch {
	case math.IsInf(row.Lower, -1):
		return 1
	case math.IsInf(row.Upper, 1):
		return -1
	}
	return 0
}

// multiples returns, by outcome, how many times l holds its loss. An outcome is
// left out unless that accounts for all its options' columns in l.
func (u *uses) multiples(l *model.Linear) map[int32]float64 {
	multiples, matched := map[int32]float64{}, map[int32]int{}
	for at, col := range l.Cols {
		own := &u.of[col]
		if own.outcome == none || l.Coefs[at] == 0 || matched[own.outcome] < 0 {
			continue
		}
		ratio := l.Coefs[at] / own.loss
		if matched[own.outcome] == 0 {
			multiples[own.outcome] = ratio
		}
		matched[own.outcome]++
		if own.loss == 0 || own.shared || math.Abs(ratio-multiples[own.outcome]) > tol.SameCoefficient*math.Abs(ratio) {
			matched[own.outcome] = -1
		}
	}
	maps.DeleteFunc(multiples, func(i int32, _ float64) bool { return matched[i] != u.sizes[i] })
	return multiples
}

// rewriteLimits states the limits over the losses of the projected outcomes.
func (u *uses) rewriteLimits() {
	u.limits = map[int]model.Row{}
	for _, index := range u.limiting {
		row := u.model.Rows[index]
		row.Linear = u.overLosses(&row.Linear)
		row.Lower, row.Upper = row.Lower-row.Constant, row.Upper-row.Constant
		row.Rounding += tol.Roundoff * math.Abs(row.Constant)
		row.Constant = 0
		row.Terms = slices.Clone(row.Terms)
		for at, source := range row.Terms {
			term := *source
			term.Outcomes = make([]model.Linear, len(source.Outcomes))
			for k := range term.Outcomes {
				term.Outcomes[k] = u.overLosses(&source.Outcomes[k])
			}
			row.Terms[at] = &term
		}
		u.limits[index] = row
	}
}

// overLosses returns l with a loss column in place of each outcome that has lost a column of l.
func (u *uses) overLosses(l *model.Linear) model.Linear {
	multiples, coefs := u.multiples(l), map[int32]float64{}
	replaced := map[int32]bool{}
	for _, col := range l.Cols {
		if i := u.of[col].outcome; u.removed[col] {
			// A core has the model's columns, so one that is no longer needed serves.
			if u.outcomes[i].lossColumn == none {
				u.outcomes[i].lossColumn = col
			}
			coefs[u.outcomes[i].lossColumn] = multiples[i]
			replaced[i] = true
		}
	}
	constant := l.Constant
	for at, col := range l.Cols {
		switch column := &u.model.Columns[col]; {
		case !replaced[u.of[col].outcome]:
			coefs[col] = l.Coefs[at]
		case column.Lower == column.Upper: // it is part of the base, which the loss column leaves out
			constant += l.Coefs[at] * column.Lower
		}
	}
	return linearOf(coefs, constant)
}

func linearOf(coefs map[int32]float64, constant float64) model.Linear {
	l := model.Linear{Constant: constant}
	for _, col := range slices.Sorted(maps.Keys(coefs)) {
		if coefs[col] != 0 {
			l.Cols = append(l.Cols, col)
			l.Coefs = append(l.Coefs, coefs[col])
		}
	}
	return l
}

// limitLoss ties a menu to its outcome's loss column, and drops the offers above that column's bound.
func (s *stage) limitLoss(m *menu, o *outcome) {
	image := s.core.Images()[o.lossColumn]
	most := image.Offset
	if image.Ratio != 0 {
		if s.core.Lower[image.Col] < s.core.Upper[image.Col] {
			s.continuous--
		}
		most = s.core.Upper[image.Col] * s.core.Scale[image.Col]
		if len(s.core.Terms) > 0 || len(s.core.Column(image.Col)) > 0 {
			m.loss = image.Col
		}
	}
	most += tol.Precision*math.Abs(most) + tol.LastDigits*math.Abs(o.base)
	m.offers = slices.DeleteFunc(m.offers, func(f offer) bool { return s.levels.Losses[f.level]-o.base > most })
	if m.loss == none {
		return
	}
	for _, f := range m.offers {
		m.losses = append(m.losses, (s.levels.Losses[f.level]-o.base)/s.core.Scale[m.loss])
	}
}

// cutLosses adds the Benders cuts that hold the loss columns above their true values.
func (r *relaxation) cutLosses() {
	for _, i := range r.clients {
		m := &r.menus[i]
		if m.loss == none {
			continue
		}
		critical, _ := r.critical(int(i))
		r.writeBendersCut(m, m.losses[:critical+1], 1, m.loss)
		r.cut.Rounding = tol.Roundoff * math.Abs(r.cut.Lower)
		if r.cut.Lower-r.cut.At(r.x) > tol.Cut+tol.Feasibility(r.cut.Lower) {
			r.addCut(r.cut)
		}
	}
}

// cutTerms adds the cuts on the OWAs in rows. At a fractional point they need not be exact.
func (r *relaxation) cutTerms(isWhole bool) {
	const worthCutting = 1e-3
	_, broken := r.rowTerms.Measure(r.point(), isWhole)
	r.node.Charge(r.rowTerms.Work() / tree.OperationsPerWork)
	if isWhole || broken > worthCutting {
		r.rowTerms.Cut(nil, r.addCut)
	}
}
