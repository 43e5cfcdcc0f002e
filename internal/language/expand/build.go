package expand

import (
	"math"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/model"
)

func newFamily(name string, at dsl.Range, arity, members int) *model.Family {
	return &model.Family{Name: name, Range: at, Arity: arity, Labels: make([]string, 0, arity*members)}
}

// addMember gives a family the current index of its domain.
func (e *expander) addMember(family *model.Family, domain *check.Domain) {
	for _, v := range e.index(domain) {
		family.Labels = append(family.Labels, e.label(v))
	}
}

func (e *expander) declareVar(s *check.Statement, syntax *dsl.Var) {
	dimensions, m := e.shape(s), e.model
	e.reserve(dimensions.size() * float64(columnEntries+labelEntries*s.Domain.Arity))
	first, size := len(m.Columns), int(dimensions.size())
	if first+size > math.MaxInt32 {
		e.fail("limit", syntax, "a model cannot have 2^31 variables or more")
	}
	family := newFamily(s.Symbol.Name, syntax.Name.Range, s.Domain.Arity, size)
	family.Sets = setNames(s.Domain)
	column := e.column(s, syntax)
	m.Columns = slices.Grow(m.Columns, size)
	e.loop(s.Domain, &check.Expr{Args: s.Bounds}, func() {
		next := column()
		next.Name = model.Name{Family: family, Member: len(m.Columns) - first}
		m.Columns = append(m.Columns, next)
		e.addMember(family, s.Domain)
	})()
	m.Variables = append(m.Variables, family)
	e.outer.widen(len(m.Columns))
	e.inner.widen(len(m.Columns))
	e.define(s, entity{shape: dimensions, column: int32(first)})
}

// column compiles the type and the bounds of a variable.
func (e *expander) column(s *check.Statement, syntax *dsl.Var) func() model.Column {
	free := model.Column{Lower: math.Inf(-1), Upper: math.Inf(1)}
	lower, upper := func() amount { return amount{value: math.Inf(-1)} }, func() amount { return amount{value: math.Inf(1)} }
	for i, attribute := range syntax.Attributes {
		switch attribute.Word {
		case "binary":
			free = model.Column{Upper: 1, Integer: true}
		case "integer":
			free.Integer = true
		case ">=":
			lower = e.bound(s.Bounds[i], greater)
		case "<=":
			upper = e.bound(s.Bounds[i], less)
		default:
			lower = e.bound(s.Bounds[i], same)
			upper = lower
		}
	}
	return func() model.Column {
		c, least, most := free, lower(), upper()
		switch {
		case c.Integer:
			least.value, most.value = math.Ceil(least.snap()), math.Floor(most.snap())
		case least.value > most.value && least.value-most.value <= least.rounding+most.rounding:
			// The bounds cross by rounding alone, and the more exact one stands.
			if least.rounding < most.rounding {
				most = least
			}
			least = most
		}
		c.Lower, c.Upper = max(c.Lower, least.value)+0, min(c.Upper, most.value)+0
		return c
	}
}

func (e *expander) bound(x *check.Expr, op relation) func() amount {
	measure := e.amount(x)
	return func() amount {
		a := measure()
		e.checkLimit(op, a.value, x, "this bound")
		return a.shortened()
	}
}

func (e *expander) addConstraint(s *check.Statement, syntax *dsl.Constraint) {
	x, m := s.Value, e.model
	if x.IsGraph() {
		e.addGraphs(s, syntax)
		return
	}
	op := relationOf(x.Operator(1).Op)
	rows := []func() model.Row{nil}
	arity := s.Domain.Arity
	var sides []string // the extra label of each row, where a constraint makes two
	switch {
	case len(x.Args) == 2:
		rows[0] = e.comparisonRow(x, x.Args[0], op, x.Args[1])
	case !makesTwoRows(x):
		rows[0] = e.rangeRow(x, op)
	default:
		rows = []func() model.Row{e.comparisonRow(x, x.Args[0], op, x.Args[1]), e.comparisonRow(x, x.Args[1], op, x.Args[2])}
		if sides, arity = []string{"lower", "upper"}, arity+1; op&greater != 0 {
			slices.Reverse(sides)
		}
	}
	if s.If != nil {
		for i, build := range rows {
			rows[i] = e.implied(s.If, build)
		}
	}
	var family *model.Family
	var size forecast
	first, entries := len(m.Rows), rowEntries+labelEntries*arity
	count, run := e.countedLoop(s.Domain, x, e.admitEntries(entries*len(rows)), func() {
		for i, build := range rows {
			row := build()
			row.Name = model.Name{Family: family, Member: len(m.Rows) - first}
			m.Rows = append(m.Rows, row)
			if e.addMember(family, s.Domain); sides != nil {
				family.Labels = append(family.Labels, sides[i])
			}
			e.advance(&size)
		}
	})
	members := count() * len(rows)
	size = e.newForecast(members, entries)
	family, m.Rows = newFamily(syntax.Name.Name, syntax.Name.Range, arity, members), slices.Grow(m.Rows, members)
	run()
}

// comparisonRow compiles left op right. The variables keep their signs where
// they stand on one side only.
func (e *expander) comparisonRow(at, left *check.Expr, op relation, right *check.Expr) func() model.Row {
	if swapsSides(left, right) {
		left, right, op = right, left, op.mirrored()
	}
	addLeft, addRight, unlimited := e.linear(left), e.linear(right), e.unlimited(left, op, right)
	return func() model.Row {
		if unlimited() {
			return rowWithoutLimit()
		}
		addLeft(1)
		addRight(-1)
		difference := e.finish()
		e.inspect(difference.Linear, at)
		row := model.Row{Lower: 0 - difference.Constant, Upper: 0 - difference.Constant, Rounding: difference.constant().excess()}
		row.Cols, row.Coefs = difference.Cols, difference.Coefs
		for _, t := range difference.terms {
			row.Rounding += float64(math.Abs(t.factor) * t.rounding)
		}
		e.refuseLeximin(difference.terms)
		row.Terms = e.direct(withoutZeroTerms(difference.terms), op&less != 0)
		if op&less != 0 {
			row.Lower = math.Inf(-1)
		} else if op&greater != 0 {
			row.Upper = math.Inf(1)
		}
		return row
	}
}

// rangeRow compiles a two-sided constraint whose outer parts are numbers.
func (e *expander) rangeRow(x *check.Expr, op relation) func() model.Row {
	lower, add, upper := e.amount(x.Args[0]), e.linear(x.Args[1]), e.amount(x.Args[2])
	if op&greater != 0 {
		lower, upper = upper, lower
	}
	return func() model.Row {
		add(1)
		middle := e.finish()
		e.inspect(middle.Linear, x)
		moved := middle.constant().negated()
		least, most := lower().plus(moved).shortened(), upper().plus(moved).shortened()
		row := model.Row{Lower: least.value + 0, Upper: most.value + 0, Rounding: max(least.excess(), most.excess())}
		row.Cols, row.Coefs = middle.Cols, middle.Coefs
		e.checkLimit(greater, row.Lower, x, "the lower side")
		e.checkLimit(less, row.Upper, x, "the upper side")
		if hasNoLimit(&row) {
			return rowWithoutLimit()
		}
		return row
	}
}
