package cluster

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// planted returns outcomes around a few centres, outcome k around centre k % kinds.
func planted(count, kinds, columns int, noise float64) []model.Linear {
	random := rand.New(rand.NewPCG(3, 4))
	centres := make([]float64, kinds*columns)
	for i := range centres {
		centres[i] = 1e6 + random.Float64()
	}
	outcomes := make([]model.Linear, count)
	for k := range outcomes {
		coefs := slices.Clone(centres[k%kinds*columns:][:columns])
		for j := range coefs {
			coefs[j] += noise * random.Float64()
		}
		outcomes[k] = testmodel.Linear(coefs...)
	}
	return outcomes
}

func kmeans(t *testing.T, p *Points, count int, probabilities []float64, seed int64) [][]int32 {
	t.Helper()
	clusters, err := p.KMeans(context.Background(), count, probabilities, seed)
	if err != nil {
		t.Fatal(err)
	}
	return clusters
}

// wantPure checks that the groups hold each of count points once, and do not mix kinds.
func wantPure(t *testing.T, groups [][]int32, count, kinds int) {
	t.Helper()
	for _, group := range groups {
		if slices.ContainsFunc(group, func(k int32) bool { return int(k-group[0])%kinds != 0 }) {
			t.Fatalf("kinds are mixed in %v", group)
		}
	}
	all := slices.Concat(groups...)
	if slices.Sort(all); len(all) != count || len(slices.Compact(all)) != count {
		t.Fatalf("the groups hold %d points, want each of %d once", len(all), count)
	}
}

func TestPlantedClustersAreFound(t *testing.T) {
	for _, c := range []struct{ count, columns int }{{200, 40}, {5000, 40}, {200, 1000}} {
		p := NewPoints(planted(c.count, 10, c.columns, 0.2), c.columns)
		for seed := range int64(3) {
			wantPure(t, kmeans(t, p, 10, nil, seed), c.count, 10)
		}
		order, err := p.Runs(context.Background(), 5)
		if err != nil {
			t.Fatal(err)
		}
		wantPure(t, slices.Collect(slices.Chunk(order, 5)), c.count, 10)
	}
}

func TestEqualPointsGiveFewerClusters(t *testing.T) {
	for _, kinds := range []int{1, 3} {
		clusters := kmeans(t, NewPoints(planted(30, kinds, 4, 0), 4), 8, nil, 1)
		if wantPure(t, clusters, 30, kinds); len(clusters) != kinds {
			t.Errorf("got %d clusters of %d different points", len(clusters), kinds)
		}
	}
	wantPure(t, kmeans(t, NewPoints(make([]model.Linear, 6), 0), 2, nil, 1), 6, 1)
}

func TestNoClusterStaysEmpty(t *testing.T) {
	p := NewPoints(planted(60, 1, 2, 1), 2)
	for count := 1; count <= 70; count++ {
		if got := len(kmeans(t, p, count, nil, int64(count))); got != min(count, 60) {
			t.Errorf("got %d clusters, want %d", got, count)
		}
	}
}

func TestSparseOutcomes(t *testing.T) {
	const count, kinds, columns = 600, 6, 1_000_000
	outcomes := make([]model.Linear, count)
	for k := range int32(count) {
		shared := k % kinds * 3
		outcomes[k] = model.Linear{Cols: []int32{shared, shared + 1, shared + 2, 100 + k*1000}, Coefs: []float64{10, 10, 10, 1}}
	}
	p := NewPoints(outcomes, columns)
	if p.Stride > maxWidth {
		t.Errorf("a point has %d coordinates", p.Stride)
	}
	wantPure(t, kmeans(t, p, kinds, nil, 1), count, kinds)
}

func TestImpossiblePointsAreLeftOut(t *testing.T) {
	got := kmeans(t, NewPoints(planted(4, 4, 3, 0), 3), 3, []float64{0.5, 0, 0, 0.5}, 1)
	if want := [][]int32{{0}, {3}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheSeedAloneDecides(t *testing.T) {
	p := NewPoints(planted(300, 1, 20, 1), 20)
	if first := kmeans(t, p, 12, nil, 5); !reflect.DeepEqual(first, kmeans(t, p, 12, nil, 5)) || reflect.DeepEqual(first, kmeans(t, p, 12, nil, 6)) {
		t.Error("want the same clusters from one seed, and others from another")
	}
}
