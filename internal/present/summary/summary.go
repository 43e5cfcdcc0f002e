// Package summary writes the result of a solve through a template.
package summary

import (
	"context"
	"io"
	"sync"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// Writer is a parsed template. It runs one Write at a time.
type Writer struct{ template *render.Template }

// Parse reads t, so that a fault in it shows before the solve.
func Parse(t emit.Template) (*Writer, error) {
	parsed, err := render.Parse(t.Name, t.Text, t.MaxBytes)
	if err != nil {
		return nil, err
	}
	return &Writer{parsed}, nil
}

// Write applies the template to r, a result of m. It writes nothing if the template fails.
func (s *Writer) Write(ctx context.Context, w io.Writer, m *model.Model, r *solve.Result) error {
	return s.template.Execute(ctx, w, solved{NewResult(m, r), sync.OnceValue(func() *render.Model { return render.NewModel(m) })})
}

// Text writes r, a result of m, for a terminal.
func Text(w io.Writer, m *model.Model, r *solve.Result) error {
	text, _ := emit.BuiltinTemplate("text")
	writer, err := Parse(text)
	if err != nil {
		return err
	}
	return writer.Write(context.Background(), w, m, r)
}

// solved is what a template sees.
type solved struct {
	Result *Result
	model  func() *render.Model
}

// Model builds the view of the model, which may be large, when it is first used.
func (s solved) Model() *render.Model { return s.model() }
