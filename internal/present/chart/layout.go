package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	lineHeight = 20
	gutter     = 8
	slant      = math.Pi / 4 // of category labels too wide to stand side by side
	longest    = 130         // the width of a slanted label
)

// SVG draws the figure, on a white ground.
func (f Figure) SVG() string {
	columns := max(1, f.Columns)
	cell := f.Width / float64(columns)
	legend, legendHeight := f.legend()

	// Every chart gets the same margins, so that their axes line up.
	frames := make([]frame, len(f.Charts))
	left, drop := 0.0, 0.0
	for i, chart := range f.Charts {
		frames[i].x, frames[i].y = chart.scales()
		left = max(left, verticalRoom(frames[i].y))
	}
	for i, chart := range f.Charts {
		frames[i].left = float64(i%columns)*cell + left
		frames[i].right = float64(i%columns+1)*cell - 2*gutter
		drop = max(drop, slantDrop(chart, frames[i]))
	}
	row := f.Height + drop
	height := legendHeight + row*math.Ceil(float64(len(f.Charts))/float64(columns))

	c := canvas{vgsvg.New(vg.Length(f.Width), vg.Length(height))}
	c.rectangle(color.White, Point{}, Point{f.Width, height})
	for _, entry := range legend {
		c.swatch(entry.Series, Point{entry.x, height - entry.depth})
		c.text(Point{entry.x + swatchWidth + 6, height - entry.depth}, start, 0, entry.Name)
	}
	for i, chart := range f.Charts {
		top := height - legendHeight - float64(i/columns)*row
		frames[i].top, frames[i].bottom = top-gutter, top-row+drop+2*lineHeight+gutter
		if columns > 1 { // keep each label by its own chart, not its neighbour's
			left = verticalRoom(frames[i].y)
		}
		c.chart(chart, frames[i], left, drop)
	}
	return c.svg(f.Description)
}

type legendEntry struct {
	Series
	x, depth float64
}

// legend flows the names of the series into lines.
func (f Figure) legend() (entries []legendEntry, height float64) {
	var seen []string
	x := f.Width
	for _, chart := range f.Charts {
		for _, s := range chart.Series {
			if s.Name == "" || slices.Contains(seen, s.Name) {
				continue
			}
			seen = append(seen, s.Name)
			s.Name = shorten(s.Name, f.Width-swatchWidth-5*gutter)
			width := swatchWidth + textWidth(s.Name) + 3*gutter
			if x+width > f.Width {
				x, height = gutter, height+lineHeight
			}
			entries = append(entries, legendEntry{s, x, height - gutter})
			x += width
		}
	}
	return entries, height + gutter/2
}

func widest(ticks []tick) float64 {
	width := 0.0
	for _, t := range ticks {
		width = max(width, textWidth(t.label))
	}
	return width
}

// verticalRoom returns the width of a vertical axis with its labels.
func verticalRoom(y scale) float64 { return widest(y.ticks) + lineHeight + 2*gutter }

// slantDrop returns the extra height that slanted labels need, or 0 if they fit upright.
func slantDrop(chart Chart, f frame) float64 {
	count, width := float64(len(chart.X.Categories)), widest(f.x.ticks)
	if count == 0 || width+gutter <= (f.right-f.left)/count {
		return 0
	}
	return math.Ceil(min(width, longest) * math.Sin(slant))
}

func (c canvas) chart(chart Chart, f frame, left, drop float64) {
	centre, width := (f.left+f.right)/2, f.right-f.left
	if chart.Title != "" {
		c.text(Point{centre, f.top - gutter}, middle, 0, shorten(chart.Title, width))
		f.top -= lineHeight
	}
	for _, t := range f.y.ticks {
		y := f.up(t.value)
		c.line(color.Gray{0xE4}, 1, nil, Point{f.left, y}, Point{f.right, y})
		c.text(Point{f.left - 6, y}, end, 0, t.label)
	}
	c.line(color.Gray{0x77}, 1, nil, Point{f.left, f.top}, Point{f.left, f.bottom}, Point{f.right, f.bottom})
	c.horizontalTicks(f, left, slantDrop(chart, f) > 0)
	c.text(Point{centre, f.bottom - drop - lineHeight - 14}, middle, 0, shorten(chart.X.Label, width))
	c.text(Point{f.left - left + 12, (f.bottom + f.top) / 2}, middle, math.Pi/2, shorten(chart.Y.Label, f.top-f.bottom+2*gutter))
	for _, s := range chart.Series {
		s.Points = chart.visible(s)
		c.series(f, s)
	}
	c.pointLabels(chart, f)
}

// horizontalTicks labels as many ticks, evenly spaced, as have room.
func (c canvas) horizontalTicks(f frame, left float64, slanted bool) {
	room := widest(f.x.ticks) + gutter
	if slanted {
		room = (fontSize + 3) / math.Sin(slant)
	}
	previous := math.Inf(-1)
	for _, t := range f.x.ticks {
		x := f.across(t.value)
		if x-previous < room-1e-9 {
			continue
		}
		previous = x
		c.line(color.Gray{0x77}, 1, nil, Point{x, f.bottom}, Point{x, f.bottom - 4})
		if slanted {
			reach := min(longest, (x-f.left+left-gutter)/math.Cos(slant))
			c.text(Point{x, f.bottom - 10}, end, slant, shorten(t.label, reach))
		} else if x+textWidth(t.label)/2 <= f.right+2*gutter {
			c.text(Point{x, f.bottom - 14}, middle, 0, t.label)
		}
	}
}
