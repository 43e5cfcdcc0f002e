package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// maxThresholds caps the tails that are written out, as each adds a row to every block.
const maxThresholds = 8

// suitsThresholds reports whether the objective has a few tails, and another cost beside them.
func suitsThresholds(m *model.Model) bool {
	tails := 0
	for _, term := range m.Objective.Terms {
		if isCurved(term) {
			tails += len(term.Criterion.Windows())
		}
	}
	return 0 < tails && tails <= maxThresholds && (len(m.Objective.Terms) > 1 || len(m.Objective.Cols) > 0)
}

// withThresholds returns m with only means in its objective, so that each block can add
// up all its costs, and the values of the columns that this adds. The mean of a tail is
// the least of a threshold plus the outcomes' excess over it (Rockafellar and Uryasev).
func withThresholds(m *model.Model) (*model.Model, []func([]float64) float64) {
	w := thresholdWriter{Model: *m}
	w.Columns, w.Rows = slices.Clip(m.Columns), slices.Clip(m.Rows)
	w.Objective.Cols, w.Objective.Coefs = slices.Clip(m.Objective.Cols), slices.Clip(m.Objective.Coefs)
	w.Objective.Terms = slices.DeleteFunc(slices.Clone(m.Objective.Terms), isCurved)
	for _, term := range m.Objective.Terms {
		if isCurved(term) {
			for _, tail := range term.Criterion.Windows() {
				w.addTail(term, tail)
			}
		}
	}
	return &w.Model, w.added
}

type thresholdWriter struct {
	model.Model
	added []func([]float64) float64
}

func (w *thresholdWriter) addColumn(lower float64, value func([]float64) float64) int32 {
	w.Columns = append(w.Columns, model.Column{Lower: lower, Upper: math.Inf(1)})
	w.added = append(w.added, value)
	return int32(len(w.Columns) - 1)
}

func (w *thresholdWriter) addTail(term *model.Term, tail owa.Window) {
	losses, least := make([]model.Linear, len(term.Outcomes)), math.Inf(1)
	for k, outcome := range term.Outcomes {
		losses[k] = model.Linear{Cols: outcome.Cols, Constant: term.Sign() * (outcome.Constant - term.Outcomes[0].Constant)}
		for _, coef := range outcome.Coefs {
			losses[k].Coefs = append(losses[k].Coefs, term.Sign()*coef)
		}
		least = min(least, leastOf(&w.Model, losses[k]))
	}
	threshold := w.addColumn(least, func(point []float64) float64 {
		worst := math.Inf(-1)
		for _, loss := range losses {
			worst = max(worst, loss.At(point))
		}
		return worst
	})
	factor := term.Factor * term.Sign() * tail.Weight
	w.Objective.Constant += term.Factor * tail.Weight * term.Outcomes[0].Constant
	addEntry(&w.Objective.Linear, threshold, factor)

	count := len(losses)
	mean, _ := owa.Named("mean")
	excesses := &model.Term{Factor: factor * float64(count), Scenarios: term.Scenarios, Outcomes: make([]model.Linear, count)}
	excesses.Criterion, _ = mean.Over(count, nil) // a mean suits any count
	for k, loss := range losses {
		mass := 1.0
		if probabilities := term.Criterion.Probabilities(); probabilities != nil {
			mass = probabilities[k]
		}
		if mass == 0 {
			continue
		}
		excess := w.addColumn(0, func([]float64) float64 { return 0 })
		// No outcome fills more than the whole tail, and the worst alone has the width 0.
		addEntry(&excesses.Outcomes[k], excess, min(1, mass/tail.Width))
		row := model.Row{Lower: math.Inf(-1), Upper: -loss.Constant}
		row.Cols = append(slices.Clip(loss.Cols), threshold, excess)
		row.Coefs = append(slices.Clip(loss.Coefs), -1, -1)
		w.Rows = append(w.Rows, row)
	}
	w.Objective.Terms = append(w.Objective.Terms, excesses)
}
