package report

import (
	"fmt"
	"html/template"
	"io"
	"math"

	"github.com/owac/owac/internal/present/chart"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/present/summary"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// These keep a page small however large the model is.
const (
	maxFaults     = 200
	maxValues     = 3000 // over all variables
	maxOpenValues = 120  // of one variable; the rest are folded away
	maxPoints     = 600  // of one line
)

type solutionPage struct {
	*solve.Result
	Title         string
	Facts         []fact
	Certificate   []string
	Members       capped[solve.Member]
	Directions    capped[solve.Direction]
	Broken        capped[solve.Violation]
	Spreads       capped[spread]
	Chosen, Asked []values
	View          *summary.Result
	Averages      capped[summary.Term]
	Search        template.HTML
	Size          model.Size
}

type fact struct{ Name, Value string }

// Solution writes the page for r, the result of solving m or of evaluating a point of it.
func Solution(w io.Writer, m *model.Model, r *solve.Result) error {
	view := summary.NewResult(m, r)
	page := solutionPage{
		View:        view,
		Averages:    firstOf(view.Terms, maxFaults),
		Chosen:      variables(view.Variables),
		Asked:       shown(view.Shown),
		Result:      r,
		Title:       m.Name,
		Facts:       facts(m, r, view),
		Certificate: append(certificate(m, r), efficiency(view)...),
		Directions:  firstOf(r.Runaway, maxFaults),
		Broken:      firstOf(r.Violations, maxFaults),
		Search:      search(m, r),
		Size:        m.Size(),
	}
	if r.Conflict != nil {
		page.Members = firstOf(r.Conflict.Members, maxFaults)
	}
	if r.Point != nil {
		page.Spreads = spreads(r)
	}
	return writePage(w, "solution.html", page)
}

func facts(m *model.Model, r *solve.Result, view *summary.Result) []fact {
	goal, bound := "minimised", "lower bound"
	if m.Objective.Maximize {
		goal, bound = "maximised", "upper bound"
	}
	var list []fact
	add := func(name string, value *float64, format func(float64) string) {
		if value != nil {
			list = append(list, fact{name, format(*value)})
		}
	}
	add(fmt.Sprintf("%v (%s)", m.Objective.Name, goal), r.Objective, number.Text)
	if view.HasReached {
		add(fmt.Sprintf("%v (of no solution)", m.Objective.Name), &view.Reached, number.Text)
	}
	add(bound, r.Bound, func(value float64) string { return number.Bound(m.Objective.Maximize, value) })
	add("gap", r.Gap, number.Gap)
	add("guarantee", r.Guarantee, func(ratio float64) string { return number.Guarantee(ratio) + " ×" })
	if r.Seconds > 0 {
		add("time", &r.Seconds, number.Duration)
	}
	return list
}

// certificate says in sentences what is known about the answer.
func certificate(m *model.Model, r *solve.Result) []string {
	sentences := []string{verdict(r)}
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	if r.Stopped != "" {
		say("The %s ended the search.", r.Stopped)
	}
	if r.Reduction != nil {
		say("The aggregation %s reduced %d outcomes to %d.", r.Reduction.Method, r.Reduction.From, r.Reduction.To)
		if r.Objective != nil {
			say("The value above is the true one, over all %d outcomes.", r.Reduction.From)
		}
		if r.Reduction.NoGuarantee != "" {
			say("There is no guarantee in advance: %s.", r.Reduction.NoGuarantee)
		}
	}
	if r.Guarantee != nil && r.Status != solve.Optimal {
		say("It was known in advance that the value is at most %s times the optimum.", number.Guarantee(*r.Guarantee))
	}
	if r.Bound != nil && r.Status != solve.Optimal {
		side := "below"
		if m.Objective.Maximize {
			side = "above"
		}
		say("No solution of the original model has a value %s %s.", side, number.Bound(m.Objective.Maximize, *r.Bound))
	}
	return sentences
}

func efficiency(view *summary.Result) []string {
	switch {
	case !view.MayWaste:
		return nil
	case view.Efficient:
		return []string{"It is also proved efficient: no outcome can improve unless something else gets worse."}
	}
	return []string{"It is not proved efficient: outcomes without weight may improve; see --ties."}
}

func verdict(r *solve.Result) string {
	switch {
	case r.Status == solve.Optimal:
		return "This solution meets every constraint and is proved optimal for the original model, within the gap."
	case r.Status == solve.Approximate:
		return "This solution meets every constraint. It comes from a reduced model and is not proved optimal."
	case r.Status == solve.Feasible:
		return "This solution meets every constraint. It is not proved optimal."
	case len(r.Violations) > 0:
		return "These values are not a solution of the model."
	case r.Status == solve.Infeasible:
		return "No solution meets every constraint."
	case r.Status == solve.Unbounded:
		return "The objective improves without limit."
	}
	return "No solution was found, and none was ruled out."
}

// search plots the incumbent and the bound over time, if there were any.
func search(m *model.Model, r *solve.Result) template.HTML {
	perSecond, unit := 1.0, "seconds"
	if r.Seconds < 1 {
		perSecond, unit = 1000, "milliseconds"
	}
	var incumbents, bounds []chart.Point
	for _, p := range r.History {
		if !math.IsInf(p.Incumbent, 0) {
			incumbents = append(incumbents, chart.Point{X: perSecond * p.Seconds, Y: p.Incumbent})
		}
		if !math.IsInf(p.Bound, 0) {
			bounds = append(bounds, chart.Point{X: perSecond * p.Seconds, Y: p.Bound})
		}
	}
	if len(incumbents)+len(bounds) == 0 {
		return ""
	}
	return inline(chart.Figure{Description: "Incumbent and bound over time", Height: 280, Charts: []chart.Chart{{
		X: chart.Axis{Label: unit, Cover: []float64{0}},
		Y: chart.Axis{Label: m.Objective.Name.String()},
		Series: []chart.Series{
			{Name: "incumbent (best solution so far)", Shape: chart.Steps, Pen: 0, Points: chart.Thin(incumbents, maxPoints)},
			{Name: "bound", Shape: chart.Steps, Pen: 1, Points: chart.Thin(bounds, maxPoints)},
		},
	}}})
}
