package dense

// perturb breaks ties among the reduced costs, which is what ends cycling.
func (e *engine) perturb(size float64) {
	randomShift := func() float64 {
		e.random = e.random*6364136223846793005 + 1442695040888963407
		return size * (1 + float64(e.random>>40)/(1<<24))
	}
	for j := range e.n {
		if !e.isFree(j) {
			e.reduced[j] += e.direction[j] * randomShift()
		}
	}
	for t, side := range e.side {
		e.dual[t] += side * randomShift()
	}
	copy(e.workingCost, e.reduced)
	e.addRows(e.workingCost, e.binding, e.dual)
	e.perturbed = true
}

func (e *engine) unperturb() {
	copy(e.workingCost, e.cost)
	e.perturbed = false
	e.computeDuals()
}
