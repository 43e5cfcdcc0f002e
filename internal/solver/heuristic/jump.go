package heuristic

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

type feasibilityJump struct{ *analysis.Problem }

// NewFeasibilityJump looks for a first solution without an LP, after Luteberget
// and Sartor. It moves one column at a time to the value that least violates the
// rows, and gives more weight to the rows that stay violated.
func NewFeasibilityJump(p *analysis.Problem) tree.Heuristic { return feasibilityJump{p} }

// largeLP is the number of rows from which the first LP may be slow to come.
const largeLP = 2000

// Run tries before a large LP, and after a smaller one if nothing else has found a solution.
func (h feasibilityJump) Run(n tree.Node, occasion tree.Occasion) {
	due := tree.AfterCuts
	if h.ModelRows >= largeLP {
		due = tree.BeforeLP
	}
	if occasion != due || !math.IsInf(n.Cutoff(), 1) {
		return
	}
	j := newJumper(h.Problem)
	for len(j.violated) > 0 && j.effort > 0 && !n.MustStop() {
		before := j.effort
		j.mend(j.violated[j.random.IntN(len(j.violated))])
		n.Charge(int64(before - j.effort))
	}
	if len(j.violated) == 0 {
		n.Offer(j.x)
	}
}

type jumper struct {
	*analysis.Problem
	rows             []lp.Row
	x                []float64
	activity, weight []float64
	violated         []int32
	placeOf          []int32 // each row's place in violated, or -1
	effort           int
	random           *rand.Rand
	kinks            []kink
}

// kink is a move at which the slope of the weighted violation rises.
type kink struct{ move, rise float64 }

func newJumper(p *analysis.Problem) *jumper {
	rows := p.Rows[:p.ModelRows]
	j := &jumper{
		Problem: p, rows: rows, x: make([]float64, len(p.Cost)),
		activity: make([]float64, len(rows)), weight: make([]float64, len(rows)), placeOf: make([]int32, len(rows)),
		random: rand.New(rand.NewPCG(1, 2)), effort: 100_000,
	}
	for col := range j.x {
		j.x[col] = max(p.Lower[col], min(p.Upper[col], 0))
	}
	for i := range rows {
		_, largest := lp.SizeRange(rows[i].Coefs)
		j.activity[i], j.weight[i], j.placeOf[i] = rows[i].At(j.x), 1/largest, -1
		j.file(int32(i))
		j.effort += 60 * len(rows[i].Cols)
	}
	return j
}

func (j *jumper) violation(i int32, activity float64) float64 {
	return max(0, j.rows[i].Lower-activity, activity-j.rows[i].Upper)
}

// file puts a row on the list of violated ones, or takes it off.
func (j *jumper) file(i int32) {
	switch at, violated := j.placeOf[i], j.violation(i, j.activity[i]) > tol.Primal; {
	case violated && at < 0:
		j.placeOf[i], j.violated = int32(len(j.violated)), append(j.violated, i)
	case !violated && at >= 0:
		last := j.violated[len(j.violated)-1]
		j.violated[at], j.placeOf[last] = last, at
		j.violated, j.placeOf[i] = j.violated[:len(j.violated)-1], -1
	}
}

// mend makes the best jump among some columns of a violated row. If none helps,
// the row gets heavier.
func (j *jumper) mend(i int32) {
	const sample = 24
	cols := j.rows[i].Cols
	best, bestMove, bestGain := int32(-1), 0.0, tol.Primal
	for k := range min(sample, len(cols)) {
		if len(cols) > sample {
			k = j.random.IntN(len(cols))
		}
		if move, gain := j.jump(cols[k]); gain > bestGain {
			best, bestMove, bestGain = cols[k], move, gain
		}
	}
	if best < 0 {
		j.weight[i] *= 1.3
		return
	}
	j.x[best] += bestMove
	for _, e := range j.Column(best) {
		j.activity[e.Row] += e.Coef * bestMove
		j.file(e.Row)
	}
}

// jump returns the column's best move, and how much weighted violation it removes.
func (j *jumper) jump(col int32) (move, gain float64) {
	entries, slope := j.Column(col), 0.0
	j.effort -= 1 + len(entries)
	j.kinks = j.kinks[:0]
	for _, e := range entries {
		row, rise := &j.rows[e.Row], j.weight[e.Row]*math.Abs(e.Coef)
		from, to := (row.Lower-j.activity[e.Row])/e.Coef, (row.Upper-j.activity[e.Row])/e.Coef
		from, to = min(from, to), max(from, to)
		if !math.IsInf(from, 0) {
			j.kinks, slope = append(j.kinks, kink{from, rise}), slope-rise
		}
		if !math.IsInf(to, 0) {
			j.kinks = append(j.kinks, kink{to, rise})
		}
	}
	slices.SortFunc(j.kinks, func(a, b kink) int { return cmp.Compare(a.move, b.move) })
	// The violation is convex in the move. Take its minimum that lies nearest to 0.
	for flat := tol.Primal * -slope; len(j.kinks) > 0; j.kinks = j.kinks[1:] {
		k := j.kinks[0]
		if slope > flat || slope >= -flat && k.move > 0 {
			if slope <= flat {
				move = max(move, 0)
			}
			break
		}
		move, slope = k.move, slope+k.rise
	}
	if j.Integer[col] {
		move = math.Copysign(math.Ceil(math.Abs(move)-tol.Integer), move)
	}
	move = max(j.Lower[col]-j.x[col], min(j.Upper[col]-j.x[col], move))
	for _, e := range entries {
		gain += j.weight[e.Row] * (j.violation(e.Row, j.activity[e.Row]) - j.violation(e.Row, j.activity[e.Row]+e.Coef*move))
	}
	return move, gain
}
