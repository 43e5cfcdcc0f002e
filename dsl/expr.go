package dsl

// Expr is an expression: a pointer to one of the types in this file that
// stand for a value. Parentheses are kept as nodes, so printing the nodes in
// order gives back the same expression.
type Expr interface {
	Node
	expr()
}

// Ident is a name.
type Ident struct {
	Range
	Name string // with composed accents (NFC)
}

// Number is an unsigned number.
type Number struct {
	Range
	Literal string // as typed
	Value   float64
}

// Text is a quoted string.
type Text struct {
	Range
	Literal string // as typed, with its quotes, which may be single or typographic
	Value   string
}

// Paren is an expression in parentheses.
type Paren struct {
	Range
	X Expr
}

// Tuple is (a, b, ...), with at least two items.
type Tuple struct {
	Range
	Items []Expr
}

// List is [a, b, ...].
type List struct {
	Range
	Items []Expr
}

// SetLiteral is {a, b, ...}.
type SetLiteral struct {
	Range
	Items []Expr
}

// SetBuilder is {i in I, j in J where ...}.
type SetBuilder struct {
	Range
	Domain *Domain
}

// Interval is First..Last, or First..Last by Step.
type Interval struct {
	Range
	First, Last Expr
	Step        Expr // may be nil
}

// Index is name[a, b, ...].
type Index struct {
	Range
	Name *Ident
	Args []Expr
}

// Call is name(a, b, ...).
type Call struct {
	Range
	Name *Ident
	Args []Expr
}

// Unary is a prefix operator, "-", "+" or "not", and its operand.
type Unary struct {
	Range
	Op string
	X  Expr
}

// Chain is a run of infix operators of one precedence, which apply from the
// left. It is flat, so that a long sum makes no deep tree. A chain of "^" has
// one link, since powers group to the right.
type Chain struct {
	Range
	First Expr
	Links []Link // at least one
}

// Link is an infix operator and its right operand.
type Link struct {
	Op      string // in ASCII, however it was typed: "<=", "mod", "not in", "==>"
	OpRange Range
	X       Expr
}

// If is "if Condition then Then else Else".
type If struct {
	Range
	Condition, Then, Else Expr
}

// Iterated is Op(Domain) Term, where Op is "sum", "min", "max", "exists",
// "forall", "tree", "tour" or "path".
type Iterated struct {
	Range
	Op     string
	Domain *Domain
	Term   Expr
	Ends   []Expr // of path[origin, goal], and otherwise nil in a sound model
}

// OWA is owa[Weights, Probabilities](Domain) Term.
type OWA struct {
	Range
	Weights       Expr
	Probabilities Expr // may be nil
	Domain        *Domain
	Term          Expr
}

// Domain lists the sets that a declaration or an operator ranges over. Its
// range includes the brackets around it.
type Domain struct {
	Range
	Bindings []*Binding
}

// Binding is "I", "i in I" or "(u, v) in A", with an optional "where" filter.
type Binding struct {
	Range
	Names []*Ident // two or more stand in parentheses
	Set   Expr
	Where Expr // may be nil
}

func (*Ident) expr()      {}
func (*Number) expr()     {}
func (*Text) expr()       {}
func (*Paren) expr()      {}
func (*Tuple) expr()      {}
func (*List) expr()       {}
func (*SetLiteral) expr() {}
func (*SetBuilder) expr() {}
func (*Interval) expr()   {}
func (*Index) expr()      {}
func (*Call) expr()       {}
func (*Unary) expr()      {}
func (*Chain) expr()      {}
func (*If) expr()         {}
func (*Iterated) expr()   {}
func (*OWA) expr()        {}
