// Package frontier holds the open nodes of a branch-and-bound tree, and selects
// those to search next within a limit on memory.
package frontier

import (
	"cmp"
	"math"
	"slices"
)

// Node is a part of the problem that is still to be searched.
type Node interface {
	Bound() float64
	// Bytes estimates the memory that the node holds.
	Bytes() int64
}

// Frontier is the open nodes, the newest last.
type Frontier[N Node] struct {
	Nodes []N
	// Memory is the number of bytes that the nodes should stay within.
	Memory int64
	bytes  int64 // as of the last pruning
}

// Prune closes the nodes whose bounds reach the cutoff, and returns the least of those bounds.
func (f *Frontier[N]) Prune(cutoff float64) (closed float64) {
	closed, f.bytes = math.Inf(1), 0
	f.Nodes = slices.DeleteFunc(f.Nodes, func(n N) bool {
		if n.Bound() >= cutoff {
			closed = min(closed, n.Bound())
			return true
		}
		f.bytes += n.Bytes()
		return false
	})
	return closed
}

// Bound returns the least bound of the nodes, which is infinite if there are none.
func (f *Frontier[N]) Bound() float64 {
	if len(f.Nodes) == 0 {
		return math.Inf(1)
	}
	return f.Best().Bound()
}

// Best returns the node of the least bound. There must be one.
func (f *Frontier[N]) Best() N {
	return slices.MinFunc(f.Nodes, func(a, b N) int { return cmp.Compare(a.Bound(), b.Bound()) })
}

// Take removes up to count nodes, best bound first. Once the nodes fill half
// their memory it takes the newest instead, which finishes subtrees and opens few.
func (f *Frontier[N]) Take(count int) []N {
	if f.bytes < f.Memory/2 {
		slices.SortStableFunc(f.Nodes, func(a, b N) int { return cmp.Compare(b.Bound(), a.Bound()) })
	}
	from := max(0, len(f.Nodes)-count)
	taken := slices.Clone(f.Nodes[from:])
	slices.Reverse(taken)
	f.Nodes = slices.Delete(f.Nodes, from, len(f.Nodes))
	return taken
}

// Full reports whether the search must stop for lack of memory. Going depth first
// holds the nodes near their limit, unless integers without bounds dive forever.
func (f *Frontier[N]) Full() bool {
	const headroom = 64 << 20
	return f.bytes-headroom >= f.Memory
}
