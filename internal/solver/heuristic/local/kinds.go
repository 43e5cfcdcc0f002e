package local

import (
	"math"
	"slices"
)

// moveKind is a way to make a move, with what it has cost and yielded of late.
type moveKind struct {
	open func(axis int)
	axis int
	chainLimits
	tries, gains, work float64
}

// chainLimits caps the steps of a chain, and the candidates for each.
type chainLimits struct{ steps, sample int }

var (
	noChain    = chainLimits{0, 1}
	shortChain = chainLimits{3, 4}
	longChain  = chainLimits{16, 16}
)

func (s *Search) listKinds() {
	add := func(open func(int), axis int, chains ...chainLimits) {
		for _, limits := range chains {
			s.kinds = append(s.kinds, moveKind{open: open, axis: axis, chainLimits: limits})
		}
	}
	add(s.nudgeAny, 0, noChain, shortChain, longChain)
	add(s.nudgeUsed, 0, noChain, shortChain, longChain)
	for k, d := range s.dependents {
		if d.pass == rowPass && !s.model.Columns[d.col].Name.IsHelper() && !math.IsInf(d.floor, 0) {
			s.peaks = append(s.peaks, int32(k))
		}
	}
	if len(s.peaks) > 0 {
		add(s.lowerDependent, 0, longChain)
	}
	axes := 0
	for _, col := range s.free {
		if t := s.addresses[col].table; t != nil {
			axes = max(axes, len(t.sizes))
		}
	}
	for axis := range axes {
		add(s.shift, axis, noChain, longChain)
		add(s.swap, axis, noChain, shortChain)
		add(s.rotate, axis, noChain)
		add(s.swapBlocks, axis, noChain, longChain)
		add(s.swapBlocksAndMend, axis, shortChain)
	}
	s.thresholds = make([]float64, len(s.kinds))
	s.shareOut()
}

// shareOut gives each kind a share of the work that follows its gains for each unit of work.
func (s *Search) shareOut() {
	const memory, evenPart = 0.99, 0.2
	rate := func(k *moveKind) float64 { return (k.gains + 0.1) / (k.work + 10_000) }
	mean, total := 0.0, 0.0
	for i := range s.kinds {
		mean += rate(&s.kinds[i]) / float64(len(s.kinds))
	}
	for i := range s.kinds {
		k := &s.kinds[i]
		total += (rate(k) + evenPart*mean) * (k.tries + 1) / (k.work + 500)
		s.thresholds[i] = total
		k.tries, k.gains, k.work = memory*k.tries, memory*k.gains, memory*k.work
	}
}

func (s *Search) drawKind() *moveKind {
	at, _ := slices.BinarySearch(s.thresholds, s.random.fraction()*s.thresholds[len(s.kinds)-1])
	return &s.kinds[at]
}
