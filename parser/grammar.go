package parser

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/owac/owac/dsl"
)

// The statements are participle's grammar. Expressions are parsed by precedence
// climbing, which participle calls through these types.
type (
	nameNode      dsl.Node // *dsl.Ident
	textNode      dsl.Node // *dsl.Text
	domainNode    dsl.Node // *dsl.Domain, in square brackets
	argumentsNode dsl.Node // *dsl.Tuple, of one item or more
	operandNode   dsl.Expr // an expression that stops at a comparison
)

type statementRule struct {
	Set        *setRule        `parser:"  @@"`
	Param      *paramRule      `parser:"| 'param' @@"`
	Var        *varRule        `parser:"| 'var' @@"`
	Let        *letRule        `parser:"| 'let' @@"`
	Constraint *constraintRule `parser:"| 'subject' 'to' @@"`
	Weights    *weightsRule    `parser:"| 'weights' @@"`
	Objective  *objectiveRule  `parser:"| @@"`
	Aggregate  dsl.Expr        `parser:"| 'aggregate' @@"`
	Assert     *assertRule     `parser:"| 'assert' @@"`
}

type setRule struct {
	Scenarios bool       `parser:"('set' | @'scenarios')"`
	Name      nameNode   `parser:"@@"`
	Domain    domainNode `parser:"@@?"`
	Value     dsl.Expr   `parser:"('=' @@"`
	From      *fromRule  `parser:"| @@)"`
}

type paramRule struct {
	Name   nameNode   `parser:"@@"`
	Domain domainNode `parser:"@@?"`
	Value  dsl.Expr   `parser:"('=' @@"`
	From   *fromRule  `parser:"| @@)"`
}

type fromRule struct {
	Pos     lexer.Position
	Path    textNode      `parser:"'from' (@@"`
	Param   nameNode      `parser:"| @@)"`
	Clauses []*clauseRule `parser:"@@*"`
}

type clauseRule struct {
	Pos       lexer.Position
	Default   operandNode   `parser:"'columns' | 'sparse' | 'default' @@"`
	Arguments argumentsNode `parser:"| ('key' | 'value' | 'except' | 'sheet' | 'decimal' | 'encoding' | 'header' | 'table' | 'skip' | 'keep') @@"`
}

type varRule struct {
	Name       nameNode         `parser:"@@"`
	Domain     domainNode       `parser:"@@?"`
	Attributes []*attributeRule `parser:"(','? @@)*"`
	From       *fromRule        `parser:"@@?"`
}

type attributeRule struct {
	Pos   lexer.Position
	Value operandNode `parser:"'binary' | 'integer' | ('>=' | '<=' | '=' | '==') @@"`
}

type letRule struct {
	Name   nameNode   `parser:"@@"`
	Domain domainNode `parser:"@@?"`
	Value  dsl.Expr   `parser:"'=' @@"`
}

type constraintRule struct {
	Name   nameNode   `parser:"@@"`
	Domain domainNode `parser:"@@?"`
	Body   dsl.Expr   `parser:"':' @@"`
}

type weightsRule struct {
	Name  nameNode `parser:"@@"`
	Value dsl.Expr `parser:"'=' @@"`
}

type objectiveRule struct {
	Maximize bool     `parser:"('minimize' | @'maximize')"`
	Name     nameNode `parser:"@@"`
	Value    dsl.Expr `parser:"':' @@"`
}

type assertRule struct {
	Domain    domainNode `parser:"@@?"`
	Condition dsl.Expr   `parser:"@@"`
	Message   textNode   `parser:"(',' @@)?"`
}

// newGrammar builds the statement parser, which reads from c.
func newGrammar(c *cursor) *participle.Parser[statementRule] {
	always := func() bool { return true }
	return participle.MustBuild[statementRule](
		participle.Lexer(&outline{}),
		participle.UseLookahead(0),
		delegate(c, always, func() nameNode { return c.name() }),
		delegate(c, always, func() dsl.Expr { return c.expression(implication) }),
		delegate(c, always, func() operandNode { return c.expression(addition) }),
		delegate(c, func() bool { return c.token(c.at).kind == quoted }, func() textNode { return c.quoted() }),
		delegate(c, func() bool { return c.peek() == "[" }, func() domainNode { return c.domain("[", "]") }),
		delegate(c, always, func() argumentsNode {
			start := c.at
			items := c.items("(", ")", 1)
			return &dsl.Tuple{Range: c.since(start), Items: items}
		}),
	)
}

var errRecorded = errors.New("the cursor holds the fault")

// delegate lets the cursor parse a T wherever the grammar has one.
func delegate[T dsl.Node](c *cursor, starts func() bool, parse func() T) participle.Option {
	return participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (node T, err error) {
		if c.at = tokens.Peek().Pos.Offset; !starts() {
			return node, participle.NextMatch
		}
		node = parse()
		for tokens.Peek().Pos.Offset < c.at {
			tokens.Next()
		}
		if tokens.Peek().Pos.Offset > c.at && c.fault == nil {
			c.misshapen(false) // the node ended among tokens that the outline leaves out
		}
		if c.fault != nil {
			return node, errRecorded
		}
		return node, nil
	})
}

// outline is the lexer that participle reads: the cursor's tokens, with each
// bracketed group cut down to its opening bracket, and each run of operators
// and operands to its first operator. An inline table or a long sum thus costs
// participle one token. A position's Offset is the token's number.
type outline struct {
	*cursor
	next int
}

func (*outline) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF}
}

func (o *outline) Lex(string, io.Reader) (lexer.Lexer, error) { return o, nil }

func (o *outline) Next() (lexer.Token, error) {
	last := len(o.tokens) - 1
	t := lexer.Token{Value: o.text(o.next), Pos: lexer.Position{Offset: o.next}}
	if o.next == last {
		t.Type = lexer.EOF
	}
	o.skip()
	for afterOperator := true; joinsOperands(t.Value) && o.next < last; o.skip() {
		text := o.text(o.next)
		if !afterOperator && !joinsOperands(text) && text != "[" && text != "(" {
			break
		}
		afterOperator = joinsOperands(text)
	}
	return t, nil
}

// joinsOperands reports whether text is an operator that only an expression can hold.
func joinsOperands(text string) bool {
	switch text {
	case "+", "-", "*", "/", "and", "or":
		return true
	}
	return false
}

// skip passes a token, or the bracketed group that it opens.
func (o *outline) skip() {
	for open := 0; o.next < len(o.tokens)-1; {
		switch o.text(o.next) {
		case "(", "[", "{":
			open++
		case ")", "]", "}":
			open--
		}
		if o.next++; open <= 0 {
			return
		}
	}
}
