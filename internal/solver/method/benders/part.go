package benders

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// outcome is a loss: a function of the first stage, plus a share of one block's value.
type outcome struct {
	first model.Linear
	block int32 // or firstStage for none
	share float64
}

// part is an OWA of outcomes, or their sum if there is no criterion. A part of the
// cost has a column in the master.
type part struct {
	criterion *owa.Criterion
	outcomes  []outcome
	column    int32

	// These are at the point in hand, by the blocks' cuts so far. The value is -Inf
	// while a block that counts has no cut.
	losses, weights []float64
	order           []int32
	value           float64
}

// weigh rates the part at x, and adds to the weights of its blocks.
func (p *part) weigh(x []float64, blocks []*block) {
	for k := range p.outcomes {
		o := &p.outcomes[k]
		p.losses[k] = o.first.At(x)
		if o.block != firstStage {
			p.losses[k] += o.share * blocks[o.block].value
		}
	}
	if p.criterion != nil {
		p.rank()
	}
	p.value = 0
	for place, k := range p.order {
		if weight, o := p.weights[place], &p.outcomes[k]; weight > 0 {
			p.value += weight * p.losses[k]
			if o.block != firstStage {
				blocks[o.block].weight += weight * o.share
			}
		}
	}
}

// rank orders the outcomes as far as they have a weight. Those that had one at
// the last point fill the tail, so none that is below them all can enter it.
func (p *part) rank() {
	least := math.Inf(1)
	for place, k := range p.order {
		if p.weights[place] > 0 {
			least = min(least, p.losses[k])
		}
	}
	tail := 0
	for place, k := range p.order {
		if p.losses[k] >= least {
			p.order[tail], p.order[place] = k, p.order[tail]
			tail++
		}
	}
	slices.SortFunc(p.order[:tail], func(a, b int32) int {
		if p.losses[a] > p.losses[b] {
			return -1
		} else if p.losses[a] < p.losses[b] {
			return 1
		}
		return int(a - b)
	})
	p.criterion.Spread(p.order, p.weights)
}

func emptyCut(columns []int32) lp.Row {
	return lp.Row{Cols: columns, Coefs: make([]float64, len(columns)), Upper: math.Inf(1)}
}

// cut returns the row that holds up the part's column, which has the given unit.
func (p *part) cut(blocks []*block, columns []int32, unit float64) lp.Row {
	row := emptyCut(columns)
	p.addTo(&row, blocks, unit)
	row.Coefs[p.column] = 1
	return row
}

// addTo adds to the small side of a cut the blocks' greatest cuts, under the weights of the point in hand.
func (p *part) addTo(row *lp.Row, blocks []*block, unit float64) {
	for place, k := range p.order {
		weight, o := p.weights[place]/unit, &p.outcomes[k]
		if weight == 0 {
			continue
		}
		row.Lower += weight * o.first.Constant
		for at, col := range o.first.Cols {
			row.Coefs[col] -= weight * o.first.Coefs[at]
		}
		if o.block != firstStage {
			b := blocks[o.block]
			cut, weight := b.optimality.active(), weight*o.share
			for i, col := range b.places {
				row.Coefs[col] -= weight * cut[i]
			}
			row.Lower += weight * cut[len(b.places)]
		}
	}
}
