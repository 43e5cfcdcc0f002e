package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/cut/owacut"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// swapSearch is a tabu search under the true cost. A move raises one integer column
// by 1, lowers one, or both. The continuous columns keep their values from the LP.
type swapSearch struct {
	*analysis.Problem
	terms    *owacut.Set
	none     int32 // stands for no column
	point    []float64
	activity []float64 // by row; that of a row with a term lacks the term
	broken   float64   // how far the rows are missed
	here     float64   // the scaled cost at point
	slope    []float64 // the cost's gradient at point, by column
	tabu     []int     // the step from which each column may move again

	ups, downs []int32
	moves      []move
	// A move costs more than its slope says, by about bent/bending times its columns' variance.
	bent, bending float64
	operations    int64
}

type move struct {
	up, down int32
	broken   float64 // how far the rows are missed afterwards
	estimate float64 // of the change in cost
}

const (
	shortlist = 6 // moves that a step evaluates
	tenure    = 3 // the fewest steps for which a column that has moved stays put
	// maxCandidates caps the columns of each direction that a step pairs up.
	maxCandidates = 100
)

// NewSwapSearch returns the search, which applies where points hedge: the
// difficulty then lies in the outcomes, and swaps nearly always keep the rows.
func NewSwapSearch(p *analysis.Problem) tree.Heuristic {
	if len(p.Terms) == 0 {
		return nil
	}
	return &swapSearch{Problem: p, none: int32(len(p.Cost))}
}

func (s *swapSearch) Run(n tree.Node, occasion tree.Occasion) {
	steps := 6
	switch occasion {
	case tree.BeforeCuts:
		steps = 30
	case tree.TaskStart, tree.InTree:
	default:
		return
	}
	if n.RootPoint() == nil || !s.Hedges(n.RootPoint()) {
		return
	}
	if s.terms == nil {
		s.terms, s.activity = owacut.NewSet(s.Terms, s.Cost), make([]float64, s.ModelRows)
		s.point, s.slope, s.tabu = make([]float64, s.none+1), make([]float64, s.none+1), make([]int, s.none+1)
	}
	s.operations = 0
	s.start(n.Point())
	if best := s.walk(n, steps); best != nil {
		n.Offer(best)
	}
	n.Charge(1 + s.operations/tree.OperationsPerWork)
}

// start goes to x, rounded.
func (s *swapSearch) start(x []float64) {
	clear(s.tabu)
	s.terms.Reset()
	s.bent, s.bending = 0, 0
	for col := range s.Scale {
		s.point[col] = x[col]
		if s.Integer[col] {
			s.point[col] = max(s.Lower[col], min(s.Upper[col], math.Round(x[col])))
		}
	}
}

// walk takes some steps, and returns the best point on the way that beats the cutoff, or nil.
func (s *swapSearch) walk(n tree.Node, steps int) (best []float64) {
	bestCost := n.Cutoff()
	for step := 0; ; step++ {
		s.measure()
		if cost := s.TrueCost(s.here); s.broken == 0 && cost < bestCost {
			best, bestCost = append(best[:0], s.point[:s.none]...), cost
		}
		if step == steps || n.MustStop() {
			return best
		}
		s.terms.Gradient(s.slope)
		s.listMoves(n.Integers(), step)
		if len(s.moves) == 0 {
			return best
		}
		chosen := s.bestMove()
		s.point[chosen.up]++
		s.point[chosen.down]--
		s.tabu[chosen.up], s.tabu[chosen.down] = step+tenure+step%3, step+tenure+step%2
	}
}

// measure values the point, and gives the terms' columns their values for the rows' sake.
func (s *swapSearch) measure() {
	s.here = s.value()
	s.terms.Lift(s.point)
	s.broken = 0
	for i := range s.activity {
		s.activity[i] = s.Rows[i].At(s.point)
		s.broken += miss(&s.Rows[i], s.activity[i])
		s.operations += int64(len(s.Rows[i].Cols))
	}
}

func (s *swapSearch) value() float64 {
	underrated, _ := s.terms.Measure(s.point, false)
	s.operations += s.terms.Work()
	return lp.Dot(s.Cost, s.point) + underrated
}

func miss(row *lp.Row, activity float64) float64 { return row.Miss(activity, tol.Primal/10) }

func (s *swapSearch) entries(col int32) []lp.Entry {
	if col == s.none {
		return nil
	}
	return s.Column(col)
}

