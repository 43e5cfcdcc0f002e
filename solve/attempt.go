package solve

import (
	"context"
	"strings"

	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/verify"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

func (r *run) searchOptions() search.Options {
	return search.Options{Request: r.request, TreeMemory: r.limits.Of(limits.TreeMemory)}
}

// attempt runs one plan, with the objective at the run's scale. The answer is
// in the units of m, but may have more columns, and is still to be verified.
func (r *run) attempt(ctx context.Context, m *model.Model, p plan, o search.Options) (search.Answer, error) {
	if ctx.Err() != nil {
		return nothingKnown(p).Answer, nil
	}
	scale := r.scale
	if o.Known != nil {
		o.Known = new(scale * *o.Known)
	}
	if monitor := o.Monitor; monitor != nil {
		o.Monitor = func(p tree.Progress) tree.Solution {
			p.Best.Cost /= scale
			p.Bound /= scale
			return monitor(p)
		}
	}
	if m = verify.Scaled(m, scale); scale != 1 && p.structure != nil {
		p.structure = p.method.find(m) // a solver belongs to the model in which it was found
	}
	answer, err := r.submit(ctx, m, p, o)
	if err != nil && ctx.Err() != nil {
		return nothingKnown(p).Answer, nil
	}
	answer.Bound /= scale
	return answer, err
}

// submit gives m to the solver of its structure, or else to the backend in a form that it takes.
func (r *run) submit(ctx context.Context, m *model.Model, p plan, o search.Options) (search.Answer, error) {
	if own, ok := p.backend.(backend.Search); ok && p.structure != nil && o.NodeLimit == 0 && o.WorkLimit == 0 && o.Known == nil && !o.Relax {
		o.Engine = own.Engine()
		return p.structure.Solve(ctx, o)
	}
	able := p.backend.Abilities()
	if !able.Start {
		o.Start = nil
	}
	if keep := able.ConvexTerms && p.method != mip; !keep || !inspect.AllConvex(m) {
		form := transform.Options{Formulation: r.formulation(m, p), KeepConvex: keep, MaxRows: r.limits.Of(limits.Formulation)}
		linear, start, err := linearize.Tight(ctx, m, form, o.Start)
		if err != nil {
			return search.Answer{}, err
		}
		m, o.Start = linear, start
	}
	return p.backend.Solve(ctx, m, o)
}

// searchQuietly runs our own search, outside the run's progress and history.
func (r *run) searchQuietly(ctx context.Context, m *model.Model) (search.Answer, error) {
	return r.attempt(ctx, m, choose(plan{}, m), r.searchOptions())
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
