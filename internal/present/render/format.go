package render

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/owac/owac/internal/present/number"
)

// bar draws a share of the full length. A share above 0 always shows.
func bar(length int, share float64) string {
	if !(share > 0) {
		return ""
	}
	return strings.Repeat("█", max(1, int(math.Round(min(share, 1)*float64(length)))))
}

// latexNumber writes a value for LaTeX's mathematics mode.
func latexNumber(value float64) string {
	if math.IsInf(value, 0) {
		return strings.Replace(strings.TrimPrefix(number.Text(value), "+"), "Inf", `\infty`, 1)
	}
	mantissa, exponent, found := strings.Cut(number.Text(value), "e")
	if !found {
		return mantissa
	}
	power, _ := strconv.Atoi(exponent)
	return fmt.Sprintf(`%s \cdot 10^{%d}`, mantissa, power)
}

// latexFactor writes a coefficient before its variable: with its sign, unless it
// is positive and comes first, and without a factor of 1.
func latexFactor(first bool, value float64) string {
	sign := "+ "
	if value < 0 {
		sign = "- "
	} else if first {
		sign = ""
	}
	if math.Abs(value) == 1 {
		return sign
	}
	return sign + latexNumber(math.Abs(value)) + `\,`
}

func listOf(items any) (reflect.Value, error) {
	list := reflect.ValueOf(items)
	if list.Kind() != reflect.Slice {
		return list, fmt.Errorf("want a list, not %T", items)
	}
	return list, nil
}

// head returns the first count items, or all if there are fewer.
func head(count int, items any) (any, error) {
	list, err := listOf(items)
	if err != nil {
		return nil, err
	}
	return list.Slice(0, min(max(count, 0), list.Len())).Interface(), nil
}

// beyond counts the items that head leaves out.
func beyond(count int, items any) (int, error) {
	list, err := listOf(items)
	if err != nil {
		return 0, err
	}
	return max(0, list.Len()-max(count, 0)), nil
}

// chunks cuts a list into lists of size items.
func chunks(size int, items any) ([]any, error) {
	list, err := listOf(items)
	if err != nil {
		return nil, err
	}
	if size < 1 {
		return nil, fmt.Errorf("the size must be at least 1, not %d", size)
	}
	var parts []any
	for start, end := 0, 0; start < list.Len(); start = end {
		end = start + min(size, list.Len()-start)
		parts = append(parts, list.Slice(start, end).Interface())
	}
	return parts, nil
}

// wrapped lists the items with commas, in lines that fit the columns where they can.
func wrapped(columns int, items any) ([]string, error) {
	list, err := listOf(items)
	if err != nil || list.Len() == 0 {
		return nil, err
	}
	var lines []string
	var line strings.Builder
	used := 0
	for i, item := range list.Seq2() {
		text := fmt.Sprint(item)
		if int(i.Int()) < list.Len()-1 {
			text += ","
		}
		if used > 0 && used+1+Width(text) > columns {
			lines, used = append(lines, line.String()), 0
			line.Reset()
		}
		if used > 0 {
			text = " " + text
		}
		line.WriteString(text)
		used += Width(text)
	}
	return append(lines, line.String()), nil
}

// widest returns the columns that the widest item takes when printed, or least if that is more.
func widest(least int, items any) (int, error) {
	list, err := listOf(items)
	if err != nil {
		return 0, err
	}
	for _, item := range list.Seq2() {
		least = max(least, Width(fmt.Sprint(item)))
	}
	return least, nil
}

func padRight(columns int, value any) string {
	text := fmt.Sprint(value)
	return text + strings.Repeat(" ", max(0, columns-Width(text)))
}

func padLeft(columns int, value any) string {
	text := fmt.Sprint(value)
	return strings.Repeat(" ", max(0, columns-Width(text))) + text
}

// Width counts the columns that printable text takes on a terminal.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}
