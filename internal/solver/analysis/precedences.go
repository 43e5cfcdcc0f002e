package analysis

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/unionfind"
)

// precedence is an arc that, if chosen, puts its head's potential above its tail's by at least rise.
type precedence struct {
	graph.Arc
	rise float64
}

// ordering is connected precedences with distinct binaries. The chosen ones hold no cycle.
// A potential is a place, a time or a load: sign times a column.
type ordering struct {
	potentials []int32 // by node
	sign       float64
	arcs       []precedence
}

func (o *ordering) firstBinary() int32 {
	return slices.MinFunc(o.arcs, func(a, b precedence) int { return int(a.On - b.On) }).On
}

func (o *ordering) reversed() *ordering {
	r := &ordering{o.potentials, -o.sign, slices.Clone(o.arcs)}
	for i, a := range o.arcs {
		r.arcs[i].Tail, r.arcs[i].Head = a.Head, a.Tail
	}
	return r
}

// hasChoice reports whether there are more arcs than one cycle takes.
func (o *ordering) hasChoice() bool { return len(o.arcs) > len(o.potentials) }

func (f *Facts) findOrderings() (orderings []*ordering) {
	var arcs []precedence // between columns
	for side := range f.Sides {
		arcs = f.appendPrecedences(arcs, side)
	}
	if arcs == nil {
		return nil
	}
	arcs = withoutLooseEnds(arcs, len(f.lower))
	parts := unionfind.New(len(f.lower))
	for _, a := range arcs {
		parts.Join(a.Tail, a.Head)
	}
	byPart, numbers, used := map[int32]*ordering{}, map[int32]int32{}, map[[2]int32]bool{}
	for _, a := range arcs {
		part := parts.Find(a.Tail)
		if used[[2]int32{part, a.On}] {
			continue
		}
		used[[2]int32{part, a.On}] = true
		o := byPart[part]
		if o == nil {
			o = &ordering{sign: 1}
			byPart[part], orderings = o, append(orderings, o)
		}
		for _, col := range [2]int32{a.Tail, a.Head} {
			if _, known := numbers[col]; !known {
				numbers[col], o.potentials = int32(len(o.potentials)), append(o.potentials, col)
			}
		}
		a.Tail, a.Head = numbers[a.Tail], numbers[a.Head]
		o.arcs = append(o.arcs, a)
	}
	return slices.DeleteFunc(orderings, func(o *ordering) bool { return !o.hasChoice() })
}

// mostAmounts caps the columns of a precedence that are not binary: two potentials, and waits or the like.
const mostAmounts = 5

// appendPrecedences reads a side as a·u - a·v + rest <= limit, in which one binary at 1 forces v above u.
func (f *Facts) appendPrecedences(arcs []precedence, side Side) []precedence {
	amounts := make([]int, 0, mostAmounts)
	for at, col := range side.Cols {
		if f.IsBinary(col) {
			continue
		}
		if len(amounts) == mostAmounts {
			return arcs
		}
		amounts = append(amounts, at)
	}
	for _, u := range amounts {
		for _, v := range amounts {
			unit := side.Sign * side.Coefs[u]
			if unit <= 0 || side.Coefs[v] != -side.Coefs[u] {
				continue
			}
			excess := f.leastExcess(side, u, v)
			for at, col := range side.Cols {
				// The rise must be more than the final check would forgive.
				rise := excess + f.gainAtOne(side, at)
				if f.IsBinary(col) && side.Sign*side.Coefs[at] > 0 && rise > 10*tol.Check*unit {
					arcs = append(arcs, precedence{graph.Arc{Tail: side.Cols[u], Head: side.Cols[v], On: col}, rise / unit})
				}
			}
		}
	}
	return arcs
}

// leastExcess returns by how much a side's activity is above its limit at least, without
// the entries at two places. It errs low by what rounding may have done to a big M.
func (f *Facts) leastExcess(side Side, first, second int) float64 {
	excess, size := -side.Limit-side.Rounding, math.Abs(side.Limit)
	for at, col := range side.Cols {
		if coef := side.Sign * side.Coefs[at]; at != first && at != second && coef != 0 {
			least := min(coef*f.lower[col], coef*f.upper[col])
			excess, size = excess+least, size+math.Abs(least)+math.Abs(coef)
		}
	}
	return excess - tol.Roundoff*size
}

// gainAtOne returns what a binary at 1 adds to the least activity of a side.
func (f *Facts) gainAtOne(side Side, at int) float64 {
	return max(0, side.Sign*side.Coefs[at]) * (1 - f.lower[side.Cols[at]])
}

// withoutLooseEnds drops the arcs of columns that only precede or only follow, as a depot or a wait does.
func withoutLooseEnds(arcs []precedence, columns int) []precedence {
	const passes = 3
	for range passes {
		precedes, follows := make([]bool, columns), make([]bool, columns)
		for _, a := range arcs {
			precedes[a.Tail], follows[a.Head] = true, true
		}
		arcs = slices.DeleteFunc(arcs, func(a precedence) bool { return !follows[a.Tail] || !precedes[a.Head] })
	}
	return arcs
}
