package table

import (
	"strconv"
	"strings"

	"github.com/owac/owac/internal/files/literal"
)

func isDigit(c byte) bool { return c-'0' <= 9 }

func allDigits(text string) bool {
	for i := range len(text) {
		if !isDigit(text[i]) {
			return false
		}
	}
	return true
}

// plainInteger reads an integer of up to 18 digits in its shortest form.
func plainInteger(text string) (int64, bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || len(digits) > 18 || digits[0] == '0' && len(text) > 1 {
		return 0, false
	}
	var n int64
	for i := range len(digits) {
		if !isDigit(digits[i]) {
			return 0, false
		}
		n = 10*n + int64(digits[i]-'0')
	}
	if len(digits) < len(text) {
		return -n, true
	}
	return n, true
}

// numeral is a written number, taken apart under one decimal mark.
type numeral struct {
	negative        bool
	whole, fraction string // digits only
	exponent        int
	decorated       bool // by a plus sign, a per cent sign or an exponent without its plus
}

// readNumeral reads text with mark as its decimal mark. It takes less than
// strconv does: no hexadecimal, underscores, infinity or NaN.
func readNumeral(text string, mark byte) (n numeral, ok bool) {
	text, n.negative, n.decorated = cutSign(text)
	if rest, percent := strings.CutSuffix(text, "%"); percent {
		text, n.exponent, n.decorated = trim(rest), -2, true
	}
	if text == "" || !isDigit(text[0]) && text[0] != mark {
		return n, false
	}
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		digits, negative, plus := cutSign(text[at+1:])
		grouped := !allDigits(strings.Replace(text[:at], string(rune(mark)), "", 1))
		if digits == "" || !allDigits(digits) || grouped {
			return n, false
		}
		power, _ := strconv.Atoi(digits) // the largest int, if out of range
		power = min(power, 1<<30)
		if negative {
			power = -power
		}
		text, n.exponent, n.decorated = text[:at], n.exponent+power, n.decorated || !plus
	}
	if at := strings.IndexByte(text, mark); at >= 0 {
		text, n.fraction = text[:at], text[at+1:]
	}
	n.whole, ok = ungroup(text)
	return n, ok && allDigits(n.fraction) && len(n.whole)+len(n.fraction) > 0
}

func cutSign(text string) (rest string, negative, plus bool) {
	if text == "" || isDigit(text[0]) {
		return text, false, false
	}
	for _, minus := range []string{"-", "\u2212", "\u2013", "\u2011"} {
		if rest, found := strings.CutPrefix(text, minus); found {
			return rest, true, false
		}
	}
	rest, plus = strings.CutPrefix(text, "+")
	return rest, false, plus
}

// ungroup removes thousands separators. They must all be the same, and stand
// between groups of three digits or as in India (12,34,567).
func ungroup(text string) (string, bool) {
	if allDigits(text) {
		return text, true
	}
	if text[0] == '0' {
		return "", false
	}
	for _, separator := range []string{",", ".", " ", "\u00a0", "\u202f", "\u2009", "'", "\u2019"} {
		if !strings.Contains(text, separator) {
			continue
		}
		groups := strings.Split(text, separator)
		last, size := len(groups)-1, 3
		if separator == "," && last > 1 && len(groups[1]) == 2 {
			size = 2
		}
		ok := groups[0] != "" && len(groups[0]) <= size && len(groups[last]) == 3
		for _, group := range groups[1:last] {
			ok = ok && len(group) == size
		}
		digits := strings.Join(groups, "")
		return digits, ok && allDigits(digits)
	}
	return "", false
}

// float returns the nearest float64, unless the number is too large for one.
func (n numeral) float() (float64, bool) {
	var buffer [48]byte
	text := append(append(append(buffer[:0], n.whole...), '.'), n.fraction...)
	text = strconv.AppendInt(append(text, 'e'), int64(n.exponent), 10)
	value, err := strconv.ParseFloat(string(text), 64)
	if n.negative {
		value = 0 - value
	}
	return value, err == nil
}

// integer returns the integer that n spells without decoration or leading zeros.
// R writes 100000 as 1e+05, but 1e5 is more likely a label.
func (n numeral) integer() (int64, bool) {
	if n.decorated || n.exponent > 18 {
		return 0, false
	}
	fraction := n.fraction + strings.Repeat("0", n.exponent)
	value, whole := plainInteger(n.whole + fraction[:n.exponent])
	if n.negative {
		value = -value
	}
	return value, whole && strings.Trim(fraction[n.exponent:], "0") == ""
}

// marks is a set of decimal marks.
type marks uint8

const (
	point marks = 1 << iota
	comma
)

// readings holds a cell as read under each decimal mark that fits it.
type readings struct {
	fits             marks
	asPoint, asComma numeral
}

func read(text string) (r readings) {
	var ok bool
	if r.asPoint, ok = readNumeral(text, '.'); ok {
		r.fits |= point
	}
	if r.asComma, ok = readNumeral(text, ','); ok {
		r.fits |= comma
	}
	return r
}

// ambiguous reports whether the mark matters and the cell does not tell it.
func (r *readings) ambiguous() bool { return r.fits == point|comma && r.asPoint != r.asComma }

func (r *readings) under(mark byte) numeral {
	if mark == ',' {
		return r.asComma
	}
	return r.asPoint
}

// only returns the one mark in the set, or 0.
func (m marks) only() byte {
	switch m {
	case point:
		return '.'
	case comma:
		return ','
	}
	return 0
}

func isNumeral(text string) bool {
	_, _, _, plain := plainDecimal(text)
	return plain || read(text).fits != 0
}

// plainDecimal reads the usual cell, such as -12.5. It also returns the decimal
// mark, if any, and whether that could be a thousands separator.
func plainDecimal(text string) (value float64, mark byte, ambiguous, ok bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || !isDigit(digits[0]) {
		return 0, 0, false, false
	}
	if len(digits) > literal.ExactDigits {
		return longDecimal(text)
	}
	value, mark, places, ok := literal.ShortDecimal(text)
	return value, mark, places == 3 && len(digits) <= len("123,456") && digits[0] != '0', ok
}

// longDecimal is plainDecimal for what a program writes at full precision.
func longDecimal(text string) (value float64, mark byte, ambiguous, ok bool) {
	for i := range len(text) {
		if c := text[i]; c == '.' {
			mark = c
		} else if !isDigit(c) && c != 'e' && c != '-' && c != '+' {
			return 0, 0, false, false
		}
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, mark, false, err == nil
}
