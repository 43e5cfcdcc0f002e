package linearize

import (
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

// Use is what is done with a formulation. It holds the bytes that this takes at
// its peak, besides the formulation's own, as measured on large gini models.
type Use struct {
	doing                    string
	row, column, coefficient float64
}

// Writing is the export to a file, also for another program.
func Writing() Use { return Use{"writing", 185, 140, 12} }

// Solving is a search within this process.
func Solving() Use { return Use{"solving", 560, 350, 160} }

// Room refuses linear, the formulation of m, if a cap on the address space
// leaves no room for its use. A model that grew by little is left to try.
func Room(m, linear *model.Model, use Use) error {
	terms := m.Terms()
	if len(terms) == 0 || len(linear.Rows) < 2*len(m.Rows) {
		return nil
	}
	size := linear.Size()
	bytes := use.row*float64(size.Rows) + use.column*float64(size.Columns) + use.coefficient*float64(size.Nonzeros)
	err := memory.RoomInPieces(fmt.Sprintf("%s the MILP formulation, in %d rows,", use.doing, size.Rows), bytes)
	if err == nil {
		return nil
	}
	largest := slices.MaxFunc(terms, func(a, b *model.Term) int { return len(a.Outcomes) - len(b.Outcomes) })
	return dsl.Diagnostics{{Code: "limit", Range: largest.Scenarios.Range, Message: err.Error(), Notes: limits.FormulationAdvice(len(largest.Outcomes))}}
}
