// Package draft describes a model that is still being typed: its tokens, and as
// much of each statement as could be parsed.
package draft

import (
	"slices"

	"github.com/owac/owac/dsl"
)

// The words of statements. None of them is reserved.
var (
	// Keywords open a statement.
	Keywords = []string{"set", "scenarios", "param", "var", "let", "subject", "weights", "minimize", "maximize", "aggregate", "assert"}
	// Attributes may follow the name of a variable.
	Attributes = []string{"binary", "integer", "from"}
	// Clauses say how a table is read.
	Clauses = []string{"from", "key", "value", "columns", "except", "default", "sheet", "decimal", "encoding", "header", "table", "skip", "keep", "sparse"}
)

// Model is a parsed text, with or without syntax errors.
type Model struct {
	Source     *dsl.Source
	Tokens     []Token // in order, comments included
	Statements []*Statement
	Comments   []dsl.Comment
	Faults     dsl.Diagnostics
}

// Token is the span of bytes [Start, End).
type Token struct {
	Start, End int32
	Kind       Kind
}

// Kind is what a token is.
type Kind uint8

// The kinds of token. Text includes a text that lacks its closing quote.
const (
	Other Kind = iota
	Word
	Number
	Text
	Comment
)

// Statement gives all kinds of statement one shape, whether or not they parse.
type Statement struct {
	dsl.Range
	Syntax  dsl.Statement // nil after a syntax error
	Keyword string        // the first word, which after an error may be no keyword
	Name    *dsl.Ident    // may be nil
	Domain  *dsl.Domain   // may be nil
	// Values holds the expressions in source order, without the names of columns.
	// One that a syntax error cut short reaches to the end of the statement.
	Values []dsl.Expr
	From   int // the offset of the word "from", or 0
}

// NamesRow reports whether the name is in the name space of constraints and objectives.
func (s *Statement) NamesRow() bool {
	return s.Keyword == "subject" || s.Keyword == "minimize" || s.Keyword == "maximize"
}

// Parsed returns a statement that has no syntax error.
func Parsed(keyword string, syntax dsl.Statement) *Statement {
	s := &Statement{Range: syntax.Span(), Syntax: syntax, Keyword: keyword}
	var value dsl.Expr
	var from *dsl.From
	switch x := syntax.(type) {
	case *dsl.Set:
		s.Name, s.Domain, value, from = x.Name, x.Domain, x.Value, x.From
	case *dsl.Param:
		s.Name, s.Domain, value, from = x.Name, x.Domain, x.Value, x.From
	case *dsl.Var:
		s.Name, s.Domain, from = x.Name, x.Domain, x.From
		for _, attribute := range x.Attributes {
			s.Values = append(s.Values, attribute.Value)
		}
	case *dsl.Let:
		s.Name, s.Domain, value = x.Name, x.Domain, x.Value
	case *dsl.Constraint:
		s.Name, s.Domain, value = x.Name, x.Domain, x.Body
	case *dsl.Weights:
		s.Name, value = x.Name, x.Value
	case *dsl.Objective:
		s.Name, value = x.Name, x.Value
	case *dsl.Aggregate:
		value = x.Method
	case *dsl.Assert:
		s.Domain, value = x.Domain, x.Condition
	}
	s.Values = append(s.Values, value)
	if from != nil {
		s.From, s.Values = from.Start, append(s.Values, from.File)
		for _, clause := range from.Clauses {
			if !TakesLabels(clause.Word) {
				s.Values = append(s.Values, clause.Args...)
			}
		}
	}
	s.Values = slices.DeleteFunc(s.Values, func(x dsl.Expr) bool { return x == nil })
	return s
}

// TakesLabels reports whether a clause names columns or rows of its file, not things in the model.
func TakesLabels(clause string) bool {
	return slices.Contains([]string{"key", "value", "except", "skip", "keep"}, clause)
}
