package benders

import "github.com/owac/owac/model"

// SeededModel gives the tests that import solve a model with the structure, or with a flaw in it.
func SeededModel(seed uint64) *model.Model {
	if seed%3 == 0 {
		return newTwoStage(seed, tiny, flaw(seed/3)%flaws).Model
	}
	return newTwoStage(seed, []shape{tiny, medium}[seed%2], none).Model
}
