package expand

import (
	"strings"
	"syscall"
	"testing"

	"github.com/owac/owac/internal/system/limits"
)

func TestCapOnTheAddressSpace(t *testing.T) {
	var usual syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &usual); err != nil {
		t.Fatal(err)
	}
	// The cap is far above what a test needs, and far below what the model does.
	capped := usual
	capped.Cur = min(usual.Cur, 1<<46)
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &capped); err != nil {
		t.Skip(err)
	}
	defer syscall.Setrlimit(syscall.RLIMIT_AS, &usual)
	var o Options
	o.Limits[limits.ModelSize] = 1 << 60
	if _, err := load(t, "param p[1..1e7, 1..1e7] = 1; minimize z: 0;", o); err == nil || !strings.Contains(err.Error(), "ulimit -v") {
		t.Errorf("got %v", err)
	}
}
