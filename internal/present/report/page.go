// Package report writes results as HTML pages that need no other file, no
// script and no network.
package report

import (
	"embed"
	"html/template"
	"io"
	"strings"
	"sync"

	"github.com/owac/owac/internal/present/chart"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/present/render"
)

//go:embed *.html
var files embed.FS

var pages = sync.OnceValue(func() *template.Template {
	functions := template.FuncMap{"number": number.Text, "percent": number.Percent, "gap": number.Gap, "bound": number.Bound, "label": label, "duration": number.Duration}
	return template.Must(template.New("").Funcs(functions).ParseFS(files, "*.html"))
})

// writePage fills a template. html/template lets controls through, and one that
// overrides the direction of writing would reverse the numbers beside its label.
func writePage[Page solutionPage | sweepPage](w io.Writer, name string, page Page) error {
	var text strings.Builder
	if err := pages().ExecuteTemplate(&text, name, page); err != nil {
		return err
	}
	_, err := io.WriteString(w, render.PrintableLines(text.String()))
	return err
}

// figureWidth is the width of the page's text, in pixels.
const figureWidth = 860

// inline draws a figure for a page. The chart package escapes every label.
func inline(f chart.Figure) template.HTML {
	f.Width = figureWidth
	return template.HTML(f.SVG())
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
