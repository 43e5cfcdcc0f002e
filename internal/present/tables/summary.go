package tables

import (
	"fmt"
	"iter"
	"slices"

	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// facts are the rows of the summary. Those that do not apply are left out.
type facts []row

func (f *facts) text(item, text string) {
	if text != "" {
		*f = append(*f, row{labels: []string{item, text}})
	}
}

func (f *facts) number(item string, value *float64) {
	if value != nil {
		*f = append(*f, row{[]string{item}, []*float64{value}})
	}
}

// summary holds no time, so that the same result gives the same bytes. It ends
// by saying which table holds each name.
func summary(m *model.Model, named []*Table) *Table {
	rows := func(r *solve.Result) iter.Seq[row] {
		var f facts
		f.addVerdict(m, r)
		for _, term := range r.Terms {
			f.number(fmt.Sprintf("owa[%s] in %s", term.Weights, term.Name), &term.Value)
		}
		for _, broken := range r.Violations[:min(len(r.Violations), maxBroken)] {
			if f.text("broken "+broken.Kind, broken.Name); broken.Reason != "" {
				f.text("because", broken.Reason)
			}
		}
		if more := len(r.Violations) - maxBroken; more > 0 {
			f.number("others broken", new(float64(more)))
		}
		for _, note := range r.Notes {
			f.text("note", note)
		}
		for _, t := range named {
			f.text(t.kind+" "+t.Name, t.Title)
		}
		return slices.Values(f)
	}
	return &Table{Name: summaryName, header: solution.SummaryHeader(), labels: 2, rows: rows}
}

const maxBroken = 200

func (f *facts) addVerdict(m *model.Model, r *solve.Result) {
	f.text("model", m.Name)
	f.text("status", string(r.Status))
	f.text("stopped", r.Stopped)
	f.number("objective", r.Objective)
	f.number("bound", r.Bound)
	f.number("gap", r.Gap)
	for i := 0; (len(r.Objectives) > 1 || r.Objective == nil) && i < len(r.Objectives); i++ {
		o := r.Objectives[i]
		f.number("objective "+o.Name, o.Value)
		f.number("bound of "+o.Name, o.Bound)
	}
	if r.Efficient != nil && *r.Efficient {
		f.text("efficient", "proved")
	}
	if r.Reduction != nil {
		f.text("reduced", fmt.Sprintf("%s: %d outcomes to %d", r.Reduction.Method, r.Reduction.From, r.Reduction.To))
	}
	f.number("guarantee", r.Guarantee)
	if r.Method != "eval" {
		f.text("solver", r.Solver)
		f.text("method", r.Method)
	}
	f.text("structure", r.Structure)
}
