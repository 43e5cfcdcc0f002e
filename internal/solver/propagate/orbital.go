package propagate

import (
	"github.com/owac/owac/internal/solver/analysis/symmetry"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/domain"
)

type orbital struct {
	orbits       func() []symmetry.Orbit
	group, later [][]int32
	rest         [][]int32
}

// NewOrbitalFixing gives members whose lower bounds are the same the same upper bounds
// (Margot; Ostrowski, Linderoth, Rossi and Smriglio). It asks for the orbits only below the root.
//
// A solution that this removes has a mirror image that meets the node's lower bounds and
// breaks an upper one. So the image is no better than the cutoff, or lies in the upper child
// of an earlier split, or was itself removed earlier. Of equal solutions, the one that takes
// the upper children soonest therefore stays. That needs every split to be on a column, and
// the orbits to be those of all that is searched. What is fixed holds only in this subtree.
func NewOrbitalFixing(orbits func() []symmetry.Orbit) tree.Propagator {
	return &orbital{orbits: orbits}
}

func (o *orbital) Propagate(n tree.Node) bool {
	if n.AtRoot() {
		return true
	}
	d, operations := n.Domain(), 0
	for _, orbit := range o.orbits() {
		o.rest = append(o.rest[:0], orbit...)
		for len(o.rest) > 1 {
			operations += o.takeGroup(d)
			operations += shareUpperBounds(d, o.group)
		}
	}
	n.Charge(int64((operations + tree.OperationsPerWork - 1) / tree.OperationsPerWork))
	return true
}

// takeGroup takes the first of the members left, and those with its lower bounds. It returns its operations.
func (o *orbital) takeGroup(d *domain.Domain) (operations int) {
	first := o.rest[0]
	o.group, o.later = append(o.group[:0], first), o.later[:0]
	for _, member := range o.rest[1:] {
		same := 0
		for same < len(first) && d.Lower[member[same]] == d.Lower[first[same]] {
			same++
		}
		operations += 1 + same
		if same == len(first) {
			o.group = append(o.group, member)
		} else {
			o.later = append(o.later, member)
		}
	}
	o.rest, o.later = o.later, o.rest
	return operations
}

func shareUpperBounds(d *domain.Domain, group [][]int32) (operations int) {
	if len(group) == 1 {
		return 0
	}
	for at, col := range group[0] {
		least := d.Upper[col]
		for _, member := range group[1:] {
			least = min(least, d.Upper[member[at]])
		}
		for _, member := range group {
			if col := member[at]; d.Upper[col] > least {
				d.Tighten(domain.Change{Col: col, Lower: d.Lower[col], Upper: least})
			}
		}
	}
	return 2 * len(group) * len(group[0])
}
