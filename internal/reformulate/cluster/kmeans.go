package cluster

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/system/kernel"
)

const (
	// The centres are trained on a sample of this many points for each, and at
	// least minSample. So the work on all K points is one pass, however large K is.
	samplePerCentre = 24
	minSample       = 2048
	maxRounds       = 50
	// trainingWork caps the multiplications spent on rounds and fresh starts.
	trainingWork = 1 << 29
	maxStarts    = 8
)

// KMeans splits the points into at most count clusters, by k-means++ and Lloyd's
// method. There are fewer only if fewer points differ. Points of probability 0
// are left out; probabilities may be nil. Clusters and their members are in the
// order of the points.
func (p *Points) KMeans(ctx context.Context, count int, probabilities []float64, seed int64) ([][]int32, error) {
	var members []int32
	for k := range p.count {
		if probabilities == nil || probabilities[k] > 0 {
			members = append(members, int32(k))
		}
	}
	count = min(count, len(members))
	s := &search{Points: p, ctx: ctx, count: count, lengths: p.squares(), random: rand.New(rand.NewPCG(uint64(seed), 0x6b6d65616e73))}
	sample := s.sample(members, max(minSample, samplePerCentre*count))
	passes := max(4, trainingWork/len(sample)/count/p.Stride)
	var best *clustering
	for start := 0; start < maxStarts && passes > 2 && ctx.Err() == nil; start++ {
		c := s.seed(sample)
		passes -= 2 + s.improve(c, sample, min(passes-2, maxRounds))
		if best == nil || c.spread() < best.spread() {
			best = c
		}
	}
	if len(sample) < len(members) && ctx.Err() == nil {
		best.home, best.distance = make([]int32, len(members)), make([]float64, len(members))
		s.assign(best, members)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	clusters := slices.DeleteFunc(best.clusters(members), func(cluster []int32) bool { return len(cluster) == 0 })
	slices.SortFunc(clusters, func(a, b []int32) int { return int(a[0] - b[0]) })
	return clusters, nil
}

type search struct {
	*Points
	ctx     context.Context
	count   int       // of the centres
	lengths []float64 // squared, of each point
	random  *rand.Rand
}

// clustering holds centres and, for each of some members, the nearest centre
// and the squared distance to it.
type clustering struct {
	centres  kernel.Matrix
	home     []int32
	distance []float64
}

func (c *clustering) spread() (total float64) {
	for _, d := range c.distance {
		total += d
	}
	return total
}

func (c *clustering) clusters(members []int32) [][]int32 {
	clusters := make([][]int32, len(c.centres.Data)/c.centres.Stride)
	for i, k := range members {
		clusters[c.home[i]] = append(clusters[c.home[i]], k)
	}
	return clusters
}

// sample draws size of the members, and keeps their order.
func (s *search) sample(members []int32, size int) []int32 {
	if len(members) <= size {
		return members
	}
	sample := make([]int32, 0, size)
	for i, k := range members {
		if s.random.IntN(len(members)-i) < size-len(sample) {
			sample = append(sample, k)
		}
	}
	return sample
}

// seed draws each centre from the members, with odds in proportion to the
// squared distance from the centres drawn before it.
func (s *search) seed(members []int32) *clustering {
	c := &clustering{
		centres:  kernel.NewMatrix(s.count, s.Stride),
		home:     make([]int32, len(members)),
		distance: slices.Repeat([]float64{math.Inf(1)}, len(members)),
	}
	next := s.random.IntN(len(members))
	for centre := 0; centre < s.count && s.ctx.Err() == nil; centre++ {
		s.open(c, members, centre, members[next])
		left := float64(s.random.Float64() * c.spread())
		for next = 0; next < len(members)-1 && left >= c.distance[next]; next++ {
			left -= c.distance[next]
		}
	}
	return c
}

// open moves a centre that has no members onto a point, and gives it the members nearest to it.
func (s *search) open(c *clustering, members []int32, centre int, point int32) {
	copy(c.centres.Row(centre), s.Row(int(point)))
	dots := make([]float64, len(members))
	s.Dots(dots, members, s.Row(int(point)))
	for i, k := range members {
		if d := s.lengths[k] + s.lengths[point] - 2*dots[i]; d < c.distance[i] {
			c.home[i], c.distance[i] = int32(centre), d
		}
	}
}

// improve runs at most the given rounds of Lloyd's method, and returns how many it ran.
func (s *search) improve(c *clustering, members []int32, rounds int) int {
	for round := 1; round <= rounds && s.ctx.Err() == nil; round++ {
		for centre, cluster := range c.clusters(members) {
			if len(cluster) > 0 {
				s.mean(c.centres.Row(centre), cluster)
			}
		}
		before := slices.Clone(c.home)
		if s.assign(c, members); slices.Equal(before, c.home) {
			return round
		}
	}
	return rounds
}

// assign gives each member to its nearest centre, and each centre that is left
// without members to the member that is farthest from its own.
func (s *search) assign(c *clustering, members []int32) {
	all, lengths, dots := make([]int32, s.count), make([]float64, s.count), make([]float64, s.count)
	for centre := range all {
		all[centre], lengths[centre] = int32(centre), kernel.Dot(c.centres.Row(centre), c.centres.Row(centre))
	}
	used := make([]bool, s.count)
	for i, k := range members {
		if i%256 == 0 && s.ctx.Err() != nil {
			return
		}
		c.centres.Dots(dots, all, s.Row(int(k)))
		home, nearest := 0, math.Inf(1)
		for centre, dot := range dots {
			if d := lengths[centre] - 2*dot; d < nearest {
				home, nearest = centre, d
			}
		}
		c.home[i], c.distance[i], used[home] = int32(home), nearest+s.lengths[k], true
	}
	for centre := range used {
		if used[centre] {
			continue
		}
		farthest := slices.Max(c.distance)
		if !(farthest > 0) || s.ctx.Err() != nil {
			return
		}
		s.open(c, members, centre, members[slices.Index(c.distance, farthest)])
	}
}
