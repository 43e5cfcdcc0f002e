// Package plan is the one place that decides how a model is solved. It picks a
// backend and a method, says why, and lets other methods take turns when the first
// makes no progress. It also ends every built-in solve on time.
package plan

import (
	"cmp"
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

// Auto leaves a choice to us, as the empty string does.
const Auto = "auto"

// Method is a way to put a model to a backend, under the name that --method takes.
type Method string

const (
	Cuts Method = "cuts" // convex terms stay terms
	MIP  Method = "mip"  // every term becomes linear rows
)

// structure is a method for models of a special form.
type structure struct {
	method Method
	title  string // for people
	find   method.Finder
}

// structures lists them in the order in which auto tries them. One that is listed under a new
// method also makes that a value of --method, which is refused for a model without the structure.
var structures = []structure{
	{"choice", "choice", choice.Find},
	{Cuts, "the split into convex problems", hurwicz.Find},
	{"enumerate", "enumerate", enumerate.Find},
	{"benders", "benders", benders.Find},
}

// Request is what the user asks for. What is left to auto is zero.
type Request struct {
	Backend     backend.Backend
	Method      Method
	Formulation string
	// MaxRows is the limit on the size of a MILP formulation.
	MaxRows int64
	// Log, if set, is told what was decided and why, a sentence at a time.
	Log func(string)
}

func (r Request) logf(format string, args ...any) {
	if r.Log != nil {
		r.Log(fmt.Sprintf(format, args...))
	}
}

// Backends lists what --solver can name.
func Backends() []backend.Backend {
	return []backend.Backend{backend.Builtin{}, backend.OverLPSolve{}, backend.CBC, backend.HiGHS, backend.GLPK}
}

// NewRequest checks the names of a solver, a method and a formulation.
func NewRequest(solver, method, formulation string) (Request, error) {
	r := Request{Formulation: formulation}
	solvers, methods := []string{Auto}, []string{Auto, string(Cuts), string(MIP)}
	for _, b := range Backends() {
		solvers = append(solvers, b.Name())
		if b.Name() == solver {
			r.Backend = b
		}
	}
	for _, s := range structures {
		if !slices.Contains(methods, string(s.method)) {
			methods = append(methods, string(s.method))
		}
	}
	err := cmp.Or(
		CheckChoice("solver", solver, solvers),
		CheckChoice("method", method, methods),
		CheckChoice("formulation", formulation, []string{Auto, "tails", "assignment"}))
	if method != Auto {
		r.Method = Method(method)
	}
	switch {
	case err != nil || r.Backend == nil:
		return r, err
	case r.Backend == backend.OverLPSolve{} && r.Method == MIP:
		r.Backend = backend.LPSolveMIP{}
	case !isOwnSearch(r.Backend) && cmp.Or(r.Method, MIP) != MIP:
		const format = "the method %s needs the solver builtin or lpsolve; %s can only be given the MILP formulation"
		return r, fmt.Errorf(format, method, solver)
	}
	return r, r.Backend.Ready()
}

// CheckChoice returns an error unless the given name is empty or allowed.
func CheckChoice(name, given string, allowed []string) error {
	if slices.Contains(allowed, cmp.Or(given, Auto)) {
		return nil
	}
	return fmt.Errorf("unknown %s %q; the choices are %s", name, given, strings.Join(allowed, ", "))
}

// Plan is a backend and the method by which it is used.
type Plan struct {
	Backend backend.Backend
	Method  Method
	// Structure is what the method found in the model for which the plan was chosen, or nil.
	Structure *method.Found
	// Open is set if the method was left to auto, so that others may take turns with it.
	Open bool
}

// Builtin returns the plan of the general search.
func Builtin(how Method) Plan { return Plan{Backend: backend.Builtin{}, Method: how} }

// SameAs reports whether two plans would do the same with a model.
func (p Plan) SameAs(other Plan) bool {
	return p.Backend == other.Backend && p.Method == other.Method && (p.Structure == nil) == (other.Structure == nil)
}

// Name is the solver's.
func (p Plan) Name() string { return p.Backend.Name() }

// OwnSearch reports whether the plan runs our branch-and-cut.
func (p Plan) OwnSearch() bool { return isOwnSearch(p.Backend) }

func isOwnSearch(b backend.Backend) bool { return b.Abilities().Verdicts == backend.Proved }

// For returns the plan for a model of the same form as its own. A structure belongs to the model in which it was found.
func (p Plan) For(m *model.Model) Plan {
	if p.Structure != nil {
		p.Structure, _ = p.Method.find(m)
	}
	return p
}

// find returns the structure of m that the method solves, or why there is none.
func (how Method) find(m *model.Model) (*method.Found, string) {
	at := slices.IndexFunc(structures, func(s structure) bool { return s.method == how })
	if at < 0 {
		return nil, ""
	}
	return structures[at].find(m)
}

func (p Plan) String() string {
	if p.Structure != nil {
		return fmt.Sprintf("%s (%s)", p.Method, p.Structure.Description)
	}
	return string(p.Method)
}
