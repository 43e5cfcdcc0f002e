package search

import (
	"context"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/method/graphsearch"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
)

// searchLinks searches a stage by the relaxation of its one spanning tree, for as
// long as that is likely to beat the LP. It then ends as Stopped.
func (r *run) searchLinks(links *graphsearch.Links, s *stage, from tree.Progress, e effort) (tree.Result, error) {
	ctx, handOver := context.WithCancel(r.ctx)
	defer handOver()
	yield := links.NewYield(from.Work)
	own := *r
	own.ctx = ctx
	own.options.Monitor = func(p tree.Progress) tree.Solution {
		if !yield.Pays(p) {
			handOver()
		}
		return r.options.Report(p)
	}
	attach := func(p *analysis.Problem, _ lp.Factory) Attachment {
		return func(_ *tree.Problem, techniques *tree.Techniques) error {
			if hasOpenIntegers(p) { // the continuous columns of a leaf are left to the LP
				*techniques = links.Techniques(p)
			}
			return nil
		}
	}
	own.extension = &Extension{Lattice: scaled.LatticeOf(s.model), Attach: attach}
	e.plain = true
	return own.resume(s, from, e)
}

func hasOpenIntegers(p *analysis.Problem) bool {
	for j, integer := range p.Integer {
		if integer && p.Lower[j] < p.Upper[j] {
			return true
		}
	}
	return false
}
