package startup

import (
	"math"
	"os"
	"syscall"
	"unsafe"
)

func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < math.MaxInt64 {
		shareOneArena()
	}
	backHeapWithHugePages()
}

// shareOneArena starts the program anew with glibc told not to reserve 64 MB
// for each thread, which would use up a cap on the address space.
func shareOneArena() {
	const setting = "MALLOC_ARENA_MAX"
	if _, chosen := syscall.Getenv(setting); chosen {
		return
	}
	if program, err := os.Executable(); err == nil {
		_ = syscall.Exec(program, os.Args, append(os.Environ(), setting+"=1")) // or carry on as we are
	}
}

// probe keeps a block on the heap, to learn where that is.
var probe []byte

// backHeapWithHugePages saves the hundreds of page faults that are a fifth of a
// small solve on a virtual machine. It is only advice, which a kernel may ignore.
func backHeapWithHugePages() {
	const (
		hugePage     = 2 << 20
		heapChunk    = 4 << 20 // the runtime maps this much at a time
		madvCollapse = 25
	)
	probe = make([]byte, 40<<10)
	at := uintptr(unsafe.Pointer(&probe[0]))
	probe = nil
	syscall.RawSyscall(syscall.SYS_MADVISE, at&^(heapChunk-1), heapChunk, syscall.MADV_HUGEPAGE)
	syscall.RawSyscall(syscall.SYS_MADVISE, at&^(hugePage-1), hugePage, madvCollapse)
}
