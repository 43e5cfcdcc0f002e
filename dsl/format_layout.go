package dsl

import (
	"bytes"
	"unicode/utf8"
)

const (
	lineWidth  = 100
	indentStep = 4
	maxIndent  = 60 // deep nesting must not push code off the page
	commentGap = 2  // between code and the comment beside it
)

type itemKind uint8

const (
	textItem  itemKind = iota
	gapItem            // a place to break the line
	openItem           // the start of a group
	closeItem          // its end
)

// breaking says which gaps of a group are broken when it does not fit on a line.
type breaking uint8

const (
	everyGap breaking = iota
	asNeeded
	noGap
)

// item is one step of a statement's layout, in the manner of Oppen's printer.
type item struct {
	text     string
	comments []remark // they stand in a gap, which is then always broken
	// reach is the width that must fit: for a group, all of it, and for a gap,
	// up to its group's next gap. Both run on to the first gap after the group.
	reach     int32
	kind      itemKind
	style     breaking // of a group
	steps     int8     // by which a group's lines are indented
	outdented bool     // the gap before a closing bracket
	unplanned bool     // a gap that only its comments made
}

func (it *item) width() int {
	if it.comments != nil {
		return lineWidth + 1
	}
	return utf8.RuneCountInString(it.text)
}

// measure sets the items' reach. Its positions count back from the end.
func measure(items []item) {
	type limits struct{ ofGroup, ofGap int }
	var open []limits
	position, nextGap := 0, 0
	for i := len(items) - 1; i >= 0; i-- {
		it, top := &items[i], len(open)-1
		position += it.width()
		switch it.kind {
		case closeItem:
			open = append(open, limits{nextGap, nextGap})
		case gapItem:
			it.reach = int32(min(position-open[top].ofGap, lineWidth+1))
			open[top].ofGap, nextGap = position, position
		case openItem:
			it.reach = int32(min(position-open[top].ofGroup, lineWidth+1))
			open = open[:top]
		}
	}
}

// line is a line of output. A comment on a line of its own counts as its code.
type line struct {
	code          []byte
	comment       string
	indent, width int
}

// page is the output so far.
type page struct{ lines []line }

func (p *page) last() *line { return &p.lines[len(p.lines)-1] }

func (p *page) newLine(indent int) {
	if len(p.lines) > 0 {
		last := p.last()
		trimmed := bytes.TrimRight(last.code, " ")
		last.code, last.width = trimmed, last.width-len(last.code)+len(trimmed)
	}
	indent = min(indent, maxIndent)
	p.lines = append(p.lines, line{indent: indent, width: indent})
}

func (p *page) write(text string) {
	last := p.last()
	last.code = append(last.code, text...)
	last.width += utf8.RuneCountInString(text)
}

// besideCode puts the first comment at the end of the last line, if it stood
// beside code, and returns the others.
func (p *page) besideCode(comments []remark) []remark {
	if len(comments) > 0 && comments[0].afterCode && len(p.lines) > 0 {
		p.last().comment = comments[0].text
		return comments[1:]
	}
	return comments
}

// between adds the comments and empty lines that stand between statements.
func (p *page) between(comments []remark, thenEmpty bool) {
	for _, comment := range p.besideCode(comments) {
		if comment.afterEmpty && len(p.lines) > 0 {
			p.newLine(0)
		}
		p.newLine(0)
		p.write(comment.text)
	}
	if thenEmpty && len(p.lines) > 0 {
		p.newLine(0)
	}
}

// frame is a group that is being laid out.
type frame struct {
	style        breaking
	outer, inner int // the indents of the line on which it starts, and of its other lines
}

// layOut adds a statement, whose items form one group.
func (p *page) layOut(items []item) {
	measure(items)
	p.newLine(0)
	var open []frame
	for i := range items {
		switch it := &items[i]; it.kind {
		case textItem:
			p.write(it.text)
		case openItem:
			f := frame{it.style, p.last().indent, p.last().indent + indentStep*int(it.steps)}
			if p.fits(int(it.reach)) {
				f.style = noGap
			}
			open = append(open, f)
		case closeItem:
			open = open[:len(open)-1]
		case gapItem:
			if f := open[len(open)-1]; p.breaks(f, items[i:]) {
				p.breakLine(f, it)
			} else {
				p.write(it.text)
			}
		}
	}
}

func (p *page) fits(width int) bool { return p.last().width+width <= lineWidth }

// breaks decides on the gap that rest starts with.
func (p *page) breaks(f frame, rest []item) bool {
	gap := &rest[0]
	switch {
	case gap.comments != nil || f.style == everyGap:
		return true
	case f.style == noGap || p.fits(int(gap.reach)):
		return false
	case f.inner+int(gap.reach)-gap.width() <= lineWidth:
		return true
	}
	// What follows will be broken anyway, so it may as well start on this line.
	start := gap.width()
	for i := 1; i < len(rest) && rest[i].kind != gapItem; i++ {
		start += rest[i].width()
	}
	return !p.fits(start)
}

func (p *page) breakLine(f frame, gap *item) {
	indent := f.inner
	if gap.unplanned {
		indent = f.outer + indentStep
	}
	for _, comment := range p.besideCode(gap.comments) {
		p.newLine(indent)
		p.write(comment.text)
	}
	p.newLine(choose(gap.outdented, f.outer, indent))
}

// bytes returns the text, with the comments of neighbouring lines in one column.
func (p *page) bytes() []byte {
	var text []byte
	pad := func(count int) { text = append(text, bytes.Repeat([]byte{' '}, count)...) }
	column := 0
	for i, l := range p.lines {
		if l.comment != "" && (i == 0 || p.lines[i-1].comment == "") {
			column = commentColumn(p.lines[i:])
		}
		if len(l.code) > 0 {
			pad(l.indent)
		}
		text = append(text, l.code...)
		if l.comment != "" {
			pad(max(column-l.width, commentGap))
			text = append(text, l.comment...)
		}
		text = append(text, '\n')
	}
	return text
}

// commentColumn returns where the comments beside the first lines start. A line
// that leaves no room for one does not push the others along.
func commentColumn(lines []line) int {
	const widest = 72
	column := 0
	for i := 0; i < len(lines) && lines[i].comment != ""; i++ {
		if lines[i].width <= widest {
			column = max(column, lines[i].width+commentGap)
		}
	}
	return column
}
