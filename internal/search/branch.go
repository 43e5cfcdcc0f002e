package search

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/lp/tol"
)

// branching is one side of a split: the column goes to at most floor, or up to
// at least floor + 1. The zero value stands for no branching.
type branching struct {
	col         int32
	up          bool
	floor       float64
	distance    float64 // how far that moves the column
	parentBound float64
}

func (w *worker) branchOn(col int32, up bool) branching {
	b := branching{col: col, up: up, floor: math.Floor(w.x[col]), parentBound: w.bound}
	b.floor = max(w.lower[col], min(w.upper[col]-1, b.floor))
	if b.distance = w.x[col] - b.floor; up {
		b.distance = 1 - b.distance
	}
	return b
}

func (w *worker) child(b branching) change {
	if b.up {
		return change{b.col, b.floor + 1, w.upper[b.col]}
	}
	return change{b.col, w.lower[b.col], b.floor}
}

// pseudocosts holds, for each column and direction, how much branching has
// raised the bound for each unit moved. The last pair covers all columns.
type pseudocosts [][2]tally

type tally struct{ gain, distance, count float64 }

func newPseudocosts(columns int) pseudocosts { return make(pseudocosts, columns+1) }

func (p pseudocosts) clone() pseudocosts { return slices.Clone(p) }

func side(up bool) int {
	if up {
		return 1
	}
	return 0
}

func (p pseudocosts) record(b branching, bound float64) {
	gain := bound - b.parentBound
	if b.distance < integerTolerance || !(gain < math.MaxFloat64) {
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

const (
	// reliable is how often a column must have been branched on, each way,
	// before its pseudocosts are trusted.
	reliable = 2
	// maxProbes caps the columns that one node tries out.
	maxProbes = 8
)

// choose picks the fractional column whose two children promise most. A column
// with too little history is tried out first, which may tighten the node.
func (w *worker) choose() (verdict, branching) {
	history, probes, hedging := w.task.history, 0, w.isHedging()
	best, bestCol, bestUp := -1.0, w.fractional[0], false
	overall := history[len(history)-1]
	small := 1e-6 * (overall[0].gain + overall[1].gain + tol.AbsoluteGap) / (overall[0].count + overall[1].count + 1)
	for _, col := range w.fractional {
		if !hedging && min(history[col][0].count, history[col][1].count) < reliable && probes < maxProbes && len(w.fractional) > 1 {
			if probes++; probes == 1 {
				w.engine.Save(len(w.forks))
			}
			if result := w.probe(col); result != split {
				return result, branching{}
			}
		}
		fraction := w.x[col] - math.Floor(w.x[col])
		down, up := history.estimate(col, false, fraction), history.estimate(col, true, 1-fraction)
		score := (down + small) * (up + small)
		if hedging {
			score = w.variance[col] * w.variance[col] * fraction * (1 - fraction)
		}
		if score > best {
			best, bestCol, bestUp = score, col, up < down
		}
	}
	return split, w.branchOn(bestCol, bestUp)
}

// isHedging reports whether the point has more fractional columns than the rows
// can explain: it takes a little of many columns to spread its risk. A column's
// variance then predicts the gain of branching better than pseudocosts do,
// which the few cuts of a node leave noisy.
func (w *worker) isHedging() bool {
	return len(w.fractional) > w.modelRows+2 &&
		!slices.ContainsFunc(w.fractional, func(col int32) bool { return w.variance[col] == 0 })
}

// probe solves both children's LPs, to learn the column's pseudocosts. If one
// of them closes, the node is changed into the other.
func (w *worker) probe(col int32) verdict {
	for _, up := range [2]bool{false, true} {
		b, trail := w.branchOn(col, up), len(w.trail)
		w.tighten(w.child(b))
		result := w.solveLP()
		if result == closed {
			w.close()
		}
		if result == closed || result == split {
			w.task.history.record(b, min(w.bound, w.cutoff))
		}
		w.undo(trail)
		w.engine.Restore(len(w.forks))
		w.bound = b.parentBound
		switch result {
		case stopped:
			return stopped
		case closed:
			b.up = !up
			w.tighten(w.child(b))
			return changed
		}
	}
	return split
}

// leastSettled picks the unfixed column that is farthest from a whole number.
func (w *worker) leastSettled() (choice branching, found bool) {
	farthest := -1.0
	for _, col := range w.integers {
		if off := math.Abs(w.x[col] - math.Round(w.x[col])); w.lower[col] < w.upper[col] && off > farthest {
			farthest, choice = off, w.branchOn(col, false)
			if choice.distance > 0.5 {
				choice = w.branchOn(col, true)
			}
		}
	}
	return choice, farthest >= 0
}
