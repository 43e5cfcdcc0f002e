package heuristic

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// Objective is a convex cost of a problem's own columns.
type Objective interface {
	// Value returns the scaled cost of x, perhaps a little low.
	Value(x []float64) float64
	// Gradient fills in the slope of the cost at the point valued last.
	Gradient(slope []float64)
}

// swapSearch is a tabu search for good solutions of knapsack-like models: all
// columns integer, few rows. A move raises one column by 1, lowers one, or both.
type swapSearch struct {
	tree.Node
	objective Objective
	variance  []float64
	rows      []lp.Row
	columns   [][]float64 // each column's entries in rows, and then a column of zeros
	point     []float64
	activity  []float64
	here      float64   // the scaled cost at point
	slope     []float64 // the cost's gradient at point, by column
	tabu      []int     // the step from which each column may move again
	ups       []int32
	downs     []int32
	moves     []move
	// A move costs more than its slope says, by about bent/bending times its columns' variance.
	bent, bending float64
}

type move struct {
	up, down int32
	broken   float64 // how far the rows are missed afterwards
	estimate float64 // of the change in cost
}

const (
	shortlist = 6 // moves that a step evaluates
	tenure    = 3 // the fewest steps for which a column that has moved stays put
)

// NewSwapSearch returns the search for a problem whose rows hold only integer columns.
func NewSwapSearch(p *tree.Problem, objective Objective) tree.Heuristic {
	rows, n := p.Rows[:p.ModelRows], len(p.Cost)
	// Column n stands for none.
	s := &swapSearch{
		objective: objective, variance: append(slices.Clip(p.Variance), 0),
		rows: rows, columns: make([][]float64, n+1), activity: make([]float64, len(rows)),
		point: make([]float64, n+1), slope: make([]float64, n+1), tabu: make([]int, n+1),
	}
	entries := make([]float64, (n+1)*len(rows))
	for col := range s.columns {
		s.columns[col] = entries[col*len(rows) : (col+1)*len(rows)]
	}
	for i, row := range rows {
		for at, col := range row.Cols {
			s.columns[col][i] = row.Coefs[at]
		}
	}
	return s
}

func (s *swapSearch) Run(n tree.Node) {
	switch s.Node = n; n.Occasion {
	case tree.BeforeCuts:
		s.improve(n.Point(), 30)
	case tree.TaskStart, tree.InTree:
		s.improve(n.Point(), 6)
	}
}

// improve rounds x, walks from there for some steps, and offers the best it meets.
func (s *swapSearch) improve(x []float64, steps int) {
	clear(s.activity)
	clear(s.tabu)
	s.bent, s.bending = 0, 0
	for col := range s.Cost {
		if s.point[col] = 0; s.Integer[col] || s.Lower[col] == s.Upper[col] {
			s.shift(int32(col), max(s.Lower[col], min(s.Upper[col], math.Round(x[col]))))
		}
	}
	none := int32(len(s.Cost))
	broken := s.brokenAfter(none, none)
	var best []float64
	bestCost := s.Cutoff()
	for step := range steps {
		s.here = s.objective.Value(s.point)
		s.objective.Gradient(s.slope)
		s.listMoves(step, broken)
		if len(s.moves) == 0 {
			break
		}
		chosen, value := s.bestMove()
		s.shift(chosen.up, 1)
		s.shift(chosen.down, -1)
		s.tabu[chosen.up], s.tabu[chosen.down] = step+tenure+step%3, step+tenure+step%2
		if broken = chosen.broken; broken == 0 && s.TrueCost(value) < bestCost {
			best, bestCost = append(best[:0], s.point...), s.TrueCost(value)
		}
	}
	if best != nil {
		s.Offer(best)
	}
}

func (s *swapSearch) shift(col int32, by float64) {
	s.point[col] += by
	for i, entry := range s.columns[col] {
		s.activity[i] += by * entry
	}
}

func (s *swapSearch) brokenAfter(up, down int32) (broken float64) {
	raised, lowered := s.columns[up], s.columns[down]
	for i, activity := range s.activity {
		activity += raised[i] - lowered[i]
		if row := &s.rows[i]; activity < row.Lower-tol.Primal/10 {
			broken += row.Lower - activity
		} else if activity > row.Upper+tol.Primal/10 {
			broken += activity - row.Upper
		}
	}
	return broken
}

// listMoves keeps the most promising moves that are feasible, or that come
// closer to it than the point does.
func (s *swapSearch) listMoves(step int, broken float64) {
	none := int32(len(s.Cost))
	s.ups, s.downs, s.moves = append(s.ups[:0], none), append(s.downs[:0], none), s.moves[:0]
	for _, col := range s.Integers() {
		if s.tabu[col] <= step && s.point[col] < s.Upper[col] {
			s.ups = append(s.ups, col)
		}
		if s.tabu[col] <= step && s.point[col] > s.Lower[col] {
			s.downs = append(s.downs, col)
		}
	}
	curvature := s.bent / (s.bending + 1e-30)
	worst := move{broken: broken, estimate: math.Inf(1)}
	if broken > 0 {
		worst.estimate = math.Inf(-1)
	}
	for _, up := range s.ups {
		for _, down := range s.downs {
			m := move{up: up, down: down, estimate: s.slope[up] - s.slope[down] + curvature*(s.variance[up]+s.variance[down])}
			if up == down || worst.broken == 0 && m.estimate >= worst.estimate {
				continue
			}
			if m.broken = s.brokenAfter(up, down); !m.before(worst) {
				continue
			}
			if len(s.moves) < shortlist {
				s.moves = append(s.moves, m)
			}
			at := len(s.moves) - 1
			for ; at > 0 && m.before(s.moves[at-1]); at-- {
				s.moves[at] = s.moves[at-1]
			}
			if s.moves[at] = m; len(s.moves) == shortlist {
				worst = s.moves[shortlist-1]
			}
		}
	}
}

func (m move) before(other move) bool {
	return m.broken < other.broken || m.broken == other.broken && m.estimate < other.estimate
}

// bestMove evaluates the listed moves until the estimates rule out the rest.
func (s *swapSearch) bestMove() (best move, bestValue float64) {
	best, bestValue = s.moves[0], math.Inf(1)
	for _, m := range s.moves {
		linear := s.here + s.slope[m.up] - s.slope[m.down]
		if m.broken > s.moves[0].broken || linear >= bestValue {
			continue
		}
		s.point[m.up]++
		s.point[m.down]--
		value := s.objective.Value(s.point)
		s.bent += value - linear
		s.bending += s.variance[m.up] + s.variance[m.down]
		if value < bestValue {
			best, bestValue = m, value
		}
		s.point[m.up]--
		s.point[m.down]++
	}
	return best, bestValue
}
