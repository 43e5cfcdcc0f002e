package expand

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/system/limits"
)

// remember makes compute run again only after an index that it uses has changed.
func remember[T *set | amount | bool](e *expander, uses check.Slots, compute func() T) func() T {
	if uses&check.Deep != 0 {
		return compute
	}
	var result T
	valid, seen := false, make([]uint64, bits.OnesCount64(uint64(uses)))
	return func() T {
		for i, rest := 0, uint64(uses); rest != 0; i, rest = i+1, rest&(rest-1) {
			if now := identity(e.slots[bits.TrailingZeros64(rest)]); now != seen[i] {
				seen[i], valid = now, false
			}
		}
		if !valid {
			result, valid = compute(), true
		}
		return result
	}
}

// set compiles a set expression. One without indices is evaluated only once,
// however often it is compiled.
func (e *expander) set(x *check.Expr) func() *set {
	if x.Symbol != nil {
		declared := e.entity(x.Symbol)
		if declared.set != nil {
			return func() *set { return declared.set }
		}
		offset := e.offset(x, declared.shape)
		return func() *set { return declared.sets[offset()] }
	}
	if compiled := e.fixedSets[x]; compiled != nil {
		return compiled
	}
	build, held := e.buildSet(x), int64(0)
	compiled := remember(e, x.Uses, func() *set {
		s := build()
		e.reserve(float64(s.entries() - held))
		held = s.entries()
		return s
	})
	if x.Uses == 0 {
		e.fixedSets[x] = compiled
	}
	return compiled
}

func (e *expander) declareIndexedSet(s *check.Statement) {
	members, dimensions := e.set(s.Value), e.shape(s)
	e.reserve(dimensions.size() * setEntries)
	sets := make([]*set, 0, int(dimensions.size()))
	counted := map[*set]bool{} // an expression may give the same set again
	e.loop(s.Domain, s.Value, func() {
		next := members()
		if sets = append(sets, next); next.size > 0 && !counted[next] {
			counted[next] = true
			e.reserve(float64(next.entries()))
		}
	})()
	e.define(s, entity{shape: dimensions, sets: sets})
}

func (e *expander) buildSet(x *check.Expr) func() *set {
	switch x.Syntax.(type) {
	case *dsl.Interval:
		return e.interval(x)
	case *dsl.SetLiteral:
		return e.setLiteral(x)
	case *dsl.SetBuilder:
		return e.tuples(x.Domain)
	case *dsl.Call:
		return e.sorted(x)
	case *dsl.If:
		return choose(e.condition(x.Args[0]), e.set(x.Args[1]), e.set(x.Args[2]))
	}
	e.compareDates(x)
	return e.setOperation(x)
}

func choose[T any](holds func() bool, yes, no func() T) func() T {
	return func() T {
		if holds() {
			return yes()
		}
		return no()
	}
}

// limitSet refuses a set of too many members. A tuple counts once for each component.
func (e *expander) limitSet(members float64, arity int, at dsl.Node) {
	e.within(limits.SetSize, members*float64(arity), at, "this set")
	if members >= math.MaxInt32 {
		e.fail("limit", at, "a set cannot have 2^31 members or more")
	}
}

func (e *expander) interval(x *check.Expr) func() *set {
	first, last, step := e.whole(x.Args[0]), e.amount(x.Args[1]), constant(1)
	if x.Args[2] != nil {
		step = e.whole(x.Args[2])
	}
	return func() *set {
		s := &set{arity: 1, first: first(), step: step()}
		if s.step == 0 {
			e.fail("bad-argument", x.Args[2], "the step cannot be 0")
		}
		end := last().snap()
		size := max(0, math.Floor((end-s.first)/s.step)+1)
		e.limitSet(size, 1, x)
		if size > 0 && max(math.Abs(end), math.Abs(end-s.first)) >= exactLimit {
			e.fail("bad-member", x, "this range reaches numbers that are too large to be exact")
		}
		s.size = int(size)
		return s
	}
}

// whole compiles a number that must be an integer, but for rounding.
func (e *expander) whole(x *check.Expr) func() float64 {
	number := e.amount(x)
	return func() float64 {
		v := number().snap()
		if !isWhole(v) {
			e.fail("bad-argument", x, "expected a whole number below 2^53, found "+e.show(v))
		}
		return v
	}
}

