package counts

// Ranges holds, for each level, the least and the greatest count in a node. Both
// fall as the level rises. Levels that no outcome may reach are left off the end.
type Ranges struct{ Lower, Upper []float64 }

// Len returns the number of levels that may be reached. It is 0 if no count is left.
func (r *Ranges) Len() int { return len(r.Lower) }

func (r *Ranges) truncate(levels int) { r.Lower, r.Upper = r.Lower[:levels], r.Upper[:levels] }

// AtLeast limits a count from below, and reports whether any count is left.
func (r *Ranges) AtLeast(level int, count float64) bool {
	if count > 0 && (level >= r.Len() || count > r.Upper[level]) {
		r.truncate(0)
	}
	for l := min(level, r.Len()-1); l >= 0 && r.Lower[l] < count; l-- {
		r.Lower[l] = count
	}
	return r.Len() > 0
}

// AtMost limits a count from above, and reports whether any count is left.
func (r *Ranges) AtMost(level int, count float64) bool {
	if count < 0 || level < r.Len() && count < r.Lower[level] {
		r.truncate(0)
	}
	if count <= 0 {
		r.truncate(min(level, r.Len()))
	}
	for l := level; l < r.Len() && r.Upper[l] > count; l++ {
		r.Upper[l] = count
	}
	return r.Len() > 0
}

// Steps holds a value for each level, in the little memory that an open node should take.
type Steps []step

// step is a run of levels with the same value, up to but not including end.
type step struct {
	end   int
	value float64
}

// Constant returns the same value for so many levels.
func Constant(levels int, value float64) Steps { return Steps{{levels, value}} }

// Pack returns the steps of some values.
func Pack(values []float64) (steps Steps) {
	for l, value := range values {
		if l+1 == len(values) || values[l+1] != value {
			steps = append(steps, step{l + 1, value})
		}
	}
	return steps
}

// Unpack returns the values, in the given memory.
func (s Steps) Unpack(values []float64) []float64 {
	values = values[:0]
	for _, run := range s {
		for len(values) < run.end {
			values = append(values, run.value)
		}
	}
	return values
}
