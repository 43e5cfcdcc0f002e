// Package parallel shares numbered jobs among threads.
package parallel

import (
	"sync"
	"sync/atomic"
)

// For does jobs 0 to count - 1 on up to the given number of threads, and
// tells each job which thread has it.
func For(threads, count int, job func(thread, i int)) {
	threads = max(1, min(threads, count))
	chunk := max(1, count/(64*threads)) // tiny jobs would spend their time taking turns
	var next atomic.Int64
	work := func(thread int) {
		for from := 0; from < count; {
			from = int(next.Add(int64(chunk))) - chunk
			for i := from; i < min(from+chunk, count); i++ {
				job(thread, i)
			}
		}
	}
	var running sync.WaitGroup
	for thread := 1; thread < threads; thread++ {
		running.Go(func() { work(thread) })
	}
	work(0)
	running.Wait()
}
