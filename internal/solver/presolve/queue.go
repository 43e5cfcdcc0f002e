package presolve

// queue holds indexes, first in first out, and each at most once.
type queue struct {
	ring         []int32
	holds        []bool
	first, count int
}

func newQueue(size int) queue { return queue{ring: make([]int32, size), holds: make([]bool, size)} }

func (q *queue) empty() bool { return q.count == 0 }

func (q *queue) push(i int32) {
	if q.holds[i] {
		return
	}
	at := q.first + q.count
	if at >= len(q.ring) {
		at -= len(q.ring)
	}
	q.ring[at], q.holds[i] = i, true
	q.count++
}

func (q *queue) pop() (int32, bool) {
	if q.count == 0 {
		return 0, false
	}
	i := q.ring[q.first]
	q.holds[i] = false
	q.count--
	if q.first++; q.first == len(q.ring) {
		q.first = 0
	}
	return i, true
}
