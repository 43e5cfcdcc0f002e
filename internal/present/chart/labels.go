package chart

import (
	"math"
	"slices"
)

// box is a part of the canvas that a marker or a label takes up.
type box struct{ left, right, bottom, top float64 }

func (a box) overlaps(b box) bool {
	return a.left < b.right && b.left < a.right && a.bottom < b.top && b.bottom < a.top
}

// pointLabels writes each label at a free corner of its point, if there is one.
// Of points that coincide, only the first has its label.
func (c canvas) pointLabels(chart Chart, f frame) {
	const markerRadius, distance, longestLabel, mostLabels = 5, 6, 160, 60
	type labelled struct {
		Point
		text string
	}
	var points []labelled
	var taken []box
	for _, s := range chart.Series {
		for i, label := range s.Labels {
			if p := s.Points[i]; chart.X.shows(p.X) && chart.Y.shows(p.Y) {
				p = Point{f.across(p.X), f.up(p.Y)}
				points = append(points, labelled{p, shorten(label, longestLabel)})
				taken = append(taken, box{p.X - markerRadius, p.X + markerRadius, p.Y - markerRadius, p.Y + markerRadius})
			}
		}
	}
	var done []Point
	for _, p := range points {
		if len(done) == mostLabels || slices.ContainsFunc(done, func(q Point) bool { return math.Hypot(p.X-q.X, p.Y-q.Y) < 2*markerRadius }) {
			continue
		}
		width := textWidth(p.text)
		corners := []Point{{distance, -distance - fontSize}, {-distance - width, distance}, {distance, distance}, {-distance - width, -distance - fontSize}}
		if first, last := points[0], points[len(points)-1]; (last.X-first.X)*(last.Y-first.Y) < 0 {
			slices.Reverse(corners) // beside a falling line, not on it
		}
		for _, corner := range corners {
			b := box{p.X + corner.X, p.X + corner.X + width, p.Y + corner.Y, p.Y + corner.Y + fontSize}
			if b.left > f.left && b.right < f.right+2*gutter && b.bottom > f.bottom && b.top < f.top+gutter && !slices.ContainsFunc(taken, b.overlaps) {
				c.text(Point{b.left, b.bottom + fontSize/2.0}, start, 0, p.text)
				taken, done = append(taken, b), append(done, p.Point)
				break
			}
		}
	}
}
