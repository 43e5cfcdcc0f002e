package expand

import (
	"math/bits"
	"slices"
)

// set is an ordered set of tuples. An interval stores no members.
type set struct {
	arity, size int
	first, step float64   // of an interval; step is 0 in any other set
	members     []float64 // arity values for each member in turn
	// hashed is an open-addressing table of positions plus one, built when first needed.
	hashed   []int32
	shift    int
	examined bool // for dates that fall
}

func (s *set) component(position, i int) float64 {
	if s.step != 0 {
		return s.first + float64(float64(position)*s.step)
	}
	return s.members[position*s.arity+i]
}

// load copies a member to key.
func (s *set) load(position int, key []float64) {
	for i := range key {
		key[i] = s.component(position, i)
	}
}

// find returns the position of a member, or -1.
func (s *set) find(key []float64) int {
	if s.step != 0 {
		if p := (key[0] - s.first) / s.step; p >= 0 && p < float64(s.size) && s.component(int(p), 0) == key[0] {
			return int(p)
		}
		return -1
	}
	if s.size == 0 {
		return -1
	}
	if s.hashed == nil {
		s.rehash()
	}
	return int(*s.cell(key)) - 1
}

// cell returns where in the hash table key is, or belongs.
func (s *set) cell(key []float64) *int32 {
	hash := uint64(0)
	for _, v := range key {
		hash = mix(hash ^ identity(v))
	}
	for i := hash >> s.shift; ; i = (i + 1) & uint64(len(s.hashed)-1) {
		if p := int(s.hashed[i]); p == 0 || equal(key, s.members[(p-1)*s.arity:]) {
			return &s.hashed[i]
		}
	}
}

func (s *set) rehash() {
	width := bits.Len(uint(2*s.size + 7))
	s.hashed, s.shift = make([]int32, 1<<width), 64-width
	for p := range s.size {
		*s.cell(s.members[p*s.arity:][:s.arity]) = int32(p + 1)
	}
}

// push appends a member that is known to be new, to a set that was never searched.
func (s *set) push(key []float64) {
	if len(s.members)+len(key) > cap(s.members) {
		// Doubling leaves less garbage behind than append does.
		s.members = slices.Grow(s.members, len(s.members)+len(key))
	}
	s.members = append(s.members, key...)
	s.size++
}

// add appends key unless the set holds it, and returns its position.
func (s *set) add(key []float64) (position int, added bool) {
	if 2*s.size >= len(s.hashed) {
		s.rehash()
	}
	cell := s.cell(key)
	if added = *cell == 0; added {
		s.push(key)
		*cell = int32(s.size)
	}
	return int(*cell) - 1, added
}

// entries is the set's share of the size limit.
func (s *set) entries() int64 {
	if s.step != 0 {
		return 0
	}
	return int64(len(s.members) + s.size)
}
