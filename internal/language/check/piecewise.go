package check

import "github.com/owac/owac/dsl"

// piecewise checks what stands within abs, min or max.
func (c *checker) piecewise(x *Expr, word string) *Expr {
	if x.Kind == Linear && x.HasOWA {
		c.fail("owa-placement", firstOWA(x), "`owa` cannot stand in `"+word+"`",
			"declare a variable, limit it by the `owa` in a constraint, and use that here")
		return invalid(x.Syntax)
	}
	return x
}

// implication checks the body of a constraint. The premise is nil without `==>`.
func (c *checker) implication(body dsl.Expr) (premise, constraint *Expr) {
	chain, _ := unparen(body).(*dsl.Chain)
	if chain == nil || chain.Links[0].Op != "==>" {
		return nil, c.constraint(body)
	}
	if len(chain.Links) > 1 {
		c.fail("bad-constraint", chain.Links[1].OpRange, "a constraint can have only one `==>`")
		return nil, invalid(body)
	}
	return c.premise(chain.First), c.relation(chain.Links[0].X)
}

// premise checks "variable = number", and returns those two as its operands.
func (c *checker) premise(syntax dsl.Expr) *Expr {
	if chain, _ := unparen(syntax).(*dsl.Chain); chain != nil && len(chain.Links) == 1 && IsEquality(chain.Links[0].Op) {
		variable, value := c.linear(chain.First), c.linear(chain.Links[0].X)
		if value.Kind == Linear {
			variable, value = value, variable
		}
		isVariable := variable.Symbol != nil && variable.Symbol.Role == VarName
		if x := node(chain, Condition, variable, value); x.Kind == Invalid || isVariable && value.Kind != Linear {
			return x
		}
	}
	c.fail("bad-constraint", syntax, "`==>` must follow a binary variable and its value, such as `open[j] = 1` or `open[j] = 0`",
		"a condition on the data goes in the constraint's domain, after `where`",
		"to tie a binary to a comparison, turn it round: `open[j] = 0 ==> load[j] <= 0`")
	return invalid(syntax)
}
