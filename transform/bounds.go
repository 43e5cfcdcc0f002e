package transform

import (
	"context"
	"math"

	"github.com/owac/owac/internal/reformulate/interval"
	"github.com/owac/owac/model"
)

// ranger bounds linear expressions over the feasible points of a model.
type ranger struct {
	ctx     context.Context // once it ends, the bounds may be weaker
	model   *model.Model
	tighter func(model.Linear) (lower, upper float64) // may be nil
	implied *interval.Box
	choices [][][]int32 // see findChoices
}

// tightest bounds l by all that is known.
func (r *ranger) tightest(l model.Linear) (lower, upper float64) {
	lower, upper = r.box().Of(l)
	if r.tighter == nil || len(l.Cols) == 0 || r.ctx.Err() != nil {
		return lower, upper
	}
	// Crossed bounds come from an infeasible model, and would give no finite big-M.
	if low, high := r.tighter(l); low <= high && low < math.Inf(1) && high > math.Inf(-1) {
		return max(lower, low), min(upper, high)
	}
	return lower, upper
}

// size measures the work of one call of tighter.
func (r *ranger) size() int {
	size := len(r.model.Columns)
	for i := range r.model.Rows {
		size += len(r.model.Rows[i].Cols)
	}
	return size
}

// box returns the columns' bounds, tightened by the linear rows one at a time.
func (r *ranger) box() *interval.Box {
	if r.implied == nil {
		r.implied = interval.Declared(r.model.Columns)
		r.implied.Tighten(r.ctx, r.model.Columns, r.model.Rows)
	}
	return r.implied
}
