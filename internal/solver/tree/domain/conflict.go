package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// analyser is the scratch space of conflict analysis.
type analyser struct {
	needed []bool // by place on the trail
	count  int    // of those that are needed
	causes []cause
	// Operations counts those of all analyses, for the caller to take and reset.
	Operations int64
}

// cause is a step on the trail, and how much it has raised a row's least activity.
type cause struct {
	step int32
	rise float64
}

// Refute takes a row of the form activity <= Upper as the cause of a failure. Every better solution must meet it.
func (d *Domain) Refute(row *lp.Row) { d.failure = reason{row, 1, row.Upper} }

// ForgetFailure drops the cause of the last failure.
func (d *Domain) ForgetFailure() { d.failure = reason{} }

// Conflict traces the last failure back to at most so many binaries, which cannot all
// keep their present values in a better solution. It stops at the first unique implication
// point, as SAT solvers do. It returns nil if there is no such set, or no cause is known.
func (d *Domain) Conflict(most int) (binaries []int32) {
	failure := d.failure
	d.ForgetFailure()
	d.needed = slices.Grow(d.needed[:0], len(d.trail))[:len(d.trail)]
	clear(d.needed)
	d.count = 0
	if failure.row == nil || !d.explain(failure, len(d.trail), -1) {
		return nil
	}
	decision := len(d.trail) - 1
	for decision >= 0 && d.trail[decision].reason.row != nil {
		decision--
	}
	for at := len(d.trail) - 1; d.count > 0; at-- {
		if !d.needed[at] {
			continue
		}
		d.count--
		s := &d.trail[at]
		isBinary := d.rows.integer[s.Col] && d.rows.upper[s.Col]-d.rows.lower[s.Col] == 1
		switch {
		case isBinary && (at <= decision || !slices.Contains(d.needed[max(0, decision):at], true)):
			binaries = append(binaries, s.Col)
		case s.reason.row == nil || !d.explain(s.reason, at, s.Col):
			return nil
		}
		if len(binaries) > most {
			return nil
		}
	}
	return binaries
}

// explain marks steps before a place on the trail that suffice for a row to fail, or,
// unless col is -1, for it to give that column the bound that it got there.
func (d *Domain) explain(why reason, place int, col int32) bool {
	excess, size := -why.limit, math.Abs(why.limit)
	d.causes = d.causes[:0]
	d.Operations += int64(8 * len(why.row.Cols))
	for at, other := range why.row.Cols {
		coef := why.sign * why.row.Coefs[at]
		if coef == 0 {
			continue
		}
		var bound float64
		if other == col {
			bound = d.beyond(place, coef > 0)
		} else {
			var step int32
			bound, step = d.boundBefore(other, place, coef < 0)
			if step >= 0 {
				d.causes = append(d.causes, cause{step, coef * (bound - d.rows.first(other, coef < 0))})
			}
		}
		excess += coef * bound
		size += math.Abs(coef * bound)
	}
	// What propagation has derived holds with all its causes, even if it leaves no room to drop any.
	excess -= 2 * (tol.Primal + tol.Roundoff*size + why.row.Rounding)
	if col < 0 && !(excess > 0) {
		return false
	}
	for i := range d.causes {
		if d.needed[d.causes[i].step] {
			d.causes[i].rise = math.Inf(1) // it costs nothing more
		}
	}
	slices.SortFunc(d.causes, func(a, b cause) int { return cmp.Or(cmp.Compare(a.rise, b.rise), cmp.Compare(b.step, a.step)) })
	for _, c := range d.causes {
		if c.rise < excess {
			excess -= c.rise
		} else if !d.needed[c.step] {
			d.needed[c.step] = true
			d.count++
		}
	}
	return true
}

func (r *Rows) first(col int32, isUpper bool) float64 {
	if isUpper {
		return r.upper[col]
	}
	return r.lower[col]
}

func (c *Change) bound(isUpper bool) float64 {
	if isUpper {
		return c.Upper
	}
	return c.Lower
}

// boundBefore returns a column's bound before a place on the trail, and the step that set it, or -1.
func (d *Domain) boundBefore(col int32, place int, isUpper bool) (bound float64, step int32) {
	bound = d.Lower[col]
	if isUpper {
		bound = d.Upper[col]
	}
	for step = d.latest[col]; step >= 0; step = d.trail[step].previous {
		replaced := d.trail[step].bound(isUpper)
		if int(step) < place && replaced != bound {
			break
		}
		bound = replaced
	}
	return bound, step
}

// beyond returns the first value that the step at a place rules out.
func (d *Domain) beyond(place int, isUpper bool) float64 {
	col := d.trail[place].Col
	bound, _ := d.boundBefore(col, place+1, isUpper)
	switch {
	case !d.rows.integer[col]:
		return bound
	case isUpper:
		return bound + 1
	}
	return bound - 1
}

// Clause returns the row that some of the binaries must leave its present value.
func (d *Domain) Clause(binaries []int32) *lp.Row {
	row := &lp.Row{Cols: binaries, Coefs: make([]float64, len(binaries)), Lower: math.Inf(-1), Upper: -1}
	for at, col := range binaries {
		row.Coefs[at] = 1
		if d.IsAtLower(col) {
			row.Coefs[at] = -1
		}
		row.Upper += row.Coefs[at] * d.Lower[col]
	}
	return row
}
