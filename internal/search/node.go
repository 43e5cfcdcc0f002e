package search

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
)

const (
	// integerTolerance only decides when to try a rounded point. The model's
	// own check decides whether it is a solution.
	integerTolerance = 1e-6
	// cutTolerance is above the engines' own, so that every cut added bites.
	cutTolerance = 2e-9
	// nodeRounds caps the cuts at a fractional node below the root. More would
	// make the tree smaller, but not by enough to pay for them.
	nodeRounds = 4
)

// maxRounds is far more rounds of cuts than convergence takes.
func maxRounds(p *problem) int { return 20_000 + 1000*len(p.Cost) }

// process solves a node, and either closes it or picks its first child.
func (w *worker) process(origin branching) (verdict, branching) {
	for {
		result := w.relax()
		if result == closed || result == split {
			w.task.history.record(origin, min(w.bound, max(w.cutoff, origin.parentBound)))
			origin = branching{}
		}
		if result != split {
			return result, branching{}
		}
		if len(w.fractional) == 0 {
			return w.settle()
		}
		w.fixByReducedCost()
		if w.searchNearby(); w.bound >= w.cutoff {
			return w.close(), branching{}
		}
		if result, choice := w.choose(); result != changed {
			return result, choice
		}
	}
}

func (w *worker) atRoot() bool { return w.tree.nodes == 0 && w.task.nodes == 1 && !w.diving }

// solveLP solves the node's LP as it stands, and raises the node's bound.
func (w *worker) solveLP() (result verdict) {
	switch w.engine.Solve((w.cutoff-w.offset)/w.unit, 0) {
	case lp.Optimal:
		result = split
	case lp.CutOff:
		result = closed
	case lp.Infeasible:
		w.bound = math.Inf(1)
		return closed
	case lp.Stopped:
		return stopped
	case lp.Unbounded:
		if w.atRoot() {
			w.task.unbounded = true
			return stopped
		}
		return failed
	default:
		return failed
	}
	bound, _ := w.engine.Bound()
	if w.bound = max(w.bound, w.cost(bound)); w.bound >= w.cutoff {
		return closed
	}
	return result
}

// relax solves the node's LP and adds cuts for as long as they are worth it.
// On split the point is in x, and is exact if it has no fractional column.
func (w *worker) relax() verdict {
	w.stabilizer.reset()
	for round := range maxRounds(w.problem) {
		if round%16 == 0 && w.tree.ctx.Err() != nil {
			return w.interrupt()
		}
		if report := w.tree.options.Progress; round%32 == 31 && report != nil && w.atRoot() {
			report(min(w.task.best, w.stabilizer.cost), w.bound, 0) // no other worker is running yet
		}
		switch result := w.solveLP(); result {
		case closed:
			return w.close()
		case stopped:
			return w.interrupt()
		case failed:
			return failed
		}
		repeated := round > 0 && slices.Equal(w.x, w.engine.Point())
		copy(w.x, w.engine.Point())
		w.findFractional()
		if repeated || len(w.terms) == 0 {
			return split
		}
		var again bool
		if len(w.fractional) > 0 {
			again = w.cutFractional(round)
		} else {
			again = w.cutExactly(round)
		}
		if !again {
			return split
		}
	}
	return failed
}

// interrupt keeps the best point of a node that was still converging.
func (w *worker) interrupt() verdict {
	if w.stabilizer.holdsPoint() {
		w.offer(w.stabilizer.center)
	}
	return stopped
}

func (w *worker) findFractional() {
	found, count := w.fractional[:cap(w.fractional)], 0
	for _, col := range w.integers {
		found[count] = col
		if math.Abs(w.x[col]-math.RoundToEven(w.x[col])) > integerTolerance {
			count++
		}
	}
	w.fractional = found[:count]
}

// measure evaluates every term at x. It returns how much the LP underrates the
// cost there, and the largest excess of a term in a row.
func (w *worker) measure(x []float64, exact bool) (underrated, broken float64) {
	for i, s := range w.separators {
		w.excess[i] = s.evaluate(x, exact) - x[s.column]
		if worth := w.Cost[s.column]; worth != 0 {
			underrated += w.unit * worth * w.excess[i]
		} else {
			broken = max(broken, w.excess[i])
		}
	}
	return underrated, broken
}

