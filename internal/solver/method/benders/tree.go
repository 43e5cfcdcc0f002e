package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/relax"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
)

// branch searches the master's integer columns, from the cuts of its relaxation.
//
// Most points that lead at some time are overtaken later, so the dearer depths
// would be wasted on them. A pass therefore finds the point with the least
// estimate at one depth, which is a bound, and takes only that point deeper.
// Its cost mostly meets the bound; if not, the next pass starts from it.
func (s *solver) branch(binding []lp.Row) (lp.Status, error) {
	p := s.master.Problem
	p.Rows = slices.Concat(p.Rows, binding)
	s.leader = s.best
	for d := byWeighted; ; d++ {
		status, err := s.pass(&p, d)
		if err != nil || status != lp.Optimal || s.proves(s.bound) || d == exactly || d == byAll && !s.integerBlocks {
			return status, err
		}
		leader := s.leader.X
		s.leader = s.best
		if leader != nil {
			s.evaluate(leader, s.best.Cost, d+1)
		}
		if s.proves(s.bound) {
			return lp.Optimal, nil
		}
	}
}

// cutRounds caps the rounds of general cuts on the first stage's own rows.
const cutRounds = 20

// pass searches the whole tree at one depth. It runs on one thread, so that all
// its nodes can share the blocks' cuts and bases.
func (s *solver) pass(p *tree.Problem, d depth) (lp.Status, error) {
	lazy := &recourseCuts{solver: s, depth: d, credit: -s.startWork, secureAt: s.work + securing*s.startWork}
	analysed := analysis.Of(s.master)
	newTechniques := func(p *tree.Problem) (tree.Techniques, error) {
		relaxation, err := relax.New(s.ctx, p, s.safe(s.newEngine, s.master), relax.Options{Lazy: lazy})
		techniques := search.TechniquesFor(analysed)
		techniques.Relaxation = relaxation.Technique()
		return techniques, err
	}
	nodes, work := s.nodes, int64(0)
	note := func(own tree.Progress) {
		s.nodes = nodes + own.Nodes
		s.treeWork += max(0, own.Work-work)
		work = max(work, own.Work)
		s.raiseBound(own.Bound)
	}
	result, err := tree.Solve(s.ctx, p, tree.Options{
		Gap: s.options.Gap, Threads: 1, TreeMemory: s.options.TreeMemory, Ledger: s.options.Ledger,
		NewTechniques: newTechniques, Incumbent: s.toBeat(), Floor: s.bound, CutRounds: cutRounds,
		// The tree offers only points that it has measured, so they have been counted.
		Accept: func([]float64) tree.Solution { return s.toBeat() },
		SolveFixed: func(fixed tree.Restriction) (lp.Answer, tree.Solution) {
			answer := s.solveFixed(fixed)
			return answer, s.toBeat()
		},
		Monitor: func(own tree.Progress) tree.Solution {
			note(own)
			return s.toBeat()
		},
	})
	if err == nil {
		note(result.Progress)
	}
	return result.Status, err
}

// toBeat returns what the tree takes for its incumbent.
func (s *solver) toBeat() tree.Solution {
	if s.best.Cost <= s.leader.Cost {
		return s.best
	}
	return s.leader
}

// solveFixed settles a node whose integer columns are fixed, where tolerances kept the tree from it.
func (s *solver) solveFixed(fixed tree.Restriction) lp.Answer {
	r, err := s.newRelaxation(fixed.Lower, fixed.Upper)
	if err != nil {
		return lp.Answer{Status: lp.Failed}
	}
	defer r.engine.Close()
	leader := s.leader // its estimates are not at the depth of the pass
	status := r.solve(func(float64) {})
	s.leader = leader
	if status == lp.Optimal && !s.proves(r.bound) {
		status = lp.Failed
	}
	return lp.Answer{Status: status, Bound: r.bound}
}

// recourseCuts holds the parts' columns above the recourse. It is a relax.Lazy.
type recourseCuts struct {
	*solver
	depth    depth
	measured []float64
	// credit is the work that the blocks may yet do at fractional points. It starts
	// below 0, as a small tree is done sooner without.
	credit int64
	// A leader is made a solution once the work has reached secureAt.
	secureAt   int64
	lastLeader float64
}

// Measure solves blocks only as far as it takes to cut the point off. At
// fractional points they get a quarter of the work that the tree has done.
func (c *recourseCuts) Measure(x []float64, exact bool) (underrated, broken float64) {
	c.measured = append(c.measured[:0], x...)
	c.secureLeader()
	own := c.masterWork()
	c.work += own
	c.credit += own / 4
	claimed, before := c.master.TrueCost(lp.Dot(c.master.Cost, x)), c.work
	switch {
	case exact:
		c.evaluate(x, claimed+tol.Gap(claimed, tol.Bite), c.depth)
	case c.credit > c.weightedWork():
		c.evaluate(x, c.toBeat().Cost, byWeighted)
		c.credit -= c.work - before
	default:
		c.moveTo(x)
	}
	if math.IsInf(c.estimate, 1) {
		return 0, 1
	}
	return (c.estimate - claimed) / c.master.Unit, 0
}

// secureLeader makes a solution of the leader, for a run that is stopped, as often as that is a small part of the work.
func (c *recourseCuts) secureLeader() {
	if c.depth >= byAll || c.work < c.secureAt || c.leader.Cost >= c.best.Cost || c.leader.Cost == c.lastLeader {
		return
	}
	before := c.work
	c.evaluate(c.leader.X, c.best.Cost, byAll)
	c.secureAt = c.work + securing*(c.work-before)
	c.lastLeader = c.leader.Cost
}

// securing is how many times its own work lies between one such solution and the next.
const securing = 16

func (c *recourseCuts) Lift(x []float64) {
	for i := range c.parts {
		x[c.parts[i].column] = c.parts[i].value / c.unit
	}
}

func (c *recourseCuts) Cut(x []float64, add func(lp.Row)) {
	if x == nil {
		x = c.measured
	}
	c.cut(x, add)
}

// Work is 0, as the solver counts its own.
func (c *recourseCuts) Work() int64 { return 0 }

// Reset keeps everything, as one thread visits the nodes in one order.
func (c *recourseCuts) Reset() {}

// masterWork returns about how many operations it takes to solve the master's LP and measure its point.
func (s *solver) masterWork() int64 { return int64(2500 + 2*len(s.x)*len(s.x) + 30*len(s.blocks)) }

// weightedWork returns about how many it would take to solve the blocks that have a weight.
func (s *solver) weightedWork() (work int64) {
	for _, b := range s.blocks {
		if b.weight > 0 {
			work += b.workOf(b.pivots)
		}
	}
	return work
}
