//go:build !amd64

package kernel

// The AVX2 forms are never called here. They exist so that kernel.go compiles.
const vectorized = false

func combineAVX2(*float64, int, *float64, int, *int32, *float64, int) {}
func dotsAVX2(*float64, *float64, int, *int32, int, *float64, int)    {}
func outerAVX2(*float64, int, *float64, int, *float64, int)           {}
func extremesAVX2(*float64, int) (least, greatest float64)            { return 0, 0 }
func quantizeAVX2(*int32, *float64, int, float64, float64)            {}

func breakpointsAVX2(*int32, *float64, *float64, *float64, int, float64, float64, float64) int {
	return 0
}

func sweepFMA(*float64, *float64, *Entry, int, int)                  {}
func sweepScaledFMA(*float64, *float64, *Entry, int, int)            {}
func nonzerosAVX2(*int32, *float64, int, float64, *[16][4]int32) int { return 0 }
