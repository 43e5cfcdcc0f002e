package choice

import (
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/presolve"
)

// offer is an option in the columns of a stage.
type offer struct {
	// col is its site's column if the outcome is projected, and else its own. It is
	// none for the option that is taken when no other is.
	col    int32
	level  int32
	linear float64
}

// menu is an outcome in the columns of a stage.
type menu struct {
	offers []offer
	first  int // the number of its first offer among those of all menus
	mass   float64
	// epigraph is the LP's column that cuts hold above the cost of a projected outcome.
	// It is none for the others.
	epigraph int32
	// loss is the core's column for the loss, if rows hold one, and losses its value under each offer.
	loss   int32
	losses []float64
}

func (m *menu) isProjected() bool { return m.epigraph != none }

// stage is the choices in the columns that presolve has left of the core. Workers
// share it and do not change it.
type stage struct {
	*problem
	core   *analysis.Problem
	menus  []menu
	offers int // of all menus
	// The cost outside the OWA is offset, plus costs times the core's columns.
	costs    []float64
	offset   float64
	integers []int32
	// continuous counts the open columns that are not integer, and do not follow from those as losses do.
	continuous int
	// owner is the menu that offers each column as its own, or none.
	owner  []int32
	isSite []bool
	// paid lists the sites that cost something to open.
	paid []int32
	// clients lists the projected menus. Their epigraphs follow the core's columns, in this order.
	clients []int32
}

func newStage(p *problem, core *analysis.Problem) *stage {
	size, images := len(core.Cost), core.Images()
	s := &stage{problem: p, core: core, offset: p.constant()}
	s.costs, s.owner, s.isSite = make([]float64, size), make([]int32, size), make([]bool, size)
	for col := range int32(size) {
		s.owner[col] = none
		switch {
		case core.Lower[col] == core.Upper[col]:
		case core.Integer[col]:
			s.integers = append(s.integers, col)
		case int(col) < len(core.Scale): // the others stand for terms
			s.continuous++
		}
	}
	for j, cost := range p.linear {
		if cost == 0 || p.removed[j] {
			continue
		}
		s.offset += cost * images[j].Offset
		if col := images[j].Col; images[j].Ratio != 0 {
			s.costs[col] = cost * core.Scale[col]
		}
	}
	for i := range p.outcomes {
		s.addMenu(i, images)
	}
	for _, col := range s.integers {
		if s.isSite[col] && s.costs[col] > 0 {
			s.paid = append(s.paid, col)
		}
	}
	return s
}

func (s *stage) addMenu(i int, images []presolve.Image) {
	o := &s.outcomes[i]
	m := menu{offers: o.offers(images), first: s.offers, mass: s.levels.Masses[i], epigraph: none, loss: none}
	if o.lossColumn != none {
		s.limitLoss(&m, o)
	}
	if o.projected {
		m.epigraph = int32(len(s.costs) + len(s.clients))
		s.clients = append(s.clients, int32(i))
	}
	for at, f := range m.offers {
		if m.mass == 0 {
			m.offers[at].level = 0 // it counts at no level, so none is closed to it
		}
		if f.col != none && o.projected {
			s.isSite[f.col] = true
		} else if f.col != none {
			s.owner[f.col] = int32(i)
		}
	}
	s.menus = append(s.menus, m)
	s.offers += len(m.offers)
}

// offers returns the options that the fixed columns leave.
func (o *outcome) offers(images []presolve.Image) []offer {
	offers := make([]offer, 0, len(o.options))
	for _, p := range o.options {
		j, next := o.decidedBy(p), offer{col: none, level: p.level, linear: p.linear}
		switch {
		case j != none && images[j].Ratio != 0:
			next.col = images[j].Col
		case j != none && images[j].Offset == 0:
			continue
		case o.projected: // it is always open
			return append(offers, next)
		case j != none: // it is always taken
			return []offer{next}
		}
		offers = append(offers, next)
	}
	return offers
}

// count fills counts with the mass that reaches each level at x. A projected
// outcome fills up from its best offer.
func (s *stage) count(x, counts []float64) {
	clear(counts)
	top := int32(len(counts) - 1)
	for i := range s.menus {
		m := &s.menus[i]
		left, rest := 1.0, top
		for _, f := range m.offers {
			if f.col == none {
				rest = min(top, f.level)
			} else if share := min(left, x[f.col]); share > tol.Primal {
				counts[min(top, f.level)] += m.mass * share
				left -= share
				if left <= tol.Primal {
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
