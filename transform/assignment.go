package transform

import "math"

// writeAssignment writes convex weights as the dual of assigning outcomes to
// places (Chassein and Goerigk). Places of equal weight form one run r, with
// mass n[r] and weight w[r] for each unit of mass. For losses y with masses p,
// the criterion is the least value of
//
//	Σ n[r] place[r] + Σ p[j] price[j],  where  w[r] y[j] - price[j] - place[r] <= 0.
//
// All are free. Raising every place and lowering every price changes nothing,
// and some solvers run off along that ray, so the likeliest outcome has no price.
func (w *writer) writeAssignment() {
	prices, places, rows := w.family("price", 0, true), w.family("place", 1, false), w.family("assign", 1, true)
	fixed := 0
	for j, mass := range w.masses {
		if mass > w.masses[fixed] {
			fixed = j
		}
	}
	unit := w.masses[fixed] // keeps the weights in the rows at or below 1
	runs := w.runs()
	var startPlaces, startPrices []float64
	if w.start != nil {
		startPlaces, startPrices = w.startAssignment(runs, unit, fixed)
	}
	price := make([]entry, len(w.members))
	for j, mass := range w.masses {
		if j != fixed {
			price[j] = entry{w.column(w.name(prices, "", j), math.Inf(-1), func() float64 { return startPrices[j] }), -1}
			w.value.addColumn(price[j].col, w.factor*mass/unit)
		}
	}
	for r, run := range runs {
		if w.ctx.Err() != nil {
			return
		}
		index := label(r)
		place := w.column(w.name(places, index, noOutcome), math.Inf(-1), func() float64 { return startPlaces[r] })
		w.value.addColumn(place, w.factor*run.mass/unit)
		for j, outcome := range w.outcomes {
			w.atMostZero(w.name(rows, index, j), outcome, w.term.Sign()*run.weight*unit, price[j], entry{place, -1})
		}
	}
}

// run is a stretch of places with the same weight for each unit of mass.
type run struct{ mass, weight float64 }

// runs stacks the tails and the mean into runs, worst first.
func (s *shape) runs() []run {
	runs := make([]run, len(s.tails)+1)
	end, weight := s.total, s.onMean/s.total
	for r := len(s.tails); r > 0; r-- {
		tail := s.tails[r-1]
		runs[r] = run{end - tail.Width, weight}
		end, weight = tail.Width, weight+tail.Weight/tail.Width
	}
	runs[0] = run{end, weight}
	return runs
}
