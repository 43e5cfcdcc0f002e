package owac

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
	"github.com/owac/owac/transform"
)

// CompileOptions chooses the form of a compiled model.
type CompileOptions struct {
	Format      emit.Format // "" for emit.MPS
	Formulation string      // "auto" (or ""), "tails" or "assignment"
	// Template, if set, replaces both. It sees the model with its OWA terms.
	Template *emit.Template
	// Objective names the objective to write, which a model with several needs.
	// The others are left out, and so are not held at their optima.
	Objective string
}

// Compiled describes what was written.
type Compiled struct {
	// Size counts auxiliary columns and rows too. For a split it is that of the last part.
	Size model.Size `json:"size"`
	// Reduction describes the aggregation, if one was applied.
	Reduction *solve.Reduction `json:"reduction"`
	// Guarantee caps the ratio between the true value of the reduced model's
	// solution and the true optimum. It is nil where there is none.
	Guarantee *float64 `json:"guarantee"`
	// Notes puts the reduction and the guarantee in words, as the file's header does.
	Notes []string `json:"notes"`
}

// Compile applies the model's aggregation, if it has one, and writes it to w as
// a linear model. The same model and options always give the same bytes.
func (p *Problem) Compile(ctx context.Context, w io.Writer, o CompileOptions) (*Compiled, error) {
	p, err := p.single(ctx, o.Objective)
	if err != nil {
		return nil, err
	}
	m, compiled, err := p.reduce(ctx)
	if err != nil {
		return nil, err
	}
	if compiled.Size, err = p.write(ctx, w, m, o, compiled.Notes); err != nil {
		return nil, err
	}
	return compiled, nil
}

// CompileSplit is [Problem.Compile] for Hurwicz weights, without the binaries
// that they need in one file. It makes a convex model for each outcome, and the
// best of their optima is the problem's. It calls save for each part, numbered
// from 1 to parts, with a function that writes it.
func (p *Problem) CompileSplit(ctx context.Context, o CompileOptions, save func(part, parts int, fill func(io.Writer) error) error) (*Compiled, error) {
	p, err := p.single(ctx, o.Objective)
	if err != nil {
		return nil, err
	}
	m, compiled, err := p.reduce(ctx)
	if err != nil {
		return nil, err
	}
	split, ok := transform.SplitHurwicz(m)
	if !ok {
		return nil, errors.New("only a model whose objective has weight on the best outcome, as hurwicz(0.7) has, and which is otherwise convex, can be split")
	}
	for i := range split.Len() {
		note := fmt.Sprintf("Part %d of %d: the best outcome is taken to be %s.", i+1, split.Len(), split.Name(i))
		err := save(i+1, split.Len(), func(w io.Writer) (err error) {
			compiled.Size, err = p.write(ctx, w, split.Part(i), o, append(slices.Clone(compiled.Notes), note))
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return compiled, nil
}

// single returns the problem as one linear model can hold it: with the named
// objective alone, and with the constants of any regret solved for.
func (p *Problem) single(ctx context.Context, name string) (*Problem, error) {
	m, objectives := p.Model, p.Model.Objectives()
	if name != "" || len(objectives) > 1 {
		var names []string
		for _, o := range objectives {
			names = append(names, o.Name.String())
		}
		chosen := slices.Index(names, norm.NFC.String(name))
		switch {
		case name == "":
			return nil, fmt.Errorf("the objectives %s take a solve each, and a file holds only one; pick it with --objective NAME", strings.Join(names, ", "))
		case chosen < 0:
			return nil, fmt.Errorf("the model has no objective %q; it has %s", name, strings.Join(names, ", "))
		}
		m = m.WithObjective(objectives[chosen])
	}
	if m.Objective.Leximin() {
		return nil, inspect.Unwritable(m)
	}
	single := *p
	var err error
	single.Model, err = solve.SettleRegret(ctx, m, solve.Options{Limits: p.limits})
	return &single, err
}

func (p *Problem) reduce(ctx context.Context) (*model.Model, *Compiled, error) {
	r, err := transform.Aggregate(ctx, p.Model)
	if err != nil {
		return nil, nil, err
	}
	if r == nil {
		return p.Model, &Compiled{Notes: []string{}}, nil
	}
	compiled := &Compiled{Reduction: &solve.Reduction{Method: r.Method, From: r.From, To: r.To, NoGuarantee: r.NoGuarantee}}
	promise := "No guarantee: " + r.NoGuarantee + "."
	if r.Guarantee > 0 {
		compiled.Guarantee = new(r.Guarantee)
		promise = fmt.Sprintf("Guarantee: its solution costs at most %s times the true optimum.", number.Guarantee(r.Guarantee))
	}
	if r.Exact {
		promise = "Nothing is lost: its optimum is the true one."
	}
	compiled.Notes = []string{fmt.Sprintf("Reduced by %s from %d outcomes to %d.", r.Method, r.From, r.To), promise}
	if r.Note != "" {
		compiled.Notes = append(compiled.Notes, r.Note)
	}
	return r.Model, compiled, nil
}

// write writes m, which was derived from p.Model, and returns its size as written.
func (p *Problem) write(ctx context.Context, w io.Writer, m *model.Model, o CompileOptions, notes []string) (model.Size, error) {
	if o.Template != nil {
		template := *o.Template
		template.MaxBytes = cmp.Or(template.MaxBytes, p.limits[limits.Template.String()])
		return m.Size(), emit.WriteTemplate(ctx, w, m, template)
	}
	linear, err := linearize.ForExport(ctx, m, transform.Options{Formulation: o.Formulation, MaxRows: p.limits[limits.Formulation.String()]})
	if err == nil {
		err = linearize.Room(m, linear, linearize.Writing())
	}
	if err != nil {
		return model.Size{}, err
	}
	header := []string{"Compiled by owac."}
	for _, term := range p.Model.Objective.Terms {
		header = append(header, fmt.Sprintf("Weights %s: %s.", term.Criterion, term.Criterion.Describe()))
	}
	return linear.Size(), emit.Write(w, linear, cmp.Or(o.Format, emit.MPS), append(header, notes...)...)
}
