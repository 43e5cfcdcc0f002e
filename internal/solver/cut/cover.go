package cut

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// covers finds lifted cover cuts (Gu, Nemhauser and Savelsbergh). With the items that are
// at 1 held there, some fractional ones do not fit together. The others are then lifted in
// one at a time, each with the best coefficient: fractional ones, held ones, and those at 0.
type covers struct {
	*analysis.Problem
	knapsacks []analysis.Knapsack
	isRead    bool

	held, fractional, unused []clique.Item
	// lifted is the cut so far: its items, with their coefficients as weights, sum to at most limit.
	lifted []clique.Item
	limit  int
	// lightest[v] is the least weight of items of the cut whose coefficients sum to v or more.
	lightest []float64
	room     float64 // what the items that are still held leave of the capacity
	steps    int
	cut      lp.Row
}

// maxCoverSum caps the sum of a cut's coefficients while items are held, and with it the effort.
const maxCoverSum = 1000

// NewCovers returns the separator of lifted cover cuts.
func NewCovers(p *analysis.Problem) tree.Separator { return &covers{Problem: p} }

func (c *covers) Separate(x []float64, add func(lp.Row)) (work int64) {
	if !c.isRead {
		c.readKnapsacks()
	}
	c.steps = 0
	for i := 0; i < len(c.knapsacks) && c.steps < stepsPerWork*maxEntries; i++ {
		if c.split(&c.knapsacks[i], x) && c.lift(x) {
			atMost(&c.cut, c.lifted, float64(c.limit))
			add(c.cut)
		}
	}
	return int64(c.steps) / stepsPerWork
}

// readKnapsacks keeps the sides that have covers, and whose weights differ.
func (c *covers) readKnapsacks() {
	var k analysis.Knapsack
	for side := range c.Sides {
		c.ReadKnapsack(&k, side)
		total, differ := 0.0, false
		for _, item := range k.Items {
			total += item.Weight
			differ = differ || item.Weight != k.Items[0].Weight
		}
		if len(k.Items) > 2 && differ && total > k.Limit() {
			c.knapsacks = append(c.knapsacks, analysis.Knapsack{Items: slices.Clone(k.Items), Capacity: k.Capacity})
		}
	}
	c.isRead = true
}

// split sorts the items by their values, and reports whether the positive ones are a cover.
func (c *covers) split(k *analysis.Knapsack, x []float64) bool {
	c.held, c.fractional, c.unused = c.held[:0], c.fractional[:0], c.unused[:0]
	c.room = k.Limit()
	c.steps += len(k.Items)
	weight := 0.0
	for _, item := range k.Items {
		switch value := item.At(x); {
		case value > 1-tol.Integer:
			c.held = append(c.held, item)
			c.room -= item.Weight
		case value > tol.Integer:
			c.fractional = append(c.fractional, item)
			weight += item.Weight
		default:
			c.unused = append(c.unused, item)
		}
	}
	return c.room >= 0 && weight > c.room
}

// lift makes the cut, and reports whether x violates it.
func (c *covers) lift(x []float64) bool {
	slices.SortStableFunc(c.fractional, func(a, b clique.Item) int { return cmp.Compare(b.At(x), a.At(x)) })
	clique.SortByWeight(c.held)
	cover, rest := c.minimalCover()
	if len(cover) > maxCoverSum {
		return false
	}
	c.lifted, c.lightest, c.limit = c.lifted[:0], append(c.lightest[:0], 0), len(cover)-1
	for _, item := range cover {
		c.include(item, 1)
	}
	for _, item := range rest {
		for item.Weight > c.room && len(c.held) > 0 && len(c.lightest) <= maxCoverSum {
			c.release()
		}
		if len(c.lightest) > maxCoverSum {
			return false
		}
		c.liftUp(item)
	}
	activity := 0.0
	for _, item := range c.lifted {
		activity += item.Weight * item.At(x)
	}
	if activity <= float64(c.limit)+leastViolation {
		return false
	}
	for len(c.held) > 0 && len(c.lightest) <= maxCoverSum {
		c.release()
	}
	if len(c.held) > 0 {
		return false
	}
	clique.SortByWeight(c.unused)
	for _, item := range c.unused {
		c.lightest = c.lightest[:min(len(c.lightest), c.limit+1)] // no greater sum will ever fit
		c.liftUp(item)
	}
	return true
}

// minimalCover reorders the fractional items into a cover of high values, and the rest.
func (c *covers) minimalCover() (cover, rest []clique.Item) {
	size, weight := 0, 0.0
	for size < len(c.fractional) && weight <= c.room {
		weight += c.fractional[size].Weight
		size++
	}
	for at := size - 1; at >= 0; at-- {
		if item := c.fractional[at]; weight-item.Weight > c.room {
			weight -= item.Weight
			size--
			copy(c.fractional[at:], c.fractional[at+1:size+1])
			c.fractional[size] = item
		}
	}
	return c.fractional[:size], c.fractional[size:]
}

// greatest returns the most that the cut's items can sum to within a weight.
func (c *covers) greatest(weight float64) int {
	fitting, _ := slices.BinarySearch(c.lightest, math.Nextafter(weight, math.Inf(1)))
	return max(0, fitting-1)
}

// liftUp brings in an item that was taken to be 0.
func (c *covers) liftUp(item clique.Item) { c.include(item, c.limit-c.greatest(c.room-item.Weight)) }

// release brings in the lightest item that was held at 1.
func (c *covers) release() {
	item := c.held[len(c.held)-1]
	c.held = c.held[:len(c.held)-1]
	c.room += item.Weight
	coef := max(0, c.greatest(c.room)-c.limit)
	c.limit += coef
	c.include(item, coef)
}

func (c *covers) include(item clique.Item, coef int) {
	if coef <= 0 {
		return
	}
	c.lifted = append(c.lifted, clique.Item{Literal: item.Literal, Weight: float64(coef)})
	for range coef {
		c.lightest = append(c.lightest, math.Inf(1))
	}
	for sum := len(c.lightest) - 1; sum > 0; sum-- {
		c.lightest[sum] = min(c.lightest[sum], c.lightest[max(0, sum-coef)]+item.Weight)
	}
	c.steps += len(c.lightest)
}
