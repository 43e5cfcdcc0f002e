package report

import (
	"cmp"
	"html/template"
	"slices"

	"github.com/owac/owac/internal/present/chart"
	"github.com/owac/owac/internal/sweep"
)

// frontier is one measure of the runs against another.
type frontier struct {
	X, Y   string
	Along  string // the setting whose values label the points
	Figure template.HTML
}

// newFrontier joins the means along one setting, the first that has several
// numbers if there is one. Each combination of the others has its own line.
func newFrontier(axes sweep.Grid, means []*mean, x, y sweep.Measure) *frontier {
	at := slices.IndexFunc(axes, func(a sweep.Axis) bool { return len(a.Values) > 1 && a.Numeric() })
	if at < 0 {
		at = max(0, slices.IndexFunc(axes, func(a sweep.Axis) bool { return len(a.Values) > 1 }))
	}
	along := axes[at]
	others := slices.DeleteFunc(slices.Clone(axes), func(a sweep.Axis) bool { return a.Name == along.Name || len(a.Values) == 1 })
	plot := chart.Chart{X: chart.Axis{Label: x.Name}, Y: chart.Axis{Label: y.Name}}
	lines := groupBy(means, func(m *mean) string { return others.Describe(m.Settings) })
	if len(lines) > 2*chart.Pens {
		lines = []group[*mean]{{members: means}} // a cloud, as so many lines cannot be told apart
	}
	_, places := layout{across: along}.horizontal()
	for pen, line := range lines {
		series := chart.Series{Name: line.key, Shape: chart.Marked, Pen: pen}
		if !along.Numeric() || along.Name == sweep.Seed || len(others) > 0 && len(lines) == 1 {
			series.Shape = chart.Markers // a line would suggest a trend
		}
		members := slices.Clone(line.members)
		slices.SortStableFunc(members, func(a, b *mean) int {
			return cmp.Compare(places[a.Settings[along.Name]], places[b.Settings[along.Name]])
		})
		stride := 1 + len(members)/maxPoints
		for i, m := range members {
			across, up := m.of(x.Of), m.of(y.Of)
			if across != nil && up != nil && (i%stride == 0 || i == len(members)-1) {
				series.Points = append(series.Points, chart.Point{X: *across, Y: *up})
				series.Labels = append(series.Labels, m.Settings[along.Name])
			}
		}
		plot.Series = append(plot.Series, series)
	}
	figure := chart.Figure{Description: y.Name + " against " + x.Name, Height: 440, Charts: []chart.Chart{plot}}
	return &frontier{x.Name, y.Name, along.Name, inline(figure)}
}

// of returns the mean of a number over the runs with a solution, or nil unless all have it.
func (m *mean) of(number func(sweep.Row) *float64) *float64 {
	if m.Solved == 0 {
		return nil
	}
	total := 0.0
	for _, row := range m.solved {
		value := number(row)
		if value == nil {
			return nil
		}
		total += *value / float64(m.Solved)
	}
	return &total
}
