// Package explain finds what a result says beside its solution: the constraints
// in conflict where there is none, and the duals of an optimum.
package explain

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/reformulate/piecewise"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/model"
)

const (
	// conflictTime caps the search for a conflict where no time limit does.
	conflictTime = time.Minute
	// mostCases caps the solves of one test that has to split on binaries itself.
	mostCases = 200
)

// Suspect is a constraint, or one bound of a column.
type Suspect struct {
	Kind   string
	Number int // of the column, or of the constraint's first row
}

// The kinds of suspect.
const (
	Constraint = "constraint"
	LowerBound = "lower bound"
	UpperBound = "upper bound"
)

// Feasibility looks for any solution of m, or of its relaxation. The status is
// Optimal or Infeasible, or anything else if a limited search cannot tell.
type Feasibility func(ctx context.Context, m *model.Model, relax bool) lp.Answer

// conflictSearch shrinks an infeasible set of suspects, keeping it infeasible.
type conflictSearch struct {
	anySolution Feasibility
	model       *model.Model
	suspects    []Suspect
	parts       map[int][]int // by a constraint's first row, its further ones
	relax       bool
}

// Conflict returns constraints and bounds of stated that cannot all hold, and whether
// each was shown to be needed. Stated is the infeasible m without its big Ms.
// Integrality, and the 0 and 1 of a binary variable, are taken as given.
func Conflict(ctx context.Context, m, stated *model.Model, test Feasibility) (members []Suspect, irreducible bool) {
	if _, limited := ctx.Deadline(); !limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, conflictTime)
		defer cancel()
	}
	s := &conflictSearch{anySolution: test, model: stated}
	s.suspectConstraints()
	for j, column := range s.model.Columns {
		if !hasGivenBounds(column) && !math.IsInf(column.Lower, 0) {
			s.suspects = append(s.suspects, Suspect{LowerBound, j})
		}
		if !hasGivenBounds(column) && !math.IsInf(column.Upper, 0) {
			s.suspects = append(s.suspects, Suspect{UpperBound, j})
		}
	}
	// Relaxations are quick to decide, so they do the bulk of it where they can.
	if m.Size().Integers > 0 && test(ctx, m, true).Status == lp.Infeasible {
		s.relax = true
		s.shrink(ctx)
		s.relax = false
	}
	irreducible = s.shrink(ctx)
	return s.suspects, irreducible
}

// suspectConstraints makes one suspect of each constraint, with all its helper rows.
func (s *conflictSearch) suspectConstraints() {
	first := map[model.Name]int{}
	s.parts = map[int][]int{}
	for i, row := range s.model.Rows {
		owner := helper.Owner(row.Name)
		if at, seen := first[owner]; seen && row.Name.IsHelper() {
			s.parts[at] = append(s.parts[at], i)
		} else {
			first[owner] = i
			s.suspects = append(s.suspects, Suspect{Constraint, i})
		}
	}
}

// hasGivenBounds reports whether the column is a binary or a helper.
func hasGivenBounds(column model.Column) bool {
	return column.Integer && column.Lower == 0 && column.Upper == 1 || column.Name.IsHelper()
}

// shrink drops runs of suspects while the rest stay infeasible, with longer runs
// after a success and shorter ones after a failure. It reports whether every
// suspect left was shown to be needed.
func (s *conflictSearch) shrink(ctx context.Context) (irreducible bool) {
	irreducible = true
	for at, length := 0, (len(s.suspects)+1)/2; at < len(s.suspects); {
		if ctx.Err() != nil {
			return false
		}
		length = min(length, len(s.suspects)-at)
		rest := slices.Concat(s.suspects[:at], s.suspects[at+length:])
		switch status := s.test(ctx, s.only(rest)); {
		case status == lp.Infeasible:
			s.suspects, length = rest, 2*length
		case length > 1:
			length = max(1, length/4)
		default:
			irreducible = irreducible && status == lp.Optimal
			at++
		}
	}
	return irreducible
}

// test is feasibility for a part of the model. Its big Ms are derived anew, as
// the old ones may rest on rows and bounds that are gone.
func (s *conflictSearch) test(ctx context.Context, stated *model.Model) lp.Status {
	m, omitted := piecewise.Relax(ctx, stated)
	if s.relax {
		omitted = nil
	}
	return s.byCases(ctx, m, omitted, new(mostCases))
}

// byCases tests m together with implications that have no big M. It splits on
// the binary of one that a solution breaks, until none is or the tests are used up.
func (s *conflictSearch) byCases(ctx context.Context, m *model.Model, omitted []model.Implication, tests *int) lp.Status {
	*tests--
	if *tests < 0 {
		return lp.Stopped
	}
	answer := s.anySolution(ctx, m, s.relax)
	if answer.Status != lp.Optimal || len(omitted) == 0 {
		return answer.Status
	}
	x := m.Round(answer.Point)
	at := slices.IndexFunc(omitted, func(rule model.Implication) bool {
		value := rule.Then.At(x)
		return x[rule.Column] == rule.Value && (value < rule.Then.Lower || value > rule.Then.Upper)
	})
	if at < 0 {
		return lp.Optimal
	}
	rule, status := omitted[at], lp.Infeasible
	for _, value := range []float64{rule.Value, 1 - rule.Value} {
		if column := m.Columns[rule.Column]; value < column.Lower || value > column.Upper {
			continue
		}
		side := new(*m)
		side.Columns = slices.Clone(m.Columns)
		side.Columns[rule.Column].Lower, side.Columns[rule.Column].Upper = value, value
		if value == rule.Value {
			side.Rows = append(slices.Clip(side.Rows), rule.Then)
		}
		if found := s.byCases(ctx, side, slices.Concat(omitted[:at], omitted[at+1:]), tests); found == lp.Optimal {
			return found
		} else if found != lp.Infeasible {
			status = found
		}
	}
	return status
}

// only returns the model with no rows and bounds but those of the suspects.
func (s *conflictSearch) only(suspects []Suspect) *model.Model {
	m := &model.Model{Columns: slices.Clone(s.model.Columns), Objective: model.Objective{Name: s.model.Objective.Name}}
	for _, construct := range s.model.Constructs {
		if _, defines := construct.(*model.Maximum); defines {
			m.Constructs = append(m.Constructs, construct)
		}
	}
	for j := range m.Columns {
		if column := &m.Columns[j]; !hasGivenBounds(*column) {
			column.Lower, column.Upper = math.Inf(-1), math.Inf(1)
		}
	}
	for _, g := range s.model.Graphs() {
		m.Constructs = append(m.Constructs, g) // the search heeds only those whose rows are kept
		for _, a := range g.Network.Written() {
			m.Columns[a.On].Lower, m.Columns[a.On].Upper = 0, 1
		}
	}
	for _, kept := range suspects {
		switch kept.Kind {
		case Constraint:
			m.Rows = append(m.Rows, s.model.Rows[kept.Number])
			for _, part := range s.parts[kept.Number] {
				m.Rows = append(m.Rows, s.model.Rows[part])
			}
		case LowerBound:
			m.Columns[kept.Number].Lower = s.model.Columns[kept.Number].Lower
		case UpperBound:
			m.Columns[kept.Number].Upper = s.model.Columns[kept.Number].Upper
		}
	}
	return m
}
