package choice

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree/domain"
	"github.com/owac/owac/model"
)

// offer is an option in terms of the LP.
type offer struct {
	// col is its site's column if the outcome is projected, and else its own. It is
	// none for the option that is taken when no other is.
	col    int32
	level  int32
	linear float64
}

// menu is an outcome in terms of the LP.
type menu struct {
	offers []offer
	first  int // the number of its first offer among those of all menus
	mass   float64
	// epigraph is the column that cuts hold above the cost of a projected outcome.
	// It is none for the others.
	epigraph int32
}

// layout is the problem as an LP, without the columns that are projected or
// fixed. Workers share it and do not change it.
type layout struct {
	*problem
	lp     lp.Problem
	scaled *scaled.Problem
	rows   *domain.Rows
	menus  []menu
	offers int

	// The LP begins with the model's columns that are listed in kept. The others
	// have the values in fixed.
	kept  []int32
	fixed []float64
	// The cost outside the OWA is offset, plus costs times the kept columns.
	costs  []float64
	offset float64
	// excess is the LP's last column: what the cost exceeds its estimate by.
	excess   int32
	integers []int32
	// isOffer marks the columns that are an outcome's own, and isSite those that serve one.
	isOffer, isSite []bool
	// paid lists the sites that cost something to open.
	paid []int32
	// clients lists the menus that have an epigraph, in the order of those columns.
	clients []int32
}

// newLayout lays out the problem within the given bounds on the model's columns,
// and below the given level.
func newLayout(p *problem, columns []model.Column, levels int) *layout {
	l := &layout{problem: p, fixed: make([]float64, len(columns)), offset: p.model.Objective.Sign() * p.model.Objective.Constant}
	rest, place := &model.Model{}, make([]int32, len(columns))
	for j, column := range columns {
		switch place[j] = none; {
		case p.removed[j]:
		case column.Lower == column.Upper:
			l.fixed[j] = column.Lower
			l.offset += p.linear[j] * column.Lower
		default:
			place[j] = int32(len(l.kept))
			l.kept, rest.Columns = append(l.kept, int32(j)), append(rest.Columns, column)
		}
	}
	rest.Rows = l.keptRows(rest.Columns, place)
	l.scaled = scaled.New(rest)
	l.lp, l.isOffer, l.isSite = l.scaled.Problem.Problem, make([]bool, len(l.kept)), make([]bool, len(l.kept))
	for col, j := range l.kept {
		if l.costs = append(l.costs, p.linear[j]*l.scaled.Scale[col]); columns[j].Integer {
			l.integers = append(l.integers, int32(col))
		}
	}
	l.rows = domain.NewRows(l.lp.Rows, l.lp.Lower, l.lp.Upper, l.scaled.Integer)
	l.lp.Lower, l.lp.Upper = slices.Clip(l.lp.Lower), slices.Clip(l.lp.Upper)
	for i := range p.outcomes {
		l.addMenu(i, place, levels)
	}
	for col, isSite := range l.isSite {
		if isSite && l.costs[col] > 0 {
			l.paid = append(l.paid, int32(col))
		}
	}
	l.excess = l.addColumn()
	l.lp.Cost = make([]float64, len(l.lp.Lower))
	return l
}

func (l *layout) addColumn() int32 {
	l.lp.Lower, l.lp.Upper = append(l.lp.Lower, 0), append(l.lp.Upper, math.Inf(1))
	return int32(len(l.lp.Lower) - 1)
}

