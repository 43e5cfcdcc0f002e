package tree

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// Pseudocosts holds, for each column and direction, how much branching has
// raised the bound for each unit moved. The last pair covers all columns.
type Pseudocosts [][2]tally

type tally struct{ gain, distance, count float64 }

func newPseudocosts(columns int) Pseudocosts { return make(Pseudocosts, columns+1) }

func side(up bool) int {
	if up {
		return 1
	}
	return 0
}

func (p Pseudocosts) record(m move, bound float64) {
	gain := bound - m.parentBound
	if m.distance < tol.Integer || !(gain < math.MaxFloat64) {
		return
	}
	for _, col := range [2]int{int(m.col), len(p) - 1} {
		t := &p[col][side(m.up)]
		t.gain += gain
		t.distance += m.distance
		t.count++
	}
}

// addChange adds what a task has learnt since before.
func (p Pseudocosts) addChange(before, after Pseudocosts) {
	for col := range p {
		for s := range 2 {
			t, old, now := &p[col][s], before[col][s], after[col][s]
			t.gain += now.gain - old.gain
			t.distance += now.distance - old.distance
			t.count += now.count - old.count
		}
	}
}

// Gains predicts how much rounding a column's value down, and up, would raise the bound.
func (p Pseudocosts) Gains(col int32, value float64) (down, up float64) {
	fraction := value - math.Floor(value)
	return fraction * p.rate(col, false), (1 - fraction) * p.rate(col, true)
}

func (p Pseudocosts) rate(col int32, up bool) float64 {
	t := &p[col][side(up)]
	if t.count == 0 {
		t = &p[len(p)-1][side(up)]
	}
	if t.count == 0 {
		return 1
	}
	return t.gain / t.distance
}

// Observations returns how often a column has been branched on, in its rarer direction.
func (p Pseudocosts) Observations(col int32) int { return int(min(p[col][0].count, p[col][1].count)) }

// MeanGain returns that of all branches so far. It is positive.
func (p Pseudocosts) MeanGain() float64 {
	all := p[len(p)-1]
	return (all[0].gain + all[1].gain + tol.AbsoluteGap) / (all[0].count + all[1].count + 1)
}
