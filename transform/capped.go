package transform

import (
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// maxCappedEntries caps the entries of all rows that writeCapped adds to a model.
const maxCappedEntries = 200_000

// writeCapped tightens the row of a window for a loss that is the cost of one
// choice, as a client's distance is: y = Σ c[i] x[i], where Σ x[i] = 1 and x >= 0.
// For any cap, Σ min(c[i], cap) x[i] is at most y and at most the cap, so
//
//	cap - Σ max(0, cap - c[i]) x[i] - (cap - floor) skip - level - excess <= 0.
//
// These rows cut off no solution, but a fraction of skip now relieves about that
// fraction of the loss, instead of that fraction of the big-M.
func (w *writer) writeCapped(rows *model.Family, index string, j int, floor float64, added [3]entry) {
	bigM := -added[0].coef
	if bigM == 0 || math.IsInf(floor, 0) || w.capped > maxCappedEntries {
		return
	}
	outcome := w.term.Outcomes[w.members[j]]
	choice := w.ranges.choiceOf(outcome)
	costs, next := make([]float64, len(choice)), 0
	for i, col := range choice {
		if costs[i] = outcome.Constant; next < len(outcome.Cols) && outcome.Cols[next] == col {
			costs[i] += outcome.Coefs[next]
			next++
		}
		costs[i] *= w.term.Sign()
	}
	caps := slices.Compact(slices.Sorted(slices.Values(costs)))
	caps = slices.DeleteFunc(caps, func(cost float64) bool { return cost <= floor || cost-floor >= bigM })
	// Good solutions make cheap choices, so the caps thin out as they rise.
	for rank := 0; rank < len(caps); rank += 1 + rank/3 {
		capped := model.Linear{Constant: caps[rank]}
		for i, cost := range costs {
			if cost < caps[rank] {
				capped.Cols, capped.Coefs = append(capped.Cols, choice[i]), append(capped.Coefs, cost-caps[rank])
			}
		}
		added[0].coef = floor - caps[rank]
		w.atMostZero(w.name(rows, index+"."+label(rank), j), capped, 1, added[:]...)
		w.capped += len(capped.Cols) + len(added)
	}
}

// choiceOf returns nonnegative columns that a row makes sum to 1, and that
// include those of l. It returns nil if it finds none.
func (r *ranger) choiceOf(l model.Linear) []int32 {
	if len(l.Cols) < 2 {
		return nil
	}
	if r.choices == nil {
		r.choices = r.findChoices()
	}
	for _, choice := range r.choices[l.Cols[0]] {
		outside := func(col int32) bool {
			_, found := slices.BinarySearch(choice, col)
			return !found
		}
		if !slices.ContainsFunc(l.Cols, outside) {
			return choice
		}
	}
	return nil
}

// findChoices lists the choices that each column is part of.
func (r *ranger) findChoices() [][][]int32 {
	choices, lower := make([][][]int32, len(r.model.Columns)), r.box().Lower
	for i := range r.model.Rows {
		row := &r.model.Rows[i]
		if row.Lower != 1 || row.Upper != 1 ||
			slices.ContainsFunc(row.Coefs, func(coef float64) bool { return coef != 1 }) ||
			slices.ContainsFunc(row.Cols, func(col int32) bool { return lower[col] < 0 }) {
			continue
		}
		for _, col := range row.Cols {
			choices[col] = append(choices[col], row.Cols)
		}
	}
	return choices
}
