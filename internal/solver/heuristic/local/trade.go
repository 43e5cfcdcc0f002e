package local

// trade is two places of an axis that exchange all that they have at some places of another
// axis, as two nurses exchange their shifts of some days. Sums over the first axis stay the same.
type trade struct {
	table       *table // nil for no trade
	axis, along int
	here, there int
}

// swapBlocks trades a stretch of places.
func (s *Search) swapBlocks(axis int) { s.beginTrade(axis) }

// swapBlocksAndMend also has the chain mend rows by trading further places.
func (s *Search) swapBlocksAndMend(axis int) { s.trade = s.beginTrade(axis) }

func (s *Search) beginTrade(axis int) trade {
	const longStretch = 7
	a, ok := s.drawAddress(axis)
	if !ok || len(a.table.sizes) < 2 {
		return trade{}
	}
	sizes := a.table.sizes
	along := (axis + 1 + s.random.below(len(sizes)-1)) % len(sizes)
	t := trade{a.table, axis, along, a.place(axis), s.otherPlace(a, axis)}
	length := 1 + s.random.below(1+s.random.below(longStretch))
	if s.random.below(4) == 0 {
		length = 1 + s.random.below(2*sizes[along])
	}
	first := a.place(along) - s.random.below(length)
	for place := max(0, first); place < min(sizes[along], first+length); place++ {
		s.tradeAt(t, place)
	}
	return t
}

func (s *Search) tradeAt(t trade, place int) {
	strides := t.table.strides
	cell, distance := t.here*strides[t.axis]+place*strides[t.along], (t.there-t.here)*strides[t.axis]
	s.exchangeAll(t.table, cell, distance, 1<<t.axis|1<<t.along)
}

// extendTrade trades at the place of a column, if that is one of the traders'.
func (s *Search) extendTrade(col int32) {
	t, a := s.trade, s.addresses[col]
	if t.table != nil && a.table == t.table && (a.place(t.axis) == t.here || a.place(t.axis) == t.there) {
		s.tradeAt(t, a.place(t.along))
	}
}

// exchangeAll exchanges cells with those at a distance, over all axes whose bits are not in held.
func (s *Search) exchangeAll(t *table, cell, distance int, held uint64) {
	for axis, size := range t.sizes {
		if held&(1<<axis) == 0 {
			for place := range size {
				s.exchangeAll(t, cell+place*t.strides[axis], distance, held|1<<axis)
			}
			return
		}
	}
	s.exchange(t.cols[cell], t.cols[cell+distance])
}
