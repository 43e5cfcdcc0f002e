package presolve

import (
	"math"
	"math/bits"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// mergeParallelRows moves the sides of each row to an earlier multiple of it.
func (p *problem) mergeParallelRows() {
	if len(p.rows) < 2 {
		return
	}
	type slot struct {
		hash uint32
		row  int32 // counted from 1
	}
	table := make([]slot, 2<<bits.Len(uint(len(p.rows))))
	var coefs []float64
	p.effort -= len(p.rows)
	for i := range p.rows {
		r := &p.rows[i]
		if r.removed || r.hasTerms || r.length == 0 || p.infeasible {
			continue
		}
		p.effort -= len(r.entries)
		hash := r.hash()
		at := int(hash) & (len(table) - 1)
		for table[at].row != 0 && table[at].hash != hash {
			at = (at + 1) & (len(table) - 1)
		}
		if table[at].row == 0 {
			table[at] = slot{hash, r.index + 1}
			continue
		}
		if coefs == nil {
			coefs = make([]float64, len(p.columns))
		}
		first := &p.rows[table[at].row-1]
		if ratio := first.ratioTo(r, coefs); ratio != 0 {
			p.mergeRows(first, r, ratio)
		}
	}
}

// hash is the same for multiples of a row, in any order, unless rounding tips a digit.
func (r *row) hash() uint32 {
	var lead *entry
	for e := range r.all() {
		if lead == nil || e.col < lead.col {
			lead = e
		}
	}
	var hash uint64
	scale := 1 / lead.coef
	for e := range r.all() {
		high, low := bits.Mul64(uint64(e.col)<<32|uint64(math.Float32bits(float32(e.coef*scale))), 0x9e3779b97f4a7c15)
		hash += high ^ low
	}
	return uint32(hash ^ hash>>32)
}

// ratioTo returns the factor that turns other into r, or 0 if there is none.
// Coefs is scratch space, a 0 for each column.
func (r *row) ratioTo(other *row, coefs []float64) (ratio float64) {
	if r.length != other.length {
		return 0
	}
	for e := range r.all() {
		coefs[e.col] = e.coef
	}
	for e := range other.all() {
		if ratio == 0 {
			ratio = coefs[e.col] / e.coef
		}
		noise := tol.Written * math.Abs(coefs[e.col])
		if r.whole && other.whole {
			noise = 0
		}
		if ratio == 0 || !(math.Abs(ratio*e.coef-coefs[e.col]) <= noise) {
			ratio = 0
			break
		}
	}
	for e := range r.all() {
		coefs[e.col] = 0
	}
	return ratio
}

// mergeRows gives r the tighter sides of its own and of ratio times other.
func (p *problem) mergeRows(r, other *row, ratio float64) {
	r.settle()
	other.settle()
	size := math.Abs(ratio)
	rounding, allowance := max(r.rounding, size*other.rounding), min(r.allowance, size*other.allowance)
	sides := r.sides
	for _, side := range ends {
		value := ratio * other.sides[side.times(ratio)]
		sides[side] = side.sign() * min(side.sign()*sides[side], side.sign()*value)
	}
	if sides[lower] > sides[upper] {
		both := row{
			sides: sides, rounding: r.rounding + size*other.rounding,
			allowance: r.allowance + size*other.allowance, folded: r.folded + size*other.folded,
		}
		p.uncross(&both)
		return // a miss within rounding is left for the LP to share out
	}
	// One row's rounding must not excuse a miss of the other.
	if rounding > min(r.rounding, size*other.rounding)+allowance {
		return
	}
	if sides != r.sides {
		r.whole = false
		p.queueRow(r)
	}
	r.sides, r.rounding, r.allowance, r.folded = sides, rounding, allowance, min(r.folded, size*other.folded)
	p.removeRow(other)
	p.counts.parallelRows++
}
