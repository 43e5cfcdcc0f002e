package lsp

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/sourcegraph/jsonrpc2"
)

// shortText is the most bytes that are analysed before the next message is
// read. It takes milliseconds, and no request then loses its text to an edit.
const shortText = 32 << 10

// document is an open buffer.
type document struct {
	uri       string
	name, dir string // what messages call it, and where its data is
	current   *version
	sizes     sizes // from the latest load that ended
}

// version is one text of a document.
type version struct {
	number int
	text   string
	ctx    context.Context // ends when the text is replaced or closed
	cancel context.CancelFunc

	analysed chan struct{} // closed once analysis is set
	analysis *analysis
	stopLoad context.CancelFunc // nil until the text is opened or saved
}

// await waits for the analysis, unless the request or the text ends first.
func (v *version) await(request context.Context) *jsonrpc2.Error {
	select {
	case <-v.analysed:
		return nil
	default:
	}
	select {
	case <-v.analysed:
		return nil
	case <-request.Done():
		return &jsonrpc2.Error{Code: codeCancelled, Message: "the request was cancelled"}
	case <-v.ctx.Done():
		return &jsonrpc2.Error{Code: codeContentModified, Message: "the document has changed"}
	}
}

// synchronize follows the opening, changing, saving or closing of a buffer.
func (s *server) synchronize(ctx context.Context, method string, params documentParams) {
	given := params.TextDocument
	d := s.documents[given.URI]
	switch {
	case method == "textDocument/didOpen":
		if d == nil {
			d = &document{uri: given.URI, name: "untitled", dir: s.root()}
			if path := pathOf(given.URI); path != "" {
				d.name, d.dir = filepath.Base(path), filepath.Dir(path)
			}
			s.documents[d.uri] = d
		}
		s.replace(ctx, d, given.Version, given.Text)
		s.load(d)
	case d == nil:
	case method == "textDocument/didChange":
		text := d.current.text
		for _, c := range params.ContentChanges {
			text = c.applyTo(text)
		}
		s.replace(ctx, d, given.Version, text)
	case method == "textDocument/didSave":
		s.load(d)
	default:
		d.current.cancel()
		delete(s.documents, d.uri)
		_ = s.conn.Notify(ctx, "textDocument/publishDiagnostics", publishParams{URI: d.uri, Diagnostics: []diagnostic{}})
	}
}

// replace gives d a new text, and publishes what can be told without its data.
func (s *server) replace(ctx context.Context, d *document, number int, text string) {
	if d.current != nil {
		d.current.cancel()
	}
	v := &version{number: number, text: text, analysed: make(chan struct{})}
	v.ctx, v.cancel = context.WithCancel(ctx)
	d.current = v
	finish := func(a *analysis) {
		if v.ctx.Err() == nil {
			v.analysis = a
			close(v.analysed)
			s.publish(d, a.diagnostics)
		}
	}
	if len(text) <= shortText {
		finish(analyse(v.ctx, d.name, text, s.options))
		return
	}
	go inTurn(v.ctx, s.analysing, func() {
		a := analyse(v.ctx, d.name, text, s.options)
		s.mu.Lock()
		defer s.mu.Unlock()
		finish(a)
	})
}

// inTurn runs job while it holds a place in turn, unless ctx ends first.
func inTurn(ctx context.Context, turn chan struct{}, job func()) {
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
		if ctx.Err() == nil {
			job()
		}
	case <-ctx.Done():
	}
}

func (s *server) publish(d *document, found []diagnostic) {
	_ = s.conn.Notify(d.current.ctx, "textDocument/publishDiagnostics", publishParams{URI: d.uri, Version: &d.current.number, Diagnostics: found})
}

// reloadReaders loads again the unedited models that name a file which has changed.
func (s *server) reloadReaders(params watchedFilesParams) {
	for _, d := range s.documents {
		for _, changed := range params.Changes {
			if d.current.stopLoad != nil && strings.Contains(d.current.text, filepath.Base(pathOf(changed.URI))) {
				s.load(d)
				break
			}
		}
	}
}
