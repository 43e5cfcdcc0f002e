package expand

import (
	"cmp"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
)

// lookupPlan is what a loop's filters offer for skipping members. The filters
// are still evaluated in full for every member that is not skipped.
type lookupPlan struct {
	binding    *check.Binding
	own, outer check.Slots

	// Each key depends on the member alone, and must equal its probe, which
	// depends on outer indices alone.
	keys, probes []*check.Expr
	// membership is a test such as (i, j) in A that names each of the loop's
	// indices once, and whose other components depend on outer indices alone.
	membership *check.Expr
	// subset is a test such as j in Near[i], of the member against a set that
	// outer indices choose. In holder it is the member that chooses the set.
	subset, holder *check.Expr
	// These conditions depend on the member alone, or on outer indices alone.
	// They are tested first, since they may keep a key or a probe from a fault.
	memberTests, outerTests []*check.Expr
}

func ownSlots(b *check.Binding) check.Slots {
	return check.Below(b.Slot+b.Arity) &^ check.Below(b.Slot) &^ check.Deep
}

// planLookup returns nil unless a filter ties bindings[0] to an outer index.
func planLookup(bindings []*check.Binding) *lookupPlan {
	first := bindings[0]
	if first.Set.Uses != 0 || first.Slot == 0 {
		return nil
	}
	plan := &lookupPlan{binding: first, own: ownSlots(first), outer: check.Below(first.Slot) &^ check.Deep}
	for _, b := range bindings {
		if b.Where != nil {
			plan.add(b.Where)
		}
	}
	if plan.keys == nil && plan.membership == nil && plan.subset == nil && plan.holder == nil {
		return nil
	}
	return plan
}

func (p *lookupPlan) add(test *check.Expr) {
	op := ""
	if chain, ok := test.Syntax.(*dsl.Chain); ok && (len(chain.Links) == 1 || chain.Links[0].Op == "and") {
		op = chain.Links[0].Op
	}
	switch {
	case op == "and":
		for _, part := range test.Args {
			p.add(part)
		}
	case p.isOuter(test):
		p.outerTests = append(p.outerTests, test)
	case test.Uses&^p.own == 0:
		p.memberTests = append(p.memberTests, test)
	case check.IsEquality(op):
		for side, key := range test.Args {
			if probe := test.Args[1-side]; key.Uses&^p.own == 0 && p.isOuter(probe) {
				p.keys, p.probes = append(p.keys, key), append(p.probes, probe)
			}
		}
	case op == "in" && test.Args[1].Uses == 0 && p.isPattern(test.Args[0]):
		p.membership = test
	case op != "in" || test.Args[1].Symbol == nil:
	case p.isOuter(test.Args[1]) && p.isMember(test.Args[0]):
		p.subset = test
	case p.isOuter(test.Args[0]) && test.Args[1].Uses&^p.own == 0:
		p.holder = test
	}
}

func (p *lookupPlan) isOuter(x *check.Expr) bool { return x.Uses&^p.outer == 0 }

// isMember reports whether x names the loop's indices, all and in order.
func (p *lookupPlan) isMember(x *check.Expr) bool {
	items := []*check.Expr{x}
	if _, ok := x.Syntax.(*dsl.Tuple); ok {
		items = x.Args
	}
	for i, item := range items {
		if !isIndex(item) || item.Symbol.ID != p.binding.Slot+i {
			return false
		}
	}
	return len(items) == p.binding.Arity
}

func (p *lookupPlan) isPattern(tuple *check.Expr) bool {
	if _, ok := tuple.Syntax.(*dsl.Tuple); !ok || len(tuple.Args) != int(tuple.Arity) {
		return false
	}
	missing := p.own
	for _, item := range tuple.Args {
		if isIndex(item) && item.Uses&missing != 0 {
			missing &^= item.Uses
		} else if !p.isOuter(item) {
			return false
		}
	}
	return missing == 0 && p.binding.Slot+p.binding.Arity < 64
}

// groups holds positions in a set, grouped by a key.
type groups struct {
	keys    set
	entries []groupEntry
	starts  []int32 // where each key's group begins in entries
}

type groupEntry struct{ group, position int32 }

func (g *groups) add(key []float64, position int) {
	g.keys.arity = len(key)
	group, _ := g.keys.add(key)
	g.entries = append(g.entries, groupEntry{int32(group), int32(position)})
}

// arrange sorts the entries by counting, and then each group by position.
func (g *groups) arrange() {
	g.starts = make([]int32, g.keys.size+2)
	for _, entry := range g.entries {
		g.starts[entry.group+2]++
	}
	for i := 2; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	sorted := make([]groupEntry, len(g.entries))
	for _, entry := range g.entries {
		sorted[g.starts[entry.group+1]] = entry
		g.starts[entry.group+1]++
	}
	g.entries = sorted
	for group := range g.keys.size {
		sortByPosition(g.of(group))
	}
}

