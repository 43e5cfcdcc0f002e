// Package check binds the names of a parsed model and tests all that can be
// known without its data: types, index counts, linearity and the places of owa.
//
// Its result is a second tree, parallel to the syntax tree but without
// parentheses, in which every name points at its symbol. Declarations are
// numbered in order. Indices are numbered like a stack: a loop takes the slots
// after those of the loops around it.
package check

import "github.com/owac/owac/dsl"

// Program is a model that passed the check.
type Program struct {
	Statements []*Statement
	Symbols    []*Symbol // the declarations, by ID
	Slots      int       // the most index slots in use at once
	// Weights and Aggregate are the checked replacements, or nil.
	Weights, Aggregate *Expr
	Warnings           dsl.Diagnostics
}

// Statement is a checked statement. Fields that its kind lacks are nil.
type Statement struct {
	Syntax dsl.Statement
	Symbol *Symbol // what it declares
	Domain *Domain // empty for a scalar
	Value  *Expr   // the definition, constraint, objective, condition or method
	If     *Expr   // of a constraint: the variable and its value before `==>`, which Value follows
	Bounds []*Expr // of a variable: one for each attribute, nil for a type
	Table  *Table
}

// Table is a checked "from" and its clauses.
type Table struct {
	File                    *Expr
	Keys, Except            []Column
	Value                   *Column
	Columns                 bool
	Default, Sheet, Decimal *Expr
	Encoding, Header, Part  *Expr
	Skip, Keep              []string
	Sparse                  bool
}

// Column names a column of a table.
type Column struct {
	Name  string
	Range dsl.Range
}

// Role is what a name was declared as.
type Role uint8

// The roles.
const (
	SetName Role = iota
	ParamName
	VarName
	LetName
	WeightsName
	IndexName
)

// Symbol is a declared name.
type Symbol struct {
	Name  string
	Range dsl.Range
	Role  Role
	Kind  Kind
	ID    int // the number of a declaration, or the slot of an index
	// Arity counts the components of a set's members or of a declaration's index.
	Arity  int
	Domain *Domain // of a parameter, variable, let or set
	// Binding is the loop that sets an index.
	Binding *Binding
	// AsNumber and AsLabel say how the model uses a parameter, which decides how
	// its cells are read.
	AsNumber, AsLabel bool
	// Asked says that `known` is asked of a parameter, whose table may then have gaps.
	Asked bool

	value      *Expr
	read       bool // from a file
	used       bool
	quantified bool // an index of exists or forall
}

// Kind is the type of an expression.
type Kind uint8

// The kinds. Invalid stands for a fault that has been reported.
const (
	Invalid Kind = iota
	Number
	Text
	Scalar // a number or text: only the data will tell
	Condition
	Linear // holds variables
	Set
	Tuple
	List
	Weights
)

func (k Kind) String() string {
	return [...]string{"a fault", "a number", "text", "a number or label", "a condition",
		"an expression with variables", "a set", "a tuple", "a list", "weights"}[k]
}

func (k Kind) isScalar() bool { return k == Number || k == Text || k == Scalar }

// Expr is a checked expression.
type Expr struct {
	Syntax dsl.Expr
	// Args holds the operands in source order. For owa they are the weights,
	// the probabilities (or nil) and the term.
	Args   []*Expr
	Symbol *Symbol // of a name, with or without an index; nil for built-in weights
	Domain *Domain
	Draw   *Draw
	Uses   Slots // the indices that the value depends on
	Arity  int32 // of a tuple or of a set's members; 0 for {}, which suits any
	Kind   Kind
	HasOWA bool
	Regret bool // of an owa whose term stands in regret(...)
}

// Draw identifies a call of a random function.
type Draw struct {
	Param string
	Place int // among the parameter's random calls, in source order
	Slots int // the number of indices in scope
}

// Span returns the expression's place in the source.
func (x *Expr) Span() dsl.Range { return x.Syntax.Span() }

// Operator returns the infix operator before Args[i] of a chain.
func (x *Expr) Operator(i int) dsl.Link { return x.Syntax.(*dsl.Chain).Links[i-1] }

// Domain is a nest of loops. Its indices fill the slots from Slot to Slot+Arity.
type Domain struct {
	Range       dsl.Range
	Bindings    []*Binding
	Slot, Arity int
}

// Binding is one loop. Its indices fill the slots from Slot to Slot+Arity,
// whether or not they have names.
type Binding struct {
	Syntax      *dsl.Binding
	Set, Where  *Expr
	Slot, Arity int
}

// Slots is a set of index slots. All slots from 63 up share the bit Deep.
type Slots uint64

// Deep stands for any of the slots that have no bit of their own.
const Deep Slots = 1 << 63

// Below returns the slots before the given one.
func Below(slot int) Slots {
	if slot > 63 {
		return ^Slots(0)
	}
	return 1<<slot - 1
}
