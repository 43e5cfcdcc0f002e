package symmetry

import "slices"

// extender guesses how the other columns move when two members are swapped. Each
// column of a member gets a colour of its own, which refinement spreads. A column
// then goes to the one whose colour it gets when the two members' colours are swapped.
type extender struct {
	*graph
	first    []uint64
	rounds   int
	byColour map[uint64][]int32 // after the rounds
}

// maxRounds is the furthest that a swap is followed, in rows.
const maxRounds = 5

func (g *graph) newExtender(members [][]int32, colours []uint64) *extender {
	e := &extender{graph: g, first: slices.Clone(colours)}
	for _, member := range members {
		for _, col := range member {
			e.first[col] = mix(uint64(col), 2)
		}
	}
	colours = e.first
	e.byColour = byColour(colours)
	for e.rounds < maxRounds && len(e.byColour) < len(colours) {
		colours = g.refined(colours)
		finer := byColour(colours)
		if len(finer) == len(e.byColour) {
			break
		}
		e.byColour = finer
		e.rounds++
	}
	return e
}

func byColour(colours []uint64) map[uint64][]int32 {
	columns := make(map[uint64][]int32, len(colours))
	for j, colour := range colours {
		columns[colour] = append(columns[colour], int32(j))
	}
	return columns
}

// extend returns the image of each column, or nil if some has none. Columns of one colour keep their order.
func (e *extender) extend(a, b []int32) []int32 {
	if len(a) != len(b) {
		return nil
	}
	colours := slices.Clone(e.first)
	for at := range a {
		colours[a[at]], colours[b[at]] = colours[b[at]], colours[a[at]]
	}
	for range e.rounds {
		colours = e.refined(colours)
	}
	e.work += 8 * len(colours)
	image, used := make([]int32, len(colours)), make([]int, len(colours))
	for j, colour := range colours {
		twins := e.byColour[colour]
		if twins == nil || used[twins[0]] == len(twins) {
			return nil
		}
		image[j] = twins[used[twins[0]]]
		used[twins[0]]++
	}
	return image
}
