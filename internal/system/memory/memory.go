// Package memory takes large blocks cheaply, and tells whether they would fit
// under a cap on the address space.
package memory

import "unsafe"

// Shortage words the refusal of what does not fit.
const Shortage = "the model needs more memory than this process may take; raise the cap with ulimit -v"

// Fits reports whether ulimit -v leaves room for so many more bytes. Go cannot
// recover from a failed allocation, so this must be asked first.
func Fits(bytes float64) bool {
	const spare = 80 << 20 // the heap grows by 64 MB at a time
	return bytes+spare <= freeAddressSpace()
}

// Make is make for a slice that will be filled at once.
func Make[T byte | int32 | float64](n int) []T {
	block := make([]T, n)
	Expect(block)
	return block
}

// Expect announces that a new block will be filled at once. A large one gets
// huge pages, since faulting in small ones can take longer than filling them.
func Expect[T byte | int32 | float64](block []T) {
	const worthwhile = 4 << 20
	if size := len(block) * int(unsafe.Sizeof(block[0])); size >= worthwhile {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&block[0])), size))
	}
}
