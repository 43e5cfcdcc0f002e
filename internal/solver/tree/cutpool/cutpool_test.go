package cutpool

import (
	"testing"

	"github.com/owac/owac/internal/solver/lp"
)

func TestSelectionAndAging(t *testing.T) {
	p, origin := New(3), make([]float64, 3)
	deep := lp.Row{Cols: []int32{0, 1}, Coefs: []float64{1, 1}, Lower: 2}
	p.Add(lp.Row{Cols: []int32{2}, Coefs: []float64{10}, Lower: 5})
	p.Add(deep)
	p.Add(lp.Row{Cols: []int32{1, 0, 2}, Coefs: []float64{1, 1, 0}, Lower: 2}) // the same again
	p.Add(lp.Row{Cols: []int32{0, 1}, Coefs: []float64{1, 1.1}, Lower: 2})     // nearly parallel
	p.Add(lp.Row{Cols: []int32{0}, Coefs: []float64{1}, Lower: -1})            // slack
	if got := p.Select(origin, 10); len(p.cuts) != 4 || len(got) != 2 || got[0].Lower != 2 || got[1].Lower != 5 {
		t.Errorf("of %d cuts it selected %v", len(p.cuts), got)
	}
	for range maxAge {
		p.Select(origin, 10)
	}
	if len(p.cuts) != 2 || !p.Take(&deep) || p.Take(&deep) {
		t.Errorf("after aging, %d cuts are left", len(p.cuts))
	}
}
