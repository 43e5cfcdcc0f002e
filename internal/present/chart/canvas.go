package chart

import (
	"fmt"
	"html"
	"image/color"
	"math"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/owac/owac/internal/present/render"
)

const fontSize = 13

// face measures text. Arial and Helvetica, which stand in for it, are as wide.
var face = sync.OnceValue(func() font.Face {
	parsed, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return font.Face{Font: font.Font{Size: fontSize}, Face: parsed}
})

func textWidth(text string) float64 {
	f, width := face(), 0.0
	for _, r := range text {
		if r >= 0x2E80 { // East Asian scripts and emoji, which the font lacks
			width += 1.25 * fontSize
		} else {
			width += float64(f.Width(string(r)))
		}
	}
	return width
}

// shorten cuts the middle out of text until it fits, since labels that begin
// alike tend to differ at their ends.
func shorten(text string, width float64) string {
	if textWidth(text) <= width {
		return text
	}
	runes := []rune(text)
	for keep := min(len(runes)/2, int(width)); keep > 0; keep-- {
		if short := string(runes[:keep]) + "…" + string(runes[len(runes)-keep:]); textWidth(short) <= width {
			return short
		}
	}
	return "…"
}

// canvas has its origin at the bottom left.
type canvas struct{ *vgsvg.Canvas }

func at(p Point) vg.Point {
	return vg.Point{X: vg.Length(math.Round(10*p.X) / 10), Y: vg.Length(math.Round(10*p.Y) / 10)}
}

func trace(points []Point) vg.Path {
	var path vg.Path
	path.Move(at(points[0]))
	for _, p := range points[1:] {
		path.Line(at(p))
	}
	return path
}

func (c canvas) line(ink color.Color, width float64, dashes []vg.Length, points ...Point) {
	c.SetColor(ink)
	c.SetLineWidth(vg.Length(width))
	c.SetLineDash(dashes, 0)
	c.Stroke(trace(points))
}

func (c canvas) polygon(ink color.Color, corners ...Point) {
	c.SetColor(ink)
	c.Fill(trace(corners))
}

func (c canvas) rectangle(ink color.Color, a, b Point) {
	c.polygon(ink, a, Point{a.X, b.Y}, b, Point{b.X, a.Y})
}

// The part of a text that stands at its position.
const (
	start  = 0.0
	middle = 0.5
	end    = 1.0
)

// visible marks the characters that XML forbids, or that would reorder a line unseen.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if render.Hidden(r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// text writes one line, centred vertically on p and turned by angle about it.
func (c canvas) text(p Point, anchor, angle float64, text string) {
	if text == "" {
		return
	}
	text = visible(text)
	c.SetColor(color.Black)
	offset := Point{-anchor * textWidth(text), -0.35 * fontSize}
	if angle == 0 {
		c.FillString(face(), at(Point{p.X + offset.X, p.Y + offset.Y}), text)
		return
	}
	c.Push()
	c.Translate(at(p))
	c.Rotate(angle)
	c.FillString(face(), at(offset), text)
	c.Pop()
}

var textStyle = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\s+style="font-family:[^"]*"`) })

// svg returns an element that is valid both as a file and inside HTML. The font
// is stated once, on the root, with fallbacks that the canvas does not offer.
func (c canvas) svg(description string) string {
	var document strings.Builder
	c.WriteTo(&document) // a strings.Builder never fails
	_, body, _ := strings.Cut(document.String(), "<g ")
	width, height := c.Size()
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" role="img" aria-label="%s"`+
		` font-family="Liberation Sans,Arial,Helvetica,sans-serif" font-size="%d" fill="#222" stroke-linejoin="round">`+"\n<g %s",
		width, height, html.EscapeString(visible(description)), fontSize, textStyle().ReplaceAllString(body, ""))
}
