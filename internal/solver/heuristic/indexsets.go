package heuristic

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/heuristic/grid"
	"github.com/owac/owac/internal/solver/tree"
)

// indexNeighbourhoods runs only where no other worker does, so it may remember its calls.
type indexNeighbourhoods struct {
	*analysis.Problem
	kinds  []*neighbourhoodKind
	random *rand.Rand // nil until the kinds are listed
	effort effort
	setUp  int64 // the work of presolving one neighbourhood
}

// NewIndexNeighbourhoods frees the columns of a few members of one of the model's sets,
// such as two nurses or three days, and holds the others at the incumbent. It learns
// which sets pay, and how many members can be searched in the time.
func NewIndexNeighbourhoods(p *analysis.Problem) tree.Heuristic {
	return &indexNeighbourhoods{Problem: p}
}

// indexSet holds, for each member of a set, the problem's integer columns that it indexes.
type indexSet [][]int32

// selection is a way to choose members.
type selection int

const (
	scattered selection = iota
	consecutive
	// withSupport also frees every column that is not 0, so that the members can take its place.
	withSupport
)

type neighbourhoodKind struct {
	set        indexSet
	selection  selection
	members    float64 // how many to free
	wins, work float64 // of late
}

func (h *indexNeighbourhoods) Run(n tree.Node, occasion tree.Occasion) {
	if (occasion == tree.AfterCuts || occasion == tree.BetweenRounds) && n.MaySearchWithin() {
		h.effort.spend(h.Problem, n, func(work int64) { h.searchFor(n, work) })
	}
}

func (h *indexNeighbourhoods) searchFor(n tree.Node, work int64) {
	if h.random == nil {
		h.random, h.setUp = rand.New(rand.NewPCG(uint64(n.Work()), 2)), h.setUpWork()
		h.listKinds(len(n.Integers()))
	}
	allowance := leastPivots*h.PivotWork()/2 + n.Work()/200
	for end := n.Work() + work; len(h.kinds) > 0 && n.Work() < end && !n.MustStop(); {
		promise := func(k *neighbourhoodKind) float64 { return (k.wins + 0.3) / (k.work + 1) }
		kind := slices.MaxFunc(h.kinds, func(a, b *neighbourhoodKind) int { return cmp.Compare(promise(a), promise(b)) })
		h.search(n, kind, allowance)
	}
}

func (h *indexNeighbourhoods) setUpWork() int64 {
	const fixed, perEntry, perNonzero = 50_000, 40, 4 // the nonzeros of terms are only copied
	entries := len(h.Cost)
	for i := range h.ModelRows {
		entries += len(h.Rows[i].Cols)
	}
	return int64(fixed + perEntry*entries + perNonzero*h.Model.Size().Nonzeros)
}

// listKinds takes the sets that index a good part of the open integer columns.
func (h *indexNeighbourhoods) listKinds(integers int) {
	const firstShare = 0.15
	for _, set := range h.indexSets() {
		indexed := slices.Concat(set...)
		slices.Sort(indexed)
		if len(set) < 3 || 3*len(slices.Compact(indexed)) < integers {
			continue
		}
		for _, how := range []selection{scattered, consecutive, withSupport} {
			h.kinds = append(h.kinds, &neighbourhoodKind{set: set, selection: how, members: max(2, firstShare*float64(len(set)))})
		}
	}
}

// indexSets joins the axes of different variables that range over the same set.
func (h *indexNeighbourhoods) indexSets() (sets []indexSet) {
	type member struct{ set, label string }
	setAt, memberAt, images := map[string]int{}, map[member]int{}, h.Images()
	for _, g := range grid.Of(h.Source) {
		for _, axis := range g.Axes {
			name := cmp.Or(axis.Set, fmt.Sprint(axis.Labels))
			if _, seen := setAt[name]; !seen {
				setAt[name] = len(sets)
				sets = append(sets, nil)
			}
			set := &sets[setAt[name]]
			for _, label := range axis.Labels {
				if _, seen := memberAt[member{name, label}]; !seen {
					memberAt[member{name, label}] = len(*set)
					*set = append(*set, nil)
				}
			}
			for k, col := range g.Cols {
				if image := images[col]; image.Ratio != 0 && h.Integer[image.Col] {
					at := memberAt[member{name, axis.Labels[axis.Places[k]]}]
					(*set)[at] = append((*set)[at], image.Col)
				}
			}
		}
	}
	for k := range sets {
		sets[k] = slices.DeleteFunc(sets[k], func(cols []int32) bool { return len(cols) == 0 })
	}
	return sets
}

// search tries one neighbourhood. The next of its kind is larger if this one was searched to the end.
func (h *indexNeighbourhoods) search(n tree.Node, kind *neighbourhoodKind, allowance int64) {
	const growth, memory = 1.15, 0.9
	began, cost := n.Work(), n.Incumbent().Cost
	n.SearchWithin(h.restriction(n, kind), allowance)
	if n.Work()-began < allowance*9/10 {
		kind.members = min(kind.members*growth, float64(len(kind.set)-1))
	} else {
		kind.members = max(kind.members/growth/growth, 1)
	}
	n.Charge(h.setUp)
	kind.wins, kind.work = memory*kind.wins, memory*kind.work+float64(n.Work()-began)
	if n.Incumbent().Cost < cost {
		kind.wins++
	}
	for _, other := range h.kinds { // so that each gets another turn
		other.work *= 0.99
	}
}

// restriction holds the columns of the members that are not chosen. What the set does not index stays free.
func (h *indexNeighbourhoods) restriction(n tree.Node, kind *neighbourhoodKind) tree.Restriction {
	size := len(kind.set)
	count := min(size-1, int(kind.members+h.random.Float64()))
	order := h.random.Perm(size)
	if kind.selection == consecutive {
		first := order[0]
		for k := range order {
			order[k] = (first + k) % size
		}
	}
	isChosen := make([]bool, len(h.Cost))
	for _, member := range order[:count] {
		for _, col := range kind.set[member] {
			isChosen[col] = true
		}
	}
	r, x := n.Restriction(n.Cutoff()), n.Incumbent().X
	for _, member := range order[count:] {
		for _, col := range kind.set[member] {
			value := math.Round(x[col])
			isFree := isChosen[col] || kind.selection == withSupport && value != 0
			if !isFree && r.Lower[col] <= value && value <= r.Upper[col] {
				r.Lower[col], r.Upper[col] = value, value
			}
		}
	}
	return r
}
