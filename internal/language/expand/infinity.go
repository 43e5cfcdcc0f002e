package expand

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/model"
)

const infinityAdvice = "`infinity`, or `inf` in a table, means no limit: it can be a bound or a whole side of a constraint, and `where p[i] < infinity` leaves it out elsewhere"

// parseInfinity reads the spellings that programs write for an infinite number.
func parseInfinity(text string) (float64, bool) {
	text = strings.ToLower(strings.Replace(strings.TrimSpace(text), "−", "-", 1))
	size, negative := strings.CutPrefix(text, "-")
	sign := -1
	if !negative {
		size, sign = strings.TrimPrefix(text, "+"), 1
	}
	return math.Inf(sign), size == "inf" || size == "infinity" || size == "∞"
}

// mayBeInfinite spares most models every test for infinity.
func (e *expander) mayBeInfinite(x *check.Expr) bool {
	if x == nil || x.Kind == check.Condition {
		return false
	}
	if literal, ok := x.Syntax.(*dsl.Number); ok {
		return isInfinite(literal.Value)
	}
	if x.Symbol != nil {
		return !isIndex(x) && e.entity(x.Symbol).param != nil && e.entity(x.Symbol).param.infinite
	}
	return slices.ContainsFunc(x.Args, e.mayBeInfinite)
}

func (e *expander) adviceOnInfinity(x *check.Expr) []string {
	if e.mayBeInfinite(x) {
		return []string{infinityAdvice}
	}
	return nil
}

// finiteAmount compiles a number that is to be calculated with.
func (e *expander) finiteAmount(x *check.Expr) func() amount {
	measure := e.amount(x)
	if !e.mayBeInfinite(x) {
		return measure
	}
	return func() amount {
		a := measure()
		if isInfinite(a.value) {
			e.fail("not-finite", x, "expected a finite number, found "+e.show(a.value), infinityAdvice)
		}
		return a
	}
}

// checkLimit tests the number on the right of op. It may be infinite only if
// every value then passes.
func (e *expander) checkLimit(op relation, v float64, at dsl.Node, what string) {
	switch {
	case !isInfinite(v):
		e.checkMagnitude(v, at, what)
	case v > 0 && op&less == 0, v < 0 && op&greater == 0:
		e.fail("not-finite", at, fmt.Sprintf("%s is %s, which no value can meet", what, e.show(v)),
			"no limit is `<= infinity` or `>= -infinity`")
	}
}

// unlimited compiles a test of whether left op right holds because a side is infinite.
func (e *expander) unlimited(left *check.Expr, op relation, right *check.Expr) func() bool {
	if !e.mayBeInfinite(left) && !e.mayBeInfinite(right) {
		return func() bool { return false }
	}
	leftLimit, rightLimit := e.infiniteSide(left), e.infiniteSide(right)
	return func() bool {
		a, b := leftLimit(), rightLimit()
		switch {
		case a == b && op != same:
		case b != 0:
			e.checkLimit(op, b, right, "this side")
		case a != 0:
			e.checkLimit(op.mirrored(), a, left, "this side")
		}
		return a != 0 || b != 0
	}
}

// infiniteSide compiles a side's value if that is infinite, and otherwise 0.
func (e *expander) infiniteSide(x *check.Expr) func() float64 {
	if _, isIf := x.Syntax.(*dsl.If); isIf {
		return choose(e.condition(x.Args[0]), e.infiniteSide(x.Args[1]), e.infiniteSide(x.Args[2]))
	}
	if x.Kind == check.Linear || !e.mayBeInfinite(x) {
		return constant(0)
	}
	number := e.number(x)
	return func() float64 {
		if v := number(); isInfinite(v) {
			return v
		}
		return 0
	}
}

// rowWithoutLimit keeps a constraint's member in its place, and out of the solvers' way.
func rowWithoutLimit() model.Row { return model.Row{Lower: math.Inf(-1), Upper: math.Inf(1)} }

func hasNoLimit(row *model.Row) bool { return isInfinite(row.Lower) && isInfinite(row.Upper) }
