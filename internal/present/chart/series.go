package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// Pens is the number of colours. Higher pens repeat them with other markers.
const Pens = 7

// ink returns a colour of Okabe and Ito's palette, made for colour-blind readers.
func (s Series) ink() color.Color {
	rgb := [Pens]uint32{0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0x444444, 0xE69F00, 0x56B4E9}[s.Pen%Pens]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
}

// dashes differ from pen to pen, so that levels which coincide all show.
func (s Series) dashes() []vg.Length {
	return [][]vg.Length{{12, 5}, {7, 4}, {2, 3}}[s.Pen%3]
}

func (c canvas) marker(s Series, p Point) {
	kind := []struct{ corners, turn, radius float64 }{{8, 0, 3.6}, {4, 0.5, 4.4}, {3, 0, 5}, {4, 0, 4.6}, {3, 0.5, 5}}[s.Pen%5]
	var corners []Point
	for i := 0.0; i < kind.corners; i++ {
		sin, cos := math.Sincos(2 * math.Pi * (i + kind.turn) / kind.corners)
		corners = append(corners, Point{p.X + kind.radius*sin, p.Y + kind.radius*cos})
	}
	c.polygon(s.ink(), corners...)
}

// frame is the part of the canvas between a chart's axes.
type frame struct {
	left, right, bottom, top float64
	x, y                     scale
}

func (f frame) across(x float64) float64 { return f.left + f.x.share(x)*(f.right-f.left) }
func (f frame) up(y float64) float64     { return f.bottom + f.y.share(y)*(f.top-f.bottom) }

func (c canvas) series(f frame, s Series) {
	if len(s.Points) == 0 {
		return
	}
	var placed []Point
	for i, p := range s.Points {
		if s.Shape == Steps && i > 0 {
			placed = append(placed, Point{f.across(p.X), f.up(s.Points[i-1].Y)})
		}
		placed = append(placed, Point{f.across(p.X), f.up(p.Y)})
	}
	placed = slices.CompactFunc(placed, func(a, b Point) bool { return at(a) == at(b) })
	first, last := placed[0], placed[len(placed)-1]
	switch s.Shape {
	case Level:
		c.line(s.ink(), 1.5, s.dashes(), Point{f.left, first.Y}, Point{f.right, first.Y})
	case Bars:
		half := min(20, 0.4*(f.across(1)-f.across(0)))
		for _, p := range placed {
			c.rectangle(s.ink(), Point{p.X - half, f.up(0)}, Point{p.X + half, p.Y})
		}
	case Area:
		c.polygon(s.ink(), append(placed, Point{last.X, f.up(0)}, Point{first.X, f.up(0)})...)
		c.line(s.ink(), 1, nil, placed...) // a peak may be narrower than a pixel
	case Line, Marked, Steps:
		c.line(s.ink(), 2, nil, placed...)
	}
	if s.Shape == Marked || s.Shape == Markers {
		for _, p := range placed {
			c.marker(s, p)
		}
	} else if s.Shape == Steps || s.Shape == Line && len(placed) == 1 {
		c.marker(s, last)
	}
}

const swatchWidth = 26

// swatch draws the sample of a series in the legend, starting at p.
func (c canvas) swatch(s Series, p Point) {
	to := Point{p.X + swatchWidth, p.Y}
	switch s.Shape {
	case Level:
		c.line(s.ink(), 1.5, s.dashes(), p, to)
	case Bars, Area:
		c.rectangle(s.ink(), Point{p.X + 8, p.Y - 5}, Point{to.X - 8, p.Y + 5})
	case Line, Marked, Steps:
		c.line(s.ink(), 2, nil, p, to)
	}
	if s.Shape == Marked || s.Shape == Markers || s.Shape == Steps {
		c.marker(s, Point{p.X + swatchWidth/2, p.Y})
	}
}
