package solve

import (
	"context"

	"github.com/owac/owac/internal/solver/plan"
)

// SolverInfo says whether a solver can be used on this machine.
type SolverInfo struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	Found   bool   `json:"found"`
}

// Solvers looks for every solver that Options.Solver can name.
func Solvers(ctx context.Context) []SolverInfo {
	var found []SolverInfo
	for _, b := range plan.Backends() {
		found = append(found, SolverInfo{b.Name(), b.Version(ctx), b.Ready() == nil})
	}
	return found
}
