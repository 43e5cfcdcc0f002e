package benders

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/system/parallel"
)

// depth is how far the evaluation of a point may go. Each depth gives a lower
// bound on the point's cost, and cuts that support it.
type depth int

const (
	byCuts     depth = iota // the blocks' cuts so far, without solving any
	byWeighted              // the LPs of the blocks that have a weight: few, for a tail
	// byAll solves every block, which makes a solution of a whole point. An integer
	// block gets a short search, and a longer one at each further depth.
	byAll
	exactly = byAll + 6
)

// evaluate makes x the point in hand, and raises the estimate of its cost, the
// cheapest way first, until that is enough or the depth is reached.
func (s *solver) evaluate(x []float64, enough float64, deepest depth) {
	s.moveTo(x)
	reached := false
	for deepest > byCuts && s.ctx.Err() == nil {
		due := s.blocksWhere(func(b *block) bool { return !b.solved && (b.weight > 0 || math.IsInf(b.value, -1)) })
		if len(due) == 0 && deepest >= byAll {
			due = s.blocksWhere(isUnsolved)
		}
		reached = len(due) == 0
		if reached || s.estimate >= enough {
			break
		}
		s.solveBlocks(due)
	}
	if !reached || !s.whole || math.IsInf(s.estimate, 1) {
		return
	}
	if !slices.ContainsFunc(s.blocks, isUnsolved) {
		if s.integerBlocks {
			reached = s.searchBlocks(enough, deepest)
		} else {
			s.offer()
		}
	}
	if reached && s.estimate < s.leader.Cost && s.ctx.Err() == nil {
		s.leader = tree.Solution{Cost: s.estimate, X: slices.Clone(s.x)}
	}
}

func isUnsolved(b *block) bool { return !b.solved }

const (
	// leastBunch is the fewest blocks for which it pays to try two of them first.
	leastBunch = 8
	// restartPivots is about what it costs to take up another basis.
	restartPivots = 6
)

// solveBlocks solves the blocks' LPs. After a long move, the basis of a similar
// block at the new point is often much nearer than a block's own at the old one.
// So one block tries each way, and the others follow the better.
func (s *solver) solveBlocks(due []*block) {
	defer s.book("LPs of recourse blocks", len(due))()
	s.solves += len(due)
	guide := due[0]
	var start *lp.Start
	if len(due) >= leastBunch {
		start = betterStart(guide, due[len(due)/2])
	}
	s.update(due, func(b *block) {
		if !b.solved {
			b.solveFrom(start, guide)
		}
	})
}

// betterStart solves one block from its own basis, and returns its new one if a second block gains by that.
func betterStart(guide, second *block) *lp.Start {
	guide.solve()
	if guide.pivots <= restartPivots || guide.status != lp.Optimal && guide.status != lp.Infeasible {
		return nil
	}
	guide.engine.Save(0)
	start := guide.engine.Export(0)
	second.solveFrom(start, guide)
	if second.pivots+restartPivots > guide.pivots {
		return nil
	}
	return start
}

// book returns a function that enters the work since in the ledger. The calls have paid if the estimate rose.
func (s *solver) book(name string, calls int) func() {
	work, estimate, began := s.totalWork(), s.estimate, time.Now()
	return func() {
		account := tree.Account{Name: name, Calls: int64(calls), Work: s.totalWork() - work, Time: time.Since(began)}
		if s.estimate > estimate {
			account.Paid = account.Calls
		}
		s.options.Ledger.Add(account)
	}
}

// manyBlocks is the number from which even looking at their cuts is worth the threads.
const manyBlocks = 1000

// moveTo makes x the point in hand, rounded if it is whole but for noise.
func (s *solver) moveTo(x []float64) {
	s.whole = true
	for j := range s.first {
		s.x[j] = max(s.master.Lower[j], min(s.master.Upper[j], x[j]))
		s.whole = s.whole && (!s.master.Integer[j] || math.Abs(x[j]-math.Round(x[j])) <= tol.Integer)
	}
	for j := range s.first {
		if s.whole && s.master.Integer[j] {
			s.x[j] = math.Round(s.x[j])
		}
	}
	if len(s.blocks) >= manyBlocks {
		parallel.For(s.options.Threads, len(s.blocks), func(_, i int) { s.blocks[i].moveTo(s.x) })
	} else {
		for _, b := range s.blocks {
			b.moveTo(s.x)
		}
	}
	s.weigh()
}

