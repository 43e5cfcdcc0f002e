// Package clique keeps a conflict graph, whose edges join literals that no solution
// makes both true. It stores cliques and not edges, so it is as small as the rows.
package clique

import (
	"cmp"
	"slices"
)

// Literal is a binary column or its complement.
type Literal int32

// LiteralOf returns the literal that raises a sum in which the column has the coefficient.
func LiteralOf(col int32, coef float64) Literal {
	if coef < 0 {
		return Literal(2*col + 1)
	}
	return Literal(2 * col)
}

// Col returns the literal's column.
func (l Literal) Col() int32 { return int32(l >> 1) }

// Linear writes the literal as coef times its column, plus constant.
func (l Literal) Linear() (coef, constant float64) {
	constant = float64(l & 1)
	return 1 - 2*constant, constant
}

// At returns the literal's value at a point.
func (l Literal) At(x []float64) float64 {
	coef, constant := l.Linear()
	return coef*x[l.Col()] + constant
}

// Item is a literal of a knapsack row, with its positive weight.
type Item struct {
	Literal
	Weight float64
}

// SortByWeight puts the heaviest items first.
func SortByWeight(items []Item) {
	slices.SortFunc(items, func(a, b Item) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Literal, b.Literal))
	})
}

// Builder gathers cliques, and numbers them from 0. The zero value is empty.
type Builder struct {
	members []Literal
	ends    []int32
	sorted  []Item
	table   Table
}

// Reset empties the builder, which then reuses the memory of its table.
func (b *Builder) Reset() { b.members, b.ends = b.members[:0], b.ends[:0] }

// Add adds the items, which must be of different columns, as one clique.
func (b *Builder) Add(items []Item) { b.add(items, nil) }

func (b *Builder) add(some, more []Item) {
	for _, items := range [2][]Item{some, more} {
		for _, item := range items {
			b.members = append(b.members, item.Literal)
		}
	}
	b.ends = append(b.ends, int32(len(b.members)))
}

// AddKnapsack adds the conflicts between items that together weigh more than the
// capacity. Where those would take far more room than the row, it leaves out the lightest.
func (b *Builder) AddKnapsack(items []Item, capacity float64) {
	const membersPerItem = 8
	var heaviest, second, lightest float64 = 0, 0, capacity
	for _, item := range items {
		heaviest, second = max(heaviest, item.Weight), max(second, min(heaviest, item.Weight))
		lightest = min(lightest, item.Weight)
	}
	if len(items) < 2 || heaviest+second <= capacity {
		return
	}
	if 2*lightest > capacity {
		b.Add(items)
		return
	}
	b.sorted = append(b.sorted[:0], items...)
	items = b.sorted
	SortByWeight(items)
	heavy := 2
	for heavy < len(items) && items[heavy-1].Weight+items[heavy].Weight > capacity {
		heavy++
	}
	limit := len(b.members) + membersPerItem*len(items)
	b.Add(items[:heavy])
	for at := heavy; at < len(items) && len(b.members) < limit; at++ {
		for heavy > 0 && items[heavy-1].Weight+items[at].Weight <= capacity {
			heavy--
		}
		if heavy == 0 {
			return
		}
		b.add(items[:heavy], items[at:at+1])
	}
}

// Table is a set of cliques. It is not changed, so goroutines may share it.
type Table struct {
	members []Literal
	ends    []int32
	// The cliques of literal l are holders[starts[l]:starts[l+1]].
	starts, holders []int32
}

// Table indexes the cliques, whose literals are of so many columns.
func (b *Builder) Table(columns int) *Table {
	t := &b.table
	t.members, t.ends = b.members, b.ends
	t.starts = append(t.starts[:0], make([]int32, 2*columns+2)...)
	t.holders = append(t.holders[:0], make([]int32, len(b.members))...)
	for _, l := range t.members {
		t.starts[l+2]++
	}
	for at := 2; at < len(t.starts); at++ {
		t.starts[at] += t.starts[at-1]
	}
	for c := range int32(len(t.ends)) {
		for _, l := range t.Members(c) {
			t.holders[t.starts[l+1]] = c
			t.starts[l+1]++ // which ends up as the start of the next literal
		}
	}
	return t
}

// Count returns the number of cliques.
func (t *Table) Count() int { return len(t.ends) }

// Size returns the number of members of all cliques together.
func (t *Table) Size() int { return len(t.members) }

// Literals returns the number of literals, with or without conflicts.
func (t *Table) Literals() int { return len(t.starts) - 2 }

// Members returns the literals of a clique.
func (t *Table) Members(c int32) []Literal {
	if c == 0 {
		return t.members[:t.ends[0]]
	}
	return t.members[t.ends[c-1]:t.ends[c]]
}

// Holding returns the cliques that hold a literal.
func (t *Table) Holding(l Literal) []int32 { return t.holders[t.starts[l]:t.starts[l+1]] }
