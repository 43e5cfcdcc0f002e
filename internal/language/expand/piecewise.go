package expand

import (
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/reformulate/interval"
	"github.com/owac/owac/model"
)

// maxima is the state of the expansion of abs, max and min.
type maxima struct {
	place     string // the name of the running statement
	families  map[string]*model.Family
	byContent map[uint64][]*model.Maximum
	pieceSums []*sum // one for each depth of nesting
	depth     int    // of the expression being compiled
}

// extremum compiles an abs, a max or a min with variables. Each is a maximum of
// pieces, as abs(a) is max(a, -a) and min(a, b) is -max(-a, -b).
func (e *expander) extremum(x *check.Expr, word string) adder {
	if e.depth == len(e.pieceSums) {
		e.pieceSums = append(e.pieceSums, &sum{})
	}
	own, sign := e.pieceSums[e.depth], 1.0
	if word == "min" {
		sign = -1
	}
	var pieces []expression
	var passed *check.Expr // an infinite piece that is never the largest
	collect := e.eachPiece(x, func(add adder, infinite float64, at *check.Expr) {
		if sign*infinite < 0 && word != "abs" {
			passed = at
			return
		}
		e.reserve(linearEntries + 2)
		add(sign)
		pieces = append(pieces, e.finish())
		e.inspect(pieces[len(pieces)-1].Linear, at)
	})
	return func(factor float64) {
		around := e.into
		e.needMemory(float64(entryBytes * (len(e.model.Columns) - len(own.coefs))))
		own.widen(len(e.model.Columns))
		own.reset()
		e.into, pieces, passed = own, pieces[:0], nil
		collect()
		if len(pieces) == 0 && passed != nil {
			e.fail("not-finite", passed, "every argument of this `"+word+"` is infinite", infinityAdvice)
		} else if len(pieces) == 0 {
			e.fail("empty-set", x, "`"+word+"` over an empty set has no value")
		}
		if word == "abs" {
			e.addScaled(&pieces[0], -1)
			if pieces = append(pieces, e.finish()); len(pieces[0].Cols) > 0 && pieces[0].Coefs[0] < 0 {
				slices.Reverse(pieces) // so that abs(a - b) and abs(b - a) are one
			}
		}
		e.into = around
		e.addMaximum(x, word, withOneConstant(pieces), sign*factor)
	}
}

// eachPiece compiles a visit of the arguments of a call, or of each turn of an operator.
// Infinite is the argument's value if that is infinite, and otherwise 0.
func (e *expander) eachPiece(x *check.Expr, visit func(add adder, infinite float64, at *check.Expr)) func() {
	e.depth++
	defer func() { e.depth-- }()
	adders, infinite := make([]adder, len(x.Args)), make([]func() float64, len(x.Args))
	for i, arg := range x.Args {
		adders[i], infinite[i] = e.linear(arg), e.infiniteSide(arg)
	}
	visitAll := func() {
		for i, add := range adders {
			visit(add, infinite[i](), x.Args[i])
		}
	}
	if x.Domain == nil {
		return visitAll
	}
	return e.loop(x.Domain, term(x), visitAll)
}

// withOneConstant keeps only the largest of the pieces that have no variable.
func withOneConstant(pieces []expression) []expression {
	kept, constant := pieces[:0], -1
	for _, piece := range pieces {
		switch {
		case len(piece.Cols) > 0:
			kept = append(kept, piece)
		case constant < 0:
			kept, constant = append(kept, piece), len(kept)
		case piece.Constant > kept[constant].Constant:
			kept[constant] = piece
		}
	}
	return kept
}

// addMaximum adds factor times the largest piece to the current sum.
func (e *expander) addMaximum(x *check.Expr, word string, pieces []expression, factor float64) {
	if len(pieces) == 1 {
		e.addScaled(&pieces[0], factor)
		return
	}
	linear, rounding := make([]model.Linear, len(pieces)), 0.0
	for k := range pieces {
		linear[k], rounding = pieces[k].Linear, max(rounding, pieces[k].constant().excess())
	}
	col := e.maximumOf(x, word, linear).Column
	e.into.widen(len(e.model.Columns))
	e.into.add(col, factor)
	e.into.addConstant(factor, amount{rounding: rounding})
}

// maximumOf returns the maximum of these pieces, which all its uses share.
func (e *expander) maximumOf(x *check.Expr, word string, pieces []model.Linear) *model.Maximum {
	if e.byContent == nil {
		e.byContent, e.families = map[uint64][]*model.Maximum{}, map[string]*model.Family{}
	}
	key := fingerprint(pieces, 1)
	for _, known := range e.byContent[key] {
		if e.spend(1); areMultiples(known.Pieces, 1, pieces) {
			return known
		}
	}
	name := e.place + "." + word
	if e.families[name] == nil {
		e.families[name] = helper.NewFamily(e.place, word, x.Span())
	}
	e.reserve(termEntries)
	col := e.addHelperColumn(e.families[name], model.Column{Lower: math.Inf(-1), Upper: math.Inf(1)})
	c := &model.Maximum{Column: col, Pieces: pieces, Range: x.Span()}
	e.byContent[key], e.model.Constructs = append(e.byContent[key], c), append(e.model.Constructs, c)
	return c
}

// implied compiles a row that must hold only under a premise.
func (e *expander) implied(premise *check.Expr, build func() model.Row) func() model.Row {
	variable, value := premise.Args[0], e.number(premise.Args[1])
	declared := e.entity(variable.Symbol)
	offset := e.offset(variable, declared.shape)
	return func() model.Row {
		rule := &model.Implication{Column: declared.column + int32(offset()), Value: value() + 0}
		if column := &e.model.Columns[rule.Column]; !interval.IsBinary(column) {
			e.fail("bad-constraint", variable, fmt.Sprintf("`==>` must follow a binary variable, and %v is not one", column.Name),
				"it is declared at "+variable.Symbol.Range.String())
		}
		if rule.Value != 0 && rule.Value != 1 {
			e.fail("bad-constraint", premise.Args[1], "a binary variable is 0 or 1, never "+e.show(rule.Value))
		}
		e.reserve(rowEntries + 2)
		rule.Then = build()
		row := rule.Then
		row.If = rule
		return row
	}
}
