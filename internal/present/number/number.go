// Package number writes numbers for people, in the same way in every output.
// What a number promises stays true when it is rounded.
package number

import (
	"math"
	"strconv"
	"strings"
)

// The significant digits of each kind of number.
const (
	valueDigits     = 8
	guaranteeDigits = 4
	shareDigits     = 3
	timeDigits      = 3
	mostDigits      = 17
)

// noise is the share of a number's size that counts as rounding. A bound that is
// this near a short decimal prints as that decimal, and is not pushed a digit outward.
const noise = 1e-12

// Text writes a value.
func Text(value float64) string { return Rounded(valueDigits, value) }

// Rounded writes a value to some significant digits, but keeps its whole part.
func Rounded(digits int, value float64) string {
	digits = min(max(digits, 1), mostDigits)
	if printsWhole(digits, value) {
		return Fixed(0, value)
	}
	return strconv.FormatFloat(value+0, 'g', digits, 64)
}

func printsWhole(digits int, value float64) bool {
	size := math.Abs(value)
	return size < 1e15 && size >= math.Pow10(digits-1)
}

// Fixed writes a value with that many decimals.
func Fixed(decimals int, value float64) string {
	return strconv.FormatFloat(value+0, 'f', decimals, 64)
}

// Exact writes a value so that it reads back the same. Large numbers are
// spelled out, since 1.23457e+08 looks rounded.
func Exact(value float64) string {
	if -1 < value && value < 1 {
		return strconv.FormatFloat(value+0, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Apart writes two values with enough digits to show that they differ.
func Apart(a, b float64) (string, string) {
	if Text(a) == Text(b) {
		return Exact(a), Exact(b)
	}
	return Text(a), Text(b)
}

// Bound writes a bound on an objective: rounded up if that is maximised, and otherwise down.
func Bound(maximize bool, bound float64) string {
	if maximize {
		return toward(1, valueDigits, bound)
	}
	return toward(-1, valueDigits, bound)
}

// Guarantee writes a ratio to the optimum, rounded up.
func Guarantee(ratio float64) string { return toward(1, guaranteeDigits, ratio) }

// Gap writes a relative gap as a percentage, rounded up. All gaps within the
// default look alike, as their digits depend on the path of the search.
func Gap(share float64) string {
	switch {
	case share < noise:
		return "0%"
	case share <= 1e-6:
		return "≤0.0001%"
	}
	return toward(1, shareDigits, 100*share) + "%"
}

// Percent writes a share as a percentage.
func Percent(share float64) string { return Rounded(shareDigits, 100*share) + "%" }

// Duration writes a time.
func Duration(seconds float64) string {
	if seconds < 0.9995 {
		return Rounded(timeDigits, 1000*seconds) + " ms"
	}
	return Rounded(timeDigits, seconds) + " s"
}

// toward is Rounded, but upward if side is 1 and downward if it is -1.
func toward(side float64, digits int, value float64) string {
	text := Rounded(digits, value)
	nearest, _ := strconv.ParseFloat(text, 64)
	if !(side*(value-nearest) > noise*math.Abs(value)) {
		return text
	}
	_, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', -1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	unit := math.Pow10(power + 1 - digits)
	if printsWhole(digits, value) {
		unit = min(unit, 1)
	}
	return Rounded(digits, nearest+side*unit)
}

// Step returns the least of 1, 2 or 5 times a power of ten that reaches least,
// which is positive, and the decimals that its multiples have.
func Step(least float64) (step float64, decimals int) {
	power := int(math.Floor(math.Log10(least)))
	for _, digit := range []float64{1, 2, 5} {
		if step = digit * math.Pow10(power); step >= least {
			return step, max(0, -power)
		}
	}
	return math.Pow10(power + 1), max(0, -power-1)
}

// Tick writes a multiple of step for an axis, with the digits that tell it from the next.
func Tick(value, step float64) string {
	if value == 0 {
		return "0"
	}
	text := strconv.FormatFloat(value, 'g', 12, 64)
	if step >= 1e8 {
		text = strings.Replace(strconv.FormatFloat(value, 'e', 11, 64), "e+", "e", 1)
		digits, exponent, _ := strings.Cut(text, "e")
		text = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".") + "e" + exponent
	} else if step >= 1e-6 {
		text = Fixed(max(0, int(math.Ceil(-math.Log10(step)-1e-9))), value)
	}
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return "−" + rest
	}
	return text
}
