package choice

import (
	"github.com/owac/owac/internal/solver/tree/domain"
)

// node is a part of the search that is still open.
type node struct {
	path   []domain.Change
	ranges []step
	opened interval
	start  *basis
	// near is the parent's point, at whose counts the first estimate is made.
	near   []entry
	bound  float64
	origin origin
}

type entry struct {
	at    int32
	value float64
}

func (n *node) Bound() float64 { return n.bound }

func (n *node) Bytes() int64 {
	size := 200 + 24*(len(n.path)+len(n.ranges)) + 16*len(n.near)
	if b := n.start; b != nil {
		size += 4*(len(b.Rows)+len(b.Basic)+len(b.AtUpper)) + 8*len(b.supports)
		for _, cut := range b.Cuts {
			size += 72 + 12*len(cut.Coefs)
		}
	}
	return int64(size)
}