// brokenAfter returns how far the rows would be missed, if the terms in them kept their values.
func (s *swapSearch) brokenAfter(up, down int32) float64 {
	raised, lowered, broken := s.entries(up), s.entries(down), s.broken
	s.operations += int64(4 * (len(raised) + len(lowered)))
	for len(raised)+len(lowered) > 0 {
		row, change := int32(math.MaxInt32), 0.0
		if len(raised) > 0 {
			row = raised[0].Row
		}
		if len(lowered) > 0 && lowered[0].Row <= row {
			row, change, lowered = lowered[0].Row, -lowered[0].Coef, lowered[1:]
		}
		if len(raised) > 0 && raised[0].Row == row {
			change, raised = change+raised[0].Coef, raised[1:]
		}
		broken += miss(&s.Rows[row], s.activity[row]+change) - miss(&s.Rows[row], s.activity[row])
	}
	if broken < tol.Primal/10 {
		return 0
	}
	return broken
}

func (s *swapSearch) variance(col int32) float64 {
	if col == s.none {
		return 0
	}
	return s.Variance[col]
}

// listCandidates lists the columns that may go up, and those that may go down.
func (s *swapSearch) listCandidates(integers []int32, step int) {
	s.ups, s.downs = s.ups[:0], s.downs[:0]
	for _, col := range integers {
		if s.tabu[col] <= step && s.point[col] < s.Upper[col] {
			s.ups = append(s.ups, col)
		}
		if s.tabu[col] <= step && s.point[col] > s.Lower[col] {
			s.downs = append(s.downs, col)
		}
	}
	s.ups = append(s.steepest(s.ups, 1), s.none)
	s.downs = append(s.steepest(s.downs, -1), s.none)
	s.operations += int64(len(integers) + 4*len(s.ups)*len(s.downs))
}

// steepest keeps the columns whose move in a direction lowers the cost most.
func (s *swapSearch) steepest(cols []int32, direction float64) []int32 {
	if len(cols) <= maxCandidates {
		return cols
	}
	slices.SortStableFunc(cols, func(a, b int32) int { return cmp.Compare(direction*s.slope[a], direction*s.slope[b]) })
	s.operations += int64(32 * len(cols))
	return cols[:maxCandidates]
}

// listMoves keeps the most promising moves that are feasible, or that come
// closer to it than the point does.
func (s *swapSearch) listMoves(integers []int32, step int) {
	s.listCandidates(integers, step)
	s.moves = s.moves[:0]
	curvature := s.bent / (s.bending + 1e-30)
	worst := move{broken: s.broken, estimate: math.Inf(1)}
	if s.broken > 0 {
		worst.estimate = math.Inf(-1)
	}
	for _, up := range s.ups {
		for _, down := range s.downs {
			m := move{up: up, down: down, estimate: s.slope[up] - s.slope[down] + curvature*(s.variance(up)+s.variance(down))}
			if up == down || worst.broken == 0 && m.estimate >= worst.estimate {
				continue
			}
			m.broken = s.brokenAfter(up, down)
			if !m.before(worst) {
				continue
			}
			s.insert(m)
			if len(s.moves) == shortlist {
				worst = s.moves[shortlist-1]
			}
		}
	}
}

func (s *swapSearch) insert(m move) {
	if len(s.moves) < shortlist {
		s.moves = append(s.moves, m)
	}
	at := len(s.moves) - 1
	for ; at > 0 && m.before(s.moves[at-1]); at-- {
		s.moves[at] = s.moves[at-1]
	}
	s.moves[at] = m
}

func (m move) before(other move) bool {
	return m.broken < other.broken || m.broken == other.broken && m.estimate < other.estimate
}

// bestMove evaluates the listed moves until the estimates rule out the rest.
func (s *swapSearch) bestMove() move {
	best, bestValue := s.moves[0], math.Inf(1)
	for _, m := range s.moves {
		linear := s.here + s.slope[m.up] - s.slope[m.down]
		if m.broken > s.moves[0].broken || linear >= bestValue {
			continue
		}
		s.point[m.up]++
		s.point[m.down]--
		value := s.value()
		s.bent += value - linear
		s.bending += s.variance(m.up) + s.variance(m.down)
		if value < bestValue {
			best, bestValue = m, value
		}
		s.point[m.up]--
		s.point[m.down]++
	}
	return best
}
