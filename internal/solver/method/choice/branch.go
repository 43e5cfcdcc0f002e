package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method/choice/counts"
	"github.com/owac/owac/internal/solver/tree"
)

// farOff is the share of a node's distance from the cutoff by which its estimate
// must fall short for the counts to need attention.
const farOff = 0.3

// countLimit is the decision that a level's count lies in an interval.
type countLimit struct {
	level int
	interval
}

func (c countLimit) Impose(on tree.Relaxation) {
	ranges := &on.(*relaxation).ranges
	ranges.AtLeast(c.level, c.lower)
	ranges.AtMost(c.level, c.upper)
}

// siteLimit is the decision that the number of open paid sites lies in an interval.
type siteLimit interval

func (s siteLimit) Impose(on tree.Relaxation) { on.(*relaxation).opened = interval(s) }

func upFirstIf(up bool, split tree.Split) tree.Split {
	if up {
		return split.Swapped()
	}
	return split
}

// countRule splits on a count while the estimate is far off, or the point is whole.
// Without a solution to beat no estimate is far off, since a better bound would close nothing.
type countRule struct{ *relaxation }

func (r countRule) Branch(n tree.Node) (tree.Split, bool) {
	split := r.chooseSplit()
	if split.Shortfall == 0 || split.Shortfall <= farOff*r.room() && len(n.Fractional()) > 0 {
		return tree.Split{}, false
	}
	// Where sites are paid for, few or many can cost about the same, with very different counts.
	lower, upper := r.opened.lower, min(r.opened.upper, float64(len(r.paid)))
	if lower < upper && !r.levels.HasThresholds() {
		open := r.paidOpen(n.Point())
		floor := max(lower, min(upper-1, math.Floor(open+tol.Integer)))
		return upFirstIf(open > floor+0.5, n.SplitBy(siteLimit{lower, floor}, siteLimit{floor + 1, upper})), true
	}
	down := countLimit{split.Level, interval{0, split.AtMost}}
	up := countLimit{split.Level, interval{split.AtLeast, math.Inf(1)}}
	return upFirstIf(r.counts[split.Level] > (split.AtMost+split.AtLeast)/2, n.SplitBy(down, up)), true
}

func (r *relaxation) chooseSplit() counts.Split {
	r.chargePass()
	r.levels.Underestimate(&r.fresh, &r.ranges, r.counts)
	return r.levels.ChooseSplit(&r.fresh, &r.ranges, r.counts)
}

// columnRule picks a fractional column by pseudocosts. An outcome's own columns come
// last, as they mostly follow from the others.
type columnRule struct{ *stage }

func (r columnRule) Branch(n tree.Node) (tree.Split, bool) {
	x, history := n.Point(), n.Pseudocosts()
	small := 0.1 * history.MeanGain()
	chosen, best, bestIsOwn := int32(none), -1.0, true
	for _, col := range n.Fractional() {
		isOwn := r.owner[col] != none
		if isOwn && !bestIsOwn {
			continue
		}
		down, up := history.Gains(col, x[col])
		if score := (down + small) * (up + small); score > best || isOwn != bestIsOwn {
			chosen, best, bestIsOwn = col, score, isOwn
		}
	}
	if chosen == none {
		return r.splitWholePoint(n)
	}
	return upFirstIf(x[chosen]-math.Floor(x[chosen]) > 0.25, n.SplitAtPoint(chosen)), true
}

// splitWholePoint is for when rounding hides something. Fixing the columns that are in use settles most others.
func (r columnRule) splitWholePoint(n tree.Node) (tree.Split, bool) {
	x, chosen := n.Point(), int32(none)
	for _, col := range n.Integers() {
		if lower, upper := n.Bounds(col); lower < upper && (chosen == none || x[col] > x[chosen]) {
			chosen = col
		}
	}
	if chosen == none {
		return tree.Split{}, false
	}
	split := n.SplitInHalf(chosen)
	return upFirstIf(x[chosen] > split[0].Change.Upper+0.5, split), true
}
