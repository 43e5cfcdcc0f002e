package sweep

import (
	"fmt"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac"
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/parser"
	"github.com/owac/owac/solve"
)

// Spec says what to solve.
type Spec struct {
	Name  string // of the model's file
	Text  []byte
	Load  owac.Options
	Solve solve.Options // its time limit is that of each run, loading included
	Grid  Grid
	Shard Shard
	// Columns lists the scalars of Load.Show. Check fills it in.
	Columns []Column
}

// Check finds the faults that would fail every run: those in the model's text,
// and settings that the model does not have.
func (s *Spec) Check() error {
	allowed, err := limits.FromNames(s.Load.Limits)
	if err != nil {
		return err
	}
	if mipfile.Holds(s.Name, s.Text) {
		return dsl.Diagnostics{{Message: s.Name + " is an MPS or LP file, which has nothing to sweep over", Notes: []string{expand.ScenarioAdvice}}}
	}
	file, err := parser.Parse(s.Name, s.Text, parser.Options{MaxBytes: allowed.Of(limits.Source), MaxNesting: allowed.Of(limits.Nesting)})
	if err != nil {
		return err
	}
	program, err := check.File(file, nil, nil)
	if err != nil {
		return err
	}
	shown, err := expand.FindShown(program, s.Load.Show)
	if err != nil {
		return err
	}
	s.Columns, s.Load.Show = columnsOf(shown), nil
	for _, statement := range shown {
		s.Load.Show = append(s.Load.Show, statement.Name)
	}
	known := []string{Weights, Aggregate, Seed}
	for _, statement := range file.Statements {
		if param, ok := statement.(*dsl.Param); ok && param.Domain == nil {
			known = append(known, param.Name.Name)
		}
	}
	for _, name := range s.Grid.Names() {
		if !slices.Contains(known, norm.NFC.String(name)) {
			return dsl.Diagnostics{{
				Code:    "unknown-name",
				Range:   dsl.Range{Source: &dsl.Source{Name: "--over", Text: name}, End: len(name)},
				Message: fmt.Sprintf("`%s` is not a scalar parameter of the model, nor weights, aggregate or seed", name),
				Notes:   suggest.Notes(name, known),
			}}
		}
	}
	return nil
}
