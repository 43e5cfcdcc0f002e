package presolve

// fix gives a column its value. It stays in its rows until removeFixed, so that
// a reduction may fix columns while it goes through a row.
func (p *problem) fix(j int32, value number) {
	c := &p.columns[j]
	c.bounds = [2][2]number{{value, value}, {value, value}}
	if !c.removed {
		c.removed = true
		p.newlyFixed = append(p.newlyFixed, j)
	}
}

// removeFixed folds the newly fixed columns into the rows and the cost. They need
// no record: postsolve starts from their values.
func (p *problem) removeFixed() {
	for _, j := range p.newlyFixed {
		c := &p.columns[j]
		value := c.bounds[stated][lower]
		p.constant.add(c.cost.value, value)
		for e := range c.all() {
			r := &p.rows[e.row]
			r.foldFixed(e.coef, value)
			p.deleteEntry(e)
			p.queueRow(r)
		}
	}
	p.newlyFixed = p.newlyFixed[:0]
}
