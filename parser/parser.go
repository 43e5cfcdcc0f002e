// Package parser turns the text of a .owa model into a syntax tree.
package parser

import (
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/grammar"
)

// Options caps the size of the input. Zero stands for the default.
type Options struct{ MaxBytes, MaxNesting int64 }

// Parse reads a model in UTF-8, UTF-16 or Windows-1252. Name is what messages
// call it. Syntax errors come as dsl.Diagnostics, one for each faulty statement.
func Parse(name string, text []byte, o Options) (*dsl.File, error) {
	return grammar.Parse(name, text, grammar.Options(o))
}

// ParseExpr reads one expression, such as the value of a command-line flag.
func ParseExpr(name, text string, o Options) (dsl.Expr, error) {
	return grammar.ParseExpr(name, text, grammar.Options(o))
}
