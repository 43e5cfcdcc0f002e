// Package limits states how large an input may be, and words the refusal.
package limits

import (
	"fmt"
	"strings"
)

// Limit is one thing whose size is capped.
type Limit int

// The limits. docs/limits.md explains each.
const (
	Source Limit = iota
	Nesting
	SetSize
	ModelSize
	Work
	Unpacked
	Template
	Formulation
	TreeMemory
	count
)

var table = [count]struct {
	name, unit string
	standard   int64
}{
	Source:      {"source", "bytes", 16 << 20},
	Nesting:     {"nesting", "levels", 500},
	SetSize:     {"set-size", "members", 50_000_000},
	ModelSize:   {"model-size", "entries", 100_000_000},
	Work:        {"work", "steps", 2_000_000_000},
	Unpacked:    {"unpacked", "bytes", 1 << 30},
	Template:    {"template", "bytes", 256 << 20},
	Formulation: {"formulation", "rows", 5_000_000},
	TreeMemory:  {"tree-memory", "bytes", 512 << 20},
}

// String returns the name that --limit takes.
func (l Limit) String() string { return table[l].name }

// Or returns chosen if it is positive, and otherwise the limit's default.
func (l Limit) Or(chosen int64) int64 {
	if chosen > 0 {
		return chosen
	}
	return table[l].standard
}

// Exceeded words the refusal of subject ("the set I"), which passed allowed.
func (l Limit) Exceeded(subject string, allowed int64) error {
	return fmt.Errorf("%s exceeds the limit of %d %s; raise it with --limit %s=N", subject, allowed, table[l].unit, l)
}

// FormulationAdvice says what to do about a term whose rows are too many.
func FormulationAdvice(outcomes int) []string {
	return []string{
		fmt.Sprintf("reduce the outcomes first, as with --aggregate 'similar(%d)'", max(2, outcomes/100)),
		"or use owac solve, whose cuts need no such rows for convex weights",
	}
}

// Set holds a value for each limit. Its zero value holds the defaults.
type Set [count]int64

// Of returns the value of l that is in force.
func (s Set) Of(l Limit) int64 { return l.Or(s[l]) }

// FromNames builds a Set from values keyed by the limits' names.
func FromNames(values map[string]int64) (Set, error) {
	var set Set
	var names []string
	known := 0
	for l := range count {
		names = append(names, l.String())
		value, given := values[l.String()]
		if !given {
			continue
		}
		if value <= 0 {
			return Set{}, fmt.Errorf("the limit %s must be positive", l)
		}
		set[l] = value
		known++
	}
	if known < len(values) {
		return Set{}, fmt.Errorf("unknown limit; the limits are %s", strings.Join(names, ", "))
	}
	return set, nil
}
