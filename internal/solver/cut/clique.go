package cut

import (
	"cmp"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// cliques looks for literals that conflict in pairs and whose values sum to more than 1.
// A short branch and bound finds the heaviest such set around each literal, and
// literals of any value then make it maximal.
type cliques struct {
	problem *analysis.Problem
	whole   *clique.Walker
	// support holds the conflicts between the literals that are positive at x.
	support *clique.Walker
	builder clique.Builder
	x       []float64
	limit   int // on the steps of each walker

	seeds        []clique.Item // the positive literals, with their values
	used         []bool        // by literal: it is in a cut of this round
	chosen, best []clique.Literal
	heaviest     float64
	branches     int // left for this seed
	stack        []clique.Literal
	items        []clique.Item
	cut          lp.Row
}

// NewCliques returns the separator of clique cuts.
func NewCliques(p *analysis.Problem) tree.Separator { return &cliques{problem: p} }

func (c *cliques) Separate(x []float64, add func(lp.Row)) (work int64) {
	const branchesPerSeed, leastSteps, stepsPerMember, stepsToSort = 24, 100_000, 20, 16
	table := c.problem.Cliques()
	if table.Count() < 2 {
		return 0
	}
	if c.whole == nil {
		c.whole, c.support = clique.NewWalker(table), clique.NewWalker(table)
		c.limit = leastSteps + stepsPerMember*table.Size()
		c.used = make([]bool, table.Literals())
	}
	c.x, c.whole.Steps, c.support.Steps = x, 0, 0
	c.findSupport()
	clear(c.used)
	for _, seed := range c.seeds {
		if max(c.whole.Steps, c.support.Steps) > c.limit {
			break
		}
		if c.used[seed.Literal] {
			continue
		}
		c.stack = c.support.Neighbours(c.stack[:0], seed.Literal)
		slices.SortFunc(c.stack, c.byFallingValue)
		c.support.Steps += stepsToSort * len(c.stack)
		c.chosen, c.best = append(c.chosen[:0], seed.Literal), c.best[:0]
		c.heaviest, c.branches = 1+leastViolation, branchesPerSeed
		c.grow(c.stack, seed.Weight)
		if len(c.best) > 0 {
			c.write(add)
		}
	}
	return int64(table.Literals()/2 + table.Size() + (c.whole.Steps+c.support.Steps)/stepsPerWork)
}

func (c *cliques) byFallingValue(a, b clique.Literal) int {
	return cmp.Or(cmp.Compare(b.At(c.x), a.At(c.x)), cmp.Compare(a, b))
}

func (c *cliques) findSupport() {
	c.builder.Reset()
	for index := range int32(c.whole.Count()) {
		c.items = c.items[:0]
		for _, l := range c.whole.Members(index) {
			if l.At(c.x) > tol.Efficacy {
				c.items = append(c.items, clique.Item{Literal: l})
			}
		}
		if len(c.items) > 1 {
			c.builder.Add(c.items)
		}
	}
	c.support.Table = c.builder.Table(len(c.problem.Cost))
	c.seeds = c.seeds[:0]
	for l := range clique.Literal(c.support.Literals()) {
		if len(c.support.Holding(l)) > 0 {
			c.seeds = append(c.seeds, clique.Item{Literal: l, Weight: l.At(c.x)})
		}
	}
	clique.SortByWeight(c.seeds)
}

// grow adds candidates to the chosen literals, with all of which they conflict.
func (c *cliques) grow(candidates []clique.Literal, weight float64) {
	if weight > c.heaviest {
		c.heaviest, c.best = weight, append(c.best[:0], c.chosen...)
	}
	reach := weight
	for _, l := range candidates {
		reach += l.At(c.x)
	}
	for at, l := range candidates {
		if at > 0 {
			c.branches--
		}
		if reach <= c.heaviest+tol.Efficacy || at > 0 && c.branches < 0 || c.support.Steps > c.limit {
			return
		}
		top := len(c.stack)
		c.stack, c.chosen = append(c.stack, candidates[at+1:]...), append(c.chosen, l)
		c.grow(c.support.Keep(c.stack[top:], l), weight+l.At(c.x))
		c.stack, c.chosen = c.stack[:top], c.chosen[:len(c.chosen)-1]
		reach -= l.At(c.x)
	}
}

// write makes the best clique maximal, and hands it on.
func (c *cliques) write(add func(lp.Row)) {
	c.stack = c.whole.Common(c.stack, c.best)
	for len(c.stack) > 0 && c.whole.Steps < c.limit {
		next := slices.MinFunc(c.stack, c.byFallingValue)
		c.best, c.stack = append(c.best, next), c.whole.Keep(c.stack, next)
	}
	c.items = c.items[:0]
	for _, l := range c.best {
		c.items, c.used[l] = append(c.items, clique.Item{Literal: l, Weight: 1}), true
	}
	atMost(&c.cut, c.items, 1)
	add(c.cut)
}