// addCuts adds the cuts that measure found violated, and reports if there were any.
func (w *worker) addCuts() (added bool) {
	for i, s := range w.separators {
		if w.excess[i] > cutTolerance {
			w.engine.AddCut(s.lastCut())
			added = true
		}
	}
	return added
}

// cutFractional cuts a fractional point off only if that may close the node.
// Otherwise branching is the cheaper way to raise the bound.
func (w *worker) cutFractional(round int) bool {
	underrated, broken := w.measure(w.x, false)
	room, limit := w.cutoff-w.bound, nodeRounds
	if w.atRoot() {
		limit = 4 * len(w.Cost)
	}
	worthwhile := underrated > room
	if math.IsInf(room, 1) {
		worthwhile = underrated > 1e-3*math.Abs(w.bound-w.offset)
	}
	return round < limit && (worthwhile || broken > 1e-3) && w.addCuts()
}

// settle closes a node whose LP point is integral and exact, if the point
// proves to be a solution that the bound supports. Otherwise tolerances have
// hidden something, which branching on an unfixed column brings out.
func (w *worker) settle() (verdict, branching) {
	if w.tree.options.Relax {
		return w.close(), branching{}
	}
	cost := w.offer(w.x)
	if w.bound >= w.cutoff {
		return w.close(), branching{}
	}
	magnitude := 0.0
	for j, c := range w.Cost {
		magnitude += math.Abs(c * w.x[j])
	}
	if cost-w.bound <= 1e-12*w.unit*(1+magnitude) {
		return closed, branching{}
	}
	if choice, found := w.leastSettled(); found {
		return split, choice
	}
	switch {
	case w.continuous && cost-w.bound <= 1e-8*w.unit*magnitude:
		return w.close(), branching{}
	case !w.continuous || len(w.integers) > 0:
		return w.solveFixed(), branching{}
	}
	return failed, branching{}
}

// solveFixed solves the node as a model of its own, in which the integer
// columns are constants and no big M can leak.
func (w *worker) solveFixed() verdict {
	if !w.continuous {
		w.offer(w.lower) // the node is this one point
		return closed
	}
	fixed := *w.model
	fixed.Columns = slices.Clone(fixed.Columns)
	for _, col := range w.integers {
		fixed.Columns[col].Lower, fixed.Columns[col].Upper = w.lower[col], w.upper[col]
	}
	o := w.tree.options
	answer, err := Prepare(&fixed).Solve(w.tree.ctx, Options{Request: lp.Request{Gap: o.Gap}, Engine: o.Engine})
	if answer.Point != nil {
		for j, value := range answer.Point {
			w.x[j] = value / w.scale[j]
		}
		w.offer(w.x)
	}
	switch {
	case err == nil && (answer.Status == lp.Optimal || answer.Status == lp.Infeasible):
		w.bound = max(w.bound, answer.Bound)
		return w.close()
	case answer.Status == lp.Stopped:
		return stopped
	}
	return failed
}

// fixByReducedCost tightens the columns that cannot move far off their bound
// without lifting the node's bound past the cutoff.
func (w *worker) fixByReducedCost() {
	scaled, reduced := w.engine.Bound()
	bound := w.cost(scaled)
	room := (w.cutoff - bound) / w.unit
	for _, col := range w.integers {
		rate, width := math.Abs(reduced[col]), w.upper[col]-w.lower[col]
		if !(rate*width > room) || rate <= 1000*tol.DualNoise {
			continue
		}
		steps := math.Floor(room / rate)
		c := change{col, w.lower[col], w.lower[col] + steps}
		if reduced[col] < 0 {
			c = change{col, w.upper[col] - steps, w.upper[col]}
		}
		if steps < width && steps < 1e9 && c.lower <= w.x[col] && w.x[col] <= c.upper {
			w.tree.close(&w.task.findings, bound+w.unit*rate*(steps+1))
			w.tighten(c)
		}
	}
}
