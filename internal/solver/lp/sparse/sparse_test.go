package sparse

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
)

// The conformance suite is in package lptest. Here is what only this engine promises.

var inf = math.Inf(1)

// robust is the minimisation of the worst of several costs, each a dense cut on
// the last column. The problem has the first of them as a row.
type robust struct {
	lp.Problem
	scenarios []lp.Row
}

func newRobust(random *rand.Rand, rows []lp.Row, columns, scenarios int, upper float64) *robust {
	p := &robust{Problem: lp.Problem{
		Cost:  append(make([]float64, columns), 1),
		Lower: append(make([]float64, columns), -inf),
		Upper: append(slices.Repeat([]float64{upper}, columns), inf),
	}}
	for range scenarios {
		p.scenarios = append(p.scenarios, lp.Row{Cols: []int32{int32(columns)}, Coefs: []float64{1}, Upper: inf})
	}
	for col := range int32(columns) {
		usual := random.Float64()
		for k := range p.scenarios {
			addEntry(&p.scenarios[k], col, -usual*(0.5+random.Float64()))
		}
	}
	p.Rows = append(rows, p.scenarios[0])
	return p
}

func addEntry(row *lp.Row, col int32, coef float64) {
	row.Cols, row.Coefs = append(row.Cols, col), append(row.Coefs, coef)
}

// network ships a unit from each node of the first layer to each of the last.
func network(width, layers, scenarios int) *robust {
	random, rows, col := rand.New(rand.NewPCG(1, 1)), make([]lp.Row, width*layers), int32(0)
	for from := range width * (layers - 1) {
		next := (from/width + 1) * width
		for _, offset := range [...]int{0, 1, 2 + random.IntN(width/4), width / 2, width - 1 - random.IntN(width/4)} {
			addEntry(&rows[from], col, 1)
			addEntry(&rows[next+(from+offset)%width], col, -1)
			col++
		}
	}
	for i := range width {
		first, last := &rows[i], &rows[len(rows)-1-i]
		first.Lower, first.Upper, last.Lower, last.Upper = 1, 1, -1, -1
	}
	return newRobust(random, rows, int(col), scenarios, 0.6)
}

func cover(items, sets, scenarios int) *robust {
	random, rows := rand.New(rand.NewPCG(1, 2)), make([]lp.Row, items)
	for i := range rows {
		rows[i].Lower, rows[i].Upper = 1, inf
		for _, col := range random.Perm(sets)[:20] {
			addEntry(&rows[i], int32(col), 1)
		}
	}
	return newRobust(random, rows, sets, scenarios, 1)
}

// converge adds the worst scenario until none is violated, for at most some rounds.
func (p *robust) converge(tb testing.TB, e lp.Engine, rounds int) lp.Status {
	for round := 0; ; round++ {
		status := e.Solve(inf, 0)
		if status == lp.Failed {
			tb.Fatal("a solve has failed")
		}
		worst, miss := -1, 1e-7
		for k := range p.scenarios {
			if value := -p.scenarios[k].At(e.Point()); value > miss {
				worst, miss = k, value
			}
		}
		if status != lp.Optimal || worst < 0 || round == rounds {
			return status
		}
		e.AddCut(p.scenarios[worst])
	}
}

// branch searches a tree of the given depth, and returns its number of nodes.
func (p *robust) branch(tb testing.TB, e lp.Engine, depth int) (nodes int) {
	if p.converge(tb, e, 1) != lp.Optimal || depth == 0 {
		return 1
	}
	col := slices.IndexFunc(e.Point()[:len(p.Cost)-1], func(x float64) bool { return x > 0.01 && x < 0.99 })
	if col < 0 {
		return 1
	}
	e.Save(depth)
	for _, value := range [...]float64{1, 0} {
		e.Restore(depth)
		e.SetBounds(col, value, value)
		nodes += p.branch(tb, e, depth-1)
	}
	e.SetBounds(col, 0, 1)
	return nodes + 1
}

// rootOf returns an engine, and the start that solving the problem has left.
func rootOf(tb testing.TB, p *robust) (lp.Engine, *lp.Start) {
	e, _ := New(tb.Context(), &p.Problem)
	if status := p.converge(tb, e, 1000); status != lp.Optimal {
		tb.Fatalf("the root is %v", status)
	}
	e.Save(0)
	return e, e.Export(0)
}

func TestSearchingStopsAllocating(t *testing.T) {
	p := cover(100, 300, 8)
	e, start := rootOf(t, p)
	nodes := 0
	search := func() {
		e.Reset(start)
		nodes = p.branch(t, e, 5)
	}
	for range 20 {
		search()
	}
	if allocations := testing.AllocsPerRun(10, search); allocations > 0 || nodes < 20 {
		t.Errorf("%v allocations for %d nodes", allocations, nodes)
	}
}

func BenchmarkDenseCuts(b *testing.B) {
	p := network(100, 12, 10)
	b.ReportAllocs()
	for b.Loop() {
		e, _ := rootOf(b, p)
		b.ReportMetric(float64(e.Iterations()), "pivots")
	}
}

func BenchmarkBranching(b *testing.B) {
	p := cover(400, 2000, 10)
	e, start := rootOf(b, p)
	b.ReportAllocs()
	for b.Loop() {
		e.Reset(start)
		b.ReportMetric(float64(p.branch(b, e, 6)), "nodes")
		b.ReportMetric(float64(e.Iterations()), "pivots")
	}
}

// BenchmarkResolve measures what a node costs beside its pivots.
func BenchmarkResolve(b *testing.B) {
	p := cover(400, 2000, 10)
	e, start := rootOf(b, p)
	col := slices.Index(e.Point(), 0)
	b.Run("restore", func(b *testing.B) {
		for b.Loop() {
			e.Restore(0)
			e.SetBounds(col, 0, 0)
			e.Solve(inf, 0)
			e.SetBounds(col, 0, 1)
		}
	})
	b.Run("reset", func(b *testing.B) {
		for b.Loop() {
			e.Reset(start)
			e.Solve(inf, 0)
		}
	})
}
