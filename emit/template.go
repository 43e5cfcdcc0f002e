package emit

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/model"
)

// Template is a text/template over the view that docs/templates.md describes.
type Template struct {
	Name string // as messages give it
	Text string
	// MaxBytes limits what the template writes and does; 0 stands for the default.
	MaxBytes int64
}

// BuiltinTemplate returns "latex", which writes a model, or "markdown" or
// "text", which write the result of a solve.
func BuiltinTemplate(name string) (Template, bool) {
	text, found := render.Builtin(name)
	return Template{Name: name, Text: text}, found
}

// WriteTemplate applies t to m, which may have OWA terms. It writes nothing if
// the template fails.
func WriteTemplate(ctx context.Context, w io.Writer, m *model.Model, t Template) error {
	parsed, err := render.Parse(t.Name, t.Text, t.MaxBytes)
	if err != nil {
		return err
	}
	data := &unsolved{Model: render.NewModel(m)}
	if err = parsed.Execute(ctx, w, data); data.askedForResult {
		return fmt.Errorf("the template %s writes a result; use it with owac solve or owac eval", t.Name)
	}
	return err
}

// unsolved is what a template sees of a model that has no result.
type unsolved struct {
	Model          *render.Model
	askedForResult bool
}

// Result stops a template that needs one.
func (u *unsolved) Result() (struct{}, error) {
	u.askedForResult = true
	return struct{}{}, errors.New("there is no result")
}
