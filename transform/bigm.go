package transform

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// gaps bounds the losses of a term, and how far apart they can lie.
type gaps struct {
	*shape
	ranges       *ranger
	lower, upper []float64
	byLower      []int32 // the members, by falling lower bound
	// lead[j][k] is a lower bound on loss k minus loss j, and byLead[j] sorts
	// it. Both are nil where there are too many pairs.
	lead   [][]float64
	byLead [][]int32
}

// Pairs of outcomes are compared only within these amounts of work.
const (
	maxPairs       = 1 << 20
	maxPairEntries = 1 << 25 // entries of the differences, for the column bounds
	maxPairRanges  = 1 << 19 // pairs times the size of the model, for Options.Range
)

func (r *ranger) gapsOf(s *shape) *gaps {
	count, entries := len(s.members), 0
	g := &gaps{shape: s, ranges: r, lower: make([]float64, count), upper: make([]float64, count)}
	for j, member := range s.members {
		outcome := s.term.Outcomes[member]
		entries += len(outcome.Cols)
		g.lower[j], g.upper[j] = r.tightest(outcome)
		if s.term.SmallestIsWorst {
			g.lower[j], g.upper[j] = -g.upper[j], -g.lower[j]
		}
	}
	g.byLower = falling(g.lower)
	if count*count <= maxPairs && count*entries <= maxPairEntries {
		g.comparePairs()
	}
	return g
}

// comparePairs bounds the difference of each pair of losses. Losses that rise
// and fall together lie far closer than their own bounds say.
func (g *gaps) comparePairs() {
	count := len(g.members)
	bound := g.ranges.box().Of
	if count*count/2*g.ranges.size() <= maxPairRanges {
		bound = g.ranges.tightest
	}
	g.lead, g.byLead = make([][]float64, count), make([][]int32, count)
	var difference sum
	for j := range count {
		if g.ranges.ctx.Err() != nil {
			g.lead, g.byLead = nil, nil
			return
		}
		g.lead[j] = make([]float64, count)
		for k := range j {
			lower, upper := bound(g.gap(&difference, k, j))
			g.lead[j][k] = max(lower, g.lower[k]-g.upper[j])
			g.lead[k][j] = max(-upper, g.lower[j]-g.upper[k])
		}
	}
	for j := range g.lead {
		g.byLead[j] = falling(g.lead[j])
	}
}

// gap returns loss j minus loss k.
func (g *gaps) gap(scratch *sum, j, k int) model.Linear {
	scratch.add(g.term.Outcomes[g.members[j]], g.term.Sign())
	scratch.add(g.term.Outcomes[g.members[k]], -g.term.Sign())
	return scratch.take(1)
}

func falling(values []float64) []int32 {
	order := sequence(len(values))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(values[b], values[a]), cmp.Compare(a, b)) })
	return order
}

func sequence(length int) []int32 {
	numbers := make([]int32, length)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// bigMs returns a lower bound on the level of a window, which is the last loss
// that it holds, and for each loss how far it can lie above that level.
//
// An order statistic rises with each of its arguments. So the level is at least
// the same statistic of the lower bounds, and the level minus loss j is at
// least that statistic of the lower bounds on each loss minus loss j.
func (g *gaps) bigMs(a allowance, beyond float64) (floor float64, bigMs []float64, err error) {
	floor = a.firstLeft(g.lower, g.byLower, beyond)
	bigMs = make([]float64, len(g.members))
	for j := range bigMs {
		if a.masses[j] > a.limit {
			continue // too likely to be passed over
		}
		bigM := g.upper[j] - floor
		if g.lead != nil {
			bigM = min(bigM, -a.firstLeft(g.lead[j], g.byLead[j], beyond))
		}
		if !(bigM < math.Inf(1)) {
			return 0, nil, g.needsBound(j)
		}
		bigMs[j] = max(0, bigM)
	}
	return floor + 0, bigMs, nil
}

// needsBound names a variable that lets loss j lie any distance above the others.
func (g *gaps) needsBound(j int) error {
	gap, place := g.unboundedGap(j), g.term.Scenarios.Range
	why := fmt.Sprintf("the weights %v rise toward better outcomes, so every outcome must be bounded", g.term.Criterion)
	return g.ranges.box().NeedsBound(g.ranges.model, gap, place, why)
}

// unboundedGap returns the expression whose missing upper bound left loss j without a big-M.
func (g *gaps) unboundedGap(j int) model.Linear {
	var s sum
	last := len(g.members) - 1
	switch {
	case g.lead != nil:
		return g.gap(&s, j, int(g.byLead[j][last]))
	case g.upper[j] == math.Inf(1):
		s.add(g.term.Outcomes[g.members[j]], g.term.Sign())
	default:
		s.add(g.term.Outcomes[g.members[g.byLower[last]]], -g.term.Sign())
	}
	return s.take(1)
}