func sortByPosition(entries []groupEntry) {
	slices.SortFunc(entries, func(a, b groupEntry) int { return cmp.Compare(a.position, b.position) })
}

func (g *groups) of(group int) []groupEntry {
	if group < 0 {
		return nil
	}
	return g.entries[g.starts[group]:g.starts[group+1]]
}

// lookup compiles a function that returns, in order, the only members that can
// pass the filters. It returns false if all must be tried.
func (e *expander) lookup(bindings []*check.Binding) func(*set) ([]groupEntry, bool) {
	plan := planLookup(bindings)
	if plan == nil {
		return func(*set) ([]groupEntry, bool) { return nil, false }
	}
	var fill func(*groups, *set)
	probes := plan.probes
	switch {
	case plan.keys != nil:
		fill = e.groupByKey(plan)
	case plan.subset != nil:
		return e.lookUpSubset(plan)
	case plan.holder != nil:
		fill, probes = e.groupByHeld(plan), plan.holder.Args[:1]
	default:
		fill = e.groupByMembership(plan)
		probes = slices.DeleteFunc(slices.Clone(plan.membership.Args[0].Args), func(x *check.Expr) bool { return !plan.isOuter(x) })
	}
	probe, enters := e.key(probes...), e.all(plan.outerTests)
	var index groups
	var matches []groupEntry
	find := func() {
		if matches = nil; enters() {
			matches = index.of(index.keys.find(probe()))
		}
	}
	tried, built := false, false
	return func(s *set) ([]groupEntry, bool) {
		if !tried {
			tried, built = true, e.try(func() { fill(&index, s) })
			index.arrange()
		}
		found := built && e.try(find)
		return matches, found
	}
}

func (e *expander) groupByKey(plan *lookupPlan) func(*groups, *set) {
	key, admits, bind := e.key(plan.keys...), e.all(plan.memberTests), e.binder(plan.binding)
	return func(g *groups, s *set) {
		e.reserve(float64(s.size))
		for p := range s.size {
			e.spend(1)
			if bind.to(s, p); admits() {
				g.add(key(), p)
			}
		}
	}
}

func (e *expander) groupByMembership(plan *lookupPlan) func(*groups, *set) {
	pattern, tuples := plan.membership.Args[0].Args, e.set(plan.membership.Args[1])
	return func(g *groups, s *set) {
		all, member, key := tuples(), make([]float64, plan.binding.Arity), []float64(nil)
		e.reserve(float64(all.size))
		for t := range all.size {
			e.spend(1)
			key = key[:0]
			for i, item := range pattern {
				if plan.isOuter(item) {
					key = append(key, all.component(t, i))
				} else {
					member[item.Symbol.ID-plan.binding.Slot] = all.component(t, i)
				}
			}
			if p := s.find(member); p >= 0 {
				g.add(key, p)
			}
		}
	}
}

// groupByHeld files each member under all that its set holds.
func (e *expander) groupByHeld(plan *lookupPlan) func(*groups, *set) {
	of := plan.holder.Args[1]
	members, admits, bind := e.set(of), e.all(plan.memberTests), e.binder(plan.binding)
	key := make([]float64, of.Arity)
	return func(g *groups, s *set) {
		total := 0
		for p := range s.size {
			e.spend(1)
			if bind.to(s, p); !admits() {
				continue
			}
			held := members()
			// Ranges and shared sets take no room, but their index would.
			if total += held.size; total > max(s.size, int(e.entries)) {
				panic(abort{})
			}
			e.needMemory(float64(held.size) * entryBytes)
			e.spend(held.size)
			for t := range held.size {
				held.load(t, key)
				g.add(key, p)
			}
		}
		e.reserve(float64(total))
	}
}

// lookUpSubset runs through the set that the members must be in, if that is the smaller.
func (e *expander) lookUpSubset(plan *lookupPlan) func(*set) ([]groupEntry, bool) {
	members, enters := e.set(plan.subset.Args[1]), e.all(plan.outerTests)
	key := make([]float64, plan.binding.Arity)
	var subset *set
	var matches []groupEntry
	choose := func() {
		if subset = nil; enters() {
			subset = members()
		}
	}
	return func(s *set) ([]groupEntry, bool) {
		if !e.try(choose) || subset != nil && subset.size >= s.size {
			return nil, false
		}
		if matches = matches[:0]; subset == nil {
			return nil, true
		}
		e.spend(subset.size)
		for t := range subset.size {
			subset.load(t, key)
			if p := s.find(key); p >= 0 {
				matches = append(matches, groupEntry{position: int32(p)})
			}
		}
		sortByPosition(matches)
		return matches, true
	}
}
