package check

import (
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
)

// table checks the "from" of a parameter over domain, or of a set if domain is nil.
func (c *checker) table(from *dsl.From, domain *Domain) *Table {
	t := &Table{File: c.text(from.File)}
	clauses := map[string]*dsl.Clause{}
	for _, clause := range from.Clauses {
		if clauses[clause.Word] != nil {
			c.fail("bad-clause", clause, "`"+clause.Word+"` is given twice")
		}
		clauses[clause.Word] = clause
		c.clause(t, clause)
	}
	refuse := func(word string, when bool, why string) {
		if clause := clauses[word]; clause != nil && when {
			c.fail("bad-clause", clause, "`"+word+"` "+why)
		}
	}
	refuse("except", !t.Columns, "needs `columns`")
	refuse("value", domain == nil && !t.Columns, "is for parameters; a set takes its members from `key(...)`")
	refuse("default", domain == nil, "is for parameters")
	refuse("sparse", domain == nil, "is for parameters")
	if domain == nil || domain.Arity == unknownArity {
		return t
	}
	keys := domain.Arity
	if t.Columns {
		keys--
	}
	refuse("columns", keys < 0, "needs a parameter with an index")
	if t.Keys != nil && keys >= 0 && len(t.Keys) != keys {
		c.fail("index-count", clauses["key"], fmt.Sprintf("this parameter needs %s, not %d", Count(keys, "key column", "key columns"), len(t.Keys)))
	}
	return t
}

func (c *checker) clause(t *Table, clause *dsl.Clause) {
	if len(clause.Args) > 1 && !slices.Contains([]string{"key", "except", "skip", "keep"}, clause.Word) {
		c.fail("bad-clause", clause, "`"+clause.Word+"` takes one argument")
	}
	switch clause.Word {
	case "columns":
		t.Columns = true
	case "key":
		t.Keys = c.columns(clause.Args)
	case "except":
		t.Except = c.columns(clause.Args)
	case "value":
		t.Value = &c.columns(clause.Args)[0]
	case "default":
		t.Default = c.scalar(clause.Args[0])
	case "sheet":
		t.Sheet = c.text(clause.Args[0])
	case "decimal":
		t.Decimal = c.text(clause.Args[0])
	case "encoding":
		t.Encoding = c.text(clause.Args[0])
	case "header":
		t.Header = c.number(clause.Args[0])
	case "table":
		t.Part = c.number(clause.Args[0])
	case "skip":
		t.Skip = c.labels(clause.Args)
	case "keep":
		t.Keep = c.labels(clause.Args)
	case "sparse":
		t.Sparse = true
	}
}

// labels checks the labels of rows, which are written as the names of columns are.
func (c *checker) labels(names []dsl.Expr) (labels []string) {
	for _, name := range c.columns(names) {
		labels = append(labels, name.Name)
	}
	return labels
}

func (c *checker) columns(names []dsl.Expr) []Column {
	columns := make([]Column, len(names))
	for i, name := range names {
		columns[i].Range = name.Span()
		switch name := name.(type) {
		case *dsl.Ident:
			columns[i].Name = name.Name
		case *dsl.Text:
			columns[i].Name = name.Value
		case *dsl.Number:
			columns[i].Name = name.Literal
		default:
			c.fail("bad-clause", name, "expected the name of a column", "put a name with spaces or signs in quotes")
		}
	}
	return columns
}
