// Package structure says what a method for models of a special form provides.
// Each package below it finds its structure in a model, or says that it is absent.
package structure

import (
	"context"

	"github.com/owac/owac/internal/search"
	"github.com/owac/owac/model"
)

// Solver solves the model in which it was found, and answers as a search of that
// model would: its verdicts are proved, and its point begins with the model's
// columns. It is never given Known, Relax or a NodeLimit.
type Solver func(ctx context.Context, o search.Options) (search.Answer, error)

// Finder returns a solver for m, or nil if m lacks the structure. It must be
// quick, as it may be asked more than once.
type Finder func(m *model.Model) Solver
