package lp

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// Side returns the side of the row that the multiplier goes with in a proof.
func (m Multiplier) Side() float64 {
	if m.Value < 0 {
		return m.Row.Upper
	}
	return m.Row.Lower
}

// Proves reports whether a proof can use the multiplier: it is a number other
// than 0, and its row has that side.
func (m Multiplier) Proves() bool {
	return m.Value > 0 && m.Row.Lower >= -math.MaxFloat64 || m.Value < 0 && m.Row.Upper <= math.MaxFloat64
}

// SubtractFrom takes the multiple of the row from dst.
func (m Multiplier) SubtractFrom(dst []float64) {
	coefs := m.Row.Coefs[:len(m.Row.Cols)]
	for i, col := range m.Row.Cols {
		dst[col] -= m.Value * coefs[i]
	}
}

// TermSizes returns the sum of the sizes of the row's terms at x, to which the
// rounding of its activity is proportional.
func (r *Row) TermSizes(x []float64) (sum float64) {
	for i, col := range r.Cols {
		sum += math.Abs(r.Coefs[i] * x[col])
	}
	return sum
}

// Crosses reports whether the row's own sides leave no room for a point.
func (r *Row) Crosses() bool {
	return r.Lower-r.Upper > r.Rounding+tol.Feasibility(min(math.Abs(r.Lower), math.Abs(r.Upper)))
}

// Prover checks an engine's verdicts against the problem's own data. Errors in
// the multipliers can make a proof weak, but not wrong.
type Prover struct {
	// Lower and Upper are the columns' bounds. Point stands in for a missing
	// bound where only rounding multiplies it. All three are the engine's slices.
	Lower, Upper, Point []float64

	sum, sizes []float64
}

// Bound returns the lower bound that duals prove. Each of them Proves, and
// reduced is the costs less their sum of rows.
func (p *Prover) Bound(duals []Multiplier, reduced []float64) float64 {
	bound, summed := 0.0, false
	for _, m := range duals {
		bound += m.Value * m.Side()
	}
	limits := [2][]float64{p.Lower, p.Upper}
	for j, cost := range reduced[:len(p.Lower)] {
		limit := limits[math.Float64bits(cost)>>63][j]
		huge := math.Abs(limit) > tol.HugeBound
		// A far bound would magnify even the rounding of a reduced cost.
		if huge || math.Abs(limit) > tol.FarBound && math.Abs(cost) <= tol.DualNoise && cost != 0 {
			// A column that rests on one huge bound may really cross to the other.
			isNoise := huge && math.Abs(cost) <= tol.DualNoise && (math.Abs(p.Point[j]) <= tol.HugeBound || math.IsInf(limit, 0))
			if !isNoise && !summed {
				p.addUp(duals)
				summed = true
			}
			if isNoise || math.Abs(cost) <= tol.Resolution*p.sizes[j] {
				limit = p.Point[j]
			}
		}
		bound += cost * limit
	}
	if math.IsNaN(bound) || math.IsInf(bound, 0) {
		return math.Inf(-1)
	}
	return bound
}

// Infeasible checks ray as a Farkas proof. Each of its multipliers Proves, and
// they are scaled so that the quantity which misses its bound has the
// coefficient 1. Multipliers that are only rounding spoil a proof, so it also
// tries without the smallest.
//
// It returns the proof, in the memory of ray. If there is none it returns nil,
// and the largest miss that the rounding of the terms would explain.
func (p *Prover) Infeasible(ray []Multiplier) (proof []Multiplier, rounding float64) {
	largest := 0.0
	for _, m := range ray {
		largest = max(largest, math.Abs(m.Value))
	}
	for try, negligible := range [...]float64{0, 1e-14, 1e-12, 1e-10} {
		before := len(ray)
		ray = slices.DeleteFunc(ray, func(m Multiplier) bool { return math.Abs(m.Value) <= negligible*largest })
		if try > 0 && len(ray) == before {
			continue
		}
		shortfall, noise := p.shortfall(ray)
		if shortfall > tol.Primal/2+noise {
			return ray, 0
		}
		if try == 0 {
			rounding = noise
		}
	}
	return nil, tol.Unmendable + 2*rounding
}

// shortfall returns by how much the greatest activity of a sum of rows misses
// the sum of its sides, and how much of that may be rounding.
func (p *Prover) shortfall(ray []Multiplier) (shortfall, noise float64) {
	for _, m := range ray {
		term := m.Value * m.Side()
		shortfall += term
		noise += tol.Roundoff*math.Abs(term) + math.Abs(m.Value)*m.Row.Rounding
	}
	p.addUp(ray)
	for j, size := range p.sizes {
		if size == 0 {
			continue
		}
		entry, limit := p.sum[j], p.Upper[j]
		if entry < 0 {
			limit = p.Lower[j]
		}
		if math.Abs(limit) > tol.HugeBound && math.Abs(entry) <= tol.Cancelled*size {
			limit = p.Point[j]
		}
		shortfall -= entry * limit
		if !math.IsInf(limit, 0) {
			noise += (tol.Roundoff*math.Abs(entry) + 4*tol.Epsilon*size) * math.Abs(limit)
		}
	}
	return shortfall, noise
}

// addUp sets sum to a sum of rows, and sizes to the sum of its terms' sizes.
func (p *Prover) addUp(rows []Multiplier) {
	if len(p.sum) != len(p.Lower) {
		p.sum, p.sizes = make([]float64, len(p.Lower)), make([]float64, len(p.Lower))
	}
	sum, sizes := p.sum, p.sizes[:len(p.sum)]
	clear(sum)
	clear(sizes)
	for _, m := range rows {
		coefs := m.Row.Coefs[:len(m.Row.Cols)]
		for i, col := range m.Row.Cols {
			term := m.Value * coefs[i]
			sum[col] += term
			sizes[col] += math.Abs(term)
		}
	}
}
