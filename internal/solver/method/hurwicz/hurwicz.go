// Package hurwicz solves a model whose objective has weight on the best outcome,
// as one convex problem for each outcome that might be the best. Over a tree,
// a tour or a path it splits a median or a quantile in the same way.
package hurwicz

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// Find applies to a model that is convex but for one term of its objective that can be split.
func Find(m *model.Model) (*method.Found, string) {
	at, reason := onlyRisingTerm(m)
	if reason != "" {
		return nil, reason
	}
	if split, ok := transform.SplitHurwicz(m); ok {
		first := sync.OnceValue(func() search.Prepared { return search.Prepare(split.Part(0)) })
		prepare := func(i int) search.Prepared { return first().WithObjective(split.Part(i)) }
		return found(m, split.Len(), prepare, "one for each outcome as the best"), ""
	}
	split, reason := splitWindow(m, at)
	if split == nil {
		return nil, reason
	}
	isStated := m.Graphs() != nil
	if !isStated && !analysis.OfModel(m).HasGraphs() {
		return nil, fmt.Sprintf("the owa of %s is split only over a tree, a tour or a path", m.Objective.Name)
	}
	// Arcs cannot be priced through the binaries of a window, so its many parts are the quicker way.
	prepare := func(i int) search.Prepared { return search.Prepare(split.part(i)) }
	parts := found(m, len(split.tails), prepare, "one for each choice of the outcomes passed over")
	parts.Unprofitable = !isStated
	return parts, ""
}

// onlyRisingTerm returns the place in the objective of the one term that is not convex, or why there is no such term.
func onlyRisingTerm(m *model.Model) (at int, reason string) {
	for i := range m.Rows {
		if slices.ContainsFunc(m.Rows[i].Terms, inspect.Rises) {
			return 0, fmt.Sprintf("the constraint %s has an owa whose weights rise", m.Rows[i].Name)
		}
	}
	terms := m.Objective.Terms
	at = slices.IndexFunc(terms, inspect.Rises)
	switch {
	case at < 0:
		return 0, "no weights rise"
	case slices.ContainsFunc(terms[at+1:], inspect.Rises):
		return 0, fmt.Sprintf("%s has several owa terms whose weights rise", m.Objective.Name)
	}
	return at, ""
}

func found(m *model.Model, parts int, prepare func(part int) search.Prepared, description string) *method.Found {
	solve := func(ctx context.Context, o search.Options) (search.Answer, error) {
		s := &splitSearch{model: m, prepare: prepare, options: o, cost: math.Inf(1)}
		for i := range parts {
			s.parts = append(s.parts, part{i, math.Inf(-1), lp.Stopped})
		}
		return s.solve(ctx)
	}
	return &method.Found{Solve: solve, Description: fmt.Sprintf("%d convex problems, %s", parts, description)}
}

// firstNodes caps the search for a first solution. There is no bound until every
// part has been relaxed, so a hard first part must not hold that up.
const firstNodes = 2000

// largestBatch caps the parts that are solved between two reports.
const largestBatch = 64

// part is what is known of one convex problem.
type part struct {
	number int
	bound  float64
	status lp.Status // Stopped until it has been solved or ruled out
}

// splitSearch solves the parts in batches. The incumbent is shared between
// batches, not within one, so the answer does not depend on the threads.
type splitSearch struct {
	model   *model.Model
	prepare func(part int) search.Prepared
	options search.Options
	parts   []part
	// The status of best is set once one part has settled the matter.
	best search.Answer
	cost float64
}

func (s *splitSearch) solve(ctx context.Context) (search.Answer, error) {
	o := s.options
	if o.Start != nil {
		s.best.Point, s.cost = o.Start, s.model.Objective.Cost(o.Start)
	}
	o.Start, o.Monitor = nil, nil
	o.TreeMemory /= 8 // a constant, as a share by threads would change the search
	first, relaxed := o, o
	first.NodeLimit, relaxed.Relax = firstNodes, true

	// One solve gives an incumbent, against which most relaxations end at once.
	// What they leave is solved from the least bound up.
	err := s.solveBatch(ctx, 0, 1, first)
	for from := 1; err == nil && from < len(s.parts) && s.goesOn(ctx); from += largestBatch {
		err = s.solveBatch(ctx, from, min(from+largestBatch, len(s.parts)), relaxed)
	}
	slices.SortStableFunc(s.parts, func(a, b part) int { return cmp.Compare(a.bound, b.bound) })
	for from, size := 0, 1; err == nil && from < len(s.parts) && s.goesOn(ctx); size = min(2*size, largestBatch) {
		err = s.solveBatch(ctx, from, min(from+size, len(s.parts)), o)
		from += size
	}
	return s.answer(), err
}

func (s *splitSearch) settled() bool {
	return s.best.Status == lp.Unbounded || s.best.Status == lp.Infeasible
}

