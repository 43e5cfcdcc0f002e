package transform

import (
	"math"
	"slices"

	"github.com/owac/owac/owa"
)

// rankLosses values and sorts the term's losses at the start.
func (w *writer) rankLosses() {
	w.losses = make([]float64, len(w.members))
	for j, member := range w.members {
		w.losses[j] = w.term.Sign() * w.term.Outcomes[member].At(w.start)
	}
	w.worstFirst = falling(w.losses)
}

// lossAt returns the loss at the start at which the given mass is used up,
// going through the members in the given order.
func (w *writer) lossAt(order []int32, mass float64) float64 {
	for _, j := range order {
		if mass -= w.masses[j]; mass <= 0 {
			return w.losses[j]
		}
	}
	return w.losses[order[len(order)-1]]
}

// passedOver counts the worst outcomes at the start that fit in the allowance.
func (w *writer) passedOver(a allowance) int {
	passed := 0.0
	for count, j := range w.worstFirst {
		if passed += a.masses[j]; passed > a.limit {
			return count
		}
	}
	return len(w.worstFirst) - 1
}

// startWindow returns the best level of a window at the start, and each loss's
// excess over it. The worst outcomes, as many as are passed, have their relief.
func (w *writer) startWindow(window owa.Window, passed int, relief []entry) (level float64, excess []float64) {
	level, excess = w.lossAt(w.worstFirst[passed:], window.Width), slices.Clone(w.losses)
	for j := range excess {
		if relief != nil && relief[j].col != noColumn {
			excess[j] += relief[j].coef * w.start[relief[j].col]
		}
		excess[j] = max(0, excess[j]-level)
	}
	return level, excess
}

// startAssignment returns the best places and prices at the start. Each run's
// place is such that the loss at the run's end would do as well in the next run.
func (w *writer) startAssignment(runs []run, unit float64, fixed int) (places, prices []float64) {
	places, prices = make([]float64, len(runs)), slices.Repeat([]float64{math.Inf(-1)}, len(w.members))
	for r := len(runs) - 1; r >= 0 && w.ctx.Err() == nil; r-- {
		if r < len(w.tails) {
			places[r] = places[r+1] + unit*(runs[r].weight-runs[r+1].weight)*w.lossAt(w.worstFirst, w.tails[r].Width)
		}
		for j, loss := range w.losses {
			prices[j] = max(prices[j], unit*runs[r].weight*loss-places[r])
		}
	}
	shift := prices[fixed]
	for r := range places {
		places[r] += shift
	}
	for j := range prices {
		prices[j] -= shift
	}
	return places, prices
}
