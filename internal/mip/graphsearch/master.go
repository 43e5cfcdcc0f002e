package graphsearch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/dense"
	"github.com/owac/owac/internal/lp/tol"
)

const (
	// missPrice is what the master pays for a miss, against costs that spread over 1.
	missPrice = 100
	// tangentRounds caps the planes that are added for one choice.
	tangentRounds = 3
	// planeLife is for how many LPs in a row a plane may be slack.
	planeLife = 12
)

// master seeks the cheapest mixture of some choices, under planes that stand for
// the cost and the misses. Its duals mix those planes. Any such mixture bounds the
// cost, so nothing rests on the accuracy of this LP.
type master struct {
	*tally
	choices [][]float64 // the forms of each
	planes  []masterPlane
}

type masterPlane struct {
	plane
	ofMisses bool
	at       []float64 // its value at each choice
	idle     int
}

// next takes in a choice. It returns the plane to try, and the merit of the best mixture.
func (m *master) next(ctx context.Context, values []float64) (next plane, mixture merit, found bool) {
	m.choices = append(m.choices, slices.Clone(values))
	for range tangentRounds {
		var mixed []float64
		if mixed, next = m.solve(ctx); mixed == nil {
			return next, mixture, false
		}
		cost, misses := m.newPlane(), m.newPlane()
		mixture = merit{m.misses(mixed, &misses), m.value(m.objective, mixed, &cost, 1)}
		before := len(m.planes)
		if m.add(cost, false); mixture.broken > tol.Check {
			m.add(misses, true)
		}
		if len(m.planes) == before {
			break
		}
	}
	return next, mixture, true
}

func (m *master) add(p plane, ofMisses bool) {
	if !slices.ContainsFunc(m.planes, func(other masterPlane) bool { return slices.Equal(other.weights, p.weights) }) {
		m.planes = append(m.planes, masterPlane{plane: p, ofMisses: ofMisses})
	}
}

// solve returns the forms of the best mixture, or nil, and the mixture of planes that proves it.
func (m *master) solve(ctx context.Context) (mixed []float64, p plane) {
	problem, unit := m.problem()
	engine, err := dense.New(ctx, problem)
	if err != nil {
		return nil, p
	}
	defer engine.Close()
	if engine.Solve(math.Inf(1), 20*len(problem.Cost)+200) != lp.Optimal {
		return nil, p
	}
	m.work += int64(len(m.choices)*len(m.constants)) + engine.Iterations()*int64(len(m.choices)*len(m.planes))
	mixed, p = make([]float64, len(m.constants)), m.newPlane()
	for k, share := range engine.Point()[:len(m.choices)] {
		addMultiple(mixed, share, m.choices[k])
	}
	shares, total := make([]float64, len(m.planes)), 0.0
	for _, dual := range engine.Duals() {
		if i := int(dual.Index); i < len(m.planes) && dual.Value > 0 {
			if shares[i], m.planes[i].idle = dual.Value, 0; m.planes[i].ofMisses {
				shares[i] *= unit
			} else {
				total += dual.Value
			}
		}
	}
	if !(total > 0.5) {
		return nil, p
	}
	for i, share := range shares {
		addMultiple(p.weights, share/total, m.planes[i].weights)
		p.constant += share / total * m.planes[i].constant
		m.planes[i].idle++
	}
	m.planes = slices.DeleteFunc(m.planes, func(p masterPlane) bool { return p.idle > planeLife })
	return mixed, p
}

func addMultiple(sum []float64, factor float64, values []float64) {
	for i := 0; factor != 0 && i < len(values); i++ {
		sum[i] += factor * values[i]
	}
}

// problem has a column for each choice's share, one above the planes of the cost
// and one above those of the misses. Its costs are in the unit that it returns.
func (m *master) problem() (p *lp.Problem, unit float64) {
	least, most, count := math.Inf(1), math.Inf(-1), len(m.choices)
	for i := range m.planes {
		plane := &m.planes[i]
		for _, choice := range m.choices[len(plane.at):] {
			plane.at = append(plane.at, plane.constant+lp.Dot(plane.weights, choice))
		}
		if !plane.ofMisses {
			least, most = min(least, slices.Min(plane.at)), max(most, slices.Max(plane.at))
		}
	}
	unit = cmp.Or(max(most-least, 0.01*math.Abs(most)), 1)
	p = &lp.Problem{
		Cost: append(make([]float64, count), 1, missPrice), Lower: make([]float64, count+2),
		Upper: slices.Repeat([]float64{math.Inf(1)}, count+2),
	}
	p.Lower[count] = -1 // below every plane, so that the planes have all the duals
	cols := make([]int32, count+2)
	for k := range cols {
		cols[k] = int32(k)
	}
	for _, plane := range m.planes {
		row, own, origin, scale := lp.Row{Cols: cols, Coefs: make([]float64, count+2), Upper: math.Inf(1)}, count, least, unit
		if plane.ofMisses {
			own, origin, scale = count+1, 0, 1
		}
		for k, value := range plane.at {
			row.Coefs[k] = (origin - value) / scale
		}
		row.Coefs[own], p.Rows = 1, append(p.Rows, row)
	}
	p.Rows = append(p.Rows, lp.Row{Cols: cols[:count], Coefs: slices.Repeat([]float64{1}, count), Lower: 1, Upper: 1})
	return p, unit
}
