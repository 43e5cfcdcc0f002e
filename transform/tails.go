package transform

import (
	"math"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// writeTails writes convex weights as a sum of tails (Ogryczak and Śliwiński).
// For losses y with masses p, the mean of the worst mass a is the least value of
//
//	level + Σ p[j] excess[j] / a,  where  y[j] - level - excess[j] <= 0,  excess >= 0.
//
// The maximum needs no excess. The mean of all is a plain sum: in the general
// form it has a ray of zero cost, which rounding can make unbounded.
func (w *writer) writeTails() {
	if w.onMean > 0 {
		for j, member := range w.members {
			w.value.add(w.term.Outcomes[member], w.term.Factor*w.onMean*w.masses[j]/w.total)
		}
	}
	names := w.windowFamilies("level", "excess", "tail")
	for i, tail := range w.tails {
		w.writeWindow(names, label(i), tail, math.Inf(-1), nil, 0)
	}
}

// windowFamilies names the columns and rows of a series of windows.
type windowFamilies struct{ level, excess, rows, capped, mean, meanRows *model.Family }

func (w *writer) windowFamilies(level, excess, rows string) windowFamilies {
	return windowFamilies{
		level: w.family(level, 1, false), excess: w.family(excess, 1, true), rows: w.family(rows, 1, true),
		capped: w.family(rows+"_capped", 1, true), mean: w.family(rows+"_mean", 1, false), meanRows: w.family(rows+"_sum", 1, false),
	}
}

// smallEntry is a matrix entry near the size below which solvers read 0.
const smallEntry = 1e-7

// writeWindow adds the window's weight times its mean. Floor is a lower bound
// on its level. Relief, if not nil, holds one more entry for each row, and
// the start then passes over the given number of outcomes.
func (w *writer) writeWindow(names windowFamilies, index string, window owa.Window, floor float64, relief []entry, passed int) {
	if w.ctx.Err() != nil {
		return
	}
	var startLevel float64
	var startExcess []float64
	if w.start != nil {
		startLevel, startExcess = w.startWindow(window, passed, relief)
	}
	level := w.column(w.name(names.level, index, noOutcome), floor, func() float64 { return startLevel })
	mean := []entry{{level, 1}}
	for j, outcome := range w.outcomes {
		added := [3]entry{1: {level, -1}}
		if relief != nil {
			added[0] = relief[j]
		}
		if !w.single(window) {
			excess := w.column(w.name(names.excess, index, j), 0, func() float64 { return startExcess[j] })
			added[2] = entry{excess, -1}
			mean = append(mean, entry{excess, w.masses[j] / window.Width})
		}
		w.atMostZero(w.name(names.rows, index, j), outcome, w.term.Sign(), added[:]...)
		w.writeCapped(names.capped, index, j, floor, added)
	}
	weight := w.factor * window.Weight
	if w.inRow && len(mean) > 1 && math.Abs(weight)*w.lightest/window.Width < smallEntry {
		// A solver that dropped the excesses but kept the level could lower it for free.
		col := w.column(w.name(names.mean, index, noOutcome), math.Inf(-1), func() (value float64) {
			for _, e := range mean {
				value += e.coef * w.start[e.col]
			}
			return value
		})
		w.atMostZero(w.name(names.meanRows, index, noOutcome), model.Linear{}, 0, append(mean, entry{col, -1})...)
		mean = []entry{{col, 1}}
	}
	for _, e := range mean {
		w.value.addColumn(e.col, weight*e.coef)
	}
}
