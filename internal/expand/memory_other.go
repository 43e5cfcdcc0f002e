//go:build !linux

package expand

import "math"

func freeAddressSpace() float64 { return math.Inf(1) }
