package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/suggest"
)

// MaxErrors is the most errors that one run reports.
const MaxErrors = 20

type checker struct {
	program Program
	file    *dsl.File
	faults  dsl.Diagnostics

	declared map[string]*Symbol
	rows     map[string]dsl.Range // the names of the constraints and the objective
	indices  []*Symbol            // in scope, outermost first
	closed   []*Symbol            // the indices of this statement's finished loops
	slots    int                  // in use
	defining *Symbol              // the parameter whose value is being checked
	draws    int                  // the random calls in that value so far

	ownsInfinity bool // some statement declares that name

	objective, aggregate dsl.Statement
}

// File checks a model. Weights and aggregate, if not nil, are expressions given
// from outside, which may use the model's names. The error is dsl.Diagnostics.
func File(file *dsl.File, weights, aggregate dsl.Expr) (*Program, error) {
	c := &checker{file: file, declared: map[string]*Symbol{}, rows: map[string]dsl.Range{}}
	c.ownsInfinity = slices.ContainsFunc(file.Statements, func(s dsl.Statement) bool {
		name := declaredName(s)
		return name != nil && name.Name == "infinity"
	})
	for _, statement := range file.Statements {
		c.program.Statements = append(c.program.Statements, c.statement(statement))
	}
	if c.objective == nil {
		c.fail("objective-count", dsl.Range{Source: file.Source}, "the model has no objective",
			"add `minimize NAME: EXPRESSION;` or `maximize NAME: EXPRESSION;`")
	}
	if weights != nil {
		c.program.Weights = c.weights(weights)
	}
	if aggregate != nil {
		c.program.Aggregate = c.method(aggregate)
	}
	if c.faults != nil {
		return nil, c.faults
	}
	c.warnOfUnused()
	slices.SortStableFunc(c.program.Warnings, func(a, b dsl.Diagnostic) int { return cmp.Compare(a.Range.Start, b.Range.Start) })
	return &c.program, nil
}

// LoneWeights checks a weights expression outside any model.
func LoneWeights(weights dsl.Expr) (*Program, error) {
	c := &checker{file: &dsl.File{}}
	if c.program.Weights = c.weights(weights); c.faults != nil {
		return nil, c.faults
	}
	return &c.program, nil
}

func (c *checker) fail(code string, at dsl.Node, message string, notes ...string) {
	if len(c.faults) < MaxErrors {
		c.faults = append(c.faults, dsl.Diagnostic{Code: code, Range: at.Span(), Message: message, Notes: notes})
	}
}

func (c *checker) warn(code string, at dsl.Node, message string, notes ...string) {
	c.program.Warnings = append(c.program.Warnings, dsl.Diagnostic{Warning: true, Code: code, Range: at.Span(), Message: message, Notes: notes})
}

// seeAlso returns a note that points at another place. Finding a line is slow,
// so it does nothing once errors are no longer recorded.
func (c *checker) seeAlso(words string, at dsl.Node) string {
	if len(c.faults) == MaxErrors {
		return ""
	}
	return words + " " + at.Span().String()
}

func (c *checker) warnOfUnused() {
	for _, symbol := range c.program.Symbols {
		if !symbol.used && (symbol.Role == ParamName || symbol.Role == VarName) {
			c.warn("unused", symbol.Range, fmt.Sprintf("the %s `%s` is never used", symbol.Role.noun(), symbol.Name))
		}
	}
}

func (r Role) noun() string {
	return [...]string{"set", "parameter", "variable", "expression", "weights", "index"}[r]
}

// declare adds a name to the model.
func (c *checker) declare(name *dsl.Ident, role Role, kind Kind, domain *Domain) *Symbol {
	symbol := &Symbol{Name: name.Name, Range: name.Range, Role: role, Kind: kind, ID: len(c.program.Symbols), Domain: domain}
	if domain != nil {
		symbol.Arity = domain.Arity
		if name.Name == "owa" && domain.Arity > 0 {
			c.fail("duplicate-name", name, "`owa[...]` is the operator, so nothing with an index can be named `owa`")
		}
	}
	c.program.Symbols = append(c.program.Symbols, symbol)
	if earlier := c.declared[name.Name]; earlier != nil {
		c.duplicate(name, earlier.Range)
	} else {
		c.declared[name.Name] = symbol
	}
	return symbol
}

// declareRow adds the name of a constraint or the objective. No expression can
// mention those, so they may repeat the name of a parameter or a variable.
func (c *checker) declareRow(name *dsl.Ident) {
	if earlier, taken := c.rows[name.Name]; taken {
		c.duplicate(name, earlier)
	} else {
		c.rows[name.Name] = name.Range
	}
}

func (c *checker) duplicate(name *dsl.Ident, earlier dsl.Range) {
	c.fail("duplicate-name", name, fmt.Sprintf("`%s` is declared twice", name.Name), c.seeAlso("it is first declared at", earlier))
}

func (c *checker) lookup(name string) *Symbol {
	for _, index := range c.indices {
		if index.Name == name {
			return index
		}
	}
	return c.declared[name]
}

// resolve returns the symbol that a name stands for, or nil after reporting it.
// Builtin lists further words that the name may be a misspelling of.
func (c *checker) resolve(name *dsl.Ident, builtin ...string) *Symbol {
	symbol := c.lookup(name.Name)
	if symbol == nil {
		if len(c.faults) < MaxErrors {
			c.fail("unknown-name", name, fmt.Sprintf("unknown name `%s`", suggest.Shorten(name.Name)), c.explainUnknown(name, builtin)...)
		}
		return nil
	}
	symbol.used = symbol.used || symbol != c.defining
	return symbol
}

func (c *checker) explainUnknown(name *dsl.Ident, builtin []string) []string {
	for _, index := range slices.Backward(c.closed) {
		if index.Name != name.Name {
			continue
		}
		if index.quantified {
			return []string{"the condition of `exists` or `forall` stops at `and` and `or`; put a longer one in parentheses"}
		}
		return []string{"the term of `sum`, `min`, `max` or `owa` stops at `+` and `-`; put a longer term in parentheses"}
	}
	for _, statement := range c.file.Statements {
		if later := declaredName(statement); later != nil && later.Name == name.Name {
			if statement.Span().Start < name.Start {
				return []string{"it cannot be used in its own declaration"}
			}
			return []string{c.seeAlso("a name must be declared before its use; this one is declared at", later)}
		}
	}
	if _, isRow := c.rows[name.Name]; isRow {
		return []string{"a constraint or an objective cannot be used in an expression; name the expression with `let`"}
	}
	if strings.EqualFold(name.Name, "inf") || strings.EqualFold(name.Name, "infinity") {
		return []string{"no limit is written `infinity`"}
	}
	var known []string
	for _, symbol := range slices.Concat(c.indices, c.program.Symbols) {
		known = append(known, symbol.Name)
	}
	return suggest.Notes(name.Name, append(known, builtin...))
}

func declaredName(statement dsl.Statement) *dsl.Ident {
	switch s := statement.(type) {
	case *dsl.Set:
		return s.Name
	case *dsl.Param:
		return s.Name
	case *dsl.Var:
		return s.Name
	case *dsl.Let:
		return s.Name
	case *dsl.Weights:
		return s.Name
	}
	return nil
}

// Count returns "1 index" or "2 indices".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
