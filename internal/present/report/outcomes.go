package report

import (
	"html/template"

	"github.com/owac/owac/internal/present/chart"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

const (
	maxSpreads = 4
	maxNamed   = 30 // outcomes named along the axis
	maxBars    = 100
	maxListed  = 10
)

// spread shows the outcomes of one owa term.
type spread struct {
	Owner   string // the let, constraint or objective that holds the term
	Weights string
	Meaning string
	Figure  template.HTML
	Worst   capped[outcome]
}

type outcome struct {
	Place         int
	Label         string
	Value, Weight float64
}

// spreads shows the first terms, which are those of the objective.
func spreads(r *solve.Result) capped[spread] {
	terms := firstOf(r.Terms, maxSpreads)
	list := capped[spread]{Omitted: terms.Omitted}
	for _, term := range terms.Shown {
		list.Shown = append(list.Shown, newSpread(term.Name, term.Term, r.Point))
	}
	return list
}

func newSpread(owner string, term *model.Term, x []float64) spread {
	losses := inspect.Losses(term, x)
	order, weights := term.Criterion.Rank(losses)
	probabilities := term.Criterion.Probabilities()
	outcomes := make([]outcome, len(order))
	mean := 0.0
	for place, k := range order {
		value := term.Sign() * losses[k]
		outcomes[place] = outcome{place + 1, label(term.Scenarios.Index(int(k))), value, weights[place]}
		if probabilities == nil {
			mean += value / float64(len(order))
		} else {
			mean += value * probabilities[k]
		}
	}
	return spread{
		Owner:   owner,
		Weights: term.Criterion.String(),
		Meaning: term.Criterion.Describe(),
		Figure:  outcomeFigure(outcomes, mean),
		Worst:   firstOf(outcomes, maxListed),
	}
}

func outcomeFigure(outcomes []outcome, mean float64) template.HTML {
	places := chart.Axis{Label: "outcomes, from worst to best", Whole: true, Cover: []float64{1, float64(len(outcomes))}}
	values := chart.Series{Name: "outcome", Shape: chart.Markers}
	weights := chart.Series{Name: "weight", Shape: chart.Bars, Pen: 6}
	if len(outcomes) > maxBars {
		values.Shape, weights.Shape = chart.Line, chart.Area
	}
	average := 0.0
	for _, o := range outcomes {
		average += o.Weight * o.Value
		values.Points = append(values.Points, chart.Point{X: float64(o.Place), Y: o.Value})
		weights.Points = append(weights.Points, chart.Point{X: float64(o.Place), Y: o.Weight})
		if len(outcomes) <= maxNamed {
			places.Categories = append(places.Categories, o.Label)
		}
	}
	values.Points, weights.Points = chart.Thin(values.Points, maxPoints), chart.Thin(weights.Points, maxPoints)
	level := func(name string, pen int, value float64) chart.Series {
		return chart.Series{Name: name + " " + number.Text(value), Shape: chart.Level, Pen: pen, Points: []chart.Point{{Y: value}}}
	}
	return inline(chart.Figure{Description: "The outcomes from worst to best, and their weights", Height: 240, Charts: []chart.Chart{
		{X: places, Y: chart.Axis{Label: "value"}, Series: []chart.Series{
			level("worst", 3, outcomes[0].Value), level("OWA", 1, average), level("mean", 2, mean), values,
		}},
		{X: places, Y: chart.Axis{Label: "weight"}, Series: []chart.Series{weights}},
	}})
}
