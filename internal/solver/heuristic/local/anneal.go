package local

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// annealing is one run. Its temperature follows the share of uphill moves that it is
// to take, so it needs no knowledge of the cost's scale.
type annealing struct {
	*Search
	uphillShare, laxity float64
	// price multiplies all weights. It falls while the point is a solution.
	price    float64
	best     []float64
	bestCost float64
	strayed  int // moves since the point was last a solution
}

// Style says how a run goes.
type Style struct {
	// UphillShare is about the share of the uphill moves that it takes at first.
	UphillShare float64
	// Laxity is about how many moves it spends outside the solutions for each one among them.
	Laxity float64
}

// lastUphillShare is that at the end of a run.
const lastUphillShare = 1e-4

// Anneal returns a solution that costs less than the given one, or nil.
func (s *Search) Anneal(solution []float64, style Style, budget Budget) []float64 {
	s.load(solution)
	s.resetGuide()
	first := s.model.Objective.Cost(solution)
	a := &annealing{Search: s, laxity: style.Laxity, price: 1, best: slices.Clone(s.x), bestCost: first}
	a.calibrate()
	a.noteSolution()
	strides, refreshEvery := 0, 20+50*s.model.Size().Nonzeros/stride
	for used := s.spend(budget); used < 1; used = s.spend(budget) {
		a.uphillShare = style.UphillShare * math.Pow(lastUphillShare/style.UphillShare, used)
		for s.operations < stride {
			a.tryMove()
			a.reweigh()
		}
		s.shareOut()
		strides++
		if strides%refreshEvery == 0 { // rounding builds up in the sums
			s.load(s.x)
		}
		a.rescale()
	}
	if a.bestCost >= first {
		return nil
	}
	return s.tidy(a.best)
}

// calibrate sets the temperature and the weights by the size of some moves.
func (a *annealing) calibrate() {
	const samples = 50
	total, count := 0.0, 0.0
	for range samples {
		a.nudgeUsed(0)
		a.settle(rowPass)
		a.finish()
		if change := math.Abs(a.weigh()); change > 0 {
			total, count = total+change, count+1
		}
		a.undo()
	}
	typical := 1.0
	if count > 0 {
		typical = total / count
	}
	a.temperature = typical / 30
	for row := range a.weight {
		a.weight[row] = 4 * typical * a.constraints[row].scale
	}
}

// build makes a move, and returns its kind, or nil if it began with a repair.
func (a *annealing) build() (kind *moveKind) {
	a.trade = trade{}
	limits := chainLimits{shortChain.steps, longChain.sample}
	isRepair := len(a.violated.members) > 0 && a.random.below(4) == 0
	if !isRepair || !a.repair(a.random.among(a.violated.members), 1+a.random.below(limits.sample)) {
		kind = a.drawKind()
		kind.open(kind.axis)
		a.settle(rowPass)
		limits = kind.chainLimits
	}
	if limits.steps > 0 {
		a.chain(1+a.random.below(limits.steps), 1+a.random.below(limits.sample))
	}
	return kind
}

func (a *annealing) tryMove() {
	began := a.operations
	a.operations += 40
	kind := a.build()
	gained := len(a.movedColumns.indices) > 0 && a.decide()
	if kind != nil {
		kind.tries++
		kind.work += float64(a.operations - began)
		if gained {
			kind.gains++
		}
	}
}

// decide keeps the move or takes it back, and reports whether it lowered the cost without breaking more.
func (a *annealing) decide() bool {
	const response = 0.02 // of the temperature to one uphill move
	noise := tol.Precision * (math.Abs(a.value[a.cost]) + a.temperature)
	threshold := noise + a.temperature*a.random.exponential()
	change := a.finish()
	if a.convex {
		penalty := a.price * a.penalty(a.weight)
		change += penalty
		if change <= threshold {
			change = a.weigh() + penalty
		}
	} else {
		change = a.weigh()
		change += a.price * a.penalty(a.weight)
	}
	if !(change <= threshold) {
		a.undo()
		a.temperature *= 1 + response*a.uphillShare
		return false
	}
	if change > noise {
		a.temperature *= 1 - response
	}
	isGain := a.value[a.cost] < a.changedSums.before[a.cost]-noise && a.penalty(a.weight) <= 0
	a.commit()
	a.noteSolution()
	return isGain
}

func (a *annealing) noteSolution() {
	cost := a.value[a.cost]
	if len(a.violated.members) == 0 && cost < a.bestCost-tol.Precision*math.Abs(a.bestCost) {
		a.bestCost = cost
		copy(a.best, a.x)
		a.operations += int64(len(a.x) / 8)
	}
}

// reweigh keeps the search near the edge of the feasible points, on either side.
func (a *annealing) reweigh() {
	const rise, patience = 0.005, 20_000
	if len(a.violated.members) == 0 {
		a.price *= 1 - rise*a.laxity/float64(10+len(a.weight))
		a.strayed = 0
		return
	}
	row := a.random.among(a.violated.members)
	a.weight[row] = min(a.weight[row]*(1+rise), heaviest*a.temperature*a.constraints[row].scale/a.price)
	a.strayed++
	if a.strayed > patience {
		a.load(a.best)
		a.calibrate()
		a.price, a.strayed = 4, 0
	}
}

// rescale keeps the price and the weights within the range of numbers.
func (a *annealing) rescale() {
	if a.price > 0.5 {
		return
	}
	for row := range a.weight {
		a.weight[row] = max(a.price*a.weight[row], a.temperature*a.constraints[row].scale)
	}
	a.price = 1
}
