package solve

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// smallFieldModels are too large to enumerate, and large enough for restarts,
// neighbourhood searches and the sparse engine.
var smallFieldModels = map[string]string{
	"assignment":    "n=8 K=4",
	"grid-path":     "n=12 K=3",
	"spanning-tree": "n=10 K=3",
	"tour":          "n=8 K=4",
	"set-cover":     "m=130 n=500 K=4",
	"lot-sizing":    "products=4 T=8 K=4",
	"portfolio":     "n=14 K=15 names=4",
	"transport":     "width=30 layers=6 K=6",
	"bandwidth":     "flows=40 links=30",
}

func eachSmallFieldModel(t *testing.T, seeds uint64, test func(t *testing.T, seed uint64, m *model.Model)) {
	for name, settings := range smallFieldModels {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile("../bench/field/" + name + ".owa")
			if err != nil {
				t.Fatal(err)
			}
			o := expand.Options{Set: map[string]string{}}
			for setting := range strings.FieldsSeq(settings) {
				parameter, value, _ := strings.Cut(setting, "=")
				o.Set[parameter] = value
			}
			for seed := range seeds {
				o.Seed, o.Weights = int64(seed), []string{"gini", "cvar(0.6)", "worst", "exponential(0.05)"}[seed%4]
				test(t, seed, load(t, string(text), o))
			}
		})
	}
}

func TestFieldModelsAgreeWithCBC(t *testing.T) {
	require(t, "cbc")
	eachSmallFieldModel(t, testmodel.Seeds(2), func(t *testing.T, seed uint64, m *model.Model) {
		want := mustSolve(t, m, Options{Solver: "cbc", Threads: 1})
		for _, variant := range []*model.Model{m, testmodel.Rescaled(m, seed, 3)} {
			got := mustSolve(t, variant, Options{Solver: "builtin", Method: "cuts", Threads: 1})
			if got.Solver != "builtin" || want.Status != Optimal || !isOptimum(got, *want.Objective) {
				got.Variables, want.Variables = nil, nil
				t.Errorf("seed %d: got %s, want %s", seed, summary(got), summary(want))
			}
		}
	})
}

func TestThreadsDoNotChangeFieldModels(t *testing.T) {
	eachSmallFieldModel(t, testmodel.Seeds(1), func(t *testing.T, seed uint64, m *model.Model) {
		want, got := mustSolve(t, m, Options{Solver: "builtin", Threads: 1}), mustSolve(t, m, Options{Solver: "builtin", Threads: 5})
		if want.Status != Optimal || !reflect.DeepEqual(got.Point, want.Point) || !reflect.DeepEqual(got.Bound, want.Bound) {
			t.Errorf("seed %d: got %s, want %s", seed, summary(got), summary(want))
		}
	})
}
