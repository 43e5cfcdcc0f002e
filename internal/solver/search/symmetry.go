package search

import (
	"github.com/owac/owac/internal/solver/propagate"
	"github.com/owac/owac/internal/solver/tree"
)

// newOrbitalFixing applies only where the stage's model is all that is searched. A method's
// plug-ins and a graph's lazy rows may tell apart what the model treats alike.
func newOrbitalFixing(s setting) tree.Propagator {
	if s.stage == nil || s.run.extension != nil || s.run.core.stated != nil {
		return nil
	}
	return propagate.NewOrbitalFixing(s.Orbits)
}
