package interval

import (
	"fmt"
	"math"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/model"
)

// NeedsBound names a variable of m that leaves l without an upper bound. Why
// says what the bound is needed for.
func (b *Box) NeedsBound(m *model.Model, l model.Linear, at dsl.Range, why string) dsl.Diagnostics {
	pieces := map[int32][]model.Linear{}
	for _, construct := range m.Constructs {
		if c, ok := construct.(*model.Maximum); ok {
			pieces[c.Column] = c.Pieces
		}
	}
	fault := dsl.Diagnostic{Code: "needs-bound", Range: at, Message: "the bounds are too large to compute with", Notes: []string{why}}
	if col, sign, found := b.unbounded(l, 1, pieces); found {
		name, side, relation := m.Columns[col].Name, "an upper", "<="
		if sign < 0 {
			side, relation = "a lower", ">="
		}
		advice := fmt.Sprintf("add \"%s LIMIT\" to the declaration of %s", relation, name.Family.Name)
		if declared := name.Family.Range.String(); declared != "" {
			advice += " at " + declared
		}
		fault.Message, fault.Notes = fmt.Sprintf("%v needs %s bound", name, side), append(fault.Notes, advice)
	}
	return dsl.Diagnostics{fault}
}

// unbounded finds a column that lets sign*l rise forever, and the way that it moves.
// It looks behind a maximum, to the modeller's own columns.
func (b *Box) unbounded(l model.Linear, sign float64, pieces map[int32][]model.Linear) (col int32, way float64, found bool) {
	for i, col := range l.Cols {
		way := math.Copysign(1, sign*l.Coefs[i])
		if !math.IsInf(b.least(col, -way), 0) {
			continue
		}
		for _, piece := range pieces[col] {
			if col, way, found := b.unbounded(piece, way, pieces); found {
				return col, way, true
			}
		}
		return col, way, true
	}
	return 0, 0, false
}
