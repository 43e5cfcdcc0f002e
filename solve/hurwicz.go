package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/internal/search"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// part is what is known of one convex problem of a Hurwicz split.
type part struct {
	number int
	bound  float64
	status lp.Status // Stopped until it has been solved or ruled out
}

// splitSearch solves the parts in batches. The incumbent is shared between
// batches, not within one, so the answer does not depend on the threads.
type splitSearch struct {
	model    *model.Model
	split    *transform.Split
	prepared search.Prepared
	options  search.Options
	parts    []part
	best     search.Answer
	cost     float64
}

func solveSplit(ctx context.Context, m *model.Model, split *transform.Split, o search.Options) (search.Answer, error) {
	s := &splitSearch{model: m, split: split, prepared: search.Prepare(split.Part(0)), options: o, cost: math.Inf(1)}
	for i := range split.Len() {
		s.parts = append(s.parts, part{i, math.Inf(-1), lp.Stopped})
	}
	// One solve gives an incumbent, against which most relaxations end at once.
	// What they leave is solved from the least bound up.
	err := s.solveBatch(ctx, s.parts[:1], false)
	open := s.parts[1:]
	if err == nil && s.goesOn(ctx) {
		err = s.solveBatch(ctx, open, true)
	}
	slices.SortStableFunc(open, func(a, b part) int { return cmp.Compare(a.bound, b.bound) })
	for size := 1; err == nil && len(open) > 0 && s.goesOn(ctx); size = min(2*size, 64) {
		batch := open[:min(size, len(open))]
		open, err = open[len(batch):], s.solveBatch(ctx, batch, false)
	}
	return s.answer(), err
}

// goesOn is false once one part has settled the matter, or time is up. The
// parts share their constraints, so if one is infeasible, all are.
func (s *splitSearch) goesOn(ctx context.Context) bool {
	return ctx.Err() == nil && s.best.Status != lp.Unbounded && s.parts[0].status != lp.Infeasible
}

func (s *splitSearch) ruledOut(p part) bool {
	return s.best.Point != nil && p.bound >= s.cost-tol.Gap(s.cost, s.options.Gap)
}

func (s *splitSearch) solveBatch(ctx context.Context, batch []part, relax bool) error {
	o := s.options
	o.Relax, o.Progress, o.Threads = relax, nil, max(1, o.Threads/max(1, len(batch)))
	o.TreeMemory /= 8 // a constant, as a share by threads would change the search
	if cost := s.cost; s.best.Point != nil {
		o.Known = &cost
	}
	answers := make([]search.Answer, len(batch))
	var group errgroup.Group
	group.SetLimit(s.options.Threads)
	for i, p := range batch {
		if answers[i].Status, answers[i].Bound = lp.Optimal, p.bound; s.ruledOut(p) {
			continue
		}
		if answers[i].Status = lp.Stopped; ctx.Err() != nil {
			continue
		}
		group.Go(func() (err error) {
			answers[i], err = s.prepared.WithObjective(s.split.Part(p.number)).Solve(ctx, o)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, answer := range answers {
		batch[i].bound = max(batch[i].bound, answer.Bound)
		if s.best.Nodes += answer.Nodes; relax {
			continue
		}
		if batch[i].status = answer.Status; answer.Status == lp.Unbounded {
			s.best.Status, s.best.Ray = lp.Unbounded, answer.Ray
		}
		if answer.Point != nil && s.model.Objective.Cost(answer.Point) < s.cost {
			s.best.Point, s.cost = answer.Point, s.model.Objective.Cost(answer.Point)
		}
	}
	if s.options.Progress != nil {
		s.options.Progress(s.cost, s.answer().Bound, s.best.Nodes)
	}
	return nil
}

func (s *splitSearch) answer() search.Answer {
	answer := s.best
	switch {
	case answer.Status == lp.Unbounded:
		answer.Bound = math.Inf(-1)
		return answer
	case s.parts[0].status == lp.Infeasible:
		answer.Status, answer.Bound = lp.Infeasible, math.Inf(1)
		return answer
	}
	answer.Status, answer.Bound = lp.Optimal, s.cost
	for _, p := range s.parts {
		answer.Bound = min(answer.Bound, p.bound)
		if p.status != lp.Optimal && !s.ruledOut(p) && answer.Status != lp.Stopped {
			if answer.Status = lp.Failed; p.status == lp.Stopped {
				answer.Status = lp.Stopped
			}
		}
	}
	return answer
}
