package backend

import (
	"context"

	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/lpsolve"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// Search is a backend that runs our own branch-and-cut, so that a method for a
// special structure can use its engine too.
type Search interface {
	Backend
	Engine() lp.Factory
}

// Builtin is our search over the built-in engines.
type Builtin struct{ ownSearch }

func (Builtin) Name() string                   { return "builtin" }
func (Builtin) Ready() error                   { return nil }
func (Builtin) Version(context.Context) string { return "" }
func (Builtin) Engine() lp.Factory             { return nil }

func (b Builtin) Solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error) {
	return b.solve(ctx, m, o, b.Engine())
}

// OverLPSolve is our search, with its LPs solved by lp_solve.
type OverLPSolve struct {
	ownSearch
	lpSolveLibrary
}

func (OverLPSolve) Engine() lp.Factory { return lpsolve.NewEngine }

func (b OverLPSolve) Solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error) {
	return b.solve(ctx, m, o, b.Engine())
}

type ownSearch struct{}

func (ownSearch) Abilities() Abilities {
	return Abilities{ConvexTerms: true, Start: true, Verdicts: Proved}
}

func (ownSearch) solve(ctx context.Context, m *model.Model, o search.Options, engine lp.Factory) (search.Answer, error) {
	if err := room(m, o, linearize.Solving()); err != nil {
		return search.Answer{}, err
	}
	o.Engine = engine
	return search.Prepare(m).Solve(ctx, o)
}
