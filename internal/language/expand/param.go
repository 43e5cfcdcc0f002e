package expand

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// param holds the values of a parameter, or of a let without variables.
type param struct {
	values []float64 // by offset in the shape; it grows while the parameter is defined
	// sparse replaces values where a table gives few of very many, and fallback
	// stands for the others.
	sparse   map[int]float64
	fallback float64
	numeric  bool // it is complete, and holds no text
	given    bool // its value comes from --set
	infinite bool // some value is

	// lacking says that some values are missing. Defaulted marks, by offset,
	// those that the default stands for, in a dense parameter of which `known` asks.
	lacking   bool
	defaulted []bool

	// inexactness is the largest relative rounding of the computed values, except
	// for those that cancelled: theirs is in roundings, which is nil until one does.
	inexactness float64
	roundings   []float32
}

// add appends a computed value.
func (p *param) add(a amount) {
	if a.cancelled() {
		if p.roundings == nil {
			p.roundings = make([]float32, cap(p.values))
		}
		p.roundings[len(p.values)] = math.Nextafter32(float32(a.rounding), math.MaxFloat32)
	} else if size := math.Abs(a.value); a.rounding > p.inexactness*size {
		p.inexactness = a.rounding / size
	}
	p.values = append(p.values, a.value)
}

func (p *param) at(offset int) float64 {
	if p.sparse == nil {
		return p.values[offset]
	}
	if v, found := p.sparse[offset]; found {
		return v
	}
	return p.fallback
}

// holds reports whether any value passes the test.
func (p *param) holds(test func(float64) bool) bool {
	for _, v := range p.sparse {
		if test(v) {
			return true
		}
	}
	return p.sparse != nil && test(p.fallback) || slices.ContainsFunc(p.values, test)
}

func (e *expander) declareParam(s *check.Statement) {
	if e.entities[s.Symbol.ID].ready {
		return // by --set
	}
	dimensions := e.shape(s)
	if s.Table != nil {
		p := e.readParam(s, dimensions)
		e.settleGaps(s, p)
		p.infinite = p.holds(isInfinite)
		e.define(s, entity{shape: dimensions, param: p})
		return
	}
	e.reserve(dimensions.size())
	p := &param{values: make([]float64, 0, int(dimensions.size()))}
	// The definition may refer to earlier values, but no later statement may use half of them.
	e.define(s, entity{shape: dimensions, param: p})
	complete := false
	defer func() { e.entities[s.Symbol.ID].ready = complete }()
	if s.Value.Kind == check.List {
		e.fillFromList(p, s.Domain.Bindings)(s.Value)
	} else if e.mayCancel(s.Value) {
		value := e.measure(s.Value)
		e.loop(s.Domain, s.Value, func() { p.add(value()) })()
	} else {
		value := e.scalar(s.Value)
		e.loop(s.Domain, s.Value, func() { p.values = append(p.values, value()) })()
		p.inexactness = e.inexactness(s.Value)
	}
	p.numeric, complete = !slices.ContainsFunc(p.values, isText), true
	p.infinite = p.holds(isInfinite)
	p.given = s.Symbol.Arity == 0 && e.isGiven(s.Value)
}

// isGiven reports whether a scalar takes its value from --set.
func (e *expander) isGiven(x *check.Expr) bool {
	if _, isIf := x.Syntax.(*dsl.If); isIf {
		if e.condition(x.Args[0])() {
			return e.isGiven(x.Args[1])
		}
		return e.isGiven(x.Args[2])
	}
	return x.Symbol != nil && e.entity(x.Symbol).param.given
}

// fillFromList compiles a function that appends the values of a list which is
// nested once for each binding.
func (e *expander) fillFromList(p *param, bindings []*check.Binding) func(*check.Expr) {
	if len(bindings) == 0 {
		return func(item *check.Expr) { p.add(e.measure(item)()) }
	}
	fill := e.fillFromList(p, bindings[1:])
	var items []*check.Expr
	members := 0
	run := e.level(bindings[:1], 1, func() {
		if members++; members <= len(items) {
			fill(items[members-1])
		}
	})
	return func(list *check.Expr) {
		items, members = list.Args, 0
		if run(); members != len(items) {
			e.fail("list-shape", list, fmt.Sprintf("this list has %s, but %s has %s",
				check.Count(len(items), "item", "items"), nameOf(bindings[0].Set), check.Count(members, "member", "members")))
		}
	}
}

