package report

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/present/chart"
	"github.com/owac/owac/internal/sweep"
)

// layout gives each axis of a sweep its role in the plots.
type layout struct {
	across sweep.Axis // runs along the horizontal axis
	lines  sweep.Axis // has a line for each value; its Name may be empty
	panels sweep.Grid // have a figure for each combination
	// byLevel is set where across is the aggregation: it is then placed by the
	// number of outcomes kept, with a line for each method.
	byLevel bool
}

func method(aggregation string) string {
	name, _, _ := strings.Cut(aggregation, "(")
	return strings.TrimSpace(name)
}

func planLayout(axes sweep.Grid) layout {
	l := layout{panels: slices.Clone(axes)}
	take := func(fits func(sweep.Axis) bool) (axis sweep.Axis) {
		if i := slices.IndexFunc(l.panels, func(a sweep.Axis) bool { return len(a.Values) > 1 && fits(a) }); i >= 0 {
			axis = l.panels[i]
			l.panels = slices.Delete(l.panels, i, i+1)
		}
		return axis
	}
	aggregation := take(func(a sweep.Axis) bool { return a.Name == sweep.Aggregate })
	if len(groupBy(aggregation.Values, method)) < len(aggregation.Values) {
		l.across, l.byLevel = aggregation, true
		return l
	}
	l.across, l.lines = take(func(sweep.Axis) bool { return true }), aggregation
	switch {
	case l.across.Name == "" && aggregation.Name != "":
		l.across, l.lines = aggregation, sweep.Axis{}
	case l.across.Name == "": // a single run
		l.across, l.panels = l.panels[0], l.panels[1:]
	case aggregation.Name == "":
		l.lines = take(func(a sweep.Axis) bool { return len(a.Values) <= chart.Pens })
	}
	return l
}

// horizontal returns the horizontal axis, and the place of each value on it.
func (l layout) horizontal() (chart.Axis, map[string]float64) {
	axis, places := chart.Axis{Label: l.across.Name, Whole: true}, map[string]float64{}
	for _, text := range l.across.Values {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			for i, text := range l.across.Values {
				places[text] = float64(i + 1)
			}
			return chart.Axis{Label: l.across.Name, Categories: l.across.Values}, places
		}
		places[text], axis.Cover = value, append(axis.Cover, value)
		axis.Whole = axis.Whole && value == math.Floor(value)
	}
	// Values such as 10, 100 and 1000 crowd one end of a plain axis.
	sorted := slices.Sorted(slices.Values(axis.Cover))
	least, median, most := sorted[0], sorted[(len(sorted)-1)/2], sorted[len(sorted)-1]
	axis.Log = len(sorted) > 2 && least > 0 && 4*(median-least) < most-least && most >= 20*least
	return axis, places
}

func (l layout) figure(means []*mean) template.HTML {
	axis, places := l.horizontal()
	lineOf := func(m *mean) string { return m.Settings[l.lines.Name] }
	if l.byLevel {
		axis = chart.Axis{Label: "scenarios after aggregation", Log: true}
		lineOf = func(m *mean) string { return method(m.Settings[sweep.Aggregate]) }
	}
	values := chart.Chart{X: axis, Y: chart.Axis{Label: "true value"}}
	times := chart.Chart{X: axis, Y: chart.Axis{Label: "seconds", Log: true}}
	for pen, line := range groupBy(means, lineOf) {
		value := chart.Series{Name: line.key, Shape: chart.Marked, Pen: pen}
		if l.lines.Name != "" && l.lines.Name != sweep.Aggregate {
			value.Name = fmt.Sprintf("%s=%s", l.lines.Name, line.key)
		}
		if len(line.members) > maxBars/2 {
			value.Shape = chart.Line
		}
		if l.across.Name == sweep.Seed || axis.Categories != nil && l.lines.Name == "" {
			value.Shape = chart.Markers // a line would suggest a trend
		}
		if l.byLevel && line.key == "none" {
			value.Name, value.Shape = "no aggregation", chart.Level
		}
		time := value
		for _, m := range line.members {
			x := places[m.Settings[l.across.Name]]
			if l.byLevel {
				x = m.Kept
			}
			if m.Solved > 0 {
				value.Points, time.Points = append(value.Points, chart.Point{X: x, Y: m.Value}), append(time.Points, chart.Point{X: x, Y: m.Seconds})
			}
		}
		values.Series, times.Series = append(values.Series, leftToRight(value)), append(times.Series, leftToRight(time))
	}
	return inline(chart.Figure{Description: "True value and time against " + axis.Label, Height: 290, Columns: 2, Charts: []chart.Chart{values, times}})
}

func leftToRight(s chart.Series) chart.Series {
	slices.SortStableFunc(s.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	s.Points = chart.Thin(s.Points, maxPoints)
	return s
}
