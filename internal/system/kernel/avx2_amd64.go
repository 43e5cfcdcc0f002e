package kernel

import "golang.org/x/sys/cpu"

var vectorized = cpu.X86.HasAVX2 && cpu.X86.HasFMA

//go:noescape
func combineAVX2(dst *float64, width int, data *float64, stride int, rows *int32, coefs *float64, count int)

//go:noescape
func dotsAVX2(dst *float64, data *float64, stride int, rows *int32, count int, x *float64, width int)

//go:noescape
func outerAVX2(data *float64, stride int, u *float64, count int, v *float64, width int)

//go:noescape
func extremesAVX2(values *float64, count int) (least, greatest float64)

//go:noescape
func quantizeAVX2(keys *int32, values *float64, count int, top, scale float64)

//go:noescape
func breakpointsAVX2(found *int32, entries, directions, costs *float64, count int, sign, smallest, step float64) int

//go:noescape
func sweepFMA(dst, src *float64, first *Entry, count, step int)

//go:noescape
func sweepScaledFMA(v, scales *float64, first *Entry, count, step int)

//go:noescape
func nonzerosAVX2(found *int32, values *float64, count int, negligible float64, setBits *[16][4]int32) int
