// Package report writes results as HTML pages that need no other file, no
// script and no network.
package report

import (
	"embed"
	"fmt"
	"html/template"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/owac/owac/internal/chart"
)

//go:embed *.html
var files embed.FS

var pages = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{"number": number, "percent": percent, "duration": Duration}
	return template.Must(template.New("").Funcs(functions).ParseFS(files, "*.html"))
})

// figureWidth is the width of the page's text, in pixels.
const figureWidth = 860

// inline draws a figure for a page. The chart package escapes every label.
func inline(f chart.Figure) template.HTML {
	f.Width = figureWidth
	return template.HTML(f.SVG())
}

// number writes seven digits, and large values in full.
func number(value float64) string {
	if size := math.Abs(value); size >= 1e6 && size < 1e15 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value+0, 'g', 7, 64) // adding 0 turns -0 into 0
}

func percent(share float64) string {
	if share >= 1 {
		return fmt.Sprintf("%.0f%%", 100*share)
	}
	return fmt.Sprintf("%.3g%%", 100*share)
}

// Duration writes a time with three digits.
func Duration(seconds float64) string {
	switch {
	case seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", 1000*seconds)
	case seconds < 100:
		return fmt.Sprintf("%.3g s", seconds)
	}
	return fmt.Sprintf("%.0f s", seconds)
}

func label(index []string) string { return strings.Join(index, ", ") }

// capped is the start of a list that may be too long for a page.
type capped[T any] struct {
	Shown   []T
	Omitted int
}

func firstOf[T any](all []T, limit int) capped[T] {
	shown := min(limit, len(all))
	return capped[T]{all[:shown], len(all) - shown}
}
