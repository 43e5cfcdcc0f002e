package expand

import (
	"fmt"
	"math"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/model"
)

// warnOfFileObjectives compares each file's objective with the first of the
// model's that uses its coefficients, which carry neither its sense nor its constant.
func (e *expander) warnOfFileObjectives() {
	var written []*check.Statement
	for _, s := range e.program.Statements {
		if _, isObjective := s.Syntax.(*dsl.Objective); isObjective {
			written = append(written, s)
		}
	}
	objectives := e.model.Objectives()
	for _, file := range e.modelFiles {
		signs := e.signsOfCosts(file)
		for i, s := range written {
			if found := signs(s.Value); found != 0 {
				e.compareObjectives(file, objectives[i], found)
				break
			}
		}
	}
}

func (e *expander) compareObjectives(file *modelFile, ours model.Objective, found signs) {
	theirs, at := file.Model.Objective, ours.Name.Family.Range
	against := added
	if ours.Maximize == theirs.Maximize {
		against = subtracted
	}
	// A factor may turn the written sign, so the numbers must agree with it.
	const mostlyOpposite = -0.5
	if file.StatesSense && found == against && e.agreement(file, ours) < mostlyOpposite {
		verb, opposite := "minimises", "maximises"
		if theirs.Maximize {
			verb, opposite = opposite, verb
		}
		e.warn("opposite-sense", at, fmt.Sprintf("%s %s its objective, but this one in effect %s it", file.path, verb, opposite),
			"`"+file.costs[0].Symbol.Name+"` holds the coefficients as the file writes them; change the sense here, or in the file if this one is meant")
	}
	if theirs.Constant != 0 && !hasConstant(ours.Expression) {
		e.warn("lost-constant", at, fmt.Sprintf("the objective of %s has the constant %g, which `%s` does not hold", file.path, theirs.Constant, file.costs[0].Symbol.Name),
			"add it here, or delete it from the file")
	}
}

func hasConstant(x model.Expression) bool {
	for _, term := range x.Terms {
		for _, outcome := range term.Outcomes {
			if outcome.Constant != 0 || term.Regret { // a constant leaves regret as it is
				return true
			}
		}
	}
	return x.Constant != 0
}

// agreement returns the cosine between the file's costs and the objective's mean
// costs, on the file's columns. It is NaN where either has none.
func (e *expander) agreement(file *modelFile, ours model.Objective) float64 {
	mean := make([]float64, len(e.model.Columns))
	add := func(l model.Linear, factor float64) {
		for k, j := range l.Cols {
			mean[j] += factor * l.Coefs[k]
		}
	}
	add(ours.Linear, 1)
	for _, term := range ours.Terms {
		for _, outcome := range term.Outcomes {
			add(outcome, term.Factor/float64(len(term.Outcomes)))
		}
	}
	theirs := file.Model.Objective
	var product, ourSquare, theirSquare float64
	for _, c := range file.copies {
		for k, j := range theirs.Cols {
			our, their := mean[c.columns[j]], theirs.Coefs[k]
			product, ourSquare, theirSquare = product+our*their, ourSquare+our*our, theirSquare+their*their
		}
	}
	return ours.Sign() * theirs.Sign() * product / math.Sqrt(ourSquare*theirSquare)
}

// signs is the set of the signs that are written before the uses of a name.
type signs uint8

const (
	added signs = 1 << iota
	subtracted
)

// signsOfCosts returns a function that finds the file's costs in an expression,
// also through lets and parameters.
func (e *expander) signsOfCosts(file *modelFile) func(*check.Expr) signs {
	within := map[*check.Symbol]signs{}
	for _, s := range file.costs {
		within[s.Symbol] = added
	}
	var find func(x *check.Expr) signs
	find = func(x *check.Expr) signs {
		if x == nil {
			return 0
		}
		found := within[x.Symbol]
		for i, arg := range x.Args {
			inner, minus := find(arg), false
			switch syntax := x.Syntax.(type) {
			case *dsl.Unary:
				minus = syntax.Op == "-"
			case *dsl.Chain:
				minus = i > 0 && syntax.Links[i-1].Op == "-"
			}
			if minus {
				inner = inner&added<<1 | inner>>1
			}
			found |= inner
		}
		return found
	}
	for _, s := range e.program.Statements {
		if s.Symbol != nil && s.Value != nil && len(file.costs) > 0 {
			within[s.Symbol] = find(s.Value)
		}
	}
	return find
}
