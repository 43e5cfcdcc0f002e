package model

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/owac/owac/dsl"
)

// Family is one declaration: a name, and the index of each of its members.
type Family struct {
	Name  string
	Range dsl.Range
	// Auxiliary marks what a transform or a construct added, as against the modeller's own.
	Auxiliary bool
	// Labels holds Arity labels for each member in turn. An integer is held as
	// its decimal digits. A scalar has Arity 0.
	Arity  int
	Labels []string
	// Sets names, for each label of an index, the set that it comes from. It may
	// be short or hold "", where a set has no name.
	Sets []string
	// Owners is nil unless the family holds a construct's helpers. It gives, by
	// member and as far as any has one, the constraint that a row is a part of.
	Owners []Name
}

// Index returns the labels of the given member. It is empty, not nil, for a scalar.
func (f *Family) Index(member int) []string {
	if f.Arity == 0 {
		return []string{}
	}
	end := (member + 1) * f.Arity
	return f.Labels[end-f.Arity : end : end]
}

// Name is one member of a family.
type Name struct {
	Family *Family
	Member int
}

// IsHelper reports whether n is a column or a row of a construct.
func (n Name) IsHelper() bool { return n.Family != nil && n.Family.Owners != nil }

// Index returns the member's labels.
func (n Name) Index() []string { return n.Family.Index(n.Member) }

// String returns a name such as t, take[bolt] or flow["New York",3]. Labels
// that hold anything unusual are quoted, so the result is safe to print.
func (n Name) String() string {
	if n.Family.Arity == 0 {
		return n.Family.Name
	}
	var text strings.Builder
	text.WriteString(n.Family.Name)
	separator := "["
	for _, label := range n.Index() {
		if label == "" || strings.ContainsFunc(label, needsQuotes) {
			label = strconv.Quote(label)
		}
		text.WriteString(separator)
		text.WriteString(label)
		separator = ","
	}
	text.WriteByte(']')
	return text.String()
}

func needsQuotes(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.", r)
}
