package backend

import (
	"context"

	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/backend/external"
	"github.com/owac/owac/internal/solver/lp/lpsolve"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// Program is a solver that runs as a process of its own.
type Program string

// The programs.
const (
	CBC   Program = "cbc"
	HiGHS Program = "highs"
	GLPK  Program = "glpk"
)

func (p Program) Name() string { return string(p) }

func (p Program) Abilities() Abilities {
	return Abilities{Start: true, PrefersAssignment: p == HiGHS, Verdicts: Trusted}
}

func (p Program) Ready() error { return external.Find(p.Name()) }

func (p Program) Version(ctx context.Context) string {
	version, _ := external.Version(ctx, p.Name()) // a program that will not say is still there
	return version
}

func (p Program) Solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error) {
	if err := room(m, o, linearize.Writing()); err != nil {
		return search.Answer{}, err
	}
	answer, err := external.Solve(ctx, p.Name(), m, o.Request, o.Progress())
	return search.Answer{Answer: answer}, err
}

// LPSolveMIP is lp_solve's own branch-and-bound, which drops nodes without notice.
type LPSolveMIP struct{ lpSolveLibrary }

func (LPSolveMIP) Abilities() Abilities { return Abilities{Verdicts: Unreliable} }

func (LPSolveMIP) Solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error) {
	if err := room(m, o, linearize.Solving()); err != nil {
		return search.Answer{}, err
	}
	answer, err := lpsolve.SolveMIP(ctx, m, o.Request, o.Progress())
	return search.Answer{Answer: answer}, err
}

// lpSolveLibrary is what the two backends that need the library have in common.
type lpSolveLibrary struct{}

func (lpSolveLibrary) Name() string { return "lpsolve" }

func (lpSolveLibrary) Ready() error {
	_, err := lpsolve.Version()
	return err
}

func (lpSolveLibrary) Version(context.Context) string {
	version, _ := lpsolve.Version() // Ready gives the error
	return version
}
