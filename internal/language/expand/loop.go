package expand

import (
	"slices"

	"github.com/owac/owac/internal/language/check"
)

// index returns the slots of a domain, which hold the index while its loop runs.
func (e *expander) index(domain *check.Domain) []float64 {
	return e.slots[domain.Slot:][:domain.Arity]
}

// isProduct reports whether a domain is every combination of some fixed sets.
func isProduct(domain *check.Domain) bool {
	return !slices.ContainsFunc(domain.Bindings, func(b *check.Binding) bool { return b.Where != nil || b.Set.Uses != 0 })
}

// loop compiles a loop that calls body for each member of a domain. Evaluated
// is the expression that body evaluates, if any, for counting the work.
func (e *expander) loop(domain *check.Domain, evaluated *check.Expr, body func()) func() {
	body = e.levels(domain, evaluated, body)
	if domain.Slot > 0 || len(domain.Bindings) == 0 {
		return body
	}
	return func() {
		e.foreseeSteps(e.leastSteps(domain, evaluated), domain.Range)
		body()
	}
}

// levels is loop, without foreseeing the work of all its turns.
func (e *expander) levels(domain *check.Domain, evaluated *check.Expr, body func()) func() {
	steps := stepsOf(evaluated)
	for i := range slices.Backward(domain.Bindings) {
		body, steps = e.level(domain.Bindings[i:], steps, body), 1
	}
	return body
}

// countedLoop is loop, with a function that counts the members beforehand, so
// that too many are refused before they are stored. Admit sees each count on the way.
func (e *expander) countedLoop(domain *check.Domain, evaluated *check.Expr, admit func(members float64), body func()) (count func() int, run func()) {
	if isProduct(domain) {
		return func() int {
			members := 1.0
			for i := 0; i < len(domain.Bindings) && members > 0; i++ {
				members *= float64(e.set(domain.Bindings[i].Set)().size)
			}
			admit(members)
			return int(members)
		}, e.loop(domain, evaluated, body)
	}
	members, visit := 0, body
	tally := func() {
		members++
		admit(float64(members))
	}
	loop := e.loop(domain, evaluated, func() { visit() })
	count = func() int {
		members, visit = 0, tally
		loop()
		return members
	}
	return count, func() {
		visit = body
		loop()
	}
}

// admitEntries returns an admit function for members of the given size.
func (e *expander) admitEntries(each int) func(float64) {
	return func(members float64) { e.foreseeEntries(members * float64(each)) }
}

// level compiles the loop of bindings[0]. The later bindings may help to narrow it.
func (e *expander) level(bindings []*check.Binding, steps int, body func()) func() {
	e.reserve(loopEntries)
	binding := bindings[0]
	members, bind := e.set(binding.Set), e.binder(binding)
	if binding.Where != nil {
		holds, accepted := e.condition(binding.Where), body
		steps += stepsOf(binding.Where) - 1
		body = func() {
			if holds() {
				accepted()
			}
		}
	}
	narrow := e.lookup(bindings)
	return func() {
		s := members()
		matches, narrowed := narrow(s)
		turns := s.size
		if narrowed {
			turns = len(matches)
		}
		if len(e.loops) == 0 {
			e.pace = pace{turns: s.size, turn: bind.position, sinceSteps: e.steps}
		}
		e.loops = append(e.loops, binding)
		for p := range turns {
			if narrowed {
				p = int(matches[p].position)
			}
			e.spend(steps)
			bind.to(s, p)
			if body(); e.leaving {
				break
			}
		}
		e.loops = e.loops[:len(e.loops)-1]
	}
}

// binder sets the indices of one binding.
type binder struct {
	slots    []float64
	position *int
}

func (e *expander) binder(binding *check.Binding) *binder {
	return &binder{e.slots[binding.Slot:][:binding.Arity], &e.positions[binding.Slot]}
}

func (b *binder) to(s *set, position int) {
	*b.position = position
	s.load(position, b.slots)
}
