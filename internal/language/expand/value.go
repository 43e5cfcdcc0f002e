package expand

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// A value is a float64. Text is held as a NaN whose low bits number it, so that
// sets, indices and parameters need only one representation. Text that spells a
// number in the plainest way, such as "7", is that number.
const (
	textBits    = 0x7ffc << 48
	unsetBits   = 0x7ffa << 48 // marks a parameter's value that is not yet read
	missingBits = 0x7ffb << 48 // marks one that its table does not give

	// exactLimit bounds the whole numbers that a float64 holds exactly.
	exactLimit = 1 << 53
)

func isText(v float64) bool { return v != v }

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func isInfinite(v float64) bool { return math.Abs(v) > math.MaxFloat64 }

func textNumber(v float64) int { return int(math.Float64bits(v) - textBits) }

func textValue(number int) float64 { return math.Float64frombits(textBits + uint64(number)) }

// identity returns bits that are equal for equal values, 0 and -0 among them.
func identity(v float64) uint64 {
	if v == 0 {
		return 0
	}
	return math.Float64bits(v)
}

func isWhole(v float64) bool { return v == math.Trunc(v) && math.Abs(v) < exactLimit }

// texts numbers the distinct texts of a model.
type texts struct {
	strings  []string
	byText   map[string]float64
	numerals []string // the labels of small whole numbers, once asked for
}

func (t *texts) intern(text string) float64 {
	if v, known := t.byText[text]; known {
		return v
	}
	if v, ok := parseNumber(text); ok && math.Abs(v) < exactLimit && t.label(v) == text {
		return v
	}
	if t.byText == nil {
		t.byText = map[string]float64{}
	}
	text = strings.Clone(text) // it may be a part of a large file
	v := textValue(len(t.strings))
	t.strings, t.byText[text] = append(t.strings, text), v
	return v
}

func (t *texts) knows(text string) bool {
	_, known := t.byText[text]
	return known
}

// parseNumber reads a finite decimal number.
func parseNumber(text string) (float64, bool) {
	if strings.Trim(text, "0123456789+-.eE") != "" || strings.ContainsAny(text, "xX_") {
		return 0, false
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil
}

// label returns a value as results show it.
func (t *texts) label(v float64) string {
	const mostNumerals = 1 << 17
	if isText(v) {
		return t.strings[textNumber(v)]
	}
	if v < 0 || v >= mostNumerals || !isWhole(v) {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	n := int(v)
	if n >= len(t.numerals) {
		t.numerals = append(t.numerals, make([]string, n+1-len(t.numerals))...)
	}
	if t.numerals[n] == "" {
		t.numerals[n] = strconv.Itoa(n)
	}
	return t.numerals[n]
}

// show returns a value as messages show it.
func (t *texts) show(v float64) string {
	switch {
	case isText(v):
		return strconv.Quote(suggest.Shorten(t.label(v)))
	case isWhole(v):
		return t.label(v)
	case math.IsInf(v, 1):
		return "infinity"
	case math.IsInf(v, -1):
		return "-infinity"
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

func (t *texts) showAll(values []float64) string {
	shown := make([]string, len(values))
	for i, v := range values {
		shown[i] = t.show(v)
	}
	return strings.Join(shown, ", ")
}

func (t *texts) showMember(member []float64) string {
	if len(member) == 1 {
		return t.show(member[0])
	}
	return "(" + t.showAll(member) + ")"
}

func (t *texts) showElement(name string, index []float64) string {
	if len(index) == 0 {
		return name
	}
	return name + "[" + t.showAll(index) + "]"
}

// order compares two values of which one at least is text. Texts that spell
// numbers, such as "1.50", go by value. Other text has no order against a number.
func (t *texts) order(a, b float64) (sign int, ok bool) {
	left, right := t.label(a), t.label(b)
	x, leftNumeric := parseNumber(left)
	y, rightNumeric := parseNumber(right)
	if leftNumeric && rightNumeric {
		return cmp.Or(cmp.Compare(x, y), strings.Compare(left, right)), true
	}
	return strings.Compare(left, right), isText(a) && isText(b)
}
