package owa

// Window is one part of a criterion: Weight times the mean of a run of
// neighbouring places. A criterion is the sum of its windows.
//
// Skip and Width are in mass: an equally likely outcome has mass 1, and any
// other has its probability. Outcomes of probability 0 never count.
type Window struct {
	// Skip is the mass of worse outcomes that the window passes over. It is 0
	// in every window of a convex criterion. With probabilities, the outcomes
	// passed over may have any mass up to Skip.
	Skip float64
	// Width is the mass averaged, or 0 for the single worst outcome left.
	Width  float64
	Weight float64
	// Best marks the window that holds the best outcome alone.
	Best bool
}

// Windows splits the criterion into as few windows as its weights have levels.
func (c *Criterion) Windows() []Window {
	if c.probabilities == nil {
		windows := slice(c.steps)
		for i := range windows {
			w := &windows[i]
			w.Best = w.Skip > 0 && int(w.Skip) == c.size-1
			if w.Width == 1 {
				w.Width = 0
			}
		}
		return windows
	}
	if share, ok := c.weights.tailShare(); ok {
		return []Window{{Width: share, Weight: 1}}
	}
	if share, ok := c.weights.quantileShare(); ok {
		return []Window{{Skip: max(0, share-shareGuard), Weight: 1, Best: share == 1}}
	}
	if onWorst, ok := c.weights.pessimism(); ok {
		var windows []Window
		if onWorst > 0 {
			windows = append(windows, Window{Weight: onWorst})
		}
		if onWorst < 1 {
			windows = append(windows, Window{Skip: 1 - shareGuard, Weight: 1 - onWorst, Best: true})
		}
		return windows
	}
	windows := slice(c.steps)
	for i := range windows {
		windows[i].Skip /= float64(len(c.steps))
		windows[i].Width /= float64(len(c.steps))
	}
	return windows
}

// slice cuts the bar chart of the weights into horizontal slabs.
func slice(weights []float64) []Window {
	type rise struct {
		place  int
		height float64 // of the chart just before it
	}
	var windows []Window
	var open []rise
	height := 0.0
	for place := 0; place <= len(weights); place++ {
		next := 0.0
		if place < len(weights) {
			next = weights[place]
		}
		if next > height {
			open = append(open, rise{place, height})
			height = next
		}
		for height > next {
			last := open[len(open)-1]
			floor := max(next, last.height)
			width := float64(place - last.place)
			windows = append(windows, Window{Skip: float64(last.place), Width: width, Weight: (height - floor) * width})
			if height = floor; height == last.height {
				open = open[:len(open)-1]
			}
		}
	}
	return windows
}
