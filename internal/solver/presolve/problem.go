package presolve

import (
	"iter"
	"math"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

const (
	// passes is the effort allowed, in visits to each entry, row and column.
	passes = 40
	// A row of more than longRow entries waits until nothing else is queued, so
	// that a chain of small steps does not scan it at each one.
	longRow = 64
)

// end picks one of two bounds or sides, or the direction towards it.
type end int

const (
	lower end = iota
	upper
)

var ends = [2]end{lower, upper}

func (e end) opposite() end { return 1 - e }

func (e end) sign() float64 { return float64(2*e - 1) }

// times returns the end of a column that takes its product with coef to e.
func (e end) times(coef float64) end {
	if coef < 0 {
		return e.opposite()
	}
	return e
}

// entry is a coefficient of a row, or 0 once it is deleted. A row grows only by getting all its entries anew.
type entry struct {
	coef     float64
	row, col int32
	next     *entry // in the column
}

// boundKind picks the bounds that an activity is taken over.
type boundKind int

const (
	stated boundKind = iota // those that the reduced model will have
	// implied bounds follow from the rows too. They would slow the simplex, so
	// only an integer column is given them.
	implied
)

type column struct {
	bounds    [2][2]number // by boundKind and end
	cost      number       // to be minimised
	first     *entry
	length    int32
	revisions uint8 // how often its implied bounds were tightened
	integer   bool
	linked    bool // it is continuous and shares a row with an integer column
	inherited bool // another column was merged into it
	guarded   bool // rows that presolve cannot see may hold it
	removed   bool
}

type row struct {
	entries  []entry
	sides    [2]float64
	rounding float64
	pending  sum     // constants that are still to be moved to the sides
	folded   float64 // the size of the fixed columns' products
	// allowance is a miss that the final check accepts at any point.
	allowance          float64
	index              int32
	length, continuous int32
	hasTerms, removed  bool
	whole              bool // divideByStep has made its numbers whole
	rewritten          bool // its coefficients are not the source's
}

// problem is a model while it is being reduced. Rows and columns keep their indexes.
type problem struct {
	keepsGuarded  bool // no guarded column may be replaced by another
	keepsPackings bool // cliques are not merged

	source   *model.Model
	columns  []column
	rows     []row
	constant sum // of the cost
	terms    termLocks
	integers int

	shortRows, longRows, changedColumns queue
	newlyFixed                          []int32
	effort                              int
	inRow                               []*entry // scratch, for one column's entries by row

	infeasible bool
	stack      []record
	counts     counts
}

func newProblem(m *model.Model) *problem {
	p := &problem{
		source: m, columns: make([]column, len(m.Columns)), rows: make([]row, len(m.Rows)), terms: newTermLocks(m),
		shortRows: newQueue(len(m.Rows)), longRows: newQueue(len(m.Rows)), changedColumns: newQueue(len(m.Columns)),
	}
	for j := range m.Columns {
		p.loadColumn(int32(j))
	}
	sign := m.Objective.Sign()
	p.constant.add(sign, exactly(m.Objective.Constant))
	for at, j := range m.Objective.Cols {
		c := &p.columns[j]
		if c.cost.value = sign * m.Objective.Coefs[at]; c.removed {
			p.constant.add(c.cost.value, c.bounds[stated][lower])
		}
	}
	count := 0
	for i := range m.Rows {
		for _, j := range m.Rows[i].Cols {
			if !p.columns[j].removed {
				count++
			}
		}
	}
	pool := make([]entry, count)
	for i := range m.Rows {
		pool = pool[p.loadRow(int32(i), pool):]
	}
	p.effort = passes * (count + len(m.Rows) + len(m.Columns))
	return p
}

func (p *problem) loadColumn(j int32) {
	source, c := &p.source.Columns[j], &p.columns[j]
	bounds := [2]number{exactly(source.Lower), exactly(source.Upper)}
	c.bounds, c.integer = [2][2]number{bounds, bounds}, source.Integer
	if c.removed = source.Lower >= source.Upper; c.removed {
		miss := source.Lower - source.Upper
		if !bounds[lower].finite() || miss > 0 && (c.integer || miss > tol.Forgiven*math.Abs(source.Lower)) {
			p.infeasible = true
		}
		return
	}
	if c.integer {
		p.integers++
	}
	p.changedColumns.push(j)
}

// loadRow takes the row's entries from the pool, and returns their count.
func (p *problem) loadRow(i int32, pool []entry) int32 {
	source, r := &p.source.Rows[i], &p.rows[i]
	r.index, r.sides, r.rounding, r.hasTerms = i, [2]float64{source.Lower, source.Upper}, source.Rounding, len(source.Terms) > 0
	largest := 0.0
	for at, j := range source.Cols {
		c, coef := &p.columns[j], source.Coefs[at]
		if size := math.Abs(coef); size > largest {
			largest = size
		}
		if c.removed {
			r.foldFixed(coef, c.bounds[stated][lower])
			continue
		}
		e := &pool[r.length]
		e.coef, e.row, e.col, e.next = coef, i, j, c.first
		c.first = e
		c.length++
		r.length++
		if !c.integer {
			r.continuous++
		}
	}
	r.entries, r.allowance = pool[:r.length], tol.Check*min(1, largest)/4
	if 0 < r.continuous && r.continuous < r.length {
		for e := range r.all() {
			p.columns[e.col].linked = !p.columns[e.col].integer
		}
	}
	if source.Lower > source.Upper {
		p.uncross(r)
	}
	p.queueRow(r)
	return r.length
}

// all yields the row's entries.
func (r *row) all() iter.Seq[*entry] {
	return func(yield func(*entry) bool) {
		for at := range r.entries {
			if e := &r.entries[at]; e.coef != 0 && !yield(e) {
				return
			}
		}
	}
}

// all yields the column's entries, and unlinks the deleted ones that it passes.
func (c *column) all() iter.Seq[*entry] {
	return func(yield func(*entry) bool) {
		for link := &c.first; *link != nil; {
			if e := *link; e.coef == 0 {
				*link = e.next
			} else if link = &e.next; !yield(e) {
				return
			}
		}
	}
}

func (p *problem) queueRow(r *row) {
	if len(r.entries) > longRow {
		p.longRows.push(r.index)
	} else {
		p.shortRows.push(r.index)
	}
}

func (p *problem) queueRowsOf(c *column) {
	p.effort -= int(c.length)
	for e := range c.all() {
		p.queueRow(&p.rows[e.row])
	}
}

func (p *problem) deleteEntry(e *entry) {
	r, c := &p.rows[e.row], &p.columns[e.col]
	e.coef, r.rewritten = 0, true
	r.length--
	c.length--
	if !c.integer {
		r.continuous--
	}
	p.changedColumns.push(e.col)
}

func (p *problem) removeRow(r *row) {
	for e := range r.all() {
		p.deleteEntry(e)
	}
	r.removed = true
}

// addCost adds a multiple of another column's cost to that of column j.
func (p *problem) addCost(j int32, factor float64, cost number) {
	var total sum
	total.add(1, p.columns[j].cost)
	total.add(factor, cost)
	p.columns[j].cost = number{total.significant(), total.rounding}
	p.changedColumns.push(j)
}
