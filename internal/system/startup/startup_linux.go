package startup

import (
	"math"
	"os"
	"syscall"
)

func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil && limit.Cur < math.MaxInt64 {
		shareOneArena()
	}
}

// shareOneArena starts the program anew with glibc told not to reserve 64 MB
// for each thread, which would use up a cap on the address space. Calling
// mallopt would be too late, as the Go runtime has started threads by now.
func shareOneArena() {
	const setting = "MALLOC_ARENA_MAX"
	if _, chosen := syscall.Getenv(setting); chosen {
		return
	}
	if program, err := os.Executable(); err == nil {
		_ = syscall.Exec(program, os.Args, append(os.Environ(), setting+"=1")) // or carry on as we are
	}
}
