package testmodel

import "github.com/owac/owac/model"

// Conflicts returns a seeded model of binaries that exclude each other, mostly in pairs.
// Some are complemented, some rows are knapsacks or have a big M, and some just miss being a conflict.
func Conflicts(seed uint64) *model.Model {
	s := newSketch(seed, 0x636c69)
	count := 5 + s.IntN(3)
	signs := make([]float64, count)
	for col := range signs {
		signs[col] = []float64{1, 1, 1, -1}[s.IntN(4)]
		s.column(0, 1+float64(s.IntN(20)/19), true, -signs[col]*s.draw(8, 14))
	}
	limit := func(lower, upper float64, weights ...float64) {
		coefs := map[int]float64{}
		for at, col := range s.Perm(count)[:len(weights)] {
			coefs[col] = weights[at] * signs[col] * []float64{1, -1}[s.IntN(16)/15]
			lower += min(0, coefs[col])
			upper += min(0, coefs[col])
		}
		s.row(lower, coefs, upper)
	}
	for range count + s.IntN(count) {
		switch big := []float64{10, 1e3, 1e6}[s.IntN(3)]; s.IntN(16) {
		case 0:
			limit(1, 1, 1, 1, 1)
		case 1:
			limit(-inf, s.draw(1, 2), 1, 1, 1)
		case 2:
			limit(-inf, s.draw(7, 10), s.draw(1, 7), s.draw(1, 7), s.draw(1, 7), s.draw(1, 7))
		case 3:
			limit(-inf, big+s.draw(0, 2), big, 1, 2)
		case 4:
			limit(s.draw(0, 1), s.draw(1, 2), 1, 1, 1)
		default:
			limit(-inf, 1, 1, 1)
		}
	}
	return s.model()
}

// Depots returns a seeded choice of depots, each with one row for its capacity. Loads are
// binary, integer or continuous, and some capacities leak or are a big M.
func Depots(seed uint64) *model.Model {
	s := newSketch(seed, 0x646570)
	const depots = 2
	var capacities [depots]map[int]float64
	for d := range capacities {
		size := []float64{9, 14, 1e4}[s.IntN(3)]
		capacities[d] = map[int]float64{s.column(0, 1, true, s.draw(10, 60)): -size}
	}
	for range 2 + s.IntN(2) {
		demand, integer, shares := s.draw(1, 2), s.IntN(3) == 0, map[int]float64{}
		for _, capacity := range capacities {
			lower, upper := -float64(s.IntN(12)/11), []float64{demand, inf}[s.IntN(2)]
			if integer {
				upper = 2
			}
			col := s.column(lower, upper, integer, s.draw(1, 9))
			shares[col], capacity[col] = 1, s.draw(1, 5)
		}
		s.row(demand, shares, demand)
	}
	for _, capacity := range capacities {
		s.row(-inf, capacity, s.draw(0, 1)*s.draw(0, 1)*s.draw(1, 4))
	}
	return s.model()
}

// BinaryKnapsacks returns a seeded model of two long rows over binaries, with a few negative weights.
func BinaryKnapsacks(seed uint64) *model.Model {
	s := newSketch(seed, 0x636f76)
	for range 6 + s.IntN(2) {
		s.column(0, 1, true, -s.draw(5, 30))
	}
	for range 2 {
		coefs, total, unit := map[int]float64{}, 0.0, []float64{1, 0.1, 1e4}[s.IntN(3)]
		for col := range s.columns {
			coefs[col] = s.draw(-4, 20)
			total += coefs[col]
			coefs[col] *= unit
		}
		s.row(-inf, coefs, unit*float64(int(total)/2))
	}
	return s.model()
}
