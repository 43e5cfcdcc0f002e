package local

func (s *Search) Free() []int32 { return s.free }

// Audit returns the point, its sums as the moves left them and as they are, and its cost.
func (s *Search) Audit() (point, kept, fresh []float64, cost float64) {
	again := newState(s.layout)
	again.load(s.x)
	return s.x, s.value, again.value, s.value[s.cost]
}
