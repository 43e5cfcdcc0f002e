package emit

import "math"

func writeMPS(out *output, l *layout) {
	out.line("NAME ", l.name, " FREE") // without FREE, CBC guesses the layout from the names' lengths
	out.line("ROWS")
	out.line(" N ", l.objective)
	for i := range l.rows {
		out.line(" ", string(rune(l.rows[i].sense)), " ", l.rows[i].name)
	}
	out.line("COLUMNS")
	writeMPSColumns(out, l)
	out.line("RHS")
	ranges := false
	for i := range l.rows {
		r := &l.rows[i]
		if r.side != 0 {
			out.entry("RHS", r.name, r.side)
		}
		ranges = ranges || r.span != 0
	}
	if ranges {
		out.line("RANGES")
		for i := range l.rows {
			if r := &l.rows[i]; r.span != 0 {
				out.entry("RNG", r.name, r.span)
			}
		}
	}
	out.line("BOUNDS")
	for j := range l.columns {
		writeMPSBounds(out, &l.columns[j])
	}
	out.line("ENDATA")
}

func writeMPSColumns(out *output, l *layout) {
	const begin, end = " MARKER 'MARKER' 'INTORG'", " MARKER 'MARKER' 'INTEND'"
	sign := 1.0
	if l.maximize {
		sign = -1
	}
	matrix := newTransposer(l)
	integers := false
	for j := 0; j < len(l.columns) && out.err == nil; j++ {
		c := &l.columns[j]
		if c.integer && !integers {
			out.line(begin)
		} else if integers && !c.integer {
			out.line(end)
		}
		integers = c.integer
		if c.cost != 0 || c.entries == 0 {
			out.entry(c.name, l.objective, sign*c.cost)
		}
		rows, coefs := matrix.next()
		for k, i := range rows {
			out.entry(c.name, l.rows[i].name, coefs[k])
		}
	}
	if integers {
		out.line(end)
	}
}

// writeMPSBounds states both ends of an integer column, as readers differ on the default.
func writeMPSBounds(out *output, c *column) {
	hasLower, hasUpper := !math.IsInf(c.lower, 0), !math.IsInf(c.upper, 0)
	switch {
	case c.lower == c.upper:
		out.entry("FX BND", c.name, c.lower)
		return
	case !hasLower && !hasUpper:
		out.line(" FR BND ", c.name)
		return
	case !hasLower:
		out.line(" MI BND ", c.name)
	case c.lower != 0 || c.integer:
		out.entry("LO BND", c.name, c.lower)
	}
	if hasUpper {
		out.entry("UP BND", c.name, c.upper)
	} else if c.integer {
		out.line(" PL BND ", c.name)
	}
}

// entry writes a line of two fields and a number. Nearly all of a file passes through it.
func (o *output) entry(first, second string, value float64) {
	text := append(o.text, ' ')
	text = append(append(text, first...), ' ')
	text = append(append(text, second...), ' ')
	o.text = append(appendNumber(text, value), '\n')
	if len(o.text) >= bufferSize {
		o.flush()
	}
}
