package choice

import (
	"context"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

func (p *problem) solve(ctx context.Context, m *model.Model, e *search.Extension, o search.Options) (search.Answer, error) {
	o.Gap = max(o.Gap, tol.Settled) // an estimate allows for its own rounding, so it never quite reaches a cost
	answer, err := search.Extend(m, e).Solve(ctx, o)
	if answer.Point != nil {
		answer.Point = p.tidy(ctx, m, e, answer.Point)
	}
	return answer, err
}

func (p *problem) extension(ctx context.Context, m *model.Model, d definitions) *search.Extension {
	return &search.Extension{
		Core: p.coreModel(), Guarded: p.guarded(), Unmerged: true, Lattice: p.lattice,
		Complete: func(point []float64) bool {
			served := p.assign(point)
			d.fill(point, m)
			return served
		},
		Attach: func(core *analysis.Problem, engine lp.Factory) search.Attachment {
			if engine == nil {
				engine = sparse.New // however few the rows, as many sparse cuts bind
			}
			return newStage(p, core).attachment(ctx, search.SafeEngine(engine, core.Problem))
		},
	}
}

func (s *stage) attachment(ctx context.Context, engine lp.Factory) search.Attachment {
	shared := &enumeration{}
	return func(p *tree.Problem, t *tree.Techniques) error {
		r, err := newRelaxation(ctx, s, p, engine)
		if err != nil {
			return err
		}
		r.enumeration = shared
		t.Relaxation = tree.Technique[tree.Relaxation]{Name: "LP over counts", Plugin: r, Use: tree.Always}
		if s.hasOnlySites() {
			for i := range t.Heuristics {
				t.Heuristics[i].Plugin = firstOnly{t.Heuristics[i].Plugin}
			}
		}
		t.Heuristics = append([]tree.Technique[tree.Heuristic]{
			{Name: "swaps and exchanges", Plugin: heuristic{r}},
			{Name: "enumeration of choices", Plugin: enumerator{r}, Use: tree.Always},
		}, t.Heuristics...)
		t.Rules = []tree.Technique[tree.BranchingRule]{
			{Name: "branching on counts", Plugin: countRule{r}},
			{Name: "branching on sites and options", Plugin: columnRule{s}},
		}
		return nil
	}
}
