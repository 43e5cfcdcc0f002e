package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"unsafe"
)

// small is a size that is never refused, as the heap has that much to spare.
const small = 8 << 20

// Room returns the refusal of subject ("the file") unless a block of that size fits.
func Room(subject string, bytes float64) error {
	if bytes <= small || Fits(bytes) {
		return nil
	}
	return fmt.Errorf("%s needs more memory than this process may take; raise the cap with ulimit -v", subject)
}

// RoomInPieces is Room for many blocks, which can reuse what the heap has freed.
func RoomInPieces(subject string, bytes float64) error {
	if Room(subject, bytes) == nil {
		return nil
	}
	runtime.GC()
	var heap runtime.MemStats
	runtime.ReadMemStats(&heap)
	return Room(subject, bytes-float64(heap.HeapIdle))
}

// Append is append for a list that an input makes as long as it likes. It leaves
// as much room again for what the items point to.
func Append[T any](subject string, items []T, item T) ([]T, error) {
	if len(items) == cap(items) {
		if err := Room(subject, 2*float64(len(items))*float64(unsafe.Sizeof(item))); err != nil {
			return items, err
		}
		items = slices.Grow(items, 1)
	}
	return append(items, item), nil
}

// CollectWithinCap has garbage collected before it fills a cap on the address
// space. Left alone, the heap grows to twice what is in use.
func CollectWithinCap() {
	const share = 0.75 // the rest is for the gaps between large blocks
	if free := freeAddressSpace(); !math.IsInf(free, 1) {
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(64<<20, int64(share*free))))
	}
}
