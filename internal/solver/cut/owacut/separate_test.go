package owacut

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

func TestCutsTouchAtTheirPointAndHoldElsewhere(t *testing.T) {
	for seed := range uint64(300) {
		m := testmodel.Random(seed, testmodel.Shape{Probabilities: seed%2 == 0, MaxOutcomes: 300})
		source, random := m.Objective.Terms[0], rand.New(rand.NewPCG(seed, 2))
		source.Outcomes[0].Constant += 1e4 * float64(seed%3) // an outlier crowds the other buckets
		n := len(m.Columns)
		s := newSeparator(NewTerm(source, slices.Repeat([]float64{1}, n), int32(n)))
		draw := func() (x []float64, criterion float64) {
			x = make([]float64, n+1)
			for j := range m.Columns {
				x[j] = float64(random.IntN(5)) / 2
			}
			return x, (source.Criterion.Value(source.Losses(x)) - s.base) / s.unit
		}
		at := func(cut lp.Row, x []float64) float64 { return cut.Lower - cut.At(x) }
		for _, exact := range []bool{false, false, true} {
			x, want := draw()
			got, cut := s.evaluate(x, exact), s.lastCut()
			if got > want+1e-9 || exact && got < want-1e-9 || math.Abs(at(cut, x)-got) > 1e-9 {
				t.Fatalf("seed %d: the value is %v and the cut %v, want %v", seed, got, at(cut, x), want)
			}
			if other, value := draw(); at(cut, other) > value+1e-9 {
				t.Fatalf("seed %d: the cut gives %v where the criterion is %v", seed, at(cut, other), value)
			}
		}
	}
}
