package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
)

// Choose fills in whatever the request leaves to auto. It returns an error, beside a
// plan that can only be named, if the model lacks the structure of the method asked for.
func (r Request) Choose(m *model.Model) (Plan, error) {
	p := Plan{Backend: r.Backend, Method: r.Method}
	if p.Backend == nil {
		p.Backend = backend.Builtin{}
	}
	switch {
	case p.Method != "":
		var reason string
		p.Structure, reason = p.Method.find(m)
		if p.Structure == nil && p.Method != Cuts && p.Method != MIP {
			const format = "the model lacks the structure that the method %s needs: %s; leave the method to auto"
			return p, fmt.Errorf(format, p.Method, reason)
		}
		r.logf("method %s: it was asked for", p)
	case !p.OwnSearch():
		p.Method = MIP
		r.logf("method mip: %s takes only the MILP formulation", p.Name())
	default:
		p = r.chooseMethod(p.Backend, m)
		p.Open = true
	}
	return p, nil
}

func (r Request) chooseMethod(b backend.Backend, m *model.Model) Plan {
	for _, s := range structures {
		switch found, reason := s.find(m); {
		case found == nil:
			r.logf("not %s: %s", s.title, reason)
		case found.Unprofitable:
			r.logf("not %s at first: the model has %s, but the general search is likely to be faster", s.title, found.Description)
		default:
			r.logf("method %s: the model has %s", s.method, found.Description)
			return Plan{Backend: b, Method: s.method, Structure: found}
		}
	}
	how, reason := Cuts, "lp_solve's own search is not reliable"
	if b == (backend.Builtin{}) {
		how, reason = general(m)
	}
	r.logf("method %s: %s", how, reason)
	return Plan{Backend: b, Method: how}
}

// General returns the built-in search's plan for a model of no special structure.
func General(m *model.Model) Plan {
	how, _ := general(m)
	return Builtin(how)
}

// general picks the MILP formulation if the outcomes have variables of their own, and the
// weights few levels. Cuts would then be dense where that formulation is small and sparse.
func general(m *model.Model) (how Method, reason string) {
	const fewOutcomes = 30 // they take few cuts, and the cutoff limits each
	terms := m.Terms()
	if len(terms) == 0 {
		return Cuts, "the model has no owa"
	}
	hasIntegers := slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.Integer })
	for _, term := range terms {
		support, nonzeros := inspect.Support(term, len(m.Columns))
		isDense, rows := 4*nonzeros > support*len(term.Outcomes), rowsAsMIP(term)
		switch {
		case isDense && len(term.Outcomes) < 4:
			return Cuts, fmt.Sprintf("the owa of %s has few outcomes", inspect.Owner(m, term))
		case isDense:
			return Cuts, fmt.Sprintf("the outcomes of %s share their variables", inspect.Owner(m, term))
		case hasIntegers && len(term.Outcomes) <= fewOutcomes && len(term.Criterion.Windows()) == 1:
			return Cuts, fmt.Sprintf("the owa of %s is one tail of few outcomes", inspect.Owner(m, term))
		case rows > 2*support:
			const format = "the owa of %s would take about %d rows in the MILP formulation"
			return Cuts, fmt.Sprintf(format, inspect.Owner(m, term), rows)
		}
	}
	return MIP, "each outcome holds few of the variables, and the weights have few levels"
}

// rowsAsMIP returns about how many rows the term takes in the MILP formulation.
func rowsAsMIP(term *model.Term) int { return len(term.Criterion.Windows()) * len(term.Outcomes) }

// rivals lists the other plans for m, the likeliest first.
func rivals(first Plan, m *model.Model) []Plan {
	usual, other := Plan{Backend: first.Backend, Method: Cuts}, Plan{Backend: first.Backend, Method: MIP}
	if how, _ := general(m); how == MIP {
		usual, other = other, usual
	}
	plans := []Plan{usual}
	for _, s := range structures {
		if s.method == first.Method && first.Structure != nil {
			continue
		}
		if found, _ := s.find(m); found != nil {
			plans = append(plans, Plan{Backend: first.Backend, Method: s.method, Structure: found})
		}
	}
	// The two forms differ only in convex terms. Beside a structure, one general search is enough.
	isConvex := func(term *model.Term) bool { return term.Factor != 0 && term.Criterion.Convex() }
	if first.Structure == nil && slices.ContainsFunc(m.Terms(), isConvex) {
		plans = append(plans, other)
	}
	return slices.DeleteFunc(plans, func(p Plan) bool { return first.SameAs(p) || p.Method == MIP && dwarfsNodes(m) })
}

// dwarfsNodes reports whether m is an integer model whose MILP formulation has many times
// more rows for a term than the term has variables. Its nodes could never keep up with cuts.
func dwarfsNodes(m *model.Model) bool {
	const manyTimes = 10
	return m.Size().Integers > 0 && slices.ContainsFunc(m.Terms(), func(term *model.Term) bool {
		support, _ := inspect.Support(term, len(m.Columns))
		return rowsAsMIP(term) > manyTimes*support
	})
}

// trialWork is how long our search runs before HiGHS takes over a model that
// suits it. It is some 20 s, counted in pivots times their size to be repeatable.
const trialWork = 2_000_000_000

// TrialLength returns after how much work the plan p hands m over to HiGHS, or 0 for never.
func (r Request) TrialLength(p Plan, m *model.Model) int64 {
	if r.Backend != nil || cmp.Or(r.Method, MIP) != MIP || p.Structure != nil {
		return 0
	}
	if !hardInItsConstraints(m) || backend.HiGHS.Ready() != nil {
		return 0
	}
	return trialWork
}

// hardInItsConstraints reports whether m is an integer model whose OWA terms are
// the lesser part of its difficulty, so that a general solver may do better.
func hardInItsConstraints(m *model.Model) bool {
	// A general solver would get only the weak flows of a tree, tour or path.
	if len(m.Rows) <= 16 || m.Size().Integers == 0 || m.Graphs() != nil || !inspect.AllConvex(m) {
		return false
	}
	// General cuts do little for the mean of a tail of many outcomes, so fast nodes win there.
	return !slices.ContainsFunc(m.Terms(), func(term *model.Term) bool {
		return len(term.Outcomes) > 20 && (term.Criterion.Windows()[0].Width > 0 || General(m).Method != MIP)
	})
}

// Successor returns a plan that has not been tried, to take over from one in
// trouble. All prove their own verdicts, as trouble is a sign of hard numbers.
func Successor(tried []Plan, m *model.Model) (Plan, bool) {
	overLPSolve := Request{Backend: backend.OverLPSolve{}, Method: Cuts}
	for _, r := range []Request{{}, {Method: General(m).Method}, {Method: Cuts}, overLPSolve} {
		p, _ := r.Choose(m) // these methods suit every model
		if !slices.ContainsFunc(tried, p.SameAs) && p.Backend.Ready() == nil {
			return p, true
		}
	}
	return Plan{}, false
}
