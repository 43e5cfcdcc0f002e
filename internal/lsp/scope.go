package lsp

import (
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/draft"
	"github.com/owac/owac/owa"
)

// use is the way in which a word is used, which decides what it can mean.
type use int

const (
	asValue use = iota
	asBuiltIn
	asWeights
)

// index is an index name, with the loop that sets it.
type index struct {
	name    *dsl.Ident
	binding *dsl.Binding
}

// sight is what can be seen from one byte of a statement. The checker cannot
// tell that, since it passes over whatever stands within a faulty expression.
type sight struct {
	offset  int
	indices []index // in scope, outermost first

	word       *dsl.Ident // that holds the byte, or nil
	use        use
	introduced *index // if the word is the name in a binding
}

func look(s *draft.Statement, offset int) *sight {
	v := &sight{offset: offset}
	v.domain(s.Domain)
	if s.From > 0 && offset >= s.From {
		v.indices = nil
	}
	how := asValue
	switch s.Keyword {
	case "weights":
		how = asWeights
	case "aggregate":
		how = asBuiltIn
	}
	for _, x := range s.Values {
		v.visit(x, how)
	}
	return v
}

func (v *sight) holds(n dsl.Node) bool { return n.Span().Start <= v.offset && v.offset < n.Span().End }

func (v *sight) name(name *dsl.Ident, how use) {
	if v.holds(name) {
		v.word, v.use = name, how
	}
}

func (v *sight) operator(word string, x dsl.Expr) {
	at := x.Span()
	at.End = at.Start + len(word)
	v.name(&dsl.Ident{Range: at, Name: word}, asBuiltIn)
}

func (v *sight) values(xs ...dsl.Expr) {
	for _, x := range xs {
		v.visit(x, asValue)
	}
}

// visit descends into x, which may be nil, if it holds the byte.
func (v *sight) visit(x dsl.Expr, how use) {
	if x == nil || !v.holds(x) {
		return
	}
	switch x := x.(type) {
	case *dsl.Ident:
		v.name(x, how)
	case *dsl.Paren:
		v.visit(x.X, how)
	case *dsl.Tuple:
		v.values(x.Items...)
	case *dsl.List:
		v.values(x.Items...)
	case *dsl.SetLiteral:
		v.values(x.Items...)
	case *dsl.SetBuilder:
		v.domain(x.Domain)
	case *dsl.Interval:
		v.values(x.First, x.Last, x.Step)
	case *dsl.Index:
		v.name(x.Name, asValue)
		v.values(x.Args...)
	case *dsl.Call:
		v.name(x.Name, asBuiltIn)
		v.values(x.Args...)
	case *dsl.Unary:
		v.values(x.X)
	case *dsl.Chain:
		v.values(x.First)
		for _, link := range x.Links {
			v.values(link.X)
		}
	case *dsl.If:
		v.values(x.Condition)
		v.visit(x.Then, how)
		v.visit(x.Else, how)
	case *dsl.Iterated:
		v.operator(x.Op, x)
		v.values(x.Ends...)
		v.domain(x.Domain)
		v.values(x.Term)
	case *dsl.OWA:
		v.operator("owa", x)
		v.visit(x.Weights, asWeights)
		v.values(x.Probabilities)
		v.domain(x.Domain)
		v.values(x.Term)
	}
}

// domain brings into scope the indices whose sets end before the byte.
func (v *sight) domain(d *dsl.Domain) {
	if d == nil {
		return
	}
	for _, b := range d.Bindings {
		v.values(b.Set)
		from := b.Set.Span().End
		if from == 0 { // the set has not been typed yet
			from = b.End
		}
		for _, name := range b.Names {
			if v.holds(name) {
				v.word, v.introduced = name, &index{name, b}
			} else if v.offset >= from {
				v.indices = append(v.indices, index{name, b})
			}
		}
		v.values(b.Where)
	}
}

// meaning is what a word stands for: a declaration, an index or something built in.
type meaning struct {
	word      *dsl.Ident
	statement *draft.Statement
	index     *index
}

// meaningAtCursor returns the meaning of the word that the cursor is in or just behind.
func (q query) meaningAtCursor() (m meaning, found bool) {
	if m, found = q.meaningAt(q.offset); found {
		return m, true
	}
	return q.meaningAt(q.offset - 1)
}

func (a *analysis) meaningAt(offset int) (m meaning, found bool) {
	s := a.statementAt(offset)
	if s == nil {
		return m, false
	}
	v := look(s, offset)
	if s.Name != nil && v.holds(s.Name) {
		return meaning{word: s.Name, statement: s}, true
	}
	if m = (meaning{word: v.word, index: v.introduced}); m.word == nil || m.index != nil {
		return m, m.word != nil
	}
	declared := a.declared[m.word.Name]
	if v.use == asBuiltIn || v.use == asWeights && meansBuiltInWeights(m.word, declared) {
		return m, true
	}
	for _, i := range slices.Backward(v.indices) {
		if i.name.Name == m.word.Name {
			m.index = &i
			return m, true
		}
	}
	m.statement = declared
	return m, declared != nil || m.word.Name == "infinity"
}

// meansBuiltInWeights decides a word in the place of weights, given the declaration of that name or nil.
func meansBuiltInWeights(word *dsl.Ident, declared *draft.Statement) bool {
	if declared != nil && declared.Start < word.Start {
		_, needsArgument := owa.Named(word.Name)
		isVector := declared.Keyword == "param" && declared.Domain != nil && len(declared.Domain.Bindings) == 1
		isOwnName := word.Start < declared.End
		if !isOwnName && (declared.Keyword == "weights" || isVector && (needsArgument != nil || word.Name == "leximin")) {
			return false
		}
	}
	return slices.Contains(owa.Names(), word.Name)
}

func (q query) definition() *location {
	switch m, _ := q.meaningAtCursor(); {
	case m.index != nil:
		return &location{URI: q.uri, Range: q.place(m.index.name)}
	case m.statement != nil:
		return &location{URI: q.uri, Range: q.place(m.statement.Name)}
	}
	return nil
}
