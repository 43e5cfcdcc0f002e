// Package expand turns a parsed model and its data into columns, rows and OWA terms.
//
// Statements run in order. Each is first compiled to closures, which read the
// indices from fixed slots and the parameters from dense arrays, so that the
// inner loops neither look up a name nor allocate. A fault leaves those closures
// by a panic, which the statement's runner recovers.
package expand

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/reformulate/piecewise"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
	"github.com/owac/owac/parser"
)

// Options holds what is given beside the model's text. A fault in Set, Weights,
// Aggregate or Show is reported in a source named for its flag, such as "--set".
type Options struct {
	Dir                string // the model's folder
	Set                map[string]string
	Weights, Aggregate string
	Show               []string
	Seed               int64
	Limits             limits.Set
	// Ranges, if set, finds the big Ms that the rows do not give one at a time.
	Ranges piecewise.Ranges
	// Measured, if set, is told the size of each declaration and constraint.
	Measured func(dsl.Statement, Size)
	// RegularFiles refuses pipes and devices as data, since reading one may block.
	RegularFiles bool
}

// Result is an expanded model.
type Result struct {
	Model    *model.Model
	Warnings dsl.Diagnostics
	// Notes holds those of the model's notes that are about tables, each at the name of its file.
	Notes     dsl.Diagnostics
	DataFiles []string // as opened, in order
}

// Expand checks and expands a model. Its error is dsl.Diagnostics, or that of ctx.
func Expand(ctx context.Context, f *dsl.File, o Options) (*Result, error) {
	weights, err := parseFlag("--weights", o.Weights, o.Limits)
	if err != nil {
		return nil, err
	}
	aggregate, err := parseFlag("--aggregate", o.Aggregate, o.Limits)
	if err != nil {
		return nil, err
	}
	program, err := check.File(f, weights, aggregate)
	if err != nil {
		return nil, err
	}
	shown, err := FindShown(program, o.Show)
	if err != nil {
		return nil, err
	}
	e := newExpander(ctx, program, o)
	name := filepath.Base(f.Source.Name)
	e.model.Name = strings.TrimSuffix(name, filepath.Ext(name))
	if e.applySettings(); e.faults == nil {
		e.run()
	}
	for i := 0; i < len(shown) && e.err() == nil; i++ {
		e.guard(shown[i].At, func() { e.addShown(shown[i]) })
	}
	if e.err() == nil {
		e.guard(e.goals[0].Name.Family.Range, e.finishHelpers)
	}
	if err := e.err(); err != nil {
		return nil, err
	}
	return &Result{Model: e.model, Warnings: digest(e.warnings), Notes: e.notes, DataFiles: e.dataFiles}, nil
}

// Weights evaluates a weights expression that stands outside any model.
func Weights(expr string) (owa.Weights, error) {
	syntax, err := parser.ParseExpr("--weights", expr, parser.Options{})
	if err != nil {
		return owa.Weights{}, err
	}
	program, err := check.LoneWeights(syntax)
	if err != nil {
		return owa.Weights{}, err
	}
	e := newExpander(context.Background(), program, Options{})
	var result owa.Weights
	e.guard(syntax, func() { result = e.sound(e.weights(program.Weights)()) })
	return result, e.err()
}

func parseFlag(flag, text string, set limits.Set) (dsl.Expr, error) {
	if text == "" {
		return nil, nil
	}
	return parser.ParseExpr(flag, text, parser.Options{MaxBytes: set[limits.Source], MaxNesting: set[limits.Nesting]})
}

type expander struct {
	program *check.Program
	options Options
	budget
	texts
	tables
	maxima

	entities  []entity  // by symbol; the zero entity until its statement has run
	slots     []float64 // the value of each index
	positions []int     // at a binding's first slot, its member's place in the set
	loops     []*check.Binding
	leaving   bool // a quantifier has its answer, and its loops are to end
	fixedSets map[*check.Expr]func() *set

	// into is the sum that linear closures add to: outer, or inner within an owa.
	into, outer, inner *sum
	store              store
	warnedOfScale      bool // in the running statement
	goals              []goal
	helperRows         []model.Row // they follow the modeller's rows

	model     *model.Model
	running   dsl.Node
	trying    int // the depth of calls of try, within which faults need no advice
	warnings  dsl.Diagnostics
	warnedAt  map[dsl.Range]bool // by warnOnce
	faults    dsl.Diagnostics
	cancelled error
}

