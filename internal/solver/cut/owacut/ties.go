package owacut

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

// Ties solves relaxations in whose optimum many outcomes are equal. It is a relax.Shortcut.
//
// Tied outcomes share the weights of their places in some mixture, which takes
// very many orders to build up. In the dual LP the shares are columns instead.
// They are a mixture of orders if no set of outcomes has more weight than as many
// worst places, and the sets that bind are few: one for each level of the
// outcomes. So these are separated, by sorting. The weights then make one cut.
type Ties struct {
	Problem *tree.Problem
	Terms   []*Term
	Engine  lp.Factory
}

// Patience returns how many rounds of plain cuts come first, or 0 if they are
// always the better way, as with far more outcomes than columns.
func (s Ties) Patience() (rounds int) {
	for _, t := range s.Terms {
		switch {
		case t.size() > 4*len(t.support) || t.size() > 5000:
			return 0
		case t.sparse != nil:
			rounds = max(rounds, 20)
		default:
			rounds = max(rounds, 100+10*t.size())
		}
	}
	return rounds
}

// Solve returns the optimum within the bounds, or nil, and hands add the cuts that prove it.
func (s Ties) Solve(ctx context.Context, lower, upper []float64, add func(lp.Row)) []float64 {
	d := newDual(s.Problem, s.Terms, lower, upper)
	engine, err := s.Engine(ctx, &d.Problem)
	if err != nil {
		return nil
	}
	defer engine.Close()
	const maxRounds = 2000
	for range maxRounds {
		if engine.Solve(math.Inf(1), 0) != lp.Optimal {
			return nil
		}
		point, added := slices.Clone(engine.Point()), false
		for i, t := range s.Terms {
			added = t.share(point, d.first[i]).separate(engine.AddCut) || added
		}
		if added {
			continue
		}
		for i, t := range s.Terms {
			if shares := t.share(point, d.first[i]); shares.price > tol.Primal {
				add(newSeparator(t).cutOf(shares.order, shares.mixture()))
			}
		}
		return d.primal(engine.Duals())
	}
	return nil
}

// shares is the weights that the dual gives to one term's outcomes.
type shares struct {
	first   int32 // the dual's column for the price
	price   float64
	order   []int32   // by falling weight for each unit of probability
	given   []float64 // in that order, and so are the next two
	allowed []float64 // the criterion's own weights, if this were the order of the losses
	mean    []float64
}

func (t *Term) share(point []float64, first int32) shares {
	k := t.size()
	s := shares{first, point[first], make([]int32, k), make([]float64, k), make([]float64, k), make([]float64, k)}
	weights, mean := point[first+1:], t.meanWeights()
	for i := range s.order {
		s.order[i] = int32(i)
	}
	density := func(i int32) float64 { return weights[i] / (mean[i] + math.SmallestNonzeroFloat64) }
	slices.SortStableFunc(s.order, func(a, b int32) int { return cmp.Compare(density(b), density(a)) })
	t.Source.Criterion.Spread(s.order, s.allowed)
	for place, i := range s.order {
		s.given[place], s.mean[place] = weights[i], mean[i]
	}
	return s
}

// separate adds the rows of the leading sets that have too much weight, and
// reports whether there were any.
func (s shares) separate(add func(lp.Row)) (added bool) {
	k := len(s.order)
	allowed, excess := make([]float64, k+1), make([]float64, k+1)
	for place := range k {
		allowed[place+1] = allowed[place] + s.allowed[place]
		excess[place+1] = excess[place] + s.given[place] - s.price*s.allowed[place]
	}
	for size := 1; size < k; size++ {
		if excess[size] <= 10*tol.Cut {
			continue
		}
		// The rest then has too little, which is the shorter row if the set is large.
		members, sign, share := s.order[:size], -1.0, allowed[size]
		if 2*size > k {
			members, sign, share = s.order[size:], 1, allowed[size]-allowed[k]
		}
		row := lp.Row{Cols: []int32{s.first}, Coefs: []float64{share}, Upper: math.Inf(1)}
		for _, i := range members {
			row.Cols, row.Coefs = append(row.Cols, s.first+1+i), append(row.Coefs, sign)
		}
		add(row)
		added = true
	}
	return added
}

// mixture returns the weights, moved toward the mean as far as it takes to undo
// the LP's tolerances. Only a true mixture of orders gives a valid cut.
func (s shares) mixture() []float64 {
	var sum, total float64
	for place, weight := range s.given {
		sum, total = sum+max(0, weight), total+s.allowed[place]
	}
	weights := make([]float64, len(s.given))
	var excess, room, toMean float64
	for place, weight := range s.given {
		weights[place] = max(0, weight) * total / sum
		excess, room = excess+weights[place]-s.allowed[place], room+s.allowed[place]-s.mean[place]
		if excess > tol.Roundoff {
			toMean = max(toMean, excess/(excess+max(0, room)))
		}
	}
	for place := range weights {
		weights[place] += toMean * (s.mean[place] - weights[place])
	}
	return weights
}
