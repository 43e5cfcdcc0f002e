// Package report writes results as HTML pages that need no other file, no
// script and no network.
package report

import (
	"embed"
	"fmt"
	"html/template"
	"math"
	"strings"
	"sync"

	"github.com/owac/owac/internal/present/chart"
	"github.com/owac/owac/internal/present/render"
)

//go:embed *.html
var files embed.FS

var pages = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{"number": render.Number, "percent": Percent, "duration": Duration}
	return template.Must(template.New("").Funcs(functions).ParseFS(files, "*.html"))
})

// figureWidth is the width of the page's text, in pixels.
const figureWidth = 860

// inline draws a figure for a page. The chart package escapes every label.
func inline(f chart.Figure) template.HTML {
	f.Width = figureWidth
	return template.HTML(f.SVG())
}

// Percent writes a share with three digits, and rounding noise as 0%.
func Percent(share float64) string {
	switch {
	case share >= 1 || share < 1e-12:
		return fmt.Sprintf("%.0f%%", 100*max(0, share))
	case share <= 1e-6:
		return "≤0.0001%"
	}
	return fmt.Sprintf("%.3g%%", 100*share)
}

// Ratio writes a guarantee, rounded up so that it stays true.
func Ratio(ratio float64) string { return render.Number(math.Ceil(1000*ratio-1e-6) / 1000) }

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
