package emit

import (
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	bufferSize   = 128 << 10
	commentWidth = 200 // bytes; CBC and lp_solve refuse very long lines
)

// output is a buffer that lines are appended to. It keeps the first error.
type output struct {
	w    io.Writer
	text []byte
	err  error
}

func newOutput(w io.Writer) *output {
	return &output{w: w, text: make([]byte, 0, bufferSize+1024)}
}

func (o *output) put(parts ...string) {
	for _, part := range parts {
		o.text = append(o.text, part...)
	}
}

func (o *output) number(value float64) {
	o.text = appendNumber(o.text, value)
}

// line ends a line with the given parts.
func (o *output) line(parts ...string) {
	o.put(parts...)
	o.text = append(o.text, '\n')
	if len(o.text) >= bufferSize {
		o.flush()
	}
}

func (o *output) flush() {
	if o.err == nil {
		_, o.err = o.w.Write(o.text)
	}
	o.text = o.text[:0]
}

// comment writes text so that no part of it can end the comment.
func (o *output) comment(marker, text string) {
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		o.put(marker)
		start := len(o.text)
		for _, r := range line {
			if len(o.text)-start >= commentWidth {
				o.line()
				o.put(marker)
				start = len(o.text)
			}
			if strconv.IsPrint(r) {
				o.text = utf8.AppendRune(o.text, r)
			} else {
				o.put(strings.Trim(strconv.QuoteRune(r), "'"))
			}
		}
		o.line()
	}
}