// keptRows returns the rows that still say something about the kept columns.
func (l *layout) keptRows(kept []model.Column, place []int32) (rows []model.Row) {
	dropped := make([]bool, len(l.model.Rows))
	for _, o := range l.outcomes {
		if o.projected {
			dropped[o.row] = true
		}
	}
	var cols []int32
	var coefs []float64
	for i := range l.model.Rows {
		if dropped[i] {
			continue
		}
		source := &l.model.Rows[i]
		constant, least, greatest := 0.0, 0.0, 0.0
		cols, coefs = cols[:0], coefs[:0]
		for at, j := range source.Cols {
			if coef, col := source.Coefs[at], place[j]; col == none {
				constant += coef * l.fixed[j]
			} else {
				low, high := coef*kept[col].Lower, coef*kept[col].Upper
				cols, coefs, least, greatest = append(cols, col), append(coefs, coef), least+min(low, high), greatest+max(low, high)
			}
		}
		if least+constant < source.Lower || greatest+constant > source.Upper {
			row := model.Row{Lower: source.Lower, Upper: source.Upper, Rounding: source.Rounding}
			row.Linear = model.Linear{Cols: slices.Clone(cols), Coefs: slices.Clone(coefs), Constant: constant}
			for at, j := range source.Cols {
				row.Rounding += tol.LastDigits * math.Abs(source.Coefs[at]*l.fixed[j])
			}
			rows = append(rows, row)
		}
	}
	return rows
}

func (l *layout) addMenu(i int, place []int32, levels int) {
	o := &l.outcomes[i]
	m := menu{first: l.offers, mass: l.masses[i], epigraph: none, offers: make([]offer, 0, len(o.options))}
	for _, p := range o.options {
		j, next := p.col, offer{col: none, level: p.level, linear: p.linear}
		if o.projected {
			j = p.site
		}
		if m.mass == 0 {
			next.level = 0 // it counts at no level, so none is closed to it
		}
		if j != none && place[j] == none && l.fixed[j] == 0 {
			continue
		} else if j != none {
			next.col = place[j]
		}
		if o.projected && int(next.level) >= levels {
			break
		}
		if !o.projected && j != none && next.col == none {
			m.offers = append(m.offers[:0], next) // it is fixed at 1
			break
		}
		if m.offers = append(m.offers, next); o.projected && next.col == none {
			break
		}
	}
	marks := l.isOffer
	if o.projected {
		marks, m.epigraph, l.clients = l.isSite, l.addColumn(), append(l.clients, int32(i))
	}
	for _, f := range m.offers {
		if f.col != none {
			marks[f.col] = true
		}
	}
	l.menus, l.offers = append(l.menus, m), l.offers+len(m.offers)
}

// solutionAt rounds a point of the LP, and checks it against the model.
func (l *layout) solutionAt(x []float64) solution {
	for _, tidy := range [2]bool{true, false} {
		point := slices.Clone(l.fixed)
		for col, value := range l.scaled.Point(x, tidy) {
			point[l.kept[col]] = value
		}
		if s := l.accept(point); s.point != nil || !l.scaled.Continuous {
			return s
		}
	}
	return noSolution()
}

// locate returns the kept columns of a point of the model.
func (l *layout) locate(point []float64) []float64 {
	x := make([]float64, len(l.kept))
	for col, j := range l.kept {
		x[col] = point[j] / l.scaled.Scale[col]
	}
	return x
}

// count fills counts with the mass that reaches each level at x. A projected
// outcome fills up from its best offer.
func (l *layout) count(x, counts []float64) {
	clear(counts)
	top := int32(len(counts) - 1)
	for i := range l.menus {
		m := &l.menus[i]
		left, rest := 1.0, top
		for _, f := range m.offers {
			if f.col == none {
				rest = min(top, f.level)
			} else if share := min(left, x[f.col]); share > tol.Primal {
				counts[min(top, f.level)] += m.mass * share
				if left -= share; left <= tol.Primal {
					break
				}
			}
		}
		if left > tol.Primal {
			counts[rest] += m.mass * left
		}
	}
	for level := top; level > 0; level-- {
		counts[level-1] += counts[level]
	}
}

// taken returns the offer that the menu takes at a whole point, or none.
func (m *menu) taken(x []float64) int {
	rest := none
	for at, f := range m.offers {
		if f.col == none {
			rest = at
		} else if x[f.col] > 0.5 {
			return at
		}
	}
	return rest
}
