package dsl

// Node is a part of the syntax tree.
type Node interface {
	// Span returns the node's place, from its first token to its last. That of
	// a statement includes the semicolon.
	Span() Range
}

// Span returns r. It makes a Node of every type that embeds a Range.
func (r Range) Span() Range { return r }

// File is a parsed model.
type File struct {
	Source     *Source
	Statements []Statement
	Comments   []Comment // in source order
}

// Comment is the text from a # to the end of its line, without the line end.
type Comment struct {
	Range
	Text string
}

// Statement is a *Set, *Param, *Var, *Let, *Constraint, *Weights, *Objective,
// *Aggregate or *Assert.
type Statement interface {
	Node
	statement()
}

// Set is a set or scenarios statement. It has either a Value or a From.
type Set struct {
	Range
	Scenarios bool
	Name      *Ident
	Value     Expr
	From      *From
	Domain    *Domain // nil unless the set is indexed
}

// Param is a param statement. It has either a Value or a From.
type Param struct {
	Range
	Name   *Ident
	Domain *Domain // nil for a scalar, here and in the other statements
	Value  Expr
	From   *From
}

// Var is a var statement.
type Var struct {
	Range
	Name       *Ident
	Domain     *Domain
	Attributes []*Attribute
	From       *From // the model file that holds the variables, or nil
}

// Attribute is a variable's type or one of its bounds.
type Attribute struct {
	Range
	Word  string // "binary", "integer", ">=", "<=", "=" or "=="
	Value Expr   // nil for a type
}

// Let is a let statement.
type Let struct {
	Range
	Name   *Ident
	Domain *Domain
	Value  Expr
}

// Constraint is a "subject to" statement.
type Constraint struct {
	Range
	Name   *Ident
	Domain *Domain
	// Body is, in a sound model, a *Chain of comparisons, a *Chain that joins
	// two of those by "==>", or an *Iterated that is a tree, tour or path.
	Body Expr
}

// Weights is a weights statement.
type Weights struct {
	Range
	Name  *Ident
	Value Expr
}

// Objective is a minimize or maximize statement.
type Objective struct {
	Range
	Maximize bool
	Name     *Ident
	Value    Expr
}

// Aggregate is an aggregate statement.
type Aggregate struct {
	Range
	Method Expr // in a sound model, an *Ident or a *Call
}

// Assert is an assert statement.
type Assert struct {
	Range
	Domain    *Domain
	Condition Expr
	Message   *Text // may be nil
}

// From is the part of a statement that reads a file, from the word "from" on.
type From struct {
	Range
	File    Expr // a *Text or an *Ident
	Clauses []*Clause
}

// Clause says how a table is read. "columns" and "sparse" have no arguments, "default"
// has one without parentheses, and every other clause has some in parentheses.
type Clause struct {
	Range
	Word string
	Args []Expr
}

func (*Set) statement()        {}
func (*Param) statement()      {}
func (*Var) statement()        {}
func (*Let) statement()        {}
func (*Constraint) statement() {}
func (*Weights) statement()    {}
func (*Objective) statement()  {}
func (*Aggregate) statement()  {}
func (*Assert) statement()     {}
