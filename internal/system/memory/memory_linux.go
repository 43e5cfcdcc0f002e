package memory

import (
	"fmt"
	"math"
	"os"
	"syscall"
	"unsafe"
)

// freeAddressSpace returns the bytes that ulimit -v still allows.
func freeAddressSpace() float64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return math.Inf(1)
	}
	var pages float64
	status, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(status), &pages); err != nil {
		return math.Inf(1)
	}
	return float64(limit.Cur) - pages*float64(os.Getpagesize())
}

func adviseHugePages(block []byte) {
	toPage := -uintptr(unsafe.Pointer(&block[0])) % uintptr(os.Getpagesize())
	_ = syscall.Madvise(block[toPage:], syscall.MADV_HUGEPAGE) // a kernel may have none
}
