// Package emit writes a model as a file for a solver, or through a template.
package emit

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
)

// Format is a file format that solvers read.
type Format string

// The formats.
const (
	MPS     Format = "mps"     // free MPS, which always minimises
	LP      Format = "lp"      // the CPLEX dialect
	LPSolve Format = "lpsolve" // lp_solve's dialect
)

// Write streams a model that has no OWA terms, after the comment lines of
// header. If the model cannot be written, nothing is. The file's columns are
// the model's, followed by up to two auxiliary ones.
func Write(w io.Writer, m *model.Model, f Format, header ...string) error {
	var write func(*output, *layout)
	var comment string
	switch f {
	case MPS:
		write, comment = writeMPS, "* "
	case LP:
		write, comment = writeLP, `\ `
	case LPSolve:
		write, comment = writeLPSolve, "// "
	default:
		return fmt.Errorf("unknown format %q: the formats are mps, lp and lpsolve", string(f))
	}
	if len(m.Terms()) > 0 {
		return errors.New("a model must be linearised before it is written")
	}
	if err := cmp.Or(inspect.Unwritable(m), checkNumbers(m)); err != nil {
		return err
	}
	l := layOut(m, f)
	out := newOutput(w)
	for _, lines := range [][]string{header, l.notes} {
		for _, line := range lines {
			out.comment(comment, line)
		}
	}
	write(out, l)
	out.flush()
	return out.err
}
