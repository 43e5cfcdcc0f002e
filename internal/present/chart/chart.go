// Package chart draws line and bar charts as SVG.
//
// It draws on gonum/plot's SVG canvas but lays out its own axes: importing that
// module's root package would link twelve fonts and a PDF writer, and parse the
// fonts at every start of the program.
package chart

import (
	"math"
	"slices"
)

// Figure is a grid of charts under one legend.
type Figure struct {
	Description   string  // for readers who cannot see it
	Width, Height float64 // of the figure and of each row of charts, in pixels
	Columns       int     // 0 means 1
	Charts        []Chart
}

// Chart is one pair of axes. It leaves out points that are not finite, or not
// positive on a logarithmic axis.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// Axis describes one side of a chart.
type Axis struct {
	Label string
	Log   bool
	Whole bool      // put ticks at whole numbers only
	Cover []float64 // values to keep in view besides the data
	// Categories, for a horizontal axis, names the positions 1, 2, and so on.
	Categories []string
}

// Series is one entry of the legend. Series of one name share their entry.
type Series struct {
	Name   string // "" for none
	Shape  Shape
	Pen    int // picks the colour, the marker and the dashes
	Points []Point
	Labels []string // nil, or one for each point; they are written where there is room
}

// Point is a position in the units of the data.
type Point struct{ X, Y float64 }

// Shape says how a series is drawn.
type Shape int

// The shapes.
const (
	Line    Shape = iota
	Marked        // a line with a marker at each point
	Markers       // the markers alone
	Steps         // each value holds until the next
	Bars          // from 0, a unit wide
	Area          // from 0, for bars too many to tell apart
	Level         // a dashed line across the chart at the first point's height
)

// Thin returns at most about limit of the points, in order. It keeps both ends
// and the lowest and highest of each run, so that no peak is lost.
func Thin(points []Point, limit int) []Point {
	if len(points) <= limit {
		return points
	}
	kept := []int{0}
	runs := limit / 2
	for run := range runs {
		start, end := run*len(points)/runs, (run+1)*len(points)/runs
		low, high := start, start
		for i := start; i < end; i++ {
			if points[i].Y < points[low].Y {
				low = i
			}
			if points[i].Y >= points[high].Y {
				high = i
			}
		}
		kept = append(kept, min(low, high), max(low, high))
	}
	var thinned []Point
	for _, i := range slices.Compact(append(kept, len(points)-1)) {
		thinned = append(thinned, points[i])
	}
	return thinned
}

func (a Axis) shows(value float64) bool {
	return math.Abs(value) < 1e300 && (!a.Log || value > 0)
}

// visible returns the points of s that the chart can place.
func (c Chart) visible(s Series) []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool {
		return !c.Y.shows(p.Y) || s.Shape != Level && !c.X.shows(p.X)
	})
}

// scales fits both axes to the data.
func (c Chart) scales() (x, y scale) {
	xs, ys := slices.Clone(c.X.Cover), slices.Clone(c.Y.Cover)
	for _, s := range c.Series {
		for _, p := range c.visible(s) {
			ys = append(ys, p.Y)
			if s.Shape != Level {
				xs = append(xs, p.X)
			}
		}
		if s.Shape == Bars || s.Shape == Area {
			ys, c.Y.Log = append(ys, 0), false // no logarithm reaches 0
		}
	}
	return c.X.fit(xs), c.Y.fit(ys)
}
