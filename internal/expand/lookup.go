package expand

import (
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/check"
)

// lookupPlan is what a loop's filters offer for skipping members. The filters
// are still evaluated in full for every member that is not skipped.
type lookupPlan struct {
	// Each key depends on the member alone, and must equal its probe, which
	// depends on outer indices alone.
	keys, probes []*check.Expr
	// These conditions likewise depend on one or the other. They are tested
	// first, since they may be what keeps a key or a probe from a fault.
	memberTests, outerTests []*check.Expr
}

func ownSlots(b *check.Binding) check.Slots {
	return check.Below(b.Slot+b.Arity) &^ check.Below(b.Slot) &^ check.Deep
}

// planLookup returns nil unless an equality ties bindings[0] to an outer index.
func planLookup(bindings []*check.Binding) *lookupPlan {
	if bindings[0].Set.Uses != 0 || bindings[0].Slot == 0 {
		return nil
	}
	plan := &lookupPlan{}
	for _, b := range bindings {
		if b.Where != nil {
			plan.add(b.Where, ownSlots(bindings[0]), check.Below(bindings[0].Slot)&^check.Deep)
		}
	}
	if plan.keys == nil {
		return nil
	}
	return plan
}

func (p *lookupPlan) add(test *check.Expr, own, outer check.Slots) {
	chain, _ := test.Syntax.(*dsl.Chain)
	switch {
	case chain != nil && chain.Links[0].Op == "and":
		for _, part := range test.Args {
			p.add(part, own, outer)
		}
	case test.Uses&^outer == 0:
		p.outerTests = append(p.outerTests, test)
	case test.Uses&^own == 0:
		p.memberTests = append(p.memberTests, test)
	case chain != nil && len(chain.Links) == 1 && check.IsEquality(chain.Links[0].Op):
		for side, key := range test.Args {
			if probe := test.Args[1-side]; key.Uses&^own == 0 && probe.Uses&^outer == 0 {
				p.keys, p.probes = append(p.keys, key), append(p.probes, probe)
			}
		}
	}
}

// groups holds the positions of a set's members, grouped by a key.
type groups struct {
	keys      set
	starts    []int32 // where each key's group begins in positions
	positions []int32
}

// lookup compiles a function that returns the positions, in order, of the only
// members that can pass the filters. It returns false if all must be tried.
func (e *expander) lookup(bindings []*check.Binding) func(*set) ([]int32, bool) {
	plan := planLookup(bindings)
	if plan == nil {
		return func(*set) ([]int32, bool) { return nil, false }
	}
	key, admits := e.key(plan.keys...), e.all(plan.memberTests)
	probe, enters := e.key(plan.probes...), e.all(plan.outerTests)
	var index *groups
	var matches []int32
	find := func() {
		if matches = nil; enters() {
			if group := index.keys.find(probe()); group >= 0 {
				matches = index.positions[index.starts[group]:index.starts[group+1]]
			}
		}
	}
	tried := false
	return func(s *set) ([]int32, bool) {
		if !tried {
			tried = true
			e.try(func() { index = e.group(s, e.binder(bindings[0]), admits, key) })
		}
		found := index != nil && e.try(find)
		return matches, found
	}
}

func (e *expander) group(s *set, bind *binder, admits func() bool, key func() []float64) *groups {
	e.reserve(float64(s.size))
	g := &groups{}
	groupOf := make([]int32, s.size)
	for p := range s.size {
		e.spend(1)
		bind.to(s, p)
		if groupOf[p] = -1; admits() {
			k := key()
			g.keys.arity = len(k)
			group, _ := g.keys.add(k)
			groupOf[p] = int32(group)
		}
	}
	// A counting sort: starts[g+1] moves from the start of group g to its end.
	g.starts = make([]int32, g.keys.size+2)
	for _, group := range groupOf {
		if group >= 0 {
			g.starts[group+2]++
		}
	}
	for i := 2; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	g.positions = make([]int32, g.starts[len(g.starts)-1])
	for p, group := range groupOf {
		if group >= 0 {
			g.positions[g.starts[group+1]] = int32(p)
			g.starts[group+1]++
		}
	}
	return g
}
