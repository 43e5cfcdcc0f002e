package branch

import (
	"math"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// switches is branching on binaries whose use is to let one continuous column be
// nonzero, as under a limit on the number of assets held. If such a binary costs next
// to nothing, an LP leaves it anywhere above what that column needs, so its own value
// says nothing.
type switches struct {
	list     []onOff
	isSwitch []bool // by column
}

type onOff struct {
	on, switched int32
	reach, cost  float64
}

// NewSwitches returns the rule, or nil if no binary is such a switch.
func NewSwitches(p *analysis.Problem) tree.BranchingRule {
	var list []onOff
	switched := make([]int, len(p.Cost)) // how many columns each binary switches
	for col := range int32(len(p.Scale)) {
		for _, s := range p.Switches(col) {
			if len(s.On) == 1 && !p.Integer[col] && p.IsBinary(s.On[0]) {
				list = append(list, onOff{on: s.On[0], switched: col, reach: s.Reach})
				switched[s.On[0]]++
			}
		}
	}
	if list == nil {
		return nil
	}
	rule, costs := &switches{isSwitch: make([]bool, len(p.Cost))}, p.MeanCosts()
	for _, s := range list {
		if switched[s.on] == 1 {
			s.cost = math.Abs(costs[s.on]) + p.Unit*math.Sqrt(p.Variance[s.on])
			rule.list = append(rule.list, s)
			rule.isSwitch[s.on] = true
		}
	}
	return rule
}

// Branch takes the open switch that is needed most, since switching that off costs
// most. Switching it on comes first, and is nearly free.
func (r *switches) Branch(n tree.Node) (tree.Split, bool) {
	fractional := 0
	for _, col := range n.Fractional() {
		if r.isSwitch[col] {
			fractional++
		}
	}
	if 2*fractional <= len(n.Fractional()) {
		return tree.Split{}, false
	}
	x, most := n.Point(), tol.Integer
	var chosen *onOff
	for i := range r.list {
		s := &r.list[i]
		lower, upper := n.Bounds(s.on)
		if need := x[s.switched] / s.reach; need > most && lower < upper {
			chosen, most = s, need
		}
	}
	// The cost of switching on the fractional ones must be little beside the gap.
	const negligible = 0.25
	gap := min(n.Cutoff()-n.RootBound(), math.Abs(n.RootBound()))
	if chosen == nil || chosen.cost > negligible*gap/float64(fractional) {
		return tree.Split{}, false
	}
	return n.SplitAtPoint(chosen.on).Swapped(), true
}
