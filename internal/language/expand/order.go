package expand

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/literal"
	"github.com/owac/owac/internal/language/check"
)

// sortKey orders the labels of one component: numerals by value, then other text by code point.
type sortKey struct {
	value   float64
	text    string
	numeral bool
}

func (a sortKey) compare(b sortKey) int {
	switch {
	case a.numeral == b.numeral:
		return cmp.Or(cmp.Compare(a.value, b.value), strings.Compare(a.text, b.text))
	case a.numeral:
		return -1
	}
	return 1
}

// sorted compiles sorted(S). Tuples go by their first component, then by the second, and so on.
func (e *expander) sorted(x *check.Expr) func() *set {
	of := e.set(x.Args[0])
	return func() *set {
		s := of()
		switch {
		case s.size < 2 || s.step > 0:
			return s
		case s.step < 0:
			return &set{arity: 1, size: s.size, first: s.component(s.size-1, 0), step: -s.step}
		}
		const keyEntries, stepsEach = 4, 4
		e.needMemory(float64(len(s.members)) * keyEntries * entryBytes)
		e.spend(len(s.members) * stepsEach)
		keys := make([]sortKey, len(s.members))
		for i := range s.arity {
			e.fillSortKeys(x, s, i, keys)
		}
		order := make([]int, s.size)
		for p := range order {
			order[p] = p * s.arity
		}
		slices.SortFunc(order, func(a, b int) int {
			return slices.CompareFunc(keys[a:a+s.arity], keys[b:b+s.arity], sortKey.compare)
		})
		result := &set{arity: s.arity, members: make([]float64, 0, len(s.members))}
		for _, start := range order {
			result.push(s.members[start:][:s.arity])
		}
		return result
	}
}

// fillSortKeys sets the keys of one component, whose labels must have an order.
func (e *expander) fillSortKeys(x *check.Expr, s *set, component int, keys []sortKey) {
	number, word := -1, -1 // the places of one of each
	for at := component; at < len(keys); at += s.arity {
		v := s.members[at]
		if !isText(v) {
			keys[at], number = sortKey{value: v, text: e.label(v), numeral: true}, at
			continue
		}
		key := sortKey{text: e.label(v)}
		if value, ok := parseNumber(key.text); ok {
			key.value, key.numeral = value, true
		} else if word = at; dateOutOfOrder().MatchString(key.text) {
			e.fail("bad-argument", x, e.show(v)+" looks like a date, but would be sorted as text, and not by time", "write dates as 2024-03-07")
		}
		keys[at] = key
	}
	if number >= 0 && word >= 0 {
		e.failUnordered(x, s.members[number], s.members[word])
	}
}

// dateOutOfOrder matches a date with its year last, or with a day or month of one digit.
var dateOutOfOrder = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:\d\d?[-./]\d\d?[-./](?:19|20)\d\d|(?:19|20)\d\d[-/](?:\d[-/]\d\d?|\d\d[-/]\d))(?:$|[ T])`)
})

// warnOfFallingDates points out a prev that is later, or a next that is earlier.
// A range says its direction itself.
func (e *expander) warnOfFallingDates(x *check.Expr, function string, s *set) {
	if s.examined = true; s.step != 0 || s.arity != 1 || s.size < 2 {
		return
	}
	layout, falling := e.fallingDates(s)
	if !falling && !areFallingYears(s) {
		return
	}
	gives, other := "later", "next"
	if function == "next" {
		gives, other = "earlier", "prev"
	}
	name := "S"
	if set, named := x.Args[1].Syntax.(*dsl.Ident); named {
		name = set.Name
	}
	notes := []string{
		fmt.Sprintf("to let time run forward, declare the set under another name, such as `Listed`, and add `set %s = sorted(Listed);`", name),
		fmt.Sprintf("if the %s date is meant, write `%s(..., sorted(%s))`", gives, other, name),
	}
	if falling && !strings.HasPrefix(layout, "2006") {
		notes = slices.Insert(notes, 0, "list the earliest date first, or write the dates as 2024-03-07, which `sorted` can order")
	}
	e.warnOnce("falling-dates", x.Span(), fmt.Sprintf("the dates of %s fall from %s to %s, so `%s` gives the %s one",
		nameOf(x.Args[1]), e.show(s.members[0]), e.show(s.members[s.size-1]), function, gives), notes...)
}

// fallingDates reports whether the members are dates that fall, in every layout that fits them all.
func (e *expander) fallingDates(s *set) (layout string, falling bool) {
	const shortest = len("2006-01")
	if len(e.label(s.members[0])) < shortest {
		return "", false
	}
	for _, candidate := range literal.DateLayouts() {
		fits, falls := e.readAsDates(s, candidate)
		if fits && !falls {
			return "", false
		} else if fits {
			layout = candidate
		}
	}
	return layout, layout != ""
}

func (e *expander) readAsDates(s *set, layout string) (fits, falls bool) {
	var before time.Time
	falls = true
	for p, v := range s.members {
		date, err := time.Parse(layout, e.label(v))
		if err != nil || !literal.IsYear(float64(date.Year())) {
			return false, false
		}
		falls, before = falls && (p == 0 || date.Before(before)), date
	}
	return true, falls
}

func areFallingYears(s *set) bool {
	for p, v := range s.members {
		if !literal.IsYear(v) || v != s.members[0]-float64(p) {
			return false
		}
	}
	return true
}
