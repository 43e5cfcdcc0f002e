package solve

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/owac/owac/internal/solver/backend"
	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/method/benders"
	"github.com/owac/owac/internal/solver/method/choice"
	"github.com/owac/owac/internal/solver/method/enumerate"
	"github.com/owac/owac/internal/solver/method/hurwicz"
	"github.com/owac/owac/model"
)

// auto leaves a choice to us, as the empty string does.
const auto = "auto"

// methodName is a way to put a model to a backend, under the name that --method takes.
type methodName string

const (
	cuts methodName = "cuts" // convex terms stay terms
	mip  methodName = "mip"  // every term becomes linear rows
)

// structures lists the solvers for models of a special form, in the order in
// which auto tries them. One that is listed under a new method also makes that
// a value of Options.Method, which is refused for a model without the structure.
var structures = []struct {
	method methodName
	find   method.Finder
}{
	{"choice", choice.Find},
	{cuts, hurwicz.Find},
	{"enumerate", enumerate.Find},
	{"benders", benders.Find},
}

// find returns the structure of m that the method solves, or nil.
func (how methodName) find(m *model.Model) *method.Found {
	for _, s := range structures {
		if s.method == how {
			if found := s.find(m); found != nil {
				return found
			}
		}
	}
	return nil
}

// plan is a backend and the method by which it is used.
type plan struct {
	backend backend.Backend
	method  methodName
	// structure is what the method found in the model for which the plan was chosen, or nil.
	structure *method.Found
}

func (p plan) sameAs(other plan) bool { return p.backend == other.backend && p.method == other.method }

func (p plan) name() string { return p.backend.Name() }

// ownSearch reports whether the plan runs our branch-and-cut.
func (p plan) ownSearch() bool { return p.backend.Abilities().Verdicts == backend.Proved }

// backends lists what Options.Solver can name.
func backends() []backend.Backend {
	return []backend.Backend{backend.Builtin{}, backend.OverLPSolve{}, backend.CBC, backend.HiGHS, backend.GLPK}
}

// wishedPlan returns the plan that the options ask for. What they leave to auto is zero.
func wishedPlan(o Options) (plan, error) {
	var wish plan
	solvers, methods := []string{auto}, []string{auto, string(cuts), string(mip)}
	for _, b := range backends() {
		if solvers = append(solvers, b.Name()); b.Name() == o.Solver {
			wish.backend = b
		}
	}
	for _, s := range structures {
		if !slices.Contains(methods, string(s.method)) {
			methods = append(methods, string(s.method))
		}
	}
	err := cmp.Or(checkChoice("solver", o.Solver, solvers), checkChoice("method", o.Method, methods),
		checkChoice("formulation", o.Formulation, []string{auto, "tails", "assignment"}))
	if o.Method != auto {
		wish.method = methodName(o.Method)
	}
	switch {
	case err != nil || wish.backend == nil:
		return wish, err
	case wish.backend == backend.OverLPSolve{} && wish.method == mip:
		wish.backend = backend.LPSolveMIP{}
	case !wish.ownSearch() && cmp.Or(wish.method, mip) != mip:
		return wish, fmt.Errorf("the method %s needs the solver builtin or lpsolve; %s can only be given the MILP formulation", o.Method, o.Solver)
	}
	return wish, wish.backend.Ready()
}

func checkChoice(name, given string, allowed []string) error {
	if slices.Contains(allowed, cmp.Or(given, auto)) {
		return nil
	}
	return fmt.Errorf("unknown %s %q; the choices are %s", name, given, strings.Join(allowed, ", "))
}

// SolverInfo says whether a solver can be used on this machine.
type SolverInfo struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	Found   bool   `json:"found"`
}

// Solvers looks for every solver that Options.Solver can name.
func Solvers(ctx context.Context) []SolverInfo {
	var found []SolverInfo
	for _, b := range backends() {
		found = append(found, SolverInfo{b.Name(), b.Version(ctx), b.Ready() == nil})
	}
	return found
}
