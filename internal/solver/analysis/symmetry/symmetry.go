// Package symmetry finds the members of a set that a model treats alike, such as equal machines.
//
// Names only suggest a swap: that of two labels at one place in the index of an integer
// variable. Colour refinement extends it to all other columns, whatever they are called,
// and it counts only if it then maps the model exactly to itself.
package symmetry

import (
	"slices"

	"github.com/owac/owac/model"
)

// Orbit lists the integer columns of each of some members, in matching order. Swapping
// any two members, along with some continuous columns, maps the model to itself.
type Orbit [][]int32

const (
	// maxWork caps the visits to entries, which take a few nanoseconds each.
	maxWork = 40_000_000
	// maxFailures is how many members may look like the first and prove different.
	maxFailures = 2
)

// Find returns the orbits of m under its first objective.
func Find(m *model.Model) (orbits []Orbit) {
	sets := indexSets(m)
	if sets == nil {
		return nil
	}
	g := newGraph(m)
	colours := g.firstColours()
	for range 2 {
		colours = g.refined(colours)
		sets = alike(sets, colours)
		if sets == nil {
			return nil
		}
	}
	for _, members := range sets {
		isKnown := func(o Orbit) bool { return o.swaps(members[0][0], members[1][0]) }
		if g.work > maxWork || slices.ContainsFunc(orbits, isKnown) {
			continue
		}
		if orbit := g.orbitAmong(members, colours); orbit != nil {
			orbits = append(orbits, orbit)
		}
	}
	return orbits
}

// swaps reports whether two columns play the same part for two members.
func (o Orbit) swaps(a, b int32) bool {
	for _, member := range o {
		if at := slices.Index(member, a); at >= 0 {
			return slices.ContainsFunc(o, func(other []int32) bool { return other[at] == b })
		}
	}
	return false
}

// indexSets groups the columns of each integer variable by label, for each place of
// its index. A variable with a single index is left to move along with another.
func indexSets(m *model.Model) (sets [][][]int32) {
	for start, end := 0, 0; start < len(m.Columns); start = end {
		family := m.Columns[start].Name.Family
		for end < len(m.Columns) && m.Columns[end].Name.Family == family {
			end++
		}
		if family == nil || family.Auxiliary || family.Arity < 2 || !m.Columns[start].Integer {
			continue
		}
		for place := range family.Arity {
			var members [][]int32
			numbers := map[string]int{}
			for j := start; j < end; j++ {
				label := m.Columns[j].Name.Index()[place]
				number, isKnown := numbers[label]
				if !isKnown {
					number, numbers[label] = len(members), len(members)
					members = append(members, nil)
				}
				members[number] = append(members[number], int32(j))
			}
			sets = append(sets, members)
		}
	}
	return sets
}

// alike splits each set into the parts whose members have the same colours, and drops lone members.
func alike(sets [][][]int32, colours []uint64) (parts [][][]int32) {
	for _, members := range sets {
		numbers := map[uint64]int{}
		for _, member := range members {
			var signature uint64
			for _, col := range member {
				signature = mix(signature, colours[col])
			}
			number, isKnown := numbers[signature]
			if !isKnown {
				number, numbers[signature] = len(parts), len(parts)
				parts = append(parts, nil)
			}
			parts[number] = append(parts[number], member)
		}
	}
	parts = slices.DeleteFunc(parts, func(members [][]int32) bool { return len(members) < 2 })
	if len(parts) == 0 {
		return nil
	}
	return parts
}

// orbitAmong returns the first member and those that can be swapped with it, or nil.
// All other swaps among them are products of those.
func (g *graph) orbitAmong(members [][]int32, colours []uint64) Orbit {
	e := g.newExtender(members, colours)
	var swaps [][]pair
	failures := 0
	for _, other := range members[1:] {
		if failures > maxFailures || g.work > maxWork {
			break
		}
		if image := e.extend(members[0], other); image != nil && g.isSymmetry(image) {
			swaps = append(swaps, g.integerPairs(image))
		} else {
			failures++
		}
	}
	return orbitOf(swaps)
}

// pair is two columns that a swap exchanges.
type pair [2]int32

func (g *graph) integerPairs(image []int32) (pairs []pair) {
	for j, to := range image {
		if int32(j) < to && g.columns[j].kind == integer {
			pairs = append(pairs, pair{int32(j), to})
		}
	}
	return pairs
}

// orbitOf lays out the swaps that exchange the same columns of the first member for columns of their own.
func orbitOf(swaps [][]pair) Orbit {
	if len(swaps) == 0 || len(swaps[0]) == 0 {
		return nil
	}
	// The first member's columns are those that the next swap moves too.
	next := partners(swaps[min(1, len(swaps)-1)])
	orbit, taken := Orbit{nil, nil}, map[int32]bool{}
	for _, p := range swaps[0] {
		if _, isMoved := next[p[0]]; !isMoved {
			p[0], p[1] = p[1], p[0]
		}
		orbit[0], orbit[1] = append(orbit[0], p[0]), append(orbit[1], p[1])
		taken[p[0]], taken[p[1]] = true, true
	}
	for _, swap := range swaps[1:] {
		var member []int32
		partner := partners(swap)
		for _, col := range orbit[0] {
			if to, isMoved := partner[col]; isMoved && !taken[to] {
				member, taken[to] = append(member, to), true
			}
		}
		if len(member) == len(orbit[0]) && len(member) == len(swap) {
			orbit = append(orbit, member)
		}
	}
	return orbit
}

func partners(swap []pair) map[int32]int32 {
	partner := make(map[int32]int32, 2*len(swap))
	for _, p := range swap {
		partner[p[0]], partner[p[1]] = p[1], p[0]
	}
	return partner
}
