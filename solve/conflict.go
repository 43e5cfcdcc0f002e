package solve

import (
	"context"

	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/reformulate/piecewise"
	"github.com/owac/owac/internal/solver/explain"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/plan"
	"github.com/owac/owac/model"
)

// feasibilityNodes caps one test, which may be endless once bounds are gone.
const feasibilityNodes = 100_000

// anySolution is the run's explain.Feasibility.
func (r *run) anySolution(ctx context.Context, m *model.Model, relax bool) lp.Answer {
	aimless := m.WithObjective(m.Objective)
	aimless.Objective.Expression = model.Expression{}
	o := r.searchOptions()
	o.Relax, o.NodeLimit = relax, feasibilityNodes
	answer, err := r.attempt(ctx, aimless, plan.Builtin(plan.Cuts), o)
	if err != nil {
		return lp.Answer{Status: lp.Failed}
	}
	return answer.Answer
}

// findConflict returns constraints and bounds of the infeasible m that cannot all hold.
func (r *run) findConflict(ctx context.Context, m *model.Model) *Conflict {
	stated := r.withFixingAsRows(piecewise.AsStated(m))
	suspects, irreducible := explain.Conflict(ctx, m, stated, r.anySolution)
	conflict := &Conflict{Irreducible: irreducible}
	for _, suspect := range suspects {
		conflict.Members = append(conflict.Members, r.member(stated, suspect))
	}
	return conflict
}

// member describes a suspect of m, whose last rows hold the run's fixed values.
func (r *run) member(m *model.Model, suspect explain.Suspect) Member {
	member := Member{Kind: suspect.Kind}
	var name model.Name
	switch suspect.Kind {
	case explain.Constraint:
		name = helper.Owner(m.Rows[suspect.Number].Name)
		if at := suspect.Number - (len(m.Rows) - len(r.fixed)); at >= 0 {
			member.Kind, member.Limit = "fixed value", finite(r.fixed[at].value)
		}
	case explain.LowerBound:
		name, member.Limit = m.Columns[suspect.Number].Name, finite(m.Columns[suspect.Number].Lower)
	case explain.UpperBound:
		name, member.Limit = m.Columns[suspect.Number].Name, finite(m.Columns[suspect.Number].Upper)
	}
	member.Name, member.Place = name.String(), placeOf(name.Family.Range)
	return member
}
