package check

import (
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
)

// unknownArity is the arity of a domain over a faulty set.
const unknownArity = -1

// open checks a domain, which may be nil, and brings its indices into scope.
func (c *checker) open(syntax *dsl.Domain) *Domain {
	domain := &Domain{Slot: c.slots}
	if syntax == nil {
		return domain
	}
	domain.Range = syntax.Range
	sound := true
	for _, b := range syntax.Bindings {
		binding := c.bind(b)
		domain.Bindings = append(domain.Bindings, binding)
		sound = sound && binding.Set.Kind == Set
	}
	if domain.Arity = c.slots - domain.Slot; !sound {
		domain.Arity = unknownArity
	}
	c.program.Slots = max(c.program.Slots, c.slots)
	return domain
}

func (c *checker) bind(syntax *dsl.Binding) *Binding {
	set := c.set(syntax.Set)
	names := len(syntax.Names)
	if set.Kind == Set && set.Arity > 0 && names > 0 && names != int(set.Arity) {
		c.fail("index-count", syntax, fmt.Sprintf("the members of this set have %s, but there %s",
			Count(int(set.Arity), "component", "components"), namesGiven(names)),
			"write `i in I` for single members, and `(u, v) in A` for pairs")
		set.Kind = Invalid
	}
	binding := &Binding{Syntax: syntax, Set: set, Slot: c.slots, Arity: max(1, names, int(set.Arity))}
	kind := Scalar
	if set.Kind == Invalid {
		kind = Invalid
	}
	for i, name := range syntax.Names {
		c.checkFresh(name)
		c.indices = append(c.indices, &Symbol{Name: name.Name, Range: name.Range, Role: IndexName, Kind: kind, ID: c.slots + i, Binding: binding})
	}
	c.slots += binding.Arity
	if syntax.Where != nil {
		binding.Where = c.condition(syntax.Where)
	}
	return binding
}

func namesGiven(n int) string {
	if n == 1 {
		return "is 1 name"
	}
	return fmt.Sprintf("are %d names", n)
}

func (c *checker) checkFresh(name *dsl.Ident) {
	switch earlier := c.lookup(name.Name); {
	case earlier == nil:
	case earlier.Role == IndexName:
		c.fail("reused-index", name, fmt.Sprintf("the index name `%s` is already in use", name.Name),
			c.seeAlso("it is introduced at", earlier.Range), "choose another name; to match the two, add a filter such as `where u == "+name.Name+"`")
	default:
		c.warn("hidden-name", name, fmt.Sprintf("the index `%s` hides the %s of that name", name.Name, earlier.Role.noun()))
	}
}

// close takes the indices of a domain out of scope.
func (c *checker) close(domain *Domain) {
	c.slots = domain.Slot
	if first := slices.IndexFunc(c.indices, func(index *Symbol) bool { return index.ID >= domain.Slot }); first >= 0 {
		c.closed = append(c.closed, c.indices[first:]...)
		c.indices = c.indices[:first]
	}
}

// closeOver closes the domain of x, whose value then depends on outer indices only.
func (c *checker) closeOver(x *Expr, domain *Domain) *Expr {
	c.close(domain)
	x.Domain = domain
	for _, binding := range domain.Bindings {
		x.Uses |= binding.Set.Uses
		if binding.Where != nil {
			x.Uses |= binding.Where.Uses
		}
	}
	x.Uses &= Below(domain.Slot)
	return x
}
