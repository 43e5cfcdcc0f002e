package cut

import (
	"math"

	"github.com/owac/owac/internal/reformulate/chance"
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/tree"
)

type mixing struct {
	problem  *analysis.Problem
	families []chance.Family
	sum      *lp.Sum
	steps    []chance.Condition
}

// NewMixing separates the mixing, or star, inequalities of rows that limit one expression
// unless a binary excuses them (Günlük and Pochet; Luedtke). For any of them, with rising
// limits b and a last limit that always holds,
//
//	expression <= b[1] + Σ (b[k+1] - b[k]) excused[k].
func NewMixing(p *analysis.Problem) tree.Separator {
	families := p.ChanceFamilies()
	if len(families) == 0 {
		return nil
	}
	return &mixing{problem: p, families: families, sum: lp.NewSum(len(p.Cost))}
}

func (m *mixing) Separate(x []float64, add func(lp.Row)) (work int64) {
	for i := range m.families {
		f := &m.families[i]
		m.separate(f, x, add)
		work += int64(1 + (len(f.Cols)+len(f.Conditions))/4)
	}
	return work
}

// separate finds the most violated cut. It takes each condition that is less excused than all tighter ones.
func (m *mixing) separate(f *chance.Family, x []float64, add func(lp.Row)) {
	ceiling, rounding := math.Inf(1), 0.0
	for _, c := range f.Conditions {
		ceiling, rounding = min(ceiling, c.Limit+c.BigM), max(rounding, c.Rounding)
	}
	m.steps = m.steps[:0]
	least := math.Inf(1)
	for _, c := range f.Conditions {
		if excused := c.Excuse.At(x); c.Limit < ceiling && excused < least {
			m.steps, least = append(m.steps, c), excused
		}
	}
	if len(m.steps) < 2 {
		return
	}
	for at, col := range f.Cols {
		m.sum.Add(col, -f.Coefs[at])
	}
	lower := -m.steps[0].Limit - rounding
	for k, c := range m.steps {
		rise := ceiling - c.Limit
		if k+1 < len(m.steps) {
			rise = m.steps[k+1].Limit - c.Limit
		}
		lower += subtract(m.sum, c.Excuse, -rise)
	}
	finish(m.problem, m.sum, lower, math.Abs(m.steps[0].Limit)+math.Abs(ceiling), x, add)
}
