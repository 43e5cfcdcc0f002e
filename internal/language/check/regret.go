package check

import "github.com/owac/owac/dsl"

// outcome checks the term of an owa, and reports whether regret(...) encloses it.
// The result is then the expression within.
func (c *checker) outcome(syntax dsl.Expr) (x *Expr, regret bool) {
	call, _ := unparen(syntax).(*dsl.Call)
	if call == nil || call.Name.Name != "regret" {
		return c.linear(syntax), false
	}
	if len(call.Args) != 1 {
		c.fail("bad-call", call, "`regret` cannot take "+Count(len(call.Args), "argument", "arguments"), "it is written `regret(cost)`")
		return invalid(call), false
	}
	return c.linear(call.Args[0]), true
}

func (c *checker) misplacedRegret(call *dsl.Call) *Expr {
	c.fail("owa-placement", call, "`regret` can only be the whole outcome of an `owa`",
		"write `owa[worst](s in S) regret(cost[s])`, with any factor or sum inside `regret(...)`")
	return invalid(call)
}
