// Package method says what a method for models of a special form provides.
// Each package below it finds its structure in a model, or says that it is absent.
package method

import (
	"context"

	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
)

// Solver solves the model in which it was found, and answers as a search of that
// model would: its verdicts are proved, and its point begins with the model's
// columns. It is never given Known, Relax or a limit on nodes or work. It reports its solutions,
// bound and work to the monitor, which is where another method may take a turn.
type Solver func(ctx context.Context, o search.Options) (search.Answer, error)

// Found is a structure that a model has.
type Found struct {
	Solve Solver
	// Description tells the user what was found, such as "200 recourse blocks".
	Description string
	// Unprofitable is set where the general search is likely to be the faster, so
	// that the solver gets a turn only if that makes no progress.
	Unprofitable bool
	// LeastOutcomes is set if, for its integer values, a solution has every outcome
	// at its least, whatever the weights. The continuous columns then hold no ties.
	LeastOutcomes bool
}

// Finder returns the structure of m, or else why m lacks it, in the model's own names.
// It is asked about every model, so it must be quick to say no.
type Finder func(m *model.Model) (found *Found, reason string)
