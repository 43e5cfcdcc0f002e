package solve

import (
	"math"
	"testing"
	"time"

	"github.com/owac/owac/internal/testsupport/coinsamples"
)

func TestNetlibAndMIPLIBSamples(t *testing.T) {
	for _, sample := range coinsamples.All() {
		t.Run(sample.Name, func(t *testing.T) {
			result := mustSolve(t, sample.Load(t), Options{Solver: "builtin", Gap: new(1e-9), TimeLimit: time.Minute})
			if result.Status != Optimal || math.Abs(*result.Objective-sample.Optimum) > 1e-8*math.Abs(sample.Optimum) {
				result.Variables = nil
				t.Errorf("got %s, want %v", summary(result), sample.Optimum)
			}
		})
	}
}
