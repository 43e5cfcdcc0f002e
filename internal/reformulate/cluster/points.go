// Package cluster finds groups of outcomes whose coefficients are alike.
//
// Coordinates are whole numbers, small enough that every distance is exact in
// floating point. So the groups are the same on every processor.
package cluster

import (
	"math"
	"math/rand/v2"

	"github.com/owac/owac/internal/system/kernel"
	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

const (
	// maxWidth is the most coordinates that a point has. Outcomes over more
	// columns are projected at random, which keeps their distances roughly.
	maxWidth = 256
	// coordinateBits leaves room for a sum of maxWidth squared differences.
	coordinateBits = 21
)

// Points holds a point for each outcome.
type Points struct {
	kernel.Matrix
	count int
}

// axis says where a column's coefficient goes.
type axis struct {
	coordinate int
	sign       float64 // 0 for a column in no outcome
}

// NewPoints places outcomes, over the given number of columns, by their
// coefficients and constants. There must be at least one.
func NewPoints(outcomes []model.Linear, columns int) *Points {
	axes, width := chooseAxes(outcomes, columns)
	p := &Points{kernel.NewMatrix(len(outcomes), width), len(outcomes)}
	memory.Expect(p.Data)
	origin, largest := make([]float64, p.Stride), 0.0
	for k, outcome := range outcomes {
		point := p.Row(k)
		for i, col := range outcome.Cols {
			point[axes[col].coordinate] += axes[col].sign * outcome.Coefs[i]
		}
		point[axes[columns].coordinate] += axes[columns].sign * outcome.Constant
		if k == 0 {
			copy(origin, point)
		}
		for i, value := range point {
			point[i] = value - origin[i]
			if size := math.Abs(point[i]); size > largest {
				largest = size
			}
		}
	}
	_, exponent := math.Frexp(largest)
	scale := math.Ldexp(1, min(coordinateBits-exponent, 1000))
	for i, value := range p.Data {
		p.Data[i] = math.RoundToEven(value * scale)
	}
	return p
}

// chooseAxes returns an axis for each column and then for the constant.
func chooseAxes(outcomes []model.Linear, columns int) (axes []axis, width int) {
	axes = make([]axis, columns+1)
	entries := 0
	for _, outcome := range outcomes {
		entries += len(outcome.Cols)
		for _, col := range outcome.Cols {
			axes[col].sign = 1
		}
		if outcome.Constant != 0 {
			axes[columns].sign = 1
		}
	}
	for col := range axes {
		if axes[col].sign != 0 {
			axes[col].coordinate = width
			width++
		}
	}
	// Very many sparse outcomes get fewer coordinates, so that memory stays in proportion.
	most := min(maxWidth, max(16, max(2*entries, 1<<23)/len(outcomes)))
	if width <= most {
		return axes, max(1, width)
	}
	random := rand.NewPCG(0, 0)
	for col := range axes {
		draw := random.Uint64()
		axes[col] = axis{int(draw >> 1 % uint64(most)), float64(draw&1)*2 - 1}
	}
	return axes, most
}

// mean sets centre to the whole point nearest the mean of the members.
func (p *Points) mean(centre []float64, members []int32) {
	clear(centre)
	for _, k := range members {
		kernel.AddScaled(centre, 1, p.Row(int(k)))
	}
	for i := range centre {
		centre[i] = math.RoundToEven(centre[i] / float64(len(members)))
	}
}

// squares returns the squared length of each point.
func (p *Points) squares() []float64 {
	squares := make([]float64, p.count)
	for k := range squares {
		squares[k] = kernel.Dot(p.Row(k), p.Row(k))
	}
	return squares
}

// spaced returns at most count of the members, evenly spread over them.
func spaced(members []int32, count int) []int32 {
	if len(members) <= count {
		return members
	}
	sample := make([]int32, count)
	for i := range sample {
		sample[i] = members[int64(i)*int64(len(members))/int64(count)]
	}
	return sample
}
