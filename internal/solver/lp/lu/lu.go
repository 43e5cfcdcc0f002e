// Package lu factors the basis of a simplex method, solves with the factors and
// updates them by the method of Forrest and Tomlin.
//
// Inside, a row and a column go by the number of the step at which they were
// the pivot, so both factors are truly triangular. A solve walks a bit set of
// the steps that may be nonzero, which makes it cheap when few are (work.go).
//
// An update retires one step and appends another, and changes nothing else. An
// earlier basis is therefore regained by forgetting the later updates.
package lu

import "github.com/owac/owac/internal/system/kernel"

// None stands for a missing number.
const None = -1

// Basis is a matrix to factor. Its columns have positions, by which solutions
// are indexed. They are slacks, with the one entry -1, and structural columns.
type Basis struct {
	Slacks    []int32 // for each row, the position of its slack, or None
	Positions []int32 // of the structural columns
	Columns   Lines   // their entries outside the dense rows
	// Dense rows are eliminated last, with vector instructions, so that they
	// neither hide singletons nor cause fill. They are listed in order.
	Dense   []DenseRow
	Sources []int32 // for each structural column, its place in a DenseRow's Coefs
}

// DenseRow is a row with an entry in most structural columns.
type DenseRow struct {
	Row   int32
	Coefs []float64
}

type factors struct {
	// Steps below sparse are the sparse rows', those below size the dense rows',
	// and the rest are updates. The first steps, up to slacks, pivot on slacks.
	slacks, sparse, size int

	stepOfRow, stepOfPosition []int32
	rowAt, positionAt         []int32
	inverse                   []float64 // of each step's pivot, or 0 once it is retired

	lColumns, lRows     Lines
	hasLColumn, hasLRow bitset
	uColumns            Lines // with a spike for each update
	uRows               Lines // without the spikes
	border

	etas    Lines // for each update, the multiples of earlier steps to take from its own
	updates []update

	holders int
}

// border is the part of L in the dense rows and the sparse rows' steps.
type border struct {
	block      kernel.Matrix // a row for each structural column, a column for each dense row
	blockRow   []int32       // for each step from slacks to sparse
	blockScale []float64     // what each of those rows is to be multiplied by
	denseSteps []int32
}

type update struct {
	serial  uint64
	retired int32 // a step, or None if a row was appended
	inverse float64
}

// Solver holds the factors of one basis at a time. Its zero value is ready for Factor.
type Solver struct {
	*factors
	unused []*factors
	serial uint64

	work   []float64 // by step; all 0 between solves
	marked bitset    // covers the nonzeros of work
	budget int
	// What the last SolveEntering and SolveLeaving left for Replace.
	spike, eta []Entry

	denseWork, scratch []float64
	listed, found      []int32

	eliminator
}

// Updates counts the changes since the basis was factored.
func (s *Solver) Updates() int { return len(s.updates) }

// Wear compares the work that the updates have added to the solves with that of
// factoring afresh, to which the caller adds overhead, in entries visited. At 1
// it is time to factor.
func (s *Solver) Wear(overhead int) float64 {
	const entryCost, denseSpeed = 12, 4
	fresh := entryCost*(s.size+len(s.uRows.Entries)+2*len(s.lRows.Entries)) + len(s.block.Data)*entryCost/denseSpeed + overhead
	added := len(s.etas.Entries) + len(s.uColumns.Entries) - len(s.uRows.Entries) + 4*len(s.updates)
	mostUpdates := min(100+s.size/20, 1000) // rounding errors grow with their number
	return max(float64(len(s.updates)*added)/float64(fresh+1000), float64(len(s.updates))/float64(mostUpdates))
}

// fit makes room in the work vectors for every step.
func (s *Solver) fit() {
	if steps := len(s.inverse); steps >= len(s.work) {
		words := (steps+steps/4)/64 + 4
		s.work, s.marked, s.found = make([]float64, 64*words), make(bitset, words), make([]int32, 64*words)
	}
}
