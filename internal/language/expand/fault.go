package expand

import (
	"strings"

	"github.com/owac/owac/dsl"
)

// abort is the panic that gives up a statement. It has no diagnostic where the
// cause is reported elsewhere.
type abort struct{ diagnostic *dsl.Diagnostic }

// fail gives up the running statement. The diagnostic shows the indices in scope.
func (e *expander) fail(code string, at dsl.Node, message string, notes ...string) {
	panic(abort{&dsl.Diagnostic{Code: code, Range: at.Span(), Message: message, Notes: append(e.indexNote(), notes...)}})
}

func (e *expander) warn(code string, at dsl.Node, message string, notes ...string) {
	e.warnings = append(e.warnings, dsl.Diagnostic{Warning: true, Code: code, Range: at.Span(), Message: message, Notes: append(e.indexNote(), notes...)})
}

func (e *expander) indexNote() []string {
	var values []string
	for _, binding := range e.loops {
		for i, name := range binding.Syntax.Names {
			values = append(values, name.Name+" = "+e.show(e.slots[binding.Slot+i]))
		}
	}
	if values == nil {
		return nil
	}
	return []string{"with " + strings.Join(values, ", ")}
}

// guard runs one statement, records its fault, and reports whether it had none.
func (e *expander) guard(statement dsl.Node, run func()) bool {
	e.running, e.warnedOfScale = statement, false
	failure, failed := e.catch(run)
	if !failed {
		return true
	}
	if failure.diagnostic != nil {
		e.faults = append(e.faults, *failure.diagnostic)
	}
	e.outer.reset()
	e.inner.reset()
	e.into = e.outer
	return false
}

// try runs a shortcut and reports whether it met no fault. The caller then
// takes the plain way, on which the fault is reported if it is reached at all.
func (e *expander) try(shortcut func()) bool {
	e.trying++
	failure, failed := e.catch(shortcut)
	if e.trying--; e.stopped {
		panic(failure)
	}
	return !failed
}

func (e *expander) catch(run func()) (failure abort, failed bool) {
	depth := len(e.loops)
	defer func() {
		if thrown := recover(); thrown != nil {
			if failure, failed = thrown.(abort); !failed {
				panic(thrown)
			}
			e.loops = e.loops[:depth]
		}
	}()
	run()
	return abort{}, false
}
