// Package sparse is the built-in LP engine for large sparse problems: a bounded
// dual simplex on LU factors, with a primal simplex to finish on changed costs.
//
// Each row has a slack, which equals its activity and takes its sides as bounds.
// Variables are numbered with the columns first and the slacks after them. A
// slack's reduced cost is its row's dual. Cuts wait in a pool, and become rows
// only while they matter (cuts.go).
package sparse

import (
	"context"
	"math"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/lu"
	"github.com/owac/owac/internal/system/kernel"
)

const none = lu.None

type engine struct {
	ctx     context.Context
	problem *lp.Problem
	matrix
	cutPool
	basis
	pricer
	ratioTester
	prover

	// The columns' true costs and bounds.
	trueCost, trueLower, trueUpper []float64
	// The working ones, by variable. They differ while the problem is perturbed,
	// and in the first phase.
	cost, lower, upper         []float64
	costsMoved, boundsMoved    bool
	crossed                    int // columns and rows whose bounds cross
	random                     uint64
	stalls                     int // recent pivots that gained nothing
	iterations, finalIteration int64

	// changed lists the columns whose bounds were set. A new list has a new number.
	changed    []int32
	listNumber int
	// costVersion counts the changes of the true costs.
	costVersion int

	attempt
	saved   []*snapshot
	binding []int32

	factors lu.Solver
	input   lu.Basis
	// The pivot's row of the inverse, its column, and other right-hand sides.
	rho, column, spare, moves lu.Vector
	// alpha is the pivot row, by variable. It has no list if alphaIsDense.
	alpha            lu.Vector
	alphaIsDense     bool
	devex, rowValues []float64
}

// basis is what a snapshot has to keep.
type basis struct {
	basic    []int32   // the variable at each position
	position []int32   // of each variable, or none
	weights  []float64 // by position, the squared length of that row of the inverse

	x, reduced []float64
	// direction is the way in which a variable can move: 1 up, -1 down, and 0
	// if it is basic or fixed. Those in superbasics can move either way.
	direction   []float64
	superbasics []int32 // nonbasic variables between their bounds; some may have left

	// placed counts the entries of changed that x allows for. It is none if
	// every variable must be placed again.
	placed int
	// primalStale and dualStale say that the basic variables, or the reduced
	// costs, must be computed anew.
	primalStale, dualStale bool
	// preferPrimal says that it is the costs that have changed.
	preferPrimal bool
}

// New makes an engine. It is an lp.Factory.
func New(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
	n := len(p.Cost)
	e := &engine{ctx: ctx, problem: p, matrix: newMatrix(p)}
	e.trueCost, e.trueLower, e.trueUpper, e.checked = kernel.Vector(n), kernel.Vector(n), kernel.Vector(n), kernel.Vector(n)
	e.reserve(e.static)
	e.Reset(nil)
	return e, nil
}

// reserve makes room for the given number of rows.
func (e *engine) reserve(rows int) {
	if e.x != nil && e.firstSlack+rows <= len(e.x) {
		return
	}
	rows = kernel.Pad(rows + rows/8 + 32)
	size := e.firstSlack + rows
	for _, v := range []*[]float64{&e.cost, &e.lower, &e.upper, &e.x, &e.reduced, &e.direction, &e.alpha.Values} {
		longer := kernel.Vector(size)
		copy(longer, *v)
		*v = longer
	}
	e.position = append(e.position, make([]int32, size-len(e.position))...)
	e.found, e.outside, e.rowValues = make([]int32, size), make([]int32, rows+1), make([]float64, rows)
	e.merits, e.listed = append(e.merits, make([]float64, rows-len(e.merits))...), append(e.listed, make([]bool, rows-len(e.listed))...)
	for _, v := range []*lu.Vector{&e.rho, &e.column, &e.spare, &e.moves} {
		v.Grow(rows)
	}
	e.proofs.Lower, e.proofs.Upper, e.proofs.Point = e.trueLower[:e.n], e.trueUpper[:e.n], e.x[:e.n]
}

// variables returns their number, counting the padding after the columns, which
// acts as columns fixed at 0.
func (e *engine) variables() int { return e.firstSlack + len(e.rows) }

// width is variables with padding. The directions there are 0.
func (e *engine) width() int { return kernel.Pad(e.variables()) }

func (e *engine) SetBounds(col int, lower, upper float64) {
	if e.trueLower[col] == lower && e.trueUpper[col] == upper {
		return
	}
	if e.trueLower[col] > e.trueUpper[col] {
		e.crossed--
	}
	if lower > upper {
		e.crossed++
	}
	e.trueLower[col], e.trueUpper[col], e.lower[col], e.upper[col] = lower, upper, lower, upper
	if len(e.changed) > 4*e.n {
		e.changed, e.placed = e.changed[:0], none
		e.listNumber++
	}
	e.changed = append(e.changed, int32(col))
	e.streak, e.stalls = 0, 0
}

func (e *engine) SetCost(col int, cost float64) {
	if e.trueCost[col] == cost {
		return
	}
	e.trueCost[col], e.cost[col] = cost, cost
	e.costVersion++
	e.dualStale, e.preferPrimal = true, e.iterations > 0
	e.streak, e.stalls = 0, 0
}

func (e *engine) Iterations() int64 { return e.iterations }

func (e *engine) Point() []float64 { return e.x[:e.n] }

func (e *engine) Close() {}

func isInfinite(bound float64) bool { return math.Abs(bound) > math.MaxFloat64 }
