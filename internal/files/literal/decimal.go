// Package literal reads the numbers, dates and error values that input files spell out.
package literal

import "strings"

// ExactDigits is how many digits, and which powers of ten, a float64 holds exactly.
const ExactDigits = 15

var powersOfTen = [ExactDigits]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// ShortDecimal reads what most numbers are, such as -12.5 or 12,5, faster than
// strconv does. Its digits and their power of ten are exact, so the one division
// rounds correctly. It also returns the decimal mark, or 0, and the places after it.
func ShortDecimal(text string) (value float64, mark byte, places int, ok bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || len(digits) > ExactDigits {
		return 0, 0, 0, false
	}
	var mantissa int64
	for i := range len(digits) {
		switch c := digits[i]; {
		case c-'0' <= 9:
			mantissa = 10*mantissa + int64(c-'0')
		case mark == 0 && (c == '.' || c == ','):
			mark, places = c, len(digits)-i-1
		default:
			return 0, 0, 0, false
		}
	}
	if len(digits) < len(text) {
		mantissa = -mantissa
	}
	if mark == 0 {
		return float64(mantissa), 0, 0, true
	}
	return float64(mantissa) / powersOfTen[places], mark, places, len(digits) > 1
}
