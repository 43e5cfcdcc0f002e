package expand

import (
	"context"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
)

// budget counts the work done and the memory held.
type budget struct {
	ctx             context.Context
	steps, nextPoll int64
	entries         int64
	unprobed        float64 // the bytes taken since the address space was last measured
	pace            pace
	stopped         bool // by a limit or by ctx: nothing more is run
}

// pace follows the outermost running loop, to foresee the work of its other turns.
type pace struct {
	turns      int
	turn       *int
	sinceTurn  int // the start of the stretch being measured
	sinceSteps int64
	excessive  int // the stretches in a row that pointed far past the limit
}

// An entry stands for the size of a coefficient with its column.
const (
	entryBytes    = 12
	columnEntries = 5
	rowEntries    = 10
	linearEntries = 5 // an outcome, or a member of a let
	labelEntries  = 2
	loopEntries   = 100 // a compiled loop; filters within filters are compiled many times
	setEntries    = 12  // a member of an indexed set
	termEntries   = 20
)

const pollInterval = 1 << 16

func (e *expander) spend(steps int) {
	if e.steps += int64(steps); e.steps > e.nextPoll {
		e.poll()
	}
}

func (e *expander) poll() {
	if e.cancelled = e.ctx.Err(); e.cancelled != nil {
		e.stopped = true
		panic(abort{})
	}
	e.foreseeSteps(e.projectedSteps(), e.running)
	e.nextPoll = min(e.steps+pollInterval, e.options.Limits.Of(limits.Work))
}

// projectedSteps returns a cautious guess at the outermost loop's remaining work,
// if three long stretches in a row put it far past the limit, and otherwise 0.
// Two are not enough: they may share a turn with work that is done only once.
func (e *expander) projectedSteps() float64 {
	const stretches, leastTurns, margin = 32, 16, 2
	p, allowed := &e.pace, e.options.Limits.Of(limits.Work)
	if len(e.loops) == 0 || e.steps-p.sinceSteps < allowed/stretches || *p.turn-p.sinceTurn < leastTurns {
		return 0
	}
	perTurn := float64(e.steps-p.sinceSteps) / float64(*p.turn-p.sinceTurn)
	rest := perTurn * float64(p.turns-*p.turn) / margin
	p.sinceTurn, p.sinceSteps = *p.turn, e.steps
	if p.excessive++; rest <= float64(allowed) {
		p.excessive = 0
	}
	if p.excessive < 3 {
		return 0
	}
	return rest
}

// within refuses the model if amount passes a limit. Amounts are floating-point
// numbers, since a product of set sizes may not fit an integer.
func (e *expander) within(limit limits.Limit, amount float64, at dsl.Node, subject string) {
	if allowed := e.options.Limits.Of(limit); amount > float64(allowed) {
		e.stop(at, limit.Exceeded(subject, allowed).Error())
	}
}

func (e *expander) stop(at dsl.Node, message string) {
	e.stopped = true
	panic(abort{&dsl.Diagnostic{Code: "limit", Range: at.Span(), Message: message}})
}

func (e *expander) foreseeSteps(steps float64, at dsl.Node) {
	e.within(limits.Work, float64(e.steps)+steps, at, "the work of the model's loops")
}

func (e *expander) foreseeEntries(entries float64) {
	e.within(limits.ModelSize, float64(e.entries)+entries, e.running, "the size of the model")
}

// reserve accounts for memory before it is taken.
func (e *expander) reserve(entries float64) {
	e.foreseeEntries(entries)
	e.needMemory(entries * entryBytes)
	e.entries += int64(entries)
}

// needMemory refuses what a cap on the address space leaves no room for.
func (e *expander) needMemory(bytes float64) {
	const probeInterval = 8 << 20
	if e.unprobed += bytes; e.unprobed < probeInterval {
		return
	}
	if e.unprobed = 0; !memory.Fits(bytes) {
		e.stop(e.running, memory.Shortage)
	}
}

// forecast refuses a family of rows or outcomes whose first members show that
// all of it would pass the size limit by far.
type forecast struct {
	start       int64 // the entries held before the first member
	done, total float64
}

// newForecast reserves the entries of a family's members, but for their coefficients.
func (e *expander) newForecast(members, entriesEach int) forecast {
	e.reserve(float64(members) * float64(entriesEach))
	return forecast{start: e.entries, total: float64(members)}
}

func (e *expander) advance(f *forecast) {
	const sample, margin = 16, 2
	f.done++
	used := e.entries - f.start
	if f.done >= sample && used > e.options.Limits.Of(limits.ModelSize)/sample {
		e.foreseeEntries(float64(used) * (f.total/f.done/margin - 1))
	}
}

// leastSteps returns a lower bound on the steps of a loop that evaluates body.
func (e *expander) leastSteps(domain *check.Domain, body *check.Expr) float64 {
	steps, turns, innermost := 0.0, 1.0, check.Slots(0)
	for i, binding := range domain.Bindings {
		if binding.Set.Uses != 0 || planLookup(domain.Bindings[i:]) != nil {
			return steps
		}
		size := e.set(binding.Set)().size
		turns *= float64(size)
		if steps += turns; turns == 0 || binding.Where != nil {
			return steps
		}
		if innermost = 0; size > 1 {
			innermost = ownSlots(binding)
		}
	}
	if inner := e.leastInnerSteps(body, innermost); inner > 0 {
		steps += turns * inner
	}
	return steps
}

// leastInnerSteps counts the loops in x that surely run anew at each turn of the loop around it.
func (e *expander) leastInnerSteps(x *check.Expr, innermost check.Slots) float64 {
	if x == nil {
		return 0
	}
	switch syntax := x.Syntax.(type) {
	case *dsl.If:
		return 0
	case *dsl.Iterated:
		if x.Kind == check.Condition {
			return 0
		}
	case *dsl.Chain:
		if x.Kind == check.Condition && (len(syntax.Links) > 1 || syntax.Links[0].Op == "and" || syntax.Links[0].Op == "or") {
			return 0
		}
	}
	if x.Domain != nil {
		if x.Kind != check.Linear && x.Uses&innermost == 0 {
			return 0
		}
		return e.leastSteps(x.Domain, term(x))
	}
	steps := 0.0
	for _, arg := range x.Args {
		steps += e.leastInnerSteps(arg, innermost)
	}
	return steps
}

// term returns what an operator evaluates at each turn, or nil for a set builder.
func term(x *check.Expr) *check.Expr {
	if len(x.Args) == 0 {
		return nil
	}
	return x.Args[len(x.Args)-1]
}

// stepsOf returns the steps that a turn costs: one, and more if it evaluates a long expression.
func stepsOf(x *check.Expr) int {
	const nodesPerStep = 10
	return 1 + countNodes(x)/nodesPerStep
}

func countNodes(x *check.Expr) int {
	if x == nil {
		return 0
	}
	nodes := 1
	if x.Domain == nil {
		for _, arg := range x.Args {
			nodes += countNodes(arg)
		}
	}
	return nodes
}