func (s *splitSearch) goesOn(ctx context.Context) bool { return ctx.Err() == nil && !s.settled() }

func (s *splitSearch) closed(p part) bool {
	return p.status == lp.Optimal || s.best.Point != nil && p.bound >= s.cost-tol.Gap(s.cost, s.options.Gap)
}

// solveBatch solves the parts from one place up to another, side by side.
func (s *splitSearch) solveBatch(ctx context.Context, from, to int, o search.Options) error {
	batch := s.parts[from:to]
	o.Threads = max(1, o.Threads/max(1, len(batch)))
	if cost := s.cost; s.best.Point != nil {
		o.Known = &cost
	}
	answers := make([]*search.Answer, len(batch))
	if len(batch) == 1 && !o.Relax {
		o.Monitor = s.follow(from)
	}
	var group errgroup.Group
	group.SetLimit(max(1, s.options.Threads))
	for i, p := range batch {
		if s.closed(p) || ctx.Err() != nil {
			continue
		}
		group.Go(func() error {
			answer, err := s.solvePart(ctx, p, o)
			answers[i] = &answer
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, answer := range answers {
		if answer != nil {
			s.merge(&batch[i], answer, o.Relax)
		}
	}
	if !s.settled() {
		own := tree.Progress{Best: s.solution(), Bound: s.answer().Bound, Nodes: s.best.Nodes, Work: s.best.Work}
		s.takeUp(s.options.Report(own))
	}
	return nil
}

// plainNodes caps the plain search that is tried first on a part with a cost to beat.
const plainNodes = 200

func (s *splitSearch) solvePart(ctx context.Context, p part, o search.Options) (search.Answer, error) {
	prepared := s.prepare(p.number)
	if o.Relax || o.Known == nil {
		return prepared.Solve(ctx, o)
	}
	short := o
	short.NodeLimit, short.Monitor = plainNodes, nil
	plain, err := prepared.SolvePlainly(ctx, short)
	if err != nil || plain.Status == lp.Optimal {
		return plain, err
	}
	o.Start = plain.Point
	answer, err := prepared.Solve(ctx, o)
	answer.Nodes += plain.Nodes
	answer.Work += plain.Work
	return answer, err
}

func (s *splitSearch) merge(p *part, answer *search.Answer, relaxed bool) {
	p.bound = max(p.bound, answer.Bound)
	s.best.Nodes += answer.Nodes
	s.best.Work += answer.Work
	if relaxed {
		return
	}
	p.status = answer.Status
	switch {
	case answer.Status == lp.Unbounded:
		s.best.Status, s.best.Ray = lp.Unbounded, answer.Ray
	case answer.Status == lp.Infeasible && s.best.Point == nil:
		s.best.Status = lp.Infeasible // the parts share their constraints
	}
	if answer.Point != nil && s.model.Objective.Cost(answer.Point) < s.cost {
		s.best.Point, s.cost = answer.Point, s.model.Objective.Cost(answer.Point)
	}
}

// takeUp keeps a solution from elsewhere, if it is better and one of this model.
func (s *splitSearch) takeUp(other tree.Solution) {
	if other.Cost < s.cost && len(other.Point) == len(s.model.Columns) {
		s.best.Point, s.cost = other.Point, other.Cost
	}
}

func (s *splitSearch) solution() tree.Solution {
	return tree.Solution{Cost: s.cost, Point: s.best.Point}
}

// follow returns a monitor that reports the progress of a part that is solved alone as that of the whole.
func (s *splitSearch) follow(at int) tree.Monitor {
	others := math.Inf(1)
	for i, p := range s.parts {
		if i != at {
			others = min(others, p.bound)
		}
	}
	return func(own tree.Progress) tree.Solution {
		best := s.solution()
		if own.Best.Point != nil && own.Best.Cost < best.Cost {
			best = tree.Solution{Cost: s.model.Objective.Cost(own.Best.Point), Point: own.Best.Point}
		}
		bound := min(best.Cost, others, max(own.Bound, s.parts[at].bound))
		s.options.Report(tree.Progress{Best: best, Bound: bound, Nodes: s.best.Nodes + own.Nodes, Work: s.best.Work + own.Work})
		return tree.NoSolution()
	}
}

func (s *splitSearch) answer() search.Answer {
	answer := s.best
	switch answer.Status {
	case lp.Unbounded:
		answer.Bound = math.Inf(-1)
		return answer
	case lp.Infeasible:
		answer.Bound = math.Inf(1)
		return answer
	}
	answer.Status, answer.Bound = lp.Optimal, s.cost
	for _, p := range s.parts {
		answer.Bound = min(answer.Bound, p.bound)
		if !s.closed(p) && answer.Status != lp.Stopped {
			answer.Status = lp.Failed
			if p.status == lp.Stopped {
				answer.Status = lp.Stopped
			}
		}
	}
	return answer
}
