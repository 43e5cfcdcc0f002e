// Package backend puts every solver behind one interface: our own search,
// lp_solve's branch-and-bound, and the cbc, highs and glpsol programs.
package backend

import (
	"context"

	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// Backend solves a model from a start. Backends can be compared with ==.
type Backend interface {
	// Name is the one that --solver takes.
	Name() string
	Abilities() Abilities
	// Ready returns nil, or says what is missing and how to install it.
	Ready() error
	// Version is empty where there is none to tell.
	Version(ctx context.Context) string
	// Solve returns a claim that is still to be verified, soon after ctx ends at
	// the latest. A solver that breaks down gives the status Failed, with any
	// solution that it left. An error means that it could not be run.
	Solve(ctx context.Context, m *model.Model, o search.Options) (search.Answer, error)
}

// Abilities says what a backend can be given, and what its answers are worth.
type Abilities struct {
	// ConvexTerms is set if a model may keep its convex OWA terms.
	ConvexTerms bool
	// Start is set if it makes use of Options.Start.
	Start bool
	// PrefersAssignment is set if it is faster on that formulation of weights with many levels.
	PrefersAssignment bool
	Verdicts          Trust
}

// Trust is how far a verdict of optimal or infeasible can be believed.
type Trust int

const (
	// Unreliable verdicts are wrong on ordinary models, so they must be proved anew.
	Unreliable Trust = iota
	// Trusted verdicts stand unless a short search refutes them.
	Trusted
	// Proved verdicts come from our own search. Its points have passed the
	// model's check, and its unbounded rays have been checked too. Only it heeds
	// Known, Relax and the limits on nodes, work and memory.
	Proved
)

// room refuses m if it is a MILP formulation whose use does not fit under a cap on memory.
// A failed allocation would end the process, and so every other run of a sweep.
func room(m *model.Model, o search.Options, use linearize.Use) error {
	if o.Origin == nil {
		return nil
	}
	return linearize.Room(o.Origin.Model, m, use)
}
