package check

import "github.com/owac/owac/dsl"

// varFromFile checks the "from" of a declared variable.
func (c *checker) varFromFile(s *Statement, syntax *dsl.Var) {
	c.close(s.Domain)
	c.closed = nil
	s.Table = &Table{File: c.text(syntax.From.File)}
	s.Symbol.used = true // by the file's rows
	if len(syntax.Attributes) > 0 {
		c.fail("bad-attribute", syntax.Attributes[0], "the file gives `"+syntax.Name.Name+"` its types and bounds", "state further limits as constraints")
	}
	if len(syntax.From.Clauses) > 0 {
		c.fail("bad-clause", syntax.From.Clauses[0], "`"+syntax.From.Clauses[0].Word+"` does not apply to a variable")
	}
	if s.Domain.Arity != 1 && s.Domain.Arity != unknownArity {
		c.fail("index-count", syntax.Name, "a variable from a file needs one index, for the file's columns",
			"declare `set J from FILE columns;` and then `var "+syntax.Name.Name+"[J] from FILE;`")
	}
}

// RowsName returns the name of the rows that the statement takes from a file,
// or "". It holds a dot, so that no constraint can have it.
func (s *Statement) RowsName() string {
	if _, isVar := s.Syntax.(*dsl.Var); !isVar || s.Table == nil {
		return ""
	}
	return s.Symbol.Name + ".rows"
}
