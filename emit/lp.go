package emit

import "math"

// lineWidth is the length after which a sum goes on in a new line.
const lineWidth = 72

func writeLP(out *output, l *layout) {
	if l.maximize {
		out.line("Maximize")
	} else {
		out.line("Minimize")
	}
	writeObjective(out, l, " "+l.objective+":")
	out.line()
	out.line("Subject To")
	writeRows(out, l, " ", "")
	out.line("Bounds")
	for j := range l.columns {
		switch c := &l.columns[j]; {
		case math.IsInf(c.lower, 0) && math.IsInf(c.upper, 0):
			out.line(" ", c.name, " free")
		case c.lower != 0 || !math.IsInf(c.upper, 0) || c.integer:
			out.put(" ")
			writeBounds(out, c, "inf")
			out.line()
		}
	}
	heading := "General\n"
	for j := range l.columns {
		if l.columns[j].integer {
			out.line(heading, " ", l.columns[j].name)
			heading = ""
		}
	}
	out.line("End")
}

func writeLPSolve(out *output, l *layout) {
	if l.maximize {
		writeObjective(out, l, "max:")
	} else {
		writeObjective(out, l, "min:")
	}
	if l.constant != 0 {
		out.sign(l.constant)
		out.number(math.Abs(l.constant))
	}
	out.line(";")
	writeRows(out, l, "", ";") // each has a label, or a row of one column would be a bound
	for j := range l.columns {
		if c := &l.columns[j]; c.lower != 0 || !math.IsInf(c.upper, 0) {
			writeBounds(out, c, "1e30")
			out.line(";")
		}
	}
	for j := range l.columns {
		if l.columns[j].integer {
			out.line("int ", l.columns[j].name, ";")
		}
	}
}

// writeObjective also mentions the columns that are in no row, which declares them.
func writeObjective(out *output, l *layout, label string) {
	var objective row
	for j := range l.columns {
		if c := &l.columns[j]; c.cost != 0 || c.entries == 0 {
			objective.cols = append(objective.cols, int32(j))
			objective.coefs = append(objective.coefs, c.cost)
		}
	}
	out.put(label)
	writeSum(out, l, &objective, len(label))
}

func writeRows(out *output, l *layout, indent, end string) {
	for i := 0; i < len(l.rows) && out.err == nil; i++ {
		r := &l.rows[i]
		out.put(indent, r.name, ":")
		writeSum(out, l, r, len(r.name))
		switch r.sense {
		case 'L':
			out.put(" <= ")
		case 'G':
			out.put(" >= ")
		default:
			out.put(" = ")
		}
		out.number(r.side)
		out.line(end)
	}
}

// writeSum continues a line that already has the given width.
func writeSum(out *output, l *layout, r *row, width int) {
	if len(r.cols) == 0 { // an empty sum is refused, or its row ignored
		out.put(" 0 ", l.columns[0].name)
	}
	for k, col := range r.cols {
		if k > 0 && width > lineWidth {
			out.line()
			out.put("  ")
			width = 2
		}
		start := len(out.text)
		out.sign(r.coefs[k])
		if size := math.Abs(r.coefs[k]); size != 1 {
			out.text = append(appendNumber(out.text, size), ' ')
		}
		out.text = append(out.text, l.columns[col].name...)
		width += len(out.text) - start
	}
}

func (o *output) sign(value float64) {
	if value < 0 {
		o.text = append(o.text, " - "...)
	} else {
		o.text = append(o.text, " + "...)
	}
}

// writeBounds states both ends, with the dialect's word for infinity.
func writeBounds(out *output, c *column, infinite string) {
	if math.IsInf(c.lower, 0) {
		out.put("-", infinite)
	} else {
		out.number(c.lower)
	}
	out.put(" <= ", c.name, " <= ")
	if math.IsInf(c.upper, 0) {
		out.put("+", infinite)
	} else {
		out.number(c.upper)
	}
}
