package report

import (
	"html/template"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/sweep"
)

const (
	maxPanels = 24
	maxMeans  = 1000 // rows of the table
)

type sweepPage struct {
	Title    string
	Facts    []fact
	Seeds    int  // how many each mean is over, at most
	Uneven   bool // some mean lacks a seed
	Panels   capped[panel]
	Frontier *frontier // may be nil
	Names    []string
	Columns  []string
	Means    capped[*mean]
	Failures capped[fact]
}

type panel struct {
	Title  string
	Figure template.HTML
}

// Sweep writes the page for the rows of a sweep over the model called name. Given
// two measures, it also plots the second against the first.
func Sweep(w io.Writer, name string, grid sweep.Grid, rows []sweep.Row, shown []sweep.Column, plot ...sweep.Measure) error {
	page := sweepPage{Title: name, Facts: sweepFacts(rows), Seeds: 1}
	axes := grid
	isSeed := func(a sweep.Axis) bool { return a.Name == sweep.Seed }
	if i := slices.IndexFunc(grid, isSeed); i >= 0 && grid.Len() > len(grid[i].Values) {
		page.Seeds, axes = len(grid[i].Values), slices.DeleteFunc(slices.Clone(grid), isSeed)
	}
	means := average(axes, rows)
	page.Names, page.Means = axes.Names(), firstOf(means, maxMeans)
	page.Uneven = page.Seeds > 1 && slices.ContainsFunc(means, func(m *mean) bool { return m.Solved < page.Seeds })
	for _, column := range shown {
		page.Columns = append(page.Columns, column.Heading(grid))
		for _, m := range page.Means.Shown {
			m.Shown = append(m.Shown, m.of(column.Of))
		}
	}
	if len(plot) == 2 && slices.ContainsFunc(means, func(m *mean) bool { return m.Solved > 0 }) {
		page.Frontier = newFrontier(axes, means, plot[0], plot[1])
	}

	layout := planLayout(axes)
	groups := firstOf(groupBy(means, func(m *mean) string { return layout.panels.Describe(m.Settings) }), maxPanels)
	page.Panels.Omitted = groups.Omitted
	for _, g := range groups.Shown {
		page.Panels.Shown = append(page.Panels.Shown, panel{g.key, layout.figure(g.members)})
	}
	var failures []fact
	for _, row := range rows {
		if row.Error != "" {
			failures = append(failures, fact{grid.Describe(row.Settings), row.Error})
		}
	}
	page.Failures = firstOf(failures, maxFaults)
	return writePage(w, "sweep.html", page)
}

func sweepFacts(rows []sweep.Row) []fact {
	list := []fact{{"runs", strconv.Itoa(len(rows))}}
	for _, g := range groupBy(rows, sweep.Row.Verdict) {
		list = append(list, fact{g.key, strconv.Itoa(len(g.members))})
	}
	seconds := 0.0
	for _, row := range rows {
		seconds += row.Seconds
	}
	return append(list, fact{"total time", number.Duration(seconds)})
}

type group[T any] struct {
	key     string
	members []T
}

// groupBy keeps the order in which keys and members first appear.
func groupBy[T any](items []T, keyOf func(T) string) []group[T] {
	var groups []group[T]
	places := map[string]int{}
	for _, item := range items {
		key := keyOf(item)
		if _, seen := places[key]; !seen {
			places[key] = len(groups)
			groups = append(groups, group[T]{key: key})
		}
		groups[places[key]].members = append(groups[places[key]].members, item)
	}
	return groups
}

// mean sums up the runs that differ only in their seed. Its numbers are over
// the runs that found a solution.
type mean struct {
	Settings       sweep.Settings
	Runs, Solved   int
	Statuses       string
	Value, Seconds float64
	Gap            *float64   // nil unless every solution has one
	Kept           float64    // outcomes after aggregation; 0 without one
	Shown          []*float64 // by column

	solved []sweep.Row
}

func average(axes sweep.Grid, rows []sweep.Row) []*mean {
	var means []*mean
	for _, g := range groupBy(rows, func(row sweep.Row) string { return axes.Describe(row.Settings) }) {
		m := &mean{Settings: g.members[0].Settings, Runs: len(g.members)}
		var statuses []string
		for _, alike := range groupBy(g.members, sweep.Row.Verdict) {
			statuses = append(statuses, alike.key)
		}
		m.Statuses = strings.Join(statuses, ", ")
		solved := slices.DeleteFunc(g.members, func(row sweep.Row) bool { return row.Objective == nil })
		if m.solved, m.Solved = solved, len(solved); m.Solved > 0 {
			m.Gap = new(0.0)
		}
		count := float64(m.Solved)
		for _, row := range solved {
			m.Value += *row.Objective / count
			m.Seconds += row.Seconds / count
			if row.Reduction != nil {
				m.Kept += float64(row.Reduction.To) / count
			}
			if row.Gap == nil {
				m.Gap = nil
			} else if m.Gap != nil {
				*m.Gap += *row.Gap / count
			}
		}
		means = append(means, m)
	}
	return means
}
