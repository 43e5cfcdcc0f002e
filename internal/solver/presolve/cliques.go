package presolve

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Clique merging may take so many steps: some at first, some for each member of the
// table, and more for each entry that it removes. It so ends early where nothing merges.
const firstSteps, stepsPerMember, stepsPerRemoved = 5000, 2, 1000

// packing is a row that allows at most one of some literals, or asks for exactly one.
type packing struct {
	row *row
	// replaceable is set while the row says no more than its clique in the table does.
	replaceable bool
	shared      int32 // counts its members in the clique that is being grown
}

// merger grows packing rows to maximal cliques, and removes the rows that those imply.
// It keeps every solution, so guarded columns need no care.
type merger struct {
	*problem
	*clique.Walker
	packings []packing // by clique; the table's later cliques are of other rows
	budget   int

	members, candidates []clique.Literal
	isMember            []bool
	// gain counts, for each literal, the replaceable rows that lack only it among the members.
	gain    []int32
	gainers []clique.Literal
	touched []int32
}

func (p *problem) mergeCliques() {
	table, packings := p.cliqueTable()
	if table == nil {
		return
	}
	m := merger{problem: p, Walker: clique.NewWalker(table), packings: packings}
	m.isMember, m.gain = make([]bool, table.Literals()), make([]int32, table.Literals())
	m.budget = firstSteps + stepsPerMember*table.Size()
	// A prime stride samples all families of rows before the budget ends.
	const stride = 2_147_483_647
	for turn := 0; turn < len(packings) && m.Steps < m.budget && !p.infeasible; turn++ {
		m.visit(int32(int64(turn) * stride % int64(len(packings))))
	}
}

// cliqueTable returns the conflicts of the exact rows, or nil if no row could be replaced.
func (p *problem) cliqueTable() (*clique.Table, []packing) {
	var builder clique.Builder
	var packings []packing
	var items []clique.Item
	var others []*row
	var capacity float64
	for i := range p.rows {
		r := &p.rows[i]
		if r.removed || !r.whole {
			continue
		}
		oneSided, isPacking := !r.has(lower) || !r.has(upper), false
		for _, side := range ends {
			if !isPacking && r.has(side) && (oneSided || r.isEquation()) {
				items, capacity = p.knapsack(items, r, side)
				isPacking = capacity == 1 && len(items) == int(r.length) && !slices.ContainsFunc(items, isHeavy)
			}
		}
		if isPacking {
			builder.Add(items)
			packings = append(packings, packing{row: r, replaceable: oneSided})
		} else {
			others = append(others, r)
		}
	}
	if !slices.ContainsFunc(packings, func(c packing) bool { return c.replaceable }) {
		return nil, nil
	}
	for _, r := range others {
		for _, side := range ends {
			if r.has(side) {
				items, capacity = p.knapsack(items, r, side)
				builder.AddKnapsack(items, capacity)
			}
		}
	}
	return builder.Table(len(p.columns)), packings
}

func isHeavy(item clique.Item) bool { return item.Weight > 1 }

// knapsack reads a side of an exact row as weights on literals, with the other columns
// where they leave the most room. It overwrites buffer. The capacity is +Inf if it is not exact.
func (p *problem) knapsack(buffer []clique.Item, r *row, side end) (items []clique.Item, capacity float64) {
	items, capacity = buffer[:0], side.sign()*r.sides[side]
	size := math.Abs(capacity)
	for e := range r.all() {
		bounds, coef := &p.columns[e.col].bounds[stated], side.sign()*e.coef
		least := coef * bounds[lower.times(coef)].value
		capacity -= least
		size += math.Abs(least) + math.Abs(coef)
		if bounds[lower].value == 0 && bounds[upper].value == 1 {
			items = append(items, clique.Item{Literal: clique.LiteralOf(e.col, coef), Weight: math.Abs(coef)})
		}
	}
	if !(size < tol.SeemsWhole) {
		return items, math.Inf(1)
	}
	return items, capacity
}

func (m *merger) visit(c int32) {
	own := &m.packings[c]
	if own.row.removed {
		return
	}
	m.candidates = m.Common(m.candidates, m.Members(c))
	if own.row.isEquation() { // one of its members is true
		for _, l := range m.candidates {
			m.falsify(l)
		}
		m.candidates = m.candidates[:0]
	}
	for _, l := range m.Members(c) {
		m.include(l)
	}
	for len(m.candidates) > 0 && m.Steps < m.budget {
		best := slices.MaxFunc(m.candidates, func(a, b clique.Literal) int { return int(m.gain[a] - m.gain[b]) })
		m.include(best)
		m.candidates = m.Keep(m.candidates, best)
	}
	// A longer row that replaces no other is left to the cuts.
	if m.removeImplied(c) && len(m.members) > len(m.Members(c)) {
		m.rewrite(own.row)
		own.replaceable = false
	}
	m.clearMembers()
}

func (m *merger) falsify(l clique.Literal) {
	coef, value := l.Linear()
	at := upper.times(coef)
	if m.columns[l.Col()].bounds[stated][at].value != value {
		m.setBound(l.Col(), at, exactly(value))
	}
}

func (m *merger) include(l clique.Literal) {
	m.members, m.isMember[l] = append(m.members, l), true
	m.Steps += len(m.Holding(l))
	for _, c := range m.Holding(l) {
		if int(c) >= len(m.packings) || !m.packings[c].replaceable {
			continue
		}
		other, members := &m.packings[c], m.Members(c)
		if other.shared == 0 {
			m.touched = append(m.touched, c)
		}
		other.shared++
		if int(other.shared) == len(members)-1 {
			missing := members[slices.IndexFunc(members, func(l clique.Literal) bool { return !m.isMember[l] })]
			m.gain[missing]++
			m.gainers = append(m.gainers, missing)
		}
	}
}

// removeImplied removes the rows, but for its own, that lie within the grown clique.
func (m *merger) removeImplied(own int32) (found bool) {
	for _, c := range m.touched {
		other := &m.packings[c]
		if c != own && int(other.shared) == len(m.Members(c)) {
			m.removeRow(other.row)
			other.replaceable, found = false, true
			m.budget += stepsPerRemoved * int(other.shared)
			m.counts.mergedCliques++
		}
	}
	return found
}

// rewrite makes the row that of the grown clique.
func (m *merger) rewrite(r *row) {
	for e := range r.all() {
		m.deleteEntry(e)
	}
	slices.Sort(m.members)
	r.entries, r.length = make([]entry, len(m.members)), int32(len(m.members))
	r.sides = [2]float64{math.Inf(-1), 1}
	for at, l := range m.members {
		c := &m.columns[l.Col()]
		coef, constant := l.Linear()
		r.entries[at] = entry{coef: coef, row: r.index, col: l.Col(), next: c.first}
		r.sides[upper] -= constant
		c.first = &r.entries[at]
		c.length++
	}
	m.queueRow(r)
}

func (m *merger) clearMembers() {
	for _, l := range m.members {
		m.isMember[l] = false
	}
	for _, l := range m.gainers {
		m.gain[l] = 0
	}
	for _, c := range m.touched {
		m.packings[c].shared = 0
	}
	m.members, m.gainers, m.touched = m.members[:0], m.gainers[:0], m.touched[:0]
}
