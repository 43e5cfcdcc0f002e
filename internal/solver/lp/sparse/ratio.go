package sparse

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
)

// breakpoint is a nonbasic variable that can ease a violation.
type breakpoint struct {
	variable  int32
	size      float64 // of its entry in the pivot row
	ratio     float64 // the dual step at which its reduced cost reaches 0
	limit     float64 // the step at which it passes the tolerance
	slopeDrop float64 // how much of the violation a move to its other bound removes
}

// group is a run of breakpoints that tie within the tolerance (Harris).
type group struct{ first, largest int }

type ratioTester struct {
	found       []int32
	breakpoints []breakpoint
	groups      []group
	usualStep   float64 // a little above the recent ones
}

// choice is the outcome of a dual ratio test.
type choice struct {
	entering int32 // or none
	size     float64
	flips    []breakpoint
	// left is the violation that remains if every candidate goes to its other
	// bound, or 0 if that is more than it takes.
	left float64
}

// ratioTest picks what enters the basis, among entries larger than smallest. It
// takes the long step: a candidate flips to its other bound while that leaves
// some violation. Most candidates lie far beyond the step, so it first looks only
// as far as recent steps have gone.
func (e *engine) ratioTest(violation, smallest float64) choice {
	sign := math.Copysign(1, violation)
	e.orientSuperbasics(e.alpha.Values, sign)
	const growth, shortRow = 8, 50
	reach := 2*e.usualStep + 1000*tol.Dual
	for try := 0; ; try++ {
		if try == 4 || !e.alphaIsDense && len(e.alpha.Index) < shortRow {
			reach = math.Inf(1)
		}
		e.collectBreakpoints(sign, smallest, reach)
		left, step := e.groupBreakpoints(math.Abs(violation))
		if left == 0 && step <= reach || isInfinite(reach) {
			if len(e.groups) == 0 {
				return choice{entering: none, left: left}
			}
			e.usualStep = max(step, 0.8*e.usualStep)
			return e.chooseGroup(left)
		}
		reach = max(growth*reach, step)
	}
}

// orientSuperbasics turns each variable that can move either way so that its value
// times its direction has the given sign.
func (e *engine) orientSuperbasics(values []float64, sign float64) {
	kept := e.superbasics[:0]
	for _, v := range e.superbasics {
		if e.isSuperbasic(v) {
			e.direction[v], kept = math.Copysign(1, sign*values[v]), append(kept, v)
		}
	}
	e.superbasics = kept
}

func (e *engine) collectBreakpoints(sign, smallest, reach float64) {
	alpha, direction, reduced := e.alpha.Values[:e.width()], e.direction, e.reduced
	found := e.found[:0]
	if e.alphaIsDense {
		found = kernel.Breakpoints(e.found, alpha, direction, reduced, sign, smallest, reach)
	} else {
		for _, v := range e.alpha.Index {
			// The first test seldom passes, which makes the branch predictable.
			if size := sign * alpha[v] * direction[v]; reduced[v]*direction[v] < reach*size && size > smallest {
				found = append(found, v)
			}
		}
	}
	points := slices.Grow(e.breakpoints[:0], len(found))[:len(found)]
	for i, v := range found {
		size, slack := math.Abs(alpha[v]), reduced[v]*direction[v]
		if slack < 0 {
			slack = 0
		}
		inverse := 1 / size
		points[i] = breakpoint{v, size, slack * inverse, (slack + tol.Dual) * inverse, size * math.Abs(e.farBound(v)-e.x[v])}
	}
	e.breakpoints = points
}

// farBound returns the bound toward which a nonbasic variable can move.
func (e *engine) farBound(v int32) float64 {
	if e.direction[v] > 0 {
		return e.upper[v]
	}
	return e.lower[v]
}

// groupBreakpoints passes groups of breakpoints, the nearest first, until one
// uses up the violation. It returns what is left of that, and the last group's step.
func (t *ratioTester) groupBreakpoints(violation float64) (left, step float64) {
	const sortAfter = 8 // keeps a very long step from taking quadratic time
	points := t.breakpoints
	t.groups = t.groups[:0]
	for first := 0; first < len(points); {
		sorted := len(t.groups) >= sortAfter
		if len(t.groups) == sortAfter {
			slices.SortFunc(points[first:], func(a, b breakpoint) int { return cmp.Compare(a.ratio, b.ratio) })
		}
		end := first
		for step = math.Inf(1); end < len(points) && (!sorted || points[end].ratio <= step); end++ {
			if points[end].limit < step {
				step = points[end].limit
			}
		}
		next, largest := first, first
		for i := first; i < end; i++ {
			if point := points[i]; !(point.ratio > step) {
				points[i], points[next] = points[next], point
				if point.size > points[largest].size {
					largest = next
				}
				violation -= point.slopeDrop
				next++
			}
		}
		if next == first {
			break // only NaN gets here
		}
		t.groups = append(t.groups, group{first, largest})
		if first = next; violation <= tol.Fixed {
			return 0, step
		}
	}
	return violation, step
}

// chooseGroup takes the last group, or an earlier one if that has a far better pivot.
func (t *ratioTester) chooseGroup(left float64) choice {
	points, good := t.breakpoints, 0.0
	for _, g := range t.groups {
		good = max(good, points[g.largest].size)
	}
	good = min(good, 1) / 100
	last := len(t.groups) - 1
	for points[t.groups[last].largest].size < good {
		last--
	}
	g := t.groups[last]
	return choice{points[g.largest].variable, points[g.largest].size, points[:g.first], left}
}
