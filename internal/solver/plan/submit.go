package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/owac/owac/internal/reformulate/chance"
	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// Solve runs a plan, and returns soon after ctx ends. The answer may have more columns than
// m, and is still to be verified. The plan returned is the one that settled the matter.
func (r Request) Solve(ctx context.Context, m *model.Model, p Plan, o search.Options) (search.Answer, Plan, error) {
	if _, isProgram := p.Backend.(backend.Program); isProgram { // its driver keeps the time
		answer, err := r.submit(ctx, m, p, o)
		return answer, p, err
	}
	if o.NodeLimit > 0 || o.Known != nil || o.Relax {
		p.Open = false
	}
	if o.NodeLimit > 0 || o.WorkLimit > 0 || o.Known != nil || o.Relax {
		p.Structure = nil // only the general search heeds these
	}
	solve := func(ctx context.Context, p Plan, o search.Options) (search.Answer, error) {
		return r.submit(ctx, m, p, o)
	}
	return (&race{request: r, model: m, options: o, solve: solve, rivals: rivals}).run(ctx, p)
}

// submit gives m to the solver of its structure, or else to the backend in a form that it takes.
func (r Request) submit(ctx context.Context, m *model.Model, p Plan, o search.Options) (search.Answer, error) {
	if own, ok := p.Backend.(backend.Search); ok && p.Structure != nil {
		o.Engine = own.Engine()
		return p.Structure.Solve(ctx, o)
	}
	able := p.Backend.Abilities()
	if !able.Start {
		o.Start = nil
	}
	if keep := able.ConvexTerms && p.Method != MIP; !keep || !inspect.AllConvex(m) {
		form := transform.Options{Formulation: r.formulation(m, p), KeepConvex: keep, MaxRows: r.MaxRows}
		linear, start, origin, err := linearize.WithOrigin(ctx, m, form, o.Start)
		if err != nil {
			return search.Answer{}, err
		}
		m, o.Start, o.Origin = linear, start, origin
	}
	if able.Verdicts != backend.Proved { // our own search does this in its presolve
		return solveTightened(ctx, m, p.Backend, o)
	}
	return p.Backend.Solve(ctx, m, o)
}

// solveTightened gives a backend the tight form of m's chance constraints.
func solveTightened(ctx context.Context, m *model.Model, b backend.Backend, o search.Options) (search.Answer, error) {
	tightened, relays := chance.Tighten(m, func(int32) bool { return true })
	answer, err := b.Solve(ctx, tightened, o)
	if answer.Point != nil {
		for _, relay := range relays {
			relay.Restore(answer.Point)
		}
	}
	return answer, err
}

// formulation returns the MILP formulation that suits the plan's backend.
func (r Request) formulation(m *model.Model, p Plan) string {
	manyLevels := func(term *model.Term) bool { return len(term.Criterion.Windows()) > 8 }
	isOpen := cmp.Or(r.Formulation, Auto) == Auto
	if isOpen && p.Backend.Abilities().PrefersAssignment && slices.ContainsFunc(m.Terms(), manyLevels) {
		return "assignment"
	}
	return r.Formulation
}
