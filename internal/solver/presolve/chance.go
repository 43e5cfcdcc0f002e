package presolve

import (
	"github.com/owac/owac/internal/reformulate/chance"
	"github.com/owac/owac/model"
)

// bypassed is a column that a chance constraint no longer needs.
type bypassed struct{ *chance.Relay }

func (b bypassed) undo(x []float64) { b.Restore(x) }

// newTightened is newProblem, after the chance constraints are tightened. That
// comes first, as it adds rows and lengthens them.
func newTightened(m *model.Model, guarded []int32) *problem {
	isGuarded := make([]bool, len(m.Columns))
	for _, j := range guarded {
		isGuarded[j] = true
	}
	tightened, relays := chance.Tighten(m, func(j int32) bool { return !isGuarded[j] })
	p := newProblem(tightened)
	for _, relay := range relays {
		p.stack = append(p.stack, bypassed{relay})
	}
	return p
}
