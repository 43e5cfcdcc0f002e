package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// branching is one side of a split: the column goes to at most floor, or up to
// at least floor + 1. The zero value stands for no branching.
type branching struct {
	col         int32
	up          bool
	floor       float64
	distance    float64 // how far that moves the column
	parentBound float64
	// bound holds for this side and otherBound for the other. Strong branching
	// may have raised them above the parent's.
	bound, otherBound float64
}

func (b branching) sibling() branching {
	b.up, b.distance, b.bound, b.otherBound = !b.up, 1-b.distance, b.otherBound, b.bound
	return b
}

func (w *worker) branchOn(col int32, up bool) branching {
	b := branching{col: col, up: up, parentBound: w.bound, bound: w.bound, otherBound: w.bound}
	b.floor = max(w.domain.Lower[col], min(w.domain.Upper[col]-1, math.Floor(w.x[col])))
	if b.distance = w.x[col] - b.floor; up {
		b.distance = 1 - b.distance
	}
	return b
}

func (w *worker) child(b branching) domain.Change {
	if b.up {
		return domain.Change{Col: b.col, Lower: b.floor + 1, Upper: w.domain.Upper[b.col]}
	}
	return domain.Change{Col: b.col, Lower: w.domain.Lower[b.col], Upper: b.floor}
}

const (
	// reliable is how often a column must have been branched on, each way,
	// before its pseudocosts are trusted.
	reliable = 2
	// maxStrong caps the columns that a node tries by strong branching, and
	// strongIterations the pivots for each child.
	maxStrong        = 8
	strongIterations = 30
	// lookahead is how many columns in a row may fail to beat the best so far.
	lookahead = 4
)

// candidate is a fractional column, and how much each child should raise the bound.
type candidate struct {
	col      int32
	down, up float64
	score    float64
	measured bool // by strong branching, so that the gains are proved
}

// choose picks the fractional column whose two children promise most, by
// reliability branching: if strong is set, a column with too little history has
// its children solved first, which may tighten the node.
func (w *worker) choose(strong bool) (verdict, branching) {
	if choice, found := w.chooseIndicator(); found {
		return split, choice
	}
	if w.isHedging() {
		return split, w.chooseByVariance()
	}
	history := w.task.history
	overall := history[len(history)-1]
	small := 1e-6 * (overall[0].gain + overall[1].gain + tol.AbsoluteGap) / (overall[0].count + overall[1].count + 1)
	w.candidates = w.candidates[:0]
	for _, col := range w.fractional {
		fraction := w.x[col] - math.Floor(w.x[col])
		down, up := history.estimate(col, false, fraction), history.estimate(col, true, 1-fraction)
		w.candidates = append(w.candidates, candidate{col: col, down: down, up: up, score: (down + small) * (up + small)})
	}
	slices.SortStableFunc(w.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	best, tried, fruitless := candidate{score: -1}, 0, 0
	for _, c := range w.candidates {
		if strong && min(history[c.col][0].count, history[c.col][1].count) < reliable && tried < maxStrong && len(w.candidates) > 1 {
			if tried++; tried == 1 {
				w.engine.Save(len(w.forks))
			}
			if result := w.strongBranch(&c); result != split {
				return result, branching{}
			}
			c.score = (c.down + small) * (c.up + small)
		}
		if fruitless++; c.score > best.score || best.score < 0 {
			best, fruitless = c, 0
		}
		if fruitless >= lookahead {
			break
		}
	}
	choice := w.branchOn(best.col, false)
	if best.measured {
		choice.bound, choice.otherBound = w.bound+best.down, w.bound+best.up
	}
	if best.up < best.down {
		choice = choice.sibling()
	}
	return split, choice
}

// isHedging reports whether the point has more fractional columns than the rows
// can explain: it takes a little of many columns to spread its risk. A column's
// variance then predicts the gain of branching better than pseudocosts do,
// which the few cuts of a node leave noisy.
func (w *worker) isHedging() bool {
	return w.Variance != nil && (w.tree.options.Hedges || len(w.fractional) > w.ModelRows+2) &&
		!slices.ContainsFunc(w.fractional, func(col int32) bool { return w.Variance[col] == 0 })
}

func (w *worker) chooseByVariance() branching {
	best, bestCol := -1.0, w.fractional[0]
	for _, col := range w.fractional {
		fraction := w.x[col] - math.Floor(w.x[col])
		if score := w.Variance[col] * w.Variance[col] * fraction * (1 - fraction); score > best {
			best, bestCol = score, col
		}
	}
	history, fraction := w.task.history, w.x[bestCol]-math.Floor(w.x[bestCol])
	return w.branchOn(bestCol, history.estimate(bestCol, true, 1-fraction) < history.estimate(bestCol, false, fraction))
}

// strongBranch takes some pivots toward both children's optima. If one of them
// closes, the node is changed into the other.
func (w *worker) strongBranch(c *candidate) verdict {
	for _, up := range [2]bool{false, true} {
		b, mark := w.branchOn(c.col, up), w.domain.Mark()
		w.domain.Tighten(w.child(b))
		result := closed
		if w.domain.Propagate() {
			if result = w.solveLP(strongIterations); result == closed {
				w.close()
			}
			if result == closed || result == split {
				w.task.history.record(b, min(w.bound, w.cutoff))
			}
			w.engine.Restore(len(w.forks))
		}
		if up {
			c.up = w.bound - b.parentBound
		} else {
			c.down = w.bound - b.parentBound
		}
		w.domain.Undo(mark)
		w.bound = b.parentBound
		switch result {
		case stopped:
			return stopped
		case closed:
			w.domain.Tighten(w.child(b.sibling()))
			return changed
		}
	}
	c.measured = !math.IsInf(w.bound, -1)
	return split
}

// leastSettled picks the unfixed column that is farthest from a whole number.
func (w *worker) leastSettled() (choice branching, found bool) {
	farthest := -1.0
	for _, col := range w.integers {
		if off := math.Abs(w.x[col] - math.Round(w.x[col])); w.domain.Lower[col] < w.domain.Upper[col] && off > farthest {
			farthest, choice = off, w.branchOn(col, false)
			if choice.distance > 0.5 {
				choice = choice.sibling()
			}
		}
	}
	return choice, farthest >= 0
}
