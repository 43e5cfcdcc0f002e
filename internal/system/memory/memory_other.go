//go:build !linux

package memory

import "math"

func freeAddressSpace() float64 { return math.Inf(1) }

func adviseHugePages([]byte) {}
