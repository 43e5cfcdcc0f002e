package tree

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// pseudocosts holds, for each column and direction, how much branching has
// raised the bound for each unit moved. The last pair covers all columns.
type pseudocosts [][2]tally

type tally struct{ gain, distance, count float64 }

func newPseudocosts(columns int) pseudocosts { return make(pseudocosts, columns+1) }

func side(up bool) int {
	if up {
		return 1
	}
	return 0
}

func (p pseudocosts) record(b branching, bound float64) {
	gain := bound - b.parentBound
	if b.distance < tol.Integer || !(gain < math.MaxFloat64) {
		return
	}
	for _, col := range [2]int{int(b.col), len(p) - 1} {
		t := &p[col][side(b.up)]
		t.gain += gain
		t.distance += b.distance
		t.count++
	}
}

// addChange adds what a task has learnt since before.
func (p pseudocosts) addChange(before, after pseudocosts) {
	for col := range p {
		for s := range 2 {
			t, old, now := &p[col][s], before[col][s], after[col][s]
			t.gain += now.gain - old.gain
			t.distance += now.distance - old.distance
			t.count += now.count - old.count
		}
	}
}

// estimate predicts how much moving the column would raise the bound.
func (p pseudocosts) estimate(col int32, up bool, distance float64) float64 {
	t := &p[col][side(up)]
	if t.count == 0 {
		t = &p[len(p)-1][side(up)]
	}
	if t.count == 0 {
		return distance
	}
	return distance * t.gain / t.distance
}
