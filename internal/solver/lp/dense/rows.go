package dense

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/system/kernel"
)

// rowStore numbers the problem's rows from 0 and the cuts after them.
type rowStore struct {
	static             int      // the number of the problem's own rows
	rows               []lp.Row // those of cuts are views of dense
	everyColumn        []int32
	rowLower, rowUpper []float64
	bindingAt          []int32 // each row's place in the basis, or absent
	activity           []float64

	// dense holds the rows from firstDense on. That is all of them, unless the
	// problem's own are sparse; those are then also held by columns.
	dense      kernel.Matrix
	firstDense int32
	sparse     []lp.Row
	byColumn   [][]entry

	// A cut lives while the pool, the basis or a snapshot holds it.
	holders []int32
	vacant  []int32
	// pool lists the recent cuts that pricing tries, as rows of dense.
	pool   []int32
	pooled []bool
	oldest int
	streak int // cuts added since the bounds last changed
	// The next solve must meet the new cuts, so overflow keeps those that the pool drops.
	newCuts, overflow []int32
	isNew             []bool
	// exported holds the copy of a cut that starts share, once one has been made.
	exported [][]float64
}

type entry struct {
	row  int32
	coef float64
}

func newRowStore(p *lp.Problem) rowStore {
	n, nonzeros := len(p.Cost), 0
	s := rowStore{static: len(p.Rows), dense: kernel.NewMatrix(0, n)}
	for j := range n {
		s.everyColumn = append(s.everyColumn, int32(j))
	}
	for _, row := range p.Rows {
		nonzeros += len(row.Cols)
	}
	if s.static*s.dense.Stride > 10*nonzeros+512 {
		s.firstDense, s.sparse, s.byColumn = int32(s.static), p.Rows, make([][]entry, n)
	}
	for _, row := range p.Rows {
		id := s.appendRow()
		s.rows[id], s.rowLower[id], s.rowUpper[id] = row, row.Lower, row.Upper
		for i, col := range row.Cols {
			if s.sparse != nil {
				s.byColumn[col] = append(s.byColumn[col], entry{id, row.Coefs[i]})
			} else {
				s.denseRow(id)[col] = row.Coefs[i]
			}
		}
	}
	return s
}

func (s *rowStore) appendRow() int32 {
	id := int32(len(s.rowLower))
	s.rowLower = append(s.rowLower, 0)
	s.rowUpper = append(s.rowUpper, math.Inf(1))
	s.bindingAt = append(s.bindingAt, absent)
	s.activity = append(s.activity, 0)
	s.holders = append(s.holders, 0)
	s.pooled, s.isNew, s.exported = append(s.pooled, false), append(s.isNew, false), append(s.exported, nil)
	s.rows = append(s.rows, lp.Row{})
	if height := int(id-s.firstDense) + 1; height*s.dense.Stride > len(s.dense.Data) {
		larger := kernel.NewMatrix(2*height, s.dense.Stride)
		copy(larger.Data, s.dense.Data)
		s.dense = larger
		for cut := s.static; cut < int(id); cut++ {
			s.rows[cut].Coefs = s.denseRow(int32(cut))[:len(s.everyColumn)]
		}
	}
	return id
}

func (s *rowStore) denseRow(id int32) []float64 { return s.dense.Row(int(id - s.firstDense)) }

func (s *rowStore) isFreeRow(id int32) bool {
	return math.IsInf(s.rows[id].Lower, -1) && math.IsInf(s.rows[id].Upper, 1)
}

// store keeps a copy of the cut, and returns its row number.
func (s *rowStore) store(cut lp.Row) int32 {
	var id int32
	if last := len(s.vacant) - 1; last >= 0 {
		id, s.vacant = s.vacant[last], s.vacant[:last]
	} else {
		id = s.appendRow()
	}
	coefs := s.denseRow(id)[:len(s.everyColumn)]
	clear(coefs)
	for i, coef := range cut.Coefs[:len(cut.Cols)] {
		coefs[cut.Cols[i]] = coef
	}
	row := &s.rows[id]
	if row.Cols == nil {
		row.Cols, row.Coefs, row.Upper = s.everyColumn, coefs, math.Inf(1)
	}
	row.Lower, row.Rounding, s.exported[id] = cut.Lower, cut.Rounding, nil
	s.isNew[id], s.newCuts = true, append(s.newCuts, id)
	s.hold(id)
	s.rowLower[id] = cut.Lower
	return id
}