// weigh sets the estimate and the blocks' weights from the blocks' values.
func (s *solver) weigh() {
	ruledOut := false
	for _, b := range s.blocks {
		b.weight = 0
		ruledOut = ruledOut || b.ruledOut()
	}
	for i := range s.constraints {
		s.constraints[i].weigh(s.x, s.blocks)
		ruledOut = ruledOut || s.constraints[i].broken
	}
	s.estimate = s.master.TrueCost(lp.Dot(s.master.Cost[:len(s.first)], s.x))
	for i := range s.parts {
		s.parts[i].weigh(s.x, s.blocks)
		s.estimate += s.parts[i].value
	}
	if ruledOut {
		s.estimate = math.Inf(1)
	}
}

func (s *solver) blocksWhere(wanted func(*block) bool) (blocks []*block) {
	for _, b := range s.blocks {
		if wanted(b) {
			blocks = append(blocks, b)
		}
	}
	return blocks
}

// update works on blocks side by side, and takes in what they have found.
func (s *solver) update(blocks []*block, work func(*block)) {
	parallel.For(s.options.Threads, len(blocks), func(_, i int) {
		if s.ctx.Err() == nil {
			work(blocks[i])
		}
	})
	for _, b := range blocks {
		s.work += b.work
		b.work = 0
		switch {
		case s.ctx.Err() != nil:
		case b.status == lp.Unbounded:
			s.giveUp(unboundedBlock)
		case b.status != lp.Optimal && b.status != lp.Infeasible:
			s.giveUp(failedBlock)
		}
	}
	s.weigh()
	if s.totalWork() >= s.reported+reportEvery {
		s.report()
	}
}

// offer makes the point in hand the best solution, with the blocks' recourse, if it is one.
func (s *solver) offer() {
	if s.estimate > s.best.Cost+tol.Gap(s.best.Cost, tol.Roundoff) {
		return
	}
	for _, tidy := range [2]bool{true, false} {
		point := s.assemble(tidy)
		if point == nil {
			return
		}
		if !s.isSolution(point) {
			continue
		}
		// Of two recourses for one first stage, the later has been searched the longer.
		cost := s.source.Objective.Cost(point)
		if cost < s.best.Cost || slices.Equal(s.x, s.best.X) && cost <= s.best.Cost+tol.Gap(cost, tol.Roundoff) {
			s.best = tree.Solution{Cost: cost, Point: point, X: slices.Clone(s.x)}
			s.report()
		}
		return
	}
}

// assemble returns the point in hand as one of the source, or nil if a block has no solution yet.
func (s *solver) assemble(tidy bool) []float64 {
	point := make([]float64, len(s.model.Columns))
	for i, value := range s.master.Point(s.x, tidy) {
		point[s.first[i]] = value
	}
	for _, b := range s.blocks {
		own := b.recourse(tidy)
		if own == nil {
			return nil
		}
		for i, col := range b.columns {
			point[col] = own[len(b.links)+i]
		}
	}
	return slices.Clip(point[:len(s.source.Columns)])
}

// maxFeasibilityCuts caps those of one round, as those of different blocks are often parallel.
const maxFeasibilityCuts = 8

// cut hands add the cuts of the point in hand that the master's point x violates, and counts them.
func (s *solver) cut(x []float64, add func(lp.Row)) (count int) {
	offer := func(row lp.Row) {
		if row.Lower-row.At(x) > tol.Cut+row.Rounding+tol.Roundoff*row.TermSizes(x) {
			add(row)
			count++
		}
	}
	violated := s.blocksWhere(func(b *block) bool { return b.shortfall > 0 })
	slices.SortStableFunc(violated, func(a, b *block) int { return cmp.Compare(b.shortfall, a.shortfall) })
	for _, b := range violated[:min(len(violated), maxFeasibilityCuts)] {
		offer(b.feasibilityCut())
	}
	for i := range s.constraints {
		if c := &s.constraints[i]; c.broken {
			offer(c.cut(s.blocks, s.everyColumn))
		}
	}
	for i := range s.parts {
		if p := &s.parts[i]; !math.IsInf(p.value, -1) {
			offer(p.cut(s.blocks, s.everyColumn, s.unit))
		}
	}
	return count
}
