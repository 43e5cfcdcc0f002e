package analysis

import (
	"slices"

	"github.com/owac/owac/internal/unionfind"
	"github.com/owac/owac/model"
)

// What a column or a row has in place of a block.
const (
	FirstStage int32 = -1
	// Linking is for a row with OWA terms, or with a sum over several blocks.
	Linking    int32 = -2
	unlabelled int32 = -3
)

// Blocks splits a model into a first stage and blocks, so that no outcome, and no
// row but the linking ones, has columns of two blocks.
type Blocks struct {
	ColumnBlock, RowBlock []int32
	BlockCount            int
}

// BlockOf returns the block of the first column of l that has one, or FirstStage.
func (b *Blocks) BlockOf(l model.Linear) int32 {
	for _, col := range l.Cols {
		if block := b.ColumnBlock[col]; block != FirstStage {
			return block
		}
	}
	return FirstStage
}

// BlocksByOutcome grows a block from the columns of each outcome of the terms,
// along the rows. A column that would connect two blocks is first-stage, and so are
// those listed as early, unless an outcome has them to itself.
func BlocksByOutcome(m *model.Model, terms []*model.Term, early []int32) *Blocks {
	label, labels := labelColumns(len(m.Columns), terms)
	if labels < 2 {
		return &Blocks{}
	}
	for _, col := range early {
		if label[col] == unlabelled {
			label[col] = FirstStage
		}
	}
	linking := linkingRows(m, label, labels)
	component, count := growComponents(m, label, labels, linking)
	freeImpossibleScenarios(m, &Blocks{ColumnBlock: component, BlockCount: count})
	b := numberBlocks(m, terms, component, count, labels)
	b.RowBlock = make([]int32, len(m.Rows))
	for i := range m.Rows {
		b.RowBlock[i] = b.BlockOf(m.Rows[i].Linear)
		if linking[i] {
			b.RowBlock[i] = Linking
		}
	}
	return b
}

// labelColumns labels each column by the outcome that it stands in, and counts the
// labels. A column of two outcomes is first-stage. Outcomes of different terms share
// their label if they share a column, or else if they are of the same scenario.
func labelColumns(columns int, terms []*model.Term) (label []int32, labels int32) {
	label = slices.Repeat([]int32{unlabelled}, columns)
	lastTerm := make([]*model.Term, columns)
	for _, term := range terms {
		for _, outcome := range term.Outcomes {
			for _, col := range outcome.Cols {
				if lastTerm[col] == term {
					label[col] = FirstStage
				}
				lastTerm[col] = term
			}
		}
	}
	var ofScenario []int32
	for _, term := range terms {
		if len(ofScenario) != len(term.Outcomes) {
			ofScenario = slices.Repeat([]int32{unlabelled}, len(term.Outcomes))
		}
		for k, outcome := range term.Outcomes {
			own := labels
			if at := slices.IndexFunc(outcome.Cols, func(col int32) bool { return label[col] >= 0 }); at >= 0 {
				own = label[outcome.Cols[at]]
			} else if ofScenario[k] != unlabelled {
				own = ofScenario[k]
			}
			for _, col := range outcome.Cols {
				if label[col] == unlabelled {
					label[col] = own
					ofScenario[k] = own
					labels = max(labels, own+1)
				} else if label[col] != own {
					label[col] = FirstStage
				}
			}
		}
	}
	return label, labels
}

// linkingRows marks the rows with terms, and those with several columns from each of
// several outcomes. Cutting such a row costs less than making its columns first-stage.
func linkingRows(m *model.Model, label []int32, labels int32) []bool {
	near := spreadLabels(m, label)
	linking, lastRow := make([]bool, len(m.Rows)), slices.Repeat([]int{-1}, int(labels))
	for i := range m.Rows {
		columns, outcomes := 0, 0
		for _, col := range m.Rows[i].Cols {
			own := near[col]
			if own < 0 {
				continue
			}
			columns++
			if lastRow[own] != i {
				lastRow[own] = i
				outcomes++
			}
		}
		linking[i] = len(m.Rows[i].Terms) > 0 || outcomes > 1 && columns >= 2*outcomes
	}
	return linking
}

// spreadLabels also labels the columns that share rows with those of just one outcome.
func spreadLabels(m *model.Model, label []int32) []int32 {
	merge := func(known, other int32) int32 {
		if known == unlabelled || known == other {
			return other
		}
		return FirstStage
	}
	near := slices.Clone(label)
	for i := range m.Rows {
		own := unlabelled
		for _, col := range m.Rows[i].Cols {
			if label[col] >= 0 {
				own = merge(own, label[col])
			}
		}
		for _, col := range m.Rows[i].Cols {
			if own >= 0 && label[col] == unlabelled {
				near[col] = merge(near[col], own)
			}
		}
	}
	return near
}

// components is a union-find over the labels and then the rows. A component's
// root is its least member, so one that has a label is named by it.
type components struct{ unionfind.Sets }

