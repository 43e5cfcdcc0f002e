package testmodel

import (
	"math"
	"math/rand/v2"

	"github.com/owac/owac/model"
)

// sketch builds a minimisation from columns and sparse rows.
type sketch struct {
	*rand.Rand
	columns []model.Column
	costs   []float64
	rows    []sketchRow
}

type sketchRow struct {
	coefs        map[int]float64
	lower, upper float64
}

var inf = math.Inf(1)

func newSketch(seed, stream uint64) *sketch {
	return &sketch{Rand: rand.New(rand.NewPCG(seed, stream))}
}

func (s *sketch) draw(least, most int) float64 { return float64(least + s.IntN(most-least+1)) }

func (s *sketch) column(lower, upper float64, integer bool, cost float64) int {
	s.columns, s.costs = append(s.columns, model.Column{Lower: lower, Upper: upper, Integer: integer}), append(s.costs, cost)
	return len(s.columns) - 1
}

func (s *sketch) row(lower float64, coefs map[int]float64, upper float64) {
	s.rows = append(s.rows, sketchRow{coefs, lower, upper})
}

// model writes some rows with their signs turned, as a modeller might.
func (s *sketch) model() *model.Model {
	rows := make([]model.Row, len(s.rows))
	for i, r := range s.rows {
		factor, coefs := []float64{1, 1, -1, 2}[s.IntN(4)], make([]float64, len(s.columns))
		for col, coef := range r.coefs {
			coefs[col] = factor * coef
		}
		rows[i].Linear = Linear(coefs...)
		rows[i].Lower, rows[i].Upper = min(factor*r.lower, factor*r.upper), max(factor*r.lower, factor*r.upper)
	}
	return New(s.columns, rows, model.Objective{Expression: model.Expression{Linear: Linear(s.costs...)}})
}

// Knapsacks returns a seeded model of a few rows over bounded integers, whose
// relaxation is seldom whole.
func Knapsacks(seed uint64) *model.Model {
	s := newSketch(seed, 1)
	for range 4 + s.IntN(4) {
		lower := s.draw(-1, 0) * s.draw(0, 1)
		s.column(lower, lower+s.draw(1, 2), true, -s.draw(1, 30))
	}
	for range 1 + s.IntN(3) {
		coefs, total, unit := map[int]float64{}, 0.0, []float64{1, 0.25, 3}[s.IntN(3)]
		for col, column := range s.columns {
			coefs[col] = unit * s.draw(-3, 19)
			total += coefs[col] * (column.Lower + column.Upper) / 2
		}
		s.row([]float64{-inf, total - 9*unit}[s.IntN(2)], coefs, total)
	}
	return s.model()
}

// LotSizing returns a seeded plan of a few periods with set-ups, some with
// backlogs, returns, losses in store or limits on capacity.
func LotSizing(seed uint64) *model.Model {
	s := newSketch(seed, 2)
	backlogs, kept, stock, backlog := s.IntN(3) == 0, []float64{1, 1, 0.5}[s.IntN(3)], -1, -1
	lastSetUp := -1
	for t := range 2 + s.IntN(4) {
		setUp, made := s.column(0, 1, true, s.draw(10, 90)), s.column(0, inf, false, s.draw(1, 5))
		ready := map[int]float64{made: 1, setUp: -s.draw(12, 80)}
		if t > 0 && seed%3 == 0 { // a set-up carries over, but now and then needs none before it
			carried := s.column(0, 1, true, s.draw(0, 5))
			ready[carried] = ready[setUp]
			s.row(-inf, map[int]float64{carried: 1, lastSetUp: -1}, s.draw(0, 1)*s.draw(0, 1))
		}
		s.row(-inf, ready, 0)
		lastSetUp = setUp
		balance := map[int]float64{made: 1}
		if t > 0 {
			balance[stock] = kept
		}
		stock = s.column(s.draw(0, 1)*s.draw(0, 2), inf, false, s.draw(1, 3))
		if balance[stock] = -1; backlogs {
			if t > 0 {
				balance[backlog] = -1
			}
			backlog = s.column(0, 15, false, s.draw(5, 20))
			balance[backlog] = 1
		}
		demand := s.draw(-3, 15)
		s.row(demand, balance, demand+s.draw(0, 1)*s.draw(0, 1)*3)
	}
	return s.model()
}

// Network returns a seeded flow over a few nodes whose links have fixed costs.
// Many are spanning trees; the others differ from one in some respect.
func Network(seed uint64) *model.Model {
	s := newSketch(seed, 3)
	nodes, form, big := 4+s.IntN(2), s.IntN(3), s.draw(5, 9)
	balances, links := make([]map[int]float64, nodes), map[int]float64{}
	for v := range balances {
		balances[v] = map[int]float64{}
	}
	flow := func(from, to int, lower float64) int {
		col := s.column(lower, inf, false, 0)
		balances[from][col], balances[to][col] = -1, 1
		return col
	}
	for a := range nodes {
		for b := range a {
			if len(links) == 7 || b < a-1 && s.IntN(4) == 0 {
				continue
			}
			laid := s.column(0, 1, true, s.draw(1, 30))
			links[laid] = 1
			switch form {
			case 0:
				col := flow(a, b, -inf)
				if s.row(-inf, map[int]float64{col: 1, laid: -big}, 0); s.IntN(12) > 0 {
					s.row(0, map[int]float64{col: 1, laid: big}, inf)
				}
			case 1:
				s.row(-inf, map[int]float64{flow(a, b, 0): 1, flow(b, a, 0): 1, laid: -big}, 0)
			default:
				s.row(-inf, map[int]float64{flow(b, a, 0): 1, laid: -big}, s.draw(0, 12)/12*s.draw(0, 1)*s.draw(0, 1))
			}
		}
	}
	total := 0.0
	for _, balance := range balances[1:] {
		demand := []float64{1, 1, 1, 1, 1, 1, 1, 2, 0, -1}[s.IntN(10)]
		s.row(demand, balance, demand)
		total += demand
	}
	if s.IntN(2) == 0 {
		s.row(-total, balances[0], -total)
	}
	if s.IntN(2) == 0 {
		s.row(-inf, links, float64(nodes-1+s.IntN(4)/3))
	}
	return s.model()
}

// Tour returns a seeded tour of four towns in the Miller-Tucker-Zemlin form. In
// some, a row is missing or too weak to rule out a cycle.
func Tour(seed uint64) *model.Model {
	const towns = 4
	s := newSketch(seed, 4)
	var places [towns]int
	var leaving, entering [towns]map[int]float64
	for v := range towns {
		places[v], leaving[v], entering[v] = s.column(1, towns, false, 0), map[int]float64{}, map[int]float64{}
	}
	for a := range towns {
		for b := range towns {
			if a == b || a == 0 && b == 2 || a == 3 && b == 0 {
				continue
			}
			arc := s.column(0, 1, true, s.draw(-9, 20)+float64(10*(1-min(1, a*b))))
			leaving[a][arc], entering[b][arc] = 1, 1
			if a*b > 0 {
				s.row(-inf, map[int]float64{places[a]: 1, places[b]: -1, arc: towns}, towns-1+float64(s.IntN(12)/11))
			}
		}
	}
	for v := range towns {
		s.row(1, leaving[v], 1+float64(s.IntN(8)/7))
		s.row(1, entering[v], 1+float64(s.IntN(8)/7))
	}
	return s.model()
}
