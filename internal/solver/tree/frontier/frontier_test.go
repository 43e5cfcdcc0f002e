package frontier

import (
	"slices"
	"testing"
)

type node float64

func (n node) Bound() float64 { return float64(n) }
func (n node) Bytes() int64   { return 100 }

func TestNodeSelectionFollowsTheMemoryLeft(t *testing.T) {
	for memory, want := range map[int64][]node{1000: {1, 2}, 500: {2, 4}} {
		f := Frontier[node]{Nodes: []node{3, 1, 9, 7, 4, 2}, Memory: memory}
		if closed := f.Prune(7); closed != 7 || f.Bound() != 1 {
			t.Errorf("pruning closed at %v and left a bound of %v; want 7 and 1", closed, f.Bound())
		}
		if got := f.Take(2); !slices.Equal(got, want) || len(f.Nodes) != 2 {
			t.Errorf("with %d bytes: took %v and left %v; want to take %v", memory, got, f.Nodes, want)
		}
	}
}
