package solve

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/owac/owac/internal/backend/external"
	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/dense"
	"github.com/owac/owac/internal/lp/lpsolve"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

const (
	auto    = "auto"
	builtin = "builtin"
	lpSolve = "lpsolve"
	cuts    = "cuts"
	mip     = "mip"
)

func programs() []string { return []string{"cbc", "highs", "glpk"} }

// plan is a solver and the method by which it is used.
type plan struct{ solver, method string }

// engine returns the LP engine of a plan that runs our own search.
func (p plan) engine() lp.Factory {
	if p.solver == lpSolve {
		return lpsolve.NewEngine
	}
	return dense.New
}

// ownSearch reports whether the plan runs our branch-and-cut.
func (p plan) ownSearch() bool { return p.solver == builtin || p.method == cuts }

func checkChoices(o Options) error {
	for _, option := range []struct {
		name, given string
		allowed     []string
	}{
		{"solver", o.Solver, append([]string{auto, builtin, lpSolve}, programs()...)},
		{"method", o.Method, []string{auto, cuts, mip}},
		{"formulation", o.Formulation, []string{auto, "tails", "assignment"}},
	} {
		if !slices.Contains(option.allowed, cmp.Or(option.given, auto)) {
			return fmt.Errorf("unknown %s %q; the choices are %s", option.name, option.given, strings.Join(option.allowed, ", "))
		}
	}
	if o.Method == cuts && slices.Contains(programs(), o.Solver) {
		return fmt.Errorf("the method cuts needs the solver builtin or lpsolve; %s can only be given the one MIP", o.Solver)
	}
	if o.Solver == lpSolve {
		_, err := lpsolve.Version()
		return err
	}
	return nil
}

func haveLPSolve() bool {
	_, err := lpsolve.Version()
	return err == nil
}

// choose fills in whatever the options leave to auto. docs/performance.md has
// the measurements behind the rules.
func (r *run) choose(m *model.Model) plan {
	p := plan{cmp.Or(r.options.Solver, auto), cmp.Or(r.options.Method, auto)}
	if p.solver == auto {
		p.solver = ownSolver(m)
		if program, suits := r.generalSolver(m); suits && (p.solver == lpSolve || isLargeMIP(m)) {
			p.solver = program
		}
	}
	if p.method == auto {
		if p.method = cuts; slices.Contains(programs(), p.solver) || p.solver == builtin && suitsOneMIP(m) {
			p.method = mip
		}
	}
	return p
}

func isLargeMIP(m *model.Model) bool { return len(m.Columns) > 2000 && m.Size().Integers > 0 }

// ownSolver picks the engine for our own search. The built-in one keeps a dense
// inverse, as large as the rows that bind.
func ownSolver(m *model.Model) string {
	if min(len(m.Rows), len(m.Columns)) > 3000 && haveLPSolve() {
		return lpSolve
	}
	return builtin
}

// generalSolver returns an installed program for auto to use where the model's
// difficulty lies in its constraints, which presolve and general cuts help with.
func (r *run) generalSolver(m *model.Model) (program string, suits bool) {
	if cmp.Or(r.options.Solver, auto) != auto || r.options.Method == cuts || len(m.Rows) <= 16 {
		return "", false
	}
	terms := m.Terms()
	manyOutcomes := func(term *model.Term) bool { return len(term.Outcomes) > 20 }
	longTail := func(term *model.Term) bool { return manyOutcomes(term) && term.Criterion.Windows()[0].Width > 0 }
	switch {
	case slices.ContainsFunc(terms, manyOutcomes) && !suitsOneMIP(m) || !allConvex(m):
		return "", false
	case slices.ContainsFunc(terms, longTail) && m.Size().Integers > 0 && ownSolver(m) == builtin:
		return "", false // general cuts do little for a tail, so fast nodes win
	case external.Installed("highs"):
		return "highs", true
	}
	return "cbc", len(terms) == 0 && external.Installed("cbc")
}

// trialWork is how long our search may run, in nodes times nonzeros, before a
// general solver that suits the model takes over.
const trialWork = 200_000_000

// suitsOneMIP reports whether the outcomes have variables of their own, and the
// weights few levels. Cuts would then be dense where the one MIP is small and sparse.
func suitsOneMIP(m *model.Model) bool {
	if _, splits := transform.SplitHurwicz(m); splits {
		return false
	}
	for _, term := range m.Terms() {
		used, nonzeros := make([]bool, len(m.Columns)), 0
		support := 0
		for _, outcome := range term.Outcomes {
			nonzeros += len(outcome.Cols)
			for _, col := range outcome.Cols {
				if !used[col] {
					used[col] = true
					support++
				}
			}
		}
		if 4*nonzeros > support*len(term.Outcomes) || rowsAsMIP(term) > 2*support {
			return false
		}
	}
	return len(m.Terms()) > 0
}

// rowsAsMIP returns about how many rows the term takes in the one MIP.
func rowsAsMIP(term *model.Term) int { return len(term.Criterion.Windows()) * len(term.Outcomes) }

// formulation returns the form of the one MIP that suits the plan's solver.
func (r *run) formulation(m *model.Model, p plan) string {
	manyLevels := func(term *model.Term) bool { return len(term.Criterion.Windows()) > 8 }
	if cmp.Or(r.options.Formulation, auto) == auto && p.solver == "highs" && slices.ContainsFunc(m.Terms(), manyLevels) {
		return "assignment"
	}
	return r.options.Formulation
}

// successor returns a plan that has not been tried, to take over from one in trouble.
func successor(tried []plan) (plan, bool) {
	for _, p := range []plan{{builtin, cuts}, {lpSolve, cuts}} {
		if !slices.Contains(tried, p) && (p.solver == builtin || haveLPSolve()) {
			return p, true
		}
	}
	return plan{}, false
}

// SolverInfo says whether a solver can be used on this machine.
type SolverInfo struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	Found   bool   `json:"found"`
}

// Solvers looks for every solver that Options.Solver can name.
func Solvers(ctx context.Context) []SolverInfo {
	version, err := lpsolve.Version()
	found := []SolverInfo{{Name: builtin, Found: true}, {lpSolve, version, err == nil}}
	for _, name := range programs() {
		info := SolverInfo{Name: name, Found: external.Installed(name)}
		if info.Found {
			info.Version, _ = external.Version(ctx, name) // a program that will not say is still there
		}
		found = append(found, info)
	}
	return found
}
