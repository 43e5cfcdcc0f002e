package cluster

import (
	"cmp"
	"context"
	"slices"

	"github.com/owac/owac/internal/system/kernel"
)

const (
	// A direction is fitted to this many points, in this many rounds.
	directionSample = 128
	directionRounds = 3
)

// Runs orders the points so that each run of size points, counted from the
// start, holds points that are alike. It cuts the set in two again and again,
// across the direction in which it falls apart, at a multiple of size.
func (p *Points) Runs(ctx context.Context, size int) ([]int32, error) {
	order := make([]int32, p.count)
	for k := range order {
		order[k] = int32(k)
	}
	c := cutter{Points: p, lengths: p.squares(), direction: kernel.Vector(p.Stride), other: kernel.Vector(p.Stride),
		heights: make([]float64, p.count), ranked: make([]ranked, p.count)}
	for open := [][]int32{order}; len(open) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		members := open[len(open)-1]
		if open = open[:len(open)-1]; len(members) > size {
			c.aim(spaced(members, directionSample))
			at := c.cut(members, size)
			open = append(open, members[:at], members[at:])
		}
	}
	return order, nil
}

type cutter struct {
	*Points
	lengths          []float64 // squared, of each point
	direction, other []float64
	heights          []float64
	ranked           []ranked
}

// ranked is a point and how far it lies along the direction.
type ranked struct {
	height float64
	point  int32
}

// aim sets the direction to that between the two clusters of the sample, which it reorders.
func (c *cutter) aim(sample []int32) {
	from := c.farthest(sample, sample[0])
	copy(c.other, c.Row(int(from)))
	copy(c.direction, c.Row(int(c.farthest(sample, from))))
	kernel.AddScaled(c.direction, -1, c.other)
	for range directionRounds {
		at := c.cut(sample, 1)
		c.mean(c.other, sample[:at])
		c.mean(c.direction, sample[at:])
		kernel.AddScaled(c.direction, -1, c.other)
	}
}

func (c *cutter) farthest(members []int32, from int32) int32 {
	c.Dots(c.heights, members, c.Row(int(from)))
	found, most := from, -c.lengths[from]
	for i, k := range members {
		if d := c.lengths[k] - 2*c.heights[i]; d > most {
			found, most = k, d
		}
	}
	return found
}

// cut sorts more than size members along the direction, and returns the multiple
// of size that best parts them. It stays off the ends, to keep the depth logarithmic.
func (c *cutter) cut(members []int32, size int) int {
	c.Dots(c.heights, members, c.direction)
	sorted, total := c.ranked[:len(members)], 0.0
	for i, k := range members {
		sorted[i] = ranked{c.heights[i], k}
		total += c.heights[i]
	}
	slices.SortFunc(sorted, func(a, b ranked) int {
		if a.height != b.height {
			return cmp.Compare(a.height, b.height)
		}
		return int(a.point - b.point)
	})
	count := len(members)
	best, most, below := max(1, count/2/size)*size, 0.0, 0.0
	for i, r := range sorted {
		members[i] = r.point
		if i > 0 && i%size == 0 && min(i, count-i) >= count/16 {
			left, right := float64(i), float64(count-i)
			apart := (total-below)/right - below/left
			if parted := left * right * apart * apart; parted > most {
				best, most = i, parted
			}
		}
		below += r.height
	}
	return best
}