func (e *expander) setLiteral(x *check.Expr) func() *set {
	members := make([]func() []float64, len(x.Args))
	for i, item := range x.Args {
		members[i] = e.key(item)
	}
	warns := allLiteral(x.Args) // computed members may coincide by design
	return func() *set {
		e.limitSet(float64(len(members)), int(x.Arity), x)
		e.spend(len(members))
		s := &set{arity: int(x.Arity)}
		for i, member := range members {
			key := member()
			e.checkMember(x.Args[i], key)
			if _, added := s.add(key); !added && warns {
				warns = false
				e.warn("repeated-member", x.Args[i], e.showMember(key)+" is listed twice, but a set holds it once")
			}
		}
		return s
	}
}

func (e *expander) checkMember(x *check.Expr, key []float64) {
	switch {
	case x.Kind != check.Tuple && isInfinite(key[0]):
		e.fail("bad-member", x, e.show(key[0])+" cannot be a member of a set")
	case x.Kind == check.Number && !isWhole(key[0]):
		e.fail("bad-member", x, fmt.Sprintf("%s cannot be a member: a set holds text and whole numbers below 2^53", e.show(key[0])),
			"put it in quotes to make it a label")
	case x.Kind == check.Tuple && len(x.Args) == len(key):
		for i, item := range x.Args {
			e.checkMember(item, key[i:])
		}
	}
}

func allLiteral(items []*check.Expr) bool {
	return !slices.ContainsFunc(items, func(x *check.Expr) bool {
		switch x.Syntax.(type) {
		case *dsl.Number, *dsl.Text, *dsl.Tuple:
			return !allLiteral(x.Args)
		}
		return true
	})
}

// tuples compiles the set of the index values that a domain runs through.
func (e *expander) tuples(domain *check.Domain) func() *set {
	var s *set
	var at dsl.Node = domain.Range
	key := e.index(domain)
	admit := func(members float64) { e.limitSet(members, domain.Arity, at) }
	count, collect := e.countedLoop(domain, nil, admit, func() { s.push(key) })
	return func() *set {
		components := count() * domain.Arity
		e.needMemory(float64(components) * entryBytes)
		s = &set{arity: domain.Arity, members: make([]float64, 0, components)}
		collect()
		return s
	}
}

func (e *expander) setOperation(x *check.Expr) func() *set {
	operands := make([]func() *set, len(x.Args))
	for i, arg := range x.Args {
		operands[i] = e.set(arg)
	}
	key := make([]float64, x.Arity)
	each := func(s *set, visit func()) {
		for p := range s.size {
			e.spend(1)
			s.load(p, key)
			visit()
		}
	}
	return func() *set {
		result, owned := operands[0](), false
		for i := 1; i < len(operands); i++ {
			left, right, op := result, operands[i](), x.Operator(i).Op
			most := left.size
			if op == "union" {
				most += right.size
			}
			if op != "union" || !owned {
				e.needMemory(float64(most*len(key)) * 3 * entryBytes) // it grows by doubling, and is hashed
				result, owned = &set{arity: len(key)}, true
				each(left, func() {
					if op == "union" || (right.find(key) >= 0) == (op == "inter") {
						result.push(key)
					}
				})
			}
			if op == "union" {
				each(right, func() {
					result.add(key)
					e.limitSet(float64(result.size), result.arity, x)
				})
			}
		}
		return result
	}
}

// placeInSet compiles the member that first, last, prev, next or ord picks out.
func (e *expander) placeInSet(x *check.Expr, name string) func() (*set, int) {
	of := e.set(term(x))
	if name == "first" || name == "last" {
		return func() (*set, int) {
			s := of()
			if s.size == 0 {
				e.fail("empty-set", x, "an empty set has no "+name+" member")
			}
			if name == "first" {
				return s, 0
			}
			return s, s.size - 1
		}
	}
	member, setName, move := e.key(x.Args[0]), nameOf(x.Args[1]), 0
	switch name {
	case "prev":
		move = -1
	case "next":
		move = 1
	}
	return func() (*set, int) {
		s, key := of(), member()
		if move != 0 && !s.examined {
			e.warnOfFallingDates(x, name, s)
		}
		p := s.find(key)
		if p < 0 {
			e.fail("outside-set", x.Args[0], e.showMember(key)+" is not in "+setName, e.suggestMember(s, key)...)
		}
		if p += move; p < 0 || p == s.size {
			e.fail("outside-set", x, fmt.Sprintf("%s has no `%s` member in %s", e.showMember(key), name, setName))
		}
		return s, p
	}
}