// join merges the nodes' components and returns the root, unless that would merge two labels.
func (c components) join(nodes []int32, labels int32) int32 {
	least := int32(len(c.Sets))
	for _, node := range nodes {
		root := c.Find(node)
		if root < labels && least < labels && root != least {
			return FirstStage
		}
		least = min(least, root)
	}
	for _, node := range nodes {
		c.Join(least, node)
	}
	return least
}

// growComponents returns the root of each column's component, or FirstStage, and the number of nodes.
func growComponents(m *model.Model, label []int32, labels int32, linking []bool) ([]int32, int) {
	nodes := nodesByColumn(m, label, labels, linking)
	graph := components{unionfind.New(int(labels) + len(m.Rows))}
	component := slices.Repeat([]int32{FirstStage}, len(m.Columns))
	for _, col := range joiningOrder(label, nodes) {
		if own := nodes.of(col); len(own) > 0 {
			component[col] = graph.join(own, labels)
		}
	}
	for j, node := range component {
		if node != FirstStage {
			component[j] = graph.Find(node)
		}
	}
	return component, len(graph.Sets)
}

// freeImpossibleScenarios moves to the first stage the columns with a linear cost
// in a scenario of probability 0, so that the rest of its block minimises its outcome.
func freeImpossibleScenarios(m *model.Model, p *Blocks) {
	impossible := make([]bool, p.BlockCount)
	for _, term := range m.Objective.Terms {
		for k, probability := range term.Criterion.Probabilities() {
			if b := p.BlockOf(term.Outcomes[k]); probability == 0 && b != FirstStage {
				impossible[b] = true
			}
		}
	}
	for _, col := range m.Objective.Cols {
		if b := p.ColumnBlock[col]; b != FirstStage && impossible[b] {
			p.ColumnBlock[col] = FirstStage
		}
	}
}

// lists holds a list for each column.
type lists struct{ starts, entries []int32 }

func (l lists) of(col int32) []int32 { return l.entries[l.starts[col]:l.starts[col+1]] }

// nodesByColumn lists the label and the rows of each column that may be recourse.
func nodesByColumn(m *model.Model, label []int32, labels int32, linking []bool) lists {
	each := func(visit func(col, node int32)) {
		for j, own := range label {
			if own >= 0 {
				visit(int32(j), own)
			}
		}
		for i := range m.Rows {
			for _, col := range m.Rows[i].Cols {
				if label[col] != FirstStage && !linking[i] {
					visit(col, labels+int32(i))
				}
			}
		}
	}
	starts := make([]int32, len(label)+2)
	each(func(col, _ int32) { starts[col+2]++ })
	for j := range label {
		starts[j+2] += starts[j+1]
	}
	entries := make([]int32, starts[len(label)+1])
	each(func(col, node int32) {
		entries[starts[col+1]] = node
		starts[col+1]++ // which ends up as the start of the next list
	})
	return lists{starts, entries}
}

// joiningOrder puts first the columns that are most likely recourse: those of an
// outcome, and those of few rows. A first-stage column has rows in many blocks.
func joiningOrder(label []int32, nodes lists) []int32 {
	const doubt, ranks = 4, 1024
	rank := func(col int) int {
		if label[col] >= 0 {
			return min(ranks-1, len(nodes.of(int32(col))))
		}
		return min(ranks-1, doubt*len(nodes.of(int32(col))))
	}
	next, order := make([]int, ranks+1), make([]int32, len(label))
	for j := range label {
		next[rank(j)+1]++
	}
	for r := range ranks {
		next[r+1] += next[r]
	}
	for j := range label {
		order[next[rank(j)]] = int32(j)
		next[rank(j)]++
	}
	return order
}

// numberBlocks makes a block of each component with a label. One without is a
// scenario that costs nothing if it is much like them, and some outcome has no
// block yet. Otherwise it is first-stage.
func numberBlocks(m *model.Model, terms []*model.Term, component []int32, nodes int, labels int32) *Blocks {
	size, integer := make([]int, nodes), make([]bool, nodes)
	for j, root := range component {
		if root != FirstStage {
			size[root]++
			integer[root] = integer[root] || m.Columns[j].Integer
		}
	}
	labelled, columns := 0, 0
	for _, own := range size[:labels] {
		labelled += min(1, own)
		columns += own
	}
	anyInteger := slices.Contains(integer[:labels], true)
	scenarios := 0
	for _, term := range terms {
		scenarios = max(scenarios, len(term.Outcomes))
	}
	p, number := &Blocks{ColumnBlock: component}, make([]int32, nodes)
	for root, own := range size {
		alike := 2*own*labelled >= columns && own*labelled <= 2*columns && (anyInteger || !integer[root])
		number[root] = FirstStage
		if own > 0 && (int32(root) < labels || alike && p.BlockCount < scenarios) {
			number[root] = int32(p.BlockCount)
			p.BlockCount++
		}
	}
	for j, root := range component {
		if root != FirstStage {
			component[j] = number[root]
		}
	}
	return p
}
