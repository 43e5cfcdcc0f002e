// Package unionfind keeps disjoint sets of the numbers from 0 up.
package unionfind

import "slices"

// Sets holds for each number another of its set. One that holds itself stands for the set.
type Sets []int32

// New puts each of n numbers in a set of its own.
func New(n int) (s Sets) {
	s.Reset(n)
	return s
}

// Reset is New in the memory that s has.
func (s *Sets) Reset(n int) {
	*s = slices.Grow((*s)[:0], n)[:n]
	for v := range *s {
		(*s)[v] = int32(v)
	}
}

// Find returns the number that stands for the set of v.
func (s Sets) Find(v int32) int32 {
	for ; s[v] != v; v = s[v] {
		s[v] = s[s[v]]
	}
	return v
}

// Join merges the sets of u and v under the number that stood for u's, and reports whether they were two.
func (s Sets) Join(u, v int32) bool {
	u, v = s.Find(u), s.Find(v)
	s[v] = u
	return u != v
}

// JoinAll merges the sets of the members under the number that stood for the first's.
func (s Sets) JoinAll(members []int32) {
	for _, v := range members {
		s.Join(members[0], v)
	}
}
