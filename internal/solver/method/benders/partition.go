package benders

import (
	"slices"

	"github.com/owac/owac/internal/unionfind"
	"github.com/owac/owac/model"
)

// What a column or an outcome has in place of a label or a block.
const (
	firstStage int32 = -1
	unlabelled int32 = -2
)

// partition splits a model into a first stage and blocks, so that no row and no
// outcome has columns of two blocks.
type partition struct {
	columnBlock, rowBlock []int32
	blocks                int
}

// blockOf returns the block whose columns l has, or firstStage.
func (p *partition) blockOf(l model.Linear) int32 {
	for _, col := range l.Cols {
		if b := p.columnBlock[col]; b != firstStage {
			return b
		}
	}
	return firstStage
}

// labelColumns labels each column by the outcome that it stands in. A column of
// two outcomes is first-stage, and outcomes of different terms that share a
// column share their label. It also counts the labels.
func labelColumns(columns int, terms []*model.Term) (label []int32, labels int32) {
	label = slices.Repeat([]int32{unlabelled}, columns)
	lastTerm := make([]*model.Term, columns)
	for _, term := range terms {
		for _, outcome := range term.Outcomes {
			for _, col := range outcome.Cols {
				if lastTerm[col] == term {
					label[col] = firstStage
				}
				lastTerm[col] = term
			}
		}
	}
	for _, term := range terms {
		for _, outcome := range term.Outcomes {
			own := labels
			if at := slices.IndexFunc(outcome.Cols, func(col int32) bool { return label[col] >= 0 }); at >= 0 {
				own = label[outcome.Cols[at]]
			}
			for _, col := range outcome.Cols {
				if label[col] == unlabelled {
					label[col], labels = own, max(labels, own+1)
				} else if label[col] != own {
					label[col] = firstStage
				}
			}
		}
	}
	return label, labels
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
			return firstStage
		}
		least = min(least, root)
	}
	for _, node := range nodes {
		c.Join(least, node)
	}
	return least
}

// partitionOf grows a component from each label along the rows. A column that
// would connect two labels is first-stage.
func partitionOf(m *model.Model, label []int32, labels int32) *partition {
	nodes := nodesByColumn(m, label, labels)
	graph := components{unionfind.New(int(labels) + len(m.Rows))}
	component := slices.Repeat([]int32{firstStage}, len(m.Columns))
	for _, col := range joiningOrder(label, nodes) {
		if own := nodes.of(col); len(own) > 0 {
			component[col] = graph.join(own, labels)
		}
	}
	for j, node := range component {
		if node != firstStage {
			component[j] = graph.Find(node)
		}
	}
	byRoot := partition{columnBlock: component, blocks: len(graph.Sets)}
	byRoot.freeImpossibleScenarios(m)
	p := numberBlocks(m, component, len(graph.Sets), labels)
	p.rowBlock = make([]int32, len(m.Rows))
	for i := range m.Rows {
		p.rowBlock[i] = p.blockOf(m.Rows[i].Linear)
	}
	return p
}

// freeImpossibleScenarios moves to the first stage the columns with a linear cost
// in a scenario of probability 0, so that the rest of its block minimises its outcome.
func (p *partition) freeImpossibleScenarios(m *model.Model) {
	impossible := make([]bool, p.blocks)
	for _, term := range m.Objective.Terms {
		for k, probability := range term.Criterion.Probabilities() {
			if b := p.blockOf(term.Outcomes[k]); probability == 0 && b != firstStage {
				impossible[b] = true
			}
		}
	}
	for _, col := range m.Objective.Cols {
		if b := p.columnBlock[col]; b != firstStage && impossible[b] {
			p.columnBlock[col] = firstStage
		}
	}
}

// lists holds a list for each column.
type lists struct{ starts, entries []int32 }

func (l lists) of(col int32) []int32 { return l.entries[l.starts[col]:l.starts[col+1]] }

// nodesByColumn lists the label and the rows of each column that may be recourse.
func nodesByColumn(m *model.Model, label []int32, labels int32) lists {
	each := func(visit func(col, node int32)) {
		for j, own := range label {
			if own >= 0 {
				visit(int32(j), own)
			}
		}
		for i := range m.Rows {
			for _, col := range m.Rows[i].Cols {
				if label[col] != firstStage {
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
func numberBlocks(m *model.Model, component []int32, nodes int, labels int32) *partition {
	size, integer := make([]int, nodes), make([]bool, nodes)
	for j, root := range component {
		if root != firstStage {
			size[root]++
			integer[root] = integer[root] || m.Columns[j].Integer
		}
	}
	labelled, columns := 0, 0
	for _, own := range size[:labels] {
		labelled, columns = labelled+min(1, own), columns+own
	}
	anyInteger := slices.Contains(integer[:labels], true)
	scenarios := 0
	for _, term := range m.Objective.Terms {
		scenarios = max(scenarios, len(term.Outcomes))
	}
	p, number := &partition{columnBlock: component}, make([]int32, nodes)
	for root, own := range size {
		alike := 2*own*labelled >= columns && own*labelled <= 2*columns && (anyInteger || !integer[root])
		if number[root] = firstStage; own > 0 && (int32(root) < labels || alike && p.blocks < scenarios) {
			number[root] = int32(p.blocks)
			p.blocks++
		}
	}
	for j, root := range component {
		if root != firstStage {
			component[j] = number[root]
		}
	}
	return p
}
