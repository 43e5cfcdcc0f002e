package render

import (
	"bytes"
	"context"
	"errors"
)

const (
	// stepCost is what an action or a turn of a loop counts for, in bytes.
	stepCost = 16
	// maxDepth caps nested blocks and nested calls. text/template allows 100,000
	// calls, but takes minutes to unwind that many loops.
	maxDepth = 500
)

var (
	errSpent   = errors.New("the limit is spent")
	errTooDeep = errors.New("calls are nested too deep")
)

// A template writes these marks, which preparer places, to tell the run what it
// does. They are known by their addresses, so no text can be taken for one.
var stepMark, callMark, returnMark = []byte{0}, []byte{0}, []byte{0}

// run collects the output of one execution, and charges its work to the limit.
type run struct {
	ctx    context.Context
	left   int64
	depth  int
	full   [][]byte // blocks of output, kept apart so that growing copies little
	output bytes.Buffer
}

// Write takes output or a mark.
func (r *run) Write(text []byte) (int, error) {
	if len(text) == 0 {
		return 0, nil
	}
	switch &text[0] {
	case &stepMark[0]:
		return 1, r.charge(stepCost)
	case &callMark[0]:
		if r.depth++; r.depth > maxDepth {
			return 0, errTooDeep
		}
		return 1, r.charge(stepCost)
	case &returnMark[0]:
		r.depth--
		return 1, nil
	}
	if err := r.charge(int64(len(text))); err != nil {
		return 0, err
	}
	if r.output.Len() >= 1<<20 {
		r.full = append(r.full, bytes.Clone(r.output.Bytes()))
		r.output.Reset()
	}
	return r.output.Write(text)
}

func (r *run) charge(cost int64) error {
	if r.left -= cost; r.left < 0 {
		return errSpent
	}
	return r.ctx.Err()
}
