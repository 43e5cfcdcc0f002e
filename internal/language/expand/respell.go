package expand

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/check"
)

// component holds the values that one place of a parameter's index can have.
type component struct {
	has   func(v float64) bool
	byDay map[string]float64 // those that are dates, once a date was not found
	of    *set
	at    int // the place within the members of that set
}

func (r *paramReader) componentAt(place int) *component {
	if r.components == nil {
		for _, d := range r.shape {
			for at := range d.width {
				r.components = append(r.components, component{of: d.set, at: at})
			}
		}
	}
	c := &r.components[place]
	if c.has == nil {
		values := c.of
		if values.arity > 1 {
			values = &set{arity: 1}
			for p := range c.of.size {
				values.add([]float64{c.of.component(p, c.at)})
			}
		}
		c.has = func(v float64) bool { return values.find([]float64{v}) >= 0 }
	}
	return c
}

// isLabel reports whether a cell such as 7.0 or NaN is, as text, a value of a place in the index.
func (r *paramReader) isLabel(place int, text string) bool {
	return r.knows(text) && r.componentAt(place).has(r.intern(text))
}

// isOnlyLabel reports whether a set holds a value as text, while none holds the
// key that it would otherwise be.
func (r *paramReader) isOnlyLabel(text string, key table.Key, unreadable error) bool {
	isMember := func(v float64) bool {
		return slices.ContainsFunc(r.entities, func(e entity) bool { return e.set != nil && e.set.arity == 1 && e.set.find([]float64{v}) >= 0 })
	}
	return isMember(r.intern(text)) && (unreadable != nil || !isMember(r.keyValue(key)))
}

// respell replaces each date in a key that is no member by the member for the same
// day, and reports whether there was one. The key starts at a place in the index.
func (r *paramReader) respell(key []float64, place int) (changed bool) {
	for i, v := range key {
		day, isDay := literal.Day(r.label(v))
		if !isDay {
			continue
		}
		c := r.componentAt(place + i)
		if c.byDay == nil {
			c.byDay = r.membersByDay(c.of, c.at)
		}
		if member, found := c.byDay[day]; found && !c.has(v) {
			key[i], changed = member, true
		}
	}
	return changed
}

func (e *expander) membersByDay(s *set, at int) map[string]float64 {
	const mostMembers = 1 << 20
	byDay, seen := map[string]float64{}, map[uint64]bool{}
	var twice []string
	for p := range min(s.size, mostMembers) {
		if v := s.component(p, at); !seen[identity(v)] {
			seen[identity(v)] = true
			if day, isDay := literal.Day(e.label(v)); isDay {
				if _, found := byDay[day]; found {
					twice = append(twice, day)
				}
				byDay[day] = v
			}
		}
	}
	for _, day := range twice { // a third spelling could mean either member
		delete(byDay, day)
	}
	return byDay
}

// dateShape is what two dates share if they are spelled alike.
func dateShape(date string) string {
	shape := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return -1
		}
		return r
	}, date)
	return fmt.Sprint(shape, strings.IndexFunc(date, func(r rune) bool { return !unicode.IsDigit(r) }) == len("2024"))
}

// otherSpelling returns the first of the labels that is a date, if it is spelled
// otherwise than the given date.
func otherSpelling(date string, labels []string) string {
	const enough = 16
	isDate := func(label string) bool {
		_, isDay := literal.Day(label)
		return isDay || literal.IsDate(label)
	}
	labels = labels[:min(len(labels), enough)]
	i := slices.IndexFunc(labels, isDate)
	if i < 0 || !isDate(date) {
		return ""
	}
	// 1/2/2024 and 01/02/2024 differ only in their zeros.
	unpadded := func(text string) string { return strings.ReplaceAll(text, "0", "") }
	if dateShape(labels[i]) == dateShape(date) && !slices.ContainsFunc(labels, func(l string) bool { return len(l) != len(date) && unpadded(l) == unpadded(date) }) {
		return ""
	}
	return labels[i]
}

const datesAreText = "dates are compared as text where day and month could be confused or a time is given"

// dateNote explains why a date is not among the members, or returns "".
func dateNote(date string, members []string) string {
	if example := otherSpelling(date, members); example != "" {
		return fmt.Sprintf("%s; the set spells them like %q", datesAreText, example)
	}
	return ""
}

// headingDateNote explains why a member that is a date has no column, or returns "".
func headingDateNote(member string, headings []string) string {
	if example := otherSpelling(member, headings); example != "" {
		return fmt.Sprintf("%s; the header spells them like %q, and the set like %q", datesAreText, example, member)
	}
	return ""
}

// compareDates warns if a set operation or a test of membership sets dates
// against each other that can never be equal, because of their spelling.
func (e *expander) compareDates(x *check.Expr) {
	var first *set
	for _, operand := range x.Args {
		if isIndex(operand) {
			operand = operand.Symbol.Binding.Set
		}
		if operand.Symbol == nil || operand.Symbol.Role != check.SetName || e.trying > 0 {
			continue
		}
		s := e.entities[operand.Symbol.ID].set
		switch {
		case s == nil || s.arity != 1 || s.size == 0:
		case first == nil:
			first = s
		case !e.compared[[2]*set{first, s}]:
			if e.compared == nil {
				e.compared = map[[2]*set]bool{}
			}
			e.compared[[2]*set{first, s}] = true
			e.warnOfSpellings(x, e.label(first.component(0, 0)), e.label(s.component(0, 0)))
		}
	}
}

func (e *expander) warnOfSpellings(at *check.Expr, a, b string) {
	isWholeDay := func(label string) bool {
		_, isDay := literal.Day(label)
		return isDay || literal.IsDate(label) && strings.Count(label, "/") == 2
	}
	if len(e.dataFiles) > 0 && isWholeDay(a) && isWholeDay(b) && dateShape(a) != dateShape(b) && !e.kept[a] && !e.kept[b] {
		e.warn("date-spelling", at, fmt.Sprintf("these sets spell their dates differently, like %q and %q, so no member of one equals a member of the other", a, b),
			fmt.Sprintf("spell them alike; if they are meant to differ, add keep(%q) where that set is read", b))
	}
}
