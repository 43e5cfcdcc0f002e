package presolve

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
)

func (r *row) has(side end) bool { return !math.IsInf(r.sides[side], 0) }

func (r *row) isEquation() bool { return r.sides[lower] == r.sides[upper] }

func (r *row) foldFixed(coef float64, value number) {
	r.pending.add(coef, value)
	r.folded += math.Abs(coef * value.value)
	r.rewritten = true
}

// settle moves the pending constants to the sides, and their rounding to the row's.
func (r *row) settle() {
	if r.pending == (sum{}) {
		return
	}
	// A side's own rounding shows as far as the side cancels.
	exposed := 0.0
	for _, side := range ends {
		if r.has(side) && !tol.Whole(r.sides[side]) {
			exposed = max(exposed, min(math.Abs(r.sides[side]), math.Abs(r.pending.high)))
		}
	}
	// Only this step's rounding may move a side, which is often better than its bound.
	rounding, moved := r.pending.rounding+tol.Written*exposed, 0.0
	for _, side := range ends {
		if r.has(side) {
			value := r.sides[side] - r.pending.high - r.pending.low
			r.sides[side] = tol.Shortest(value, rounding)
			moved = max(moved, math.Abs(r.sides[side]-value))
		}
	}
	r.rounding += rounding + moved
	r.pending = sum{}
}

// room returns how far the activity stays within the side, which must be finite.
func (r *row) room(side end, activity sum) sum {
	activity.add(-1, number{r.sides[side], r.rounding})
	activity.high, activity.low = -side.sign()*activity.high, -side.sign()*activity.low
	return activity
}

// leeway is the miss beyond rounding that is not held against a point, since an
// LP and the final check would both accept it. Step is the coefficient of an
// integer column that is about to be rounded, or 0.
func (r *row) leeway(room sum, step float64) float64 {
	size := room.size + r.folded
	leeway := min(tol.Primal*(size+step), r.allowance)
	if room.rounding > 0 {
		leeway += tol.Forgiven * size
	}
	return leeway
}

// broken reports whether the room is negative beyond doubt.
func (r *row) broken(room sum) bool { return room.value() < -room.rounding-r.leeway(room, 0) }

// uncross makes an equation of a row whose sides cross by rounding alone.
func (p *problem) uncross(r *row) {
	var at sum
	at.add(1, exactly(r.sides[lower]))
	if !r.has(lower) || !r.has(upper) || r.broken(r.room(upper, at)) {
		p.infeasible = true
	}
	r.sides[lower] = r.sides[upper]
}