func (s *rowStore) AddCut(cut lp.Row) {
	s.streak++
	s.addToPool(s.store(cut))
}

func (s *rowStore) releaseNewCuts() {
	for _, id := range s.newCuts {
		s.isNew[id] = false
		s.release(id)
	}
	s.newCuts, s.overflow = s.newCuts[:0], s.overflow[:0]
}

func (s *rowStore) multiplier(id int32, value float64) lp.Multiplier {
	m := lp.Multiplier{Row: &s.rows[id], Index: id, Value: value}
	if int(id) >= s.static {
		m.Index = -1
	}
	return m
}

// poolSize is how many recent cuts are tried before a new one is asked for.
const poolSize = 12

func (s *rowStore) addToPool(id int32) {
	if int(id) < s.static || s.pooled[id] {
		return
	}
	s.pooled[id] = true
	s.hold(id)
	// A long run of cuts at one node may be cycling for want of the old ones.
	if len(s.pool) < poolSize+s.streak/4 {
		s.pool = append(s.pool, id-s.firstDense)
		return
	}
	dropped := s.pool[s.oldest] + s.firstDense
	s.pooled[dropped] = false
	if s.isNew[dropped] && !slices.Contains(s.overflow, s.pool[s.oldest]) {
		s.overflow = append(s.overflow, s.pool[s.oldest])
	}
	s.release(dropped)
	s.pool[s.oldest] = id - s.firstDense
	if s.oldest++; s.oldest == len(s.pool) {
		s.oldest = 0
	}
}

func (s *rowStore) hold(id int32) { s.holders[id]++ }

func (s *rowStore) release(id int32) {
	if s.holders[id]--; s.holders[id] == 0 && int(id) >= s.static {
		s.vacant = append(s.vacant, id)
	}
}

// forgetCuts empties the store of cuts, and of every claim on a row.
func (s *rowStore) forgetCuts() {
	s.pool, s.vacant, s.oldest, s.streak = s.pool[:0], s.vacant[:0], 0, 0
	clear(s.holders)
	clear(s.pooled)
	clear(s.isNew)
	s.newCuts, s.overflow = s.newCuts[:0], s.overflow[:0]
	for id := len(s.bindingAt) - 1; id >= 0; id-- {
		s.bindingAt[id] = absent
		if id >= s.static {
			s.vacant = append(s.vacant, int32(id))
		}
	}
}

// addRows adds Σ factors[i] · row ids[i] to dst.
func (s *rowStore) addRows(dst []float64, ids []int32, factors []float64) {
	if s.sparse == nil {
		s.dense.Combine(dst, ids, factors)
		return
	}
	for i, id := range ids {
		if factors[i] != 0 {
			s.addRow(dst, id, factors[i])
		}
	}
}

func (s *rowStore) addRow(dst []float64, id int32, factor float64) {
	if id >= s.firstDense {
		kernel.AddScaled(dst, factor, s.denseRow(id))
		return
	}
	row := &s.sparse[id]
	for i, col := range row.Cols {
		dst[col] += factor * row.Coefs[i]
	}
}

// multiply sets dst[i] to row ids[i] · x.
func (s *rowStore) multiply(dst []float64, ids []int32, x []float64) {
	if s.sparse == nil {
		s.dense.Dots(dst, ids, x)
		return
	}
	for i, id := range ids {
		if id >= s.firstDense {
			dst[i] = kernel.Dot(x, s.denseRow(id))
			continue
		}
		row, sum := &s.sparse[id], 0.0
		coefs := row.Coefs[:len(row.Cols)]
		for at, col := range row.Cols {
			sum += coefs[at] * x[col]
		}
		dst[i] = sum
	}
}

// addColumn adds factor times a column's entries in the binding rows to dst.
func (s *rowStore) addColumn(dst []float64, binding []int32, col int32, factor float64) {
	for t, id := range binding {
		if id >= s.firstDense {
			dst[t] += factor * s.dense.Data[int(id-s.firstDense)*s.dense.Stride+int(col)]
		}
	}
	if s.sparse != nil {
		for _, entry := range s.byColumn[col] {
			if t := s.bindingAt[entry.row]; t != absent {
				dst[t] += factor * entry.coef
			}
		}
	}
}