// entity is the value of a declared name.
type entity struct {
	ready   bool
	set     *set
	sets    []*set // of an indexed set
	shape   shape  // of a parameter, a variable, a let or an indexed set
	param   *param
	column  int32 // the first of a variable
	lets    []expression
	weights weights
}

func newExpander(ctx context.Context, program *check.Program, o Options) *expander {
	e := &expander{
		program: program, options: o, budget: budget{ctx: ctx},
		entities: make([]entity, len(program.Symbols)),
		slots:    make([]float64, program.Slots), positions: make([]int, program.Slots),
		fixedSets: map[*check.Expr]func() *set{},
		outer:     &sum{}, inner: &sum{},
		model: &model.Model{}, warnings: program.Warnings,
	}
	e.into = e.outer
	return e
}

func (e *expander) err() error {
	if e.cancelled != nil {
		return e.cancelled
	}
	if e.faults != nil {
		return e.faults
	}
	return nil
}

func (e *expander) run() {
	statements := variablesFirst(e.program.Statements)
	lastRead := -1
	for i, s := range statements {
		if s.Table != nil {
			lastRead = i
		}
	}
	asserted := true
	for i, s := range statements {
		// What follows a failed assertion would only fail because of it.
		_, isAssertion := s.Syntax.(*dsl.Assert)
		if !asserted && !isAssertion || e.stopped || len(e.faults) >= check.MaxErrors {
			return
		}
		rows := len(e.model.Rows)
		passed := e.guard(s.Syntax, func() {
			e.statement(s, statements[i+1:])
			e.reportSize(s, rows)
		})
		asserted = asserted && (passed || !isAssertion)
		if i == lastRead {
			e.opened = nil
		}
	}
	if e.faults == nil && !e.stopped {
		e.guard(e.goals[0].Name.Family.Range, e.finishObjectives)
	}
	if e.err() == nil {
		e.warnOfFileObjectives()
	}
}

func (e *expander) statement(s *check.Statement, later []*check.Statement) {
	e.place = declaredName(s)
	if e.poll(); e.fromModelFile(s) {
		return
	}
	switch syntax := s.Syntax.(type) {
	case *dsl.Set:
		if s.Table != nil {
			e.define(s, entity{set: e.readSet(s, later)})
		} else if syntax.Domain != nil {
			e.declareIndexedSet(s)
		} else {
			e.define(s, entity{set: e.set(s.Value)()})
		}
	case *dsl.Param:
		e.declareParam(s)
	case *dsl.Var:
		e.declareVar(s, syntax)
	case *dsl.Let:
		e.declareLet(s)
	case *dsl.Constraint:
		e.addConstraint(s, syntax)
	case *dsl.Weights:
		declared := e.weights(s.Value)()
		if e.program.Weights == nil {
			e.sound(declared)
		}
		e.define(s, entity{weights: declared})
	case *dsl.Objective:
		e.addObjective(s, syntax)
	case *dsl.Aggregate:
		if e.program.Aggregate == nil {
			e.setAggregation(s.Value)
		}
	case *dsl.Assert:
		e.assert(s, syntax)
	}
}

func (e *expander) define(s *check.Statement, value entity) {
	value.ready = true
	e.entities[s.Symbol.ID] = value
}

// entity returns the value of a name. If the name's statement failed, it gives
// up the running one without a second message.
func (e *expander) entity(symbol *check.Symbol) *entity {
	value := &e.entities[symbol.ID]
	if !value.ready {
		panic(abort{})
	}
	return value
}

func (e *expander) assert(s *check.Statement, syntax *dsl.Assert) {
	holds := e.condition(s.Value)
	message := "this assertion does not hold"
	if syntax.Message != nil {
		message = syntax.Message.Value
	}
	e.loop(s.Domain, s.Value, func() {
		if !holds() {
			e.fail("assertion", syntax.Condition, message)
		}
	})()
}
