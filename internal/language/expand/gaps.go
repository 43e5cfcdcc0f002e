package expand

import (
	"fmt"
	"maps"
	"math"

	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/model"
)

func isMissing(v float64) bool { return math.Float64bits(v) == missingBits }

// allowsGaps reports whether the model says what becomes of a missing value.
func (r *paramReader) allowsGaps() bool { return r.clause.Default != nil || r.symbol.Asked }

// settleGaps finishes a parameter of which `known` asks. Its gaps were read as
// missing, and now take the default if there is one.
func (e *expander) settleGaps(s *check.Statement, p *param) {
	if !s.Symbol.Asked {
		return
	}
	maps.DeleteFunc(p.sparse, func(_ int, v float64) bool { return isMissing(v) })
	if s.Table.Default == nil {
		p.lacking = p.holds(isMissing)
		return
	}
	p.fallback = e.scalar(s.Table.Default)()
	p.numeric = p.numeric && !isText(p.fallback)
	e.reserve(float64(len(p.values)) / entryBytes)
	p.defaulted = make([]bool, len(p.values))
	for i, v := range p.values {
		if isMissing(v) {
			p.values[i], p.defaulted[i] = p.fallback, true
		}
	}
}

// known compiles the test of whether a table gave the value that x names.
func (e *expander) known(x *check.Expr) func() bool {
	declared := e.entity(x.Symbol)
	p, offset := declared.param, e.offset(x, declared.shape)
	switch {
	case p.sparse != nil:
		return func() bool {
			_, found := p.sparse[offset()]
			return found
		}
	case p.defaulted != nil:
		return func() bool { return !p.defaulted[offset()] }
	}
	return func() bool { return !isMissing(p.values[offset()]) }
}

// present returns a parameter's value, which must not be missing.
func (e *expander) present(x *check.Expr, declared *entity, offset int) float64 {
	v := declared.param.at(offset)
	if isMissing(v) {
		index := make([]float64, x.Symbol.Arity)
		declared.shape.load(offset, index)
		e.fail("data-missing", x, "the table gives no value for "+e.showElement(x.Symbol.Name, index),
			"use it only where `known(...)` holds, or give the parameter a `default`")
	}
	return v
}

// leaveOutUnshowable drops the missing and infinite values of a parameter, for
// which results have no number.
func (e *expander) leaveOutUnshowable(shown *model.Shown, s Showable) {
	family, kept := shown.Family, 0
	for i, member := range shown.Members {
		if isFinite(member.Constant) {
			copy(family.Labels[kept*family.Arity:], family.Index(i))
			shown.Members[kept] = member
			kept++
		}
	}
	if kept == len(shown.Members) {
		return
	}
	if family.Arity == 0 {
		e.fail("not-finite", s.At, "`"+s.Name+"` cannot be shown, as it is missing or infinite")
	}
	shown.Note = fmt.Sprintf("%s is shown without %s missing or infinite.", s.Name, check.Count(len(shown.Members)-kept, "value that is", "values that are"))
	shown.Members, family.Labels = shown.Members[:kept], family.Labels[:kept*family.Arity]
}
