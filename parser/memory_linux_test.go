package parser

import (
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
)

// leaveRoom caps the address space at so many bytes above its present size.
func leaveRoom(t *testing.T, bytes uint64) {
	var usual syscall.Rlimit
	var pages uint64
	status, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(status), &pages); err != nil || syscall.Getrlimit(syscall.RLIMIT_AS, &usual) != nil {
		t.Skip("the address space cannot be measured")
	}
	capped := syscall.Rlimit{Cur: pages*uint64(os.Getpagesize()) + bytes, Max: usual.Max}
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &capped); err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { _ = syscall.Setrlimit(syscall.RLIMIT_AS, &usual) })
}

func TestTextUnderACapOnTheAddressSpace(t *testing.T) {
	for _, c := range []struct {
		name, link string
		count      int
		fits       bool
	}{
		{"a long sum", "+1", 100_000, true},
		{"a long comment", "##", 4_000_000, true},
		{"a sum of millions", "+1", 4_000_000, false},
		{"millions of comments", "#\n", 4_000_000, false},
		{"very many statements", ";var x", 200_000, false},
		{"a chain that participle reads", "=1", 300_000, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := []byte("assert 1" + strings.Repeat(c.link, c.count) + "\n;")
			leaveRoom(t, 400<<20) // what Go leaves of 2 GB
			_, err := Parse("big.owa", text, Options{})
			if refused := err != nil && strings.Contains(err.Error(), "ulimit -v"); c.fits && err != nil || !c.fits && !refused {
				t.Errorf("got %v", err)
			}
		})
	}
}
