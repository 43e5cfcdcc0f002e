package solve

import (
	"cmp"
	"slices"

	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
)

// choose fills in whatever a wish leaves to auto. docs/performance.md has the
// measurements behind the rules.
func choose(wish plan, m *model.Model) plan {
	p := wish
	if p.backend == nil {
		p.backend = backend.Builtin{}
	}
	if p.method != "" {
		p.structure = p.method.find(m)
		return p
	}
	if !p.ownSearch() {
		return plan{backend: p.backend, method: mip}
	}
	for _, s := range structures {
		if found := s.find(m); found != nil && !found.Unprofitable {
			return plan{p.backend, s.method, found}
		}
	}
	if p.method = cuts; p.backend == (backend.Builtin{}) {
		p.method = cutsOrMIP(m)
	}
	return p
}

// cutsOrMIP picks the built-in search's method for a model of no special structure.
func cutsOrMIP(m *model.Model) methodName {
	if suitsOneMIP(m) {
		return mip
	}
	return cuts
}

// suitsOneMIP reports whether the outcomes have variables of their own, and the
// weights few levels. Cuts would then be dense where the MILP formulation is small and sparse.
func suitsOneMIP(m *model.Model) bool {
	terms := m.Terms()
	for _, term := range terms {
		support, nonzeros := inspect.Support(term, len(m.Columns))
		if 4*nonzeros > support*len(term.Outcomes) || rowsAsMIP(term) > 2*support {
			return false
		}
	}
	return len(terms) > 0
}

// rowsAsMIP returns about how many rows the term takes in the MILP formulation.
func rowsAsMIP(term *model.Term) int { return len(term.Criterion.Windows()) * len(term.Outcomes) }

// trialWork is how long our search runs before HiGHS takes over a model that
// suits it. It is some 20 s, counted in pivots times their size to be repeatable.
const trialWork = 500_000_000

// trialLength returns after how much work the plan p hands m over to HiGHS, or 0 for never.
func trialLength(wish, p plan, m *model.Model) int64 {
	if wish.backend != nil || cmp.Or(wish.method, mip) != mip || !hardInItsConstraints(m) ||
		backend.HiGHS.Ready() != nil || p.structure != nil {
		return 0
	}
	return trialWork
}

// hardInItsConstraints reports whether m is an integer model whose OWA terms are
// the lesser part of its difficulty, so that a general solver may do better.
func hardInItsConstraints(m *model.Model) bool {
	// General cuts do little for the mean of a tail of many outcomes, so fast nodes win there.
	hardTerm := func(term *model.Term) bool {
		return len(term.Outcomes) > 20 && (term.Criterion.Windows()[0].Width > 0 || !suitsOneMIP(m))
	}
	// A general solver would get only the weak flows of a tree, tour or path.
	return len(m.Rows) > 16 && m.Size().Integers > 0 && m.Graphs() == nil && inspect.AllConvex(m) && !slices.ContainsFunc(m.Terms(), hardTerm)
}

// stepsFor returns how many pivots or nodes of m make up the given work.
func stepsFor(work int64, m *model.Model) int64 {
	size := m.Size()
	return work / int64(1000+size.Nonzeros+size.Columns)
}

// formulation returns the MILP formulation that suits the plan's backend.
func (r *run) formulation(m *model.Model, p plan) string {
	manyLevels := func(term *model.Term) bool { return len(term.Criterion.Windows()) > 8 }
	if cmp.Or(r.options.Formulation, auto) == auto && p.backend.Abilities().PrefersAssignment && slices.ContainsFunc(m.Terms(), manyLevels) {
		return "assignment"
	}
	return r.options.Formulation
}

// successor returns a plan that has not been tried, to take over from one in
// trouble. All prove their own verdicts, as trouble is a sign of hard numbers.
func successor(tried []plan, m *model.Model) (plan, bool) {
	for _, wish := range []plan{{}, {method: cutsOrMIP(m)}, {method: cuts}, {backend: backend.OverLPSolve{}, method: cuts}} {
		if p := choose(wish, m); !slices.ContainsFunc(tried, p.sameAs) && p.backend.Ready() == nil {
			return p, true
		}
	}
	return plan{}, false
}
