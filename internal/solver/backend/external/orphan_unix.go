//go:build unix && !linux

package external

import "syscall"

// dieWithParent does nothing where the system has no means for it.
func dieWithParent(*syscall.SysProcAttr) {}
