package expand

import (
	"os"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
)

// Size is what one statement came to.
type Size struct {
	// Count is the number of a set's members, of a constraint's rows, or of the
	// indices of any other declaration.
	Count   float64
	Factors []int  // the sizes of the sets whose product is Count, if it is one
	Value   string // of a parameter without an index
}

// reportSize tells Options.Measured of a statement that has just run without a
// fault. The model had so many rows before it.
func (e *expander) reportSize(s *check.Statement, rows int) {
	if e.options.Measured == nil {
		return
	}
	if _, isConstraint := s.Syntax.(*dsl.Constraint); isConstraint && !s.Value.IsGraph() {
		e.options.Measured(s.Syntax, Size{Count: float64(len(e.model.Rows) - rows)})
	}
	if s.Symbol == nil || s.Symbol.Role == check.WeightsName {
		return
	}
	value := e.entities[s.Symbol.ID]
	size := Size{Count: value.shape.size()}
	for _, d := range value.shape {
		size.Factors = append(size.Factors, d.size)
	}
	if value.set != nil {
		size.Count = float64(value.set.size)
	} else if p := value.param; p != nil && len(value.shape) == 0 && len(p.values) == 1 && !p.lacking {
		size.Value = e.show(p.values[0])
	}
	e.options.Measured(s.Syntax, size)
}

// refuseStream applies Options.RegularFiles to a data file.
func (e *expander) refuseStream(path string, at dsl.Node) {
	if !e.options.RegularFiles {
		return
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		panic(abort{&dsl.Diagnostic{Code: CodeStream, Range: at.Span(), Message: path + " is a pipe or a device, which is not read in the editor"}})
	}
}

// CodeStream is the code of a refusal under Options.RegularFiles.
const CodeStream = "not-read"