// paramValue compiles a reference to a parameter.
func (e *expander) paramValue(x *check.Expr) func() float64 {
	declared := e.entity(x.Symbol)
	p, offset := declared.param, e.offset(x, declared.shape)
	switch values := p.values; {
	case p.lacking:
		return func() float64 { return e.present(x, declared, offset()) }
	case p.sparse != nil:
		return func() float64 { return p.at(offset()) }
	case len(values) < int(declared.shape.size()):
		return valueOf(e.paramAmount(x))
	case len(declared.shape) == 0:
		return constant(values[0])
	default:
		return func() float64 { return values[offset()] }
	}
}

// paramAmount compiles a reference to a parameter, with its rounding.
func (e *expander) paramAmount(x *check.Expr) func() amount {
	declared := e.entity(x.Symbol)
	p, offset := declared.param, e.offset(x, declared.shape)
	recurrent := p.sparse == nil && len(p.values) < int(declared.shape.size())
	return func() amount {
		at := offset()
		if recurrent && at >= len(p.values) {
			index := make([]float64, x.Symbol.Arity)
			declared.shape.load(at, index)
			e.fail("recurrence", x, e.showElement(x.Symbol.Name, index)+" is not yet defined",
				"a parameter may refer only to its own earlier values, in the order of its sets")
		}
		if p.lacking {
			e.present(x, declared, at)
		}
		if p.roundings != nil && p.roundings[at] != 0 {
			a := amount{p.values[at], float64(p.roundings[at])}
			if recurrent {
				// The bound may double at each step of a recurrence whose true error stays small.
				a.rounding = min(a.rounding, tol.Roundoff*math.Abs(a.value))
			}
			return a
		}
		if p.inexactness > oneRounding {
			return within(p.at(at), p.inexactness)
		}
		return within(p.at(at), oneRounding)
	}
}

// applySettings defines the parameters that --set replaces.
func (e *expander) applySettings() {
	for _, name := range slices.Sorted(maps.Keys(e.options.Set)) {
		text := e.options.Set[name]
		source := &dsl.Source{Name: "--set", Text: name + "=" + text}
		nameAt := dsl.Range{Source: source, End: len(name)}
		e.guard(nameAt, func() {
			symbol := e.settable(norm.NFC.String(name), nameAt)
			v := e.setting(symbol, text, dsl.Range{Source: source, Start: len(name) + 1, End: len(source.Text)})
			e.entities[symbol.ID] = entity{ready: true, param: &param{values: []float64{v}, numeric: !isText(v), given: true, infinite: isInfinite(v)}}
		})
	}
}

func (e *expander) settable(name string, at dsl.Range) *check.Symbol {
	var names []string
	message := fmt.Sprintf("the model has no parameter %q", suggest.Shorten(name))
	for _, symbol := range e.program.Symbols {
		switch scalar := symbol.Role == check.ParamName && symbol.Arity == 0; {
		case scalar && symbol.Name == name:
			return symbol
		case scalar:
			names = append(names, symbol.Name)
		case symbol.Name == name:
			message = "`" + name + "` cannot be set: only a parameter without an index can"
		}
	}
	notes := suggest.Notes(name, names)
	if notes == nil && names != nil {
		notes = []string{"these can be set: " + strings.Join(names[:min(20, len(names))], ", ")}
	}
	e.fail("bad-setting", at, message, notes...)
	return nil
}

func (e *expander) setting(symbol *check.Symbol, text string, at dsl.Range) float64 {
	if v, ok := parseNumber(strings.TrimSpace(text)); ok && symbol.Kind != check.Text && (symbol.Kind == check.Number || symbol.AsNumber || !symbol.AsLabel) {
		return v
	}
	if symbol.Kind == check.Number || symbol.AsNumber {
		if v, ok := parseInfinity(text); ok {
			return v
		}
		e.fail("bad-setting", at, fmt.Sprintf("`%s` is a number, but %q is not", symbol.Name, suggest.Shorten(text)))
	}
	if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
		text = text[1 : len(text)-1]
	}
	v := e.intern(norm.NFC.String(text))
	e.rememberSpelling(v, text)
	return v
}
