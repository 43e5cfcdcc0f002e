package testmodel

import (
	"maps"

	"github.com/owac/owac/model"
)

// Chance returns a seeded model whose demands must be met in all but some scenarios,
// directly or through a column for the shortage. Many miss that form in some respect.
func Chance(seed uint64) *model.Model {
	s := chanceSketch{sketch: newSketch(seed, 0x6368)}
	s.bigM, s.met = []float64{6, 20, 20, 4096}[s.IntN(4)], s.IntN(2) == 0
	first := s.column(s.draw(-1, 0), 12, false, s.draw(1, 9))
	second := s.column(0, 12, false, s.draw(1, 9))
	s.supplies = []map[int]float64{{first: 1}, {second: 1}}
	if s.IntN(3) == 0 {
		s.supplies[1][s.column(0, 1, true, s.draw(5, 20))] = s.draw(2, 6)
	}
	s.level = -1
	if s.IntN(3) == 0 {
		s.level = s.column(-2, 3, false, s.draw(0, 12))
	}
	budget, relayed, weighted, total := map[int]float64{}, s.IntN(2) == 0, s.IntN(2) == 0, 0.0
	binary := -1
	for range 4 + s.IntN(2) {
		if binary < 0 || !s.rarely() {
			binary = s.column(0, 1, true, s.draw(-1, 1))
		}
		s.addScenario(binary, relayed && !s.rarely())
		if s.rarely() {
			continue
		}
		weight := 1.0
		if weighted {
			weight = s.draw(1, 4)
		}
		budget[binary] += weight
		total += weight
	}
	allowed := s.draw(0, int(total*0.7))
	if s.rarely() {
		budget[s.column(-1, 1, false, s.draw(-9, 9))] = 1
	}
	if s.met != s.rarely() {
		s.row(total-allowed, budget, inf)
	} else {
		s.row(-inf, budget, allowed)
	}
	return s.model()
}

type chanceSketch struct {
	*sketch
	supplies []map[int]float64
	level    int // a column that eases all demands, or -1
	bigM     float64
	met      bool // a binary is 1 where its scenario is met, rather than where it fails
}

func (s *chanceSketch) rarely() bool { return s.IntN(12) == 0 }

func (s *chanceSketch) addScenario(binary int, relayed bool) {
	shortage, sign := -1, []float64{1, 1, -1}[s.IntN(3)]
	if relayed {
		near, far := []float64{-inf, -3, 0, 1}[s.IntN(4)], []float64{inf, 13, 13, 5}[s.IntN(4)]
		shortage = s.column(min(sign*near, sign*far), max(sign*near, sign*far), false, 0)
		s.addCondition(map[int]float64{shortage: -sign}, 0, binary)
		if s.rarely() {
			s.costs[shortage] = sign
		}
		if s.rarely() {
			s.row(-inf, map[int]float64{shortage: sign, 0: -1}, 1)
		}
	}
	for _, supply := range s.supplies {
		coefs, demand := maps.Clone(supply), s.draw(0, 24)/2
		if s.rarely() {
			coefs[s.IntN(2)] = 2
		}
		if relayed {
			coefs[shortage] = sign
			s.row(demand, coefs, inf)
		} else {
			s.addCondition(coefs, demand, binary)
		}
	}
}

// addCondition adds coefs >= least, unless the binary says that the scenario fails.
func (s *chanceSketch) addCondition(coefs map[int]float64, least float64, binary int) {
	if s.level >= 0 {
		coefs[s.level] = 1
	}
	coefs[binary] = s.bigM
	if s.met != s.rarely() {
		coefs[binary], least = -s.bigM, least-s.bigM
	}
	s.row(least, coefs, inf)
}
