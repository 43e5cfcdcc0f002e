package choice

import (
	"math"

	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/domain"
)

// enumeration is for weights that rise and fall, under which splitting counts can take far
// longer than rating every set of sites. Now and then it counts the whole points, and if
// they are few beside the work so far, it rates them all. That leaves no better solution
// in any node. All workers share it, as it changes only while just one of them runs.
type enumeration struct {
	isDone  bool
	nextTry int64 // the work from which it is due
}

// enumerator is the heuristic that carries it out.
type enumerator struct{ *relaxation }

func (e enumerator) Run(n tree.Node, occasion tree.Occasion) {
	const workPerChange = 30 // how much of the search's work allows for one change of bounds
	isAlone := occasion == tree.AfterCuts || occasion == tree.BetweenRounds
	if !isAlone || n.Work() < e.enumeration.nextTry || e.continuous > 0 || !e.levels.HasExactValues() {
		return
	}
	e.node = n
	e.enumeration.nextTry = 2 * n.Work()
	if e.eachPoint(n.Work()/workPerChange, func([]float64) {}) {
		e.enumeration.isDone = e.eachPoint(math.MaxInt64, e.rate)
	}
}

func (e enumerator) rate(x []float64) {
	e.local.load(x)
	score := e.local.score()
	e.chargeLocalSearch()
	if score.unserved == 0 && score.cost < e.node.Incumbent().Cost {
		e.submit(e.local.x)
	}
}

// eachPoint visits the whole points that propagation allows. It reports whether
// it has seen them all within the given number of changes of bounds.
func (e enumerator) eachPoint(changes int64, visit func(x []float64)) bool {
	rows := domain.NewRows(e.local.rows, e.core.Lower, e.core.Upper, e.core.Integer)
	d := domain.New(rows, func(int, float64, float64) {})
	holds := func(col int32, lower, upper float64) bool {
		mark := d.Mark()
		d.Tighten(domain.Change{Col: col, Lower: lower, Upper: upper})
		feasible := d.Propagate()
		changes -= int64(d.Mark() - mark)
		e.node.Charge(int64(d.Mark() - mark))
		return feasible
	}
	var walk func(cols []int32) bool
	walk = func(cols []int32) bool {
		for at, col := range cols {
			for d.Lower[col] < d.Upper[col] {
				mark, top := d.Mark(), d.Upper[col]
				if changes < 0 || e.node.MustStop() || holds(col, top, top) && !walk(cols[at+1:]) {
					return false
				}
				d.Undo(mark)
				if !holds(col, d.Lower[col], top-1) {
					return true
				}
			}
		}
		visit(d.Lower)
		return true
	}
	return walk(e.integers)
}
