package chart

import (
	"encoding/xml"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg/vgsvg"

	"pgregory.net/rapid"
)

// texts returns the labels in an SVG document, which must be well-formed XML.
func texts(t rapid.TB, svg string) []string {
	var labels []string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return labels
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		if text, ok := token.(xml.CharData); ok && strings.TrimSpace(string(text)) != "" {
			labels = append(labels, string(text))
		}
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{Axis{}, 0, 1, "0 0.2 0.4 0.6 0.8 1.0"},
		{Axis{}, -12, 31, "−10 0 10 20 30"},
		{Axis{}, 5, 5, "4.8 4.9 5.0 5.1 5.2"},
		{Axis{}, 1000.001, 1000.004, "1000.0010 1000.0015 1000.0020 1000.0025 1000.0030 1000.0035 1000.0040"},
		{Axis{}, 0, 3e12, "0 5e11 1e12 1.5e12 2e12 2.5e12 3e12"},
		{Axis{Whole: true}, 1, 3, "1 2 3"},
		{Axis{Log: true}, 1, 100, "1 2 5 10 20 50 100"},
		{Axis{Log: true}, 0.001, 60, "0.001 0.01 0.1 1 10"},
	} {
		var labels []string
		for _, tick := range c.axis.fit([]float64{c.low, c.high}).ticks {
			labels = append(labels, tick.label)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %v to %v: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func TestAnyDataGivesValidSVG(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3), rapid.SampledFrom([]float64{0, math.Inf(1), math.NaN()}))
	point := rapid.Custom(func(t *rapid.T) Point { return Point{number.Draw(t, "x"), number.Draw(t, "y")} })
	rapid.Check(t, func(t *rapid.T) {
		c := Chart{
			X: Axis{Label: rapid.String().Draw(t, "label"), Log: rapid.Bool().Draw(t, "log x")},
			Y: Axis{Log: rapid.Bool().Draw(t, "log y"), Whole: rapid.Bool().Draw(t, "whole")},
			Series: []Series{{
				Name:   rapid.String().Draw(t, "name"),
				Shape:  Shape(rapid.IntRange(0, int(Level)).Draw(t, "shape")),
				Points: rapid.SliceOfN(point, 0, 5).Draw(t, "points"),
			}},
		}
		svg := Figure{Width: 400, Height: 300, Charts: []Chart{c}}.SVG()
		texts(t, svg)
		if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
			t.Fatalf("not a number in\n%s", svg)
		}
	})
}

func TestLabelsStayText(t *testing.T) {
	labels := []string{"<b>", "$x$", `a & "b"`, `style="font-family:x"`}
	c := Chart{X: Axis{Categories: labels}, Series: []Series{{Shape: Bars, Points: []Point{{1, 2}}}}}
	got := texts(t, Figure{Description: `"<>`, Width: 800, Height: 300, Charts: []Chart{c}}.SVG())
	for _, label := range labels {
		if !slices.Contains(got, label) {
			t.Errorf("%q is not among %q", label, got)
		}
	}
}

func TestThinKeepsEndsAndPeaks(t *testing.T) {
	points := make([]Point, 10_000)
	for i := range points {
		points[i].X = float64(i)
	}
	points[1234].Y, points[8765].Y = 1, -1
	thinned := Thin(points, 100)
	if len(thinned) > 102 {
		t.Errorf("%d points are left", len(thinned))
	}
	for _, i := range []int{0, 1234, 8765, 9999} {
		if !slices.Contains(thinned, points[i]) {
			t.Errorf("point %d is lost", i)
		}
	}
}

func TestInvisibleControlsAreMarked(t *testing.T) {
	c := canvas{vgsvg.New(100, 100)}
	c.text(Point{}, start, 0, "a\u202eb")
	if svg := c.svg("c\u202e\x01d"); !strings.Contains(svg, "a\ufffdb") || !strings.Contains(svg, "c\ufffd\ufffdd") {
		t.Errorf("got %+q", svg)
	}
}
