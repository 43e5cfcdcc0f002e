package check

import (
	"fmt"

	"github.com/owac/owac/dsl"
)

func isGraph(x *dsl.Iterated) bool { return x.Op == "tree" || x.Op == "tour" || x.Op == "path" }

// IsGraph reports whether a constraint is a tree, a tour or a path. Its Args are
// then the ends of a path, if it is one, and the term.
func (x *Expr) IsGraph() bool {
	syntax, isIterated := x.Syntax.(*dsl.Iterated)
	return isIterated && isGraph(syntax)
}

func (c *checker) graph(syntax *dsl.Iterated) *Expr {
	usage := "it is written `" + syntax.Op + "((a, b) in Arcs) x[a, b]`"
	if syntax.Op == "path" {
		usage = "it is written `path[origin, goal]((a, b) in Arcs) x[a, b]`"
	}
	ends := c.each(syntax.Ends, c.scalar)
	domain := c.open(syntax.Domain)
	term := c.linear(syntax.Term)
	x := c.closeOver(node(syntax, Condition, append(ends, term)...), domain)
	switch {
	case syntax.Op == "path" && len(ends) != 2:
		c.fail("bad-constraint", syntax, "`path` needs two ends: its origin and its goal", usage)
	case syntax.Op != "path" && len(ends) > 0:
		c.fail("bad-constraint", syntax, "`"+syntax.Op+"` has no ends", usage)
	case domain.Arity != 2 && domain.Arity != unknownArity:
		c.fail("index-count", domain.Range, fmt.Sprintf("`%s` ranges over pairs of nodes, but this has %s", syntax.Op, Count(domain.Arity, "index", "indices")),
			usage, "for one in each of several cases, index the constraint: `subject to c[k in K]: ...`")
	case term.Kind != Invalid && (term.Kind != Linear || term.HasOWA):
		c.fail("wrong-type", term, "the term of `"+syntax.Op+"` must be a binary variable", usage)
	default:
		return x
	}
	return invalid(syntax)
}
