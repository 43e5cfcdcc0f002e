package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/owa"
)

func (c *checker) owa(syntax *dsl.OWA) *Expr {
	weights := c.weights(syntax.Weights)
	var probabilities *Expr
	if syntax.Probabilities != nil {
		probabilities = c.probabilities(syntax.Probabilities)
	}
	domain := c.open(syntax.Domain)
	if probabilities != nil && probabilities.Kind != Invalid && domain.Arity != unknownArity && probabilities.Symbol.Arity != domain.Arity {
		c.fail("index-count", probabilities, fmt.Sprintf("`%s` takes %s, but the outcomes have %d",
			probabilities.Symbol.Name, Count(probabilities.Symbol.Arity, "index", "indices"), domain.Arity))
	}
	term, regret := c.outcome(syntax.Term)
	if term.HasOWA {
		c.fail("owa-placement", firstOWA(term), "`owa` cannot stand inside another `owa`")
		term = invalid(syntax.Term)
	}
	x := c.closeOver(node(syntax, Linear, weights, probabilities, term), domain)
	x.HasOWA, x.Regret = true, regret
	return x
}

// probabilities checks p or normalize(p). The result's syntax tells which it is.
func (c *checker) probabilities(syntax dsl.Expr) *Expr {
	const wanted = "a parameter that holds the probabilities"
	call, _ := unparen(syntax).(*dsl.Call)
	if call == nil || call.Name.Name != "normalize" || len(call.Args) != 1 {
		return c.wholeParam(syntax, wanted)
	}
	x := c.wholeParam(call.Args[0], wanted)
	x.Syntax = call
	return x
}

// wholeParam checks the name of an indexed parameter that stands for all its values.
func (c *checker) wholeParam(syntax dsl.Expr, wanted string) *Expr {
	name, _ := unparen(syntax).(*dsl.Ident)
	if name == nil {
		c.fail("wrong-type", syntax, "expected the name of "+wanted)
		return invalid(syntax)
	}
	symbol := c.resolve(name)
	if symbol == nil || symbol.Kind == Invalid || symbol.Arity == unknownArity {
		return invalid(syntax)
	}
	if symbol.Role != ParamName || symbol.Arity == 0 {
		c.fail("wrong-type", name, fmt.Sprintf("expected %s, but `%s` is not an indexed parameter", wanted, name.Name))
		return invalid(syntax)
	}
	x := &Expr{Syntax: name, Kind: List, Symbol: symbol}
	markUse(x, Number)
	return x
}

// weights checks a weights expression. The result's kind is List for numbers
// that are to be taken as given.
func (c *checker) weights(syntax dsl.Expr) *Expr {
	switch syntax := unparen(syntax).(type) {
	case *dsl.If:
		return node(syntax, Weights, c.condition(syntax.Condition), c.weights(syntax.Then), c.weights(syntax.Else))
	case *dsl.Call:
		return c.weightsCall(syntax)
	case *dsl.Ident:
		return c.namedWeights(syntax)
	case *dsl.List:
		return c.numbers(syntax)
	}
	c.fail("wrong-type", syntax, "expected weights", weightsHelp())
	return invalid(syntax)
}

func weightsHelp() string {
	return "weights are a list such as [0.5, 0.3, 0.2], normalize(...), or one of " + strings.Join(owa.Names(), ", ")
}

func (c *checker) namedWeights(name *dsl.Ident) *Expr {
	symbol := c.lookup(name.Name)
	_, notBuiltin := owa.Named(name.Name)
	isVector := symbol != nil && symbol.Role == ParamName && len(symbol.Domain.Bindings) == 1
	switch {
	case symbol != nil && symbol.Role == WeightsName:
		return &Expr{Syntax: name, Kind: Weights, Symbol: symbol}
	case isVector && name.Name == "leximin": // models had such parameters before there were such weights
	case notBuiltin == nil:
		if isVector && name.Source == c.file.Source {
			c.warn("hidden-name", name, fmt.Sprintf("`%s` stands here for the built-in weights, not for the parameter", name.Name),
				"rename the parameter, or write `normalize("+name.Name+")` to take its values")
		}
		return node(name, Weights)
	case !isVector && slices.Contains(owa.Names(), name.Name):
		c.fail("bad-weights", name, notBuiltin.Error())
		return invalid(name)
	case symbol == nil:
		c.resolve(name, owa.Names()...)
		if last := &c.faults[len(c.faults)-1]; last.Range == name.Range && last.Notes == nil {
			last.Notes = []string{weightsHelp()}
		}
		return invalid(name)
	}
	return c.numbers(name)
}

func (c *checker) weightsCall(call *dsl.Call) *Expr {
	switch name := call.Name.Name; {
	case name == "normalize" && len(call.Args) == 1:
		return node(call, Weights, c.numbers(call.Args[0]))
	case name == "normalize":
		c.fail("bad-weights", call, "normalize takes one argument: a list such as [3, 2, 1], or a parameter")
	case slices.Contains(owa.Names(), name):
		return node(call, Weights, c.each(call.Args, c.number)...)
	default:
		notes := append(suggestWeights(name), weightsHelp())
		c.fail("unknown-name", call.Name, fmt.Sprintf("unknown weights `%s`", suggest.Shorten(name)), notes...)
	}
	return invalid(call)
}

// suggestWeights returns advice on a name that no weights have. The nearest
// spelling to VaR is cvar, which is another risk measure.
func suggestWeights(name string) []string {
	if strings.EqualFold(name, "var") {
		return []string{"value-at-risk is written `quantile(0.95)`, and conditional value-at-risk `cvar(0.95)`"}
	}
	return suggest.Notes(name, append(owa.Names(), "normalize"))
}

// numbers checks a list, or the name of a parameter over one set.
func (c *checker) numbers(syntax dsl.Expr) *Expr {
	if list, ok := unparen(syntax).(*dsl.List); ok {
		return node(list, List, c.each(list.Items, c.number)...)
	}
	x := c.wholeParam(syntax, "a parameter that holds the weights")
	if x.Kind != Invalid && len(x.Symbol.Domain.Bindings) > 1 {
		c.fail("index-count", x, fmt.Sprintf("weights need a parameter with one index, but `%s` has %d", x.Symbol.Name, x.Symbol.Arity))
		return invalid(syntax)
	}
	return x
}
