package expand

import (
	"fmt"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/suggest"
)

// shape numbers the members of a declaration in the order of its loops. It is
// a product of sets. A domain with a filter is a single set of tuples.
type shape []dimension

type dimension struct {
	*set
	name  string // for messages
	width int    // the set's arity, which {} does not have
}

func (e *expander) shape(s *check.Statement) shape {
	if !isProduct(s.Domain) {
		members := e.tuples(s.Domain)()
		e.reserve(float64(members.entries()))
		return shape{{members, "the domain of `" + s.Symbol.Name + "`", s.Domain.Arity}}
	}
	var dimensions shape
	for _, binding := range s.Domain.Bindings {
		dimensions = append(dimensions, dimension{e.set(binding.Set)(), nameOf(binding.Set), binding.Arity})
	}
	return dimensions
}

func nameOf(set *check.Expr) string {
	if _, indexed := set.Syntax.(*dsl.Index); indexed {
		at := set.Span()
		return "the set `" + suggest.Shorten(at.Source.Text[at.Start:at.End]) + "`"
	} else if set.Symbol != nil {
		return "the set `" + set.Symbol.Name + "`"
	}
	return "its set"
}

func (s shape) size() float64 {
	size := 1.0
	for _, d := range s {
		if d.size == 0 {
			return 0
		}
		size *= float64(d.size)
	}
	return size
}

// find returns the number of the member with the given index, or -1.
func (s shape) find(index []float64) int {
	offset := 0
	for _, d := range s {
		p := d.find(index[:d.width])
		if p < 0 {
			return -1
		}
		offset, index = offset*d.size+p, index[d.width:]
	}
	return offset
}

// load is the inverse of find.
func (s shape) load(offset int, index []float64) {
	for i := len(s) - 1; i >= 0; i-- {
		d, rest := s[i], len(index)-s[i].width
		d.load(offset%d.size, index[rest:])
		offset, index = offset/d.size, index[:rest]
	}
}

// whyOutside explains an index that find does not know.
func (e *expander) whyOutside(s shape, index []float64) (message string, notes []string) {
	for _, d := range s {
		if key := index[:d.width]; d.find(key) < 0 {
			return e.showMember(key) + " is not in " + d.name, e.suggestMember(d.set, key)
		}
		index = index[d.width:]
	}
	return "", nil
}

// suggestMember offers a member that differs from key by a slip in one label.
func (e *expander) suggestMember(s *set, key []float64) []string {
	const mostCandidates = 200_000
	if s.step != 0 && s.size > 0 {
		return []string{fmt.Sprintf("its members run from %s to %s", e.show(s.first), e.show(s.component(s.size-1, 0)))}
	}
	if e.trying > 0 {
		return nil
	}
	member := make([]float64, len(key))
	for i, wrong := range key {
		var labels []string
		for p := range min(s.size, mostCandidates) {
			s.load(p, member)
			other := member[i]
			if member[i] = wrong; (isText(wrong) || isText(other)) && equal(member, key) {
				labels = append(labels, e.label(other))
			}
		}
		if note := dateNote(e.label(wrong), labels); note != "" {
			return []string{note}
		}
		if near, found := suggest.Nearest(e.label(wrong), labels); found {
			copy(member, key)
			member[i] = e.intern(near)
			return []string{"did you mean " + e.showMember(member) + "?"}
		}
	}
	return nil
}

// offset compiles the number of the member that a reference such as c[s, i] names.
func (e *expander) offset(x *check.Expr, s shape) func() int {
	if positions := e.positionsIn(s, x.Args); len(positions) == len(s) {
		switch len(s) {
		case 0:
			return func() int { return 0 }
		case 1:
			only := positions[0]
			return func() int { return *only }
		case 2:
			row, column, columns := positions[0], positions[1], s[1].size
			return func() int { return *row*columns + *column }
		}
		return func() (offset int) {
			for i, position := range positions {
				offset = offset*s[i].size + *position
			}
			return offset
		}
	}
	key := e.key(x.Args...)
	return func() int { return e.locate(x, s, key()) }
}

func (e *expander) locate(x *check.Expr, s shape, index []float64) int {
	offset := s.find(index)
	if offset < 0 {
		why, notes := e.whyOutside(s, index)
		e.fail("outside-set", x, "there is no "+e.showElement(x.Symbol.Name, index)+": "+why, notes...)
	}
	return offset
}

// positionsIn returns, for as many leading dimensions as it can, the position
// that a loop over that very set keeps. Such an index needs no search.
func (e *expander) positionsIn(s shape, args []*check.Expr) []*int {
	var positions []*int
	for _, d := range s {
		if len(args) < d.width || !isIndex(args[0]) {
			break
		}
		binding := args[0].Symbol.Binding
		if binding.Set.Symbol == nil || e.entity(binding.Set.Symbol).set != d.set || binding.Arity != d.width {
			break
		}
		for i, arg := range args[:d.width] {
			if !isIndex(arg) || arg.Symbol.ID != binding.Slot+i {
				return positions
			}
		}
		positions, args = append(positions, &e.positions[binding.Slot]), args[d.width:]
	}
	return positions
}

func isIndex(x *check.Expr) bool { return x.Symbol != nil && x.Symbol.Role == check.IndexName }

// key compiles labels and tuples to one flat index. Each call reuses the same slice.
func (e *expander) key(items ...*check.Expr) func() []float64 {
	components := e.components(nil, items)
	key := make([]float64, len(components))
	return func() []float64 {
		for i, component := range components {
			key[i] = component()
		}
		return key
	}
}

func (e *expander) components(flat []func() float64, items []*check.Expr) []func() float64 {
	for _, item := range items {
		if item.Kind != check.Tuple {
			flat = append(flat, e.scalar(item))
			continue
		}
		switch syntax := item.Syntax.(type) {
		case *dsl.Tuple:
			flat = e.components(flat, item.Args)
		default:
			// The first component evaluates the tuple, and the others read it.
			tuple, whole := e.tuple(item, syntax), []float64(nil)
			flat = append(flat, func() float64 { whole = tuple(); return whole[0] })
			for i := 1; i < int(item.Arity); i++ {
				flat = append(flat, func() float64 { return whole[i] })
			}
		}
	}
	return flat
}

// tuple compiles a call or a conditional that yields a tuple.
func (e *expander) tuple(x *check.Expr, syntax dsl.Expr) func() []float64 {
	call, isCall := syntax.(*dsl.Call)
	if !isCall {
		return choose(e.condition(x.Args[0]), e.key(x.Args[1]), e.key(x.Args[2]))
	}
	place, key := e.placeInSet(x, call.Name.Name), make([]float64, x.Arity)
	return func() []float64 {
		s, position := place()
		s.load(position, key)
		return key
	}
}

func equal(a, b []float64) bool {
	for i := range a {
		if identity(a[i]) != identity(b[i]) {
			return false
		}
	}
	return true
}
