// Package lsp is a language server for .owa models. It reads data files, but
// never solves a model and never writes a file.
//
// Messages are taken in order, and slow work goes on in the background: the
// analysis of a long text, the loading of data, and the answers to requests.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/owac/owac/internal/system/limits"
)

// Options bounds the work on one model.
type Options struct {
	Limits    limits.Set    // where one is not set, the server has its own default
	TimeLimit time.Duration // for loading data; 0 for none
}

type phase int

const (
	uninitialized phase = iota
	running
	shutDown
)

type server struct {
	options Options
	// These admit few jobs at a time, which bounds the memory in use.
	analysing, loading chan struct{}
	answering          sync.WaitGroup

	mu        sync.Mutex // guards what follows and the documents, and orders the diagnostics sent
	conn      *jsonrpc2.Conn
	phase     phase
	folders   []string // of the workspace
	documents map[string]*document
	requests  map[jsonrpc2.ID]context.CancelFunc
}

var errNoShutdown = errors.New("the editor left without a shutdown request")

// Serve speaks the Language Server Protocol until the client exits or in ends.
// It returns an error unless the client has first asked for a shutdown.
func Serve(ctx context.Context, in io.Reader, out io.Writer, o Options) error {
	s := &server{
		options: o, analysing: make(chan struct{}, 1), loading: make(chan struct{}, maxLoads),
		documents: map[string]*document{}, requests: map[jsonrpc2.ID]context.CancelFunc{},
	}
	messages := &stream{in: bufio.NewReader(in), out: out, failed: make(chan error, 1)}
	<-jsonrpc2.NewConn(ctx, messages, s, jsonrpc2.SetLogger(log.New(io.Discard, "", 0))).DisconnectNotify()
	if s.stop() == shutDown {
		return nil
	}
	select {
	case err := <-messages.failed:
		if !errors.Is(err, io.EOF) {
			return fmt.Errorf("cannot read from the editor: %w", err)
		}
	default:
	}
	return errNoShutdown
}

// stop ends all work, waits for the answers under way, and returns the phase that it ended.
func (s *server) stop() phase {
	s.mu.Lock()
	ended := s.phase
	s.phase = shutDown
	for _, d := range s.documents {
		d.current.cancel()
	}
	s.mu.Unlock()
	s.answering.Wait()
	return ended
}

// Handle is called for each message in turn.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, r *jsonrpc2.Request) {
	s.mu.Lock()
	s.conn = conn
	if r.Method == "shutdown" && !r.Notif && s.phase == running {
		s.mu.Unlock()
		s.stop()
		_ = conn.Reply(ctx, r.ID, nil) // here and below, a client that has gone shows at the next read
		return
	}
	defer s.mu.Unlock()
	switch {
	case r.Method == "exit":
		_ = conn.Close()
	case !r.Notif:
		if refusal := s.request(ctx, r); refusal != nil {
			_ = conn.ReplyWithError(ctx, r.ID, refusal)
		}
	case s.phase == running:
		s.notification(ctx, r)
	}
}

func decode[T any](r *jsonrpc2.Request) (params T, refusal *jsonrpc2.Error) {
	if r.Params == nil {
		return params, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: r.Method + " needs parameters"}
	}
	if err := json.Unmarshal(*r.Params, &params); err != nil {
		return params, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
	}
	return params, nil
}

// request answers r, or starts to, unless it returns a refusal.
func (s *server) request(ctx context.Context, r *jsonrpc2.Request) *jsonrpc2.Error {
	switch {
	case s.phase == shutDown:
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server has shut down"}
	case s.phase == uninitialized && r.Method != "initialize":
		return &jsonrpc2.Error{Code: codeNotInitialized, Message: "the server is not initialized"}
	}
	switch r.Method {
	case "initialize":
		return s.initialize(ctx, r)
	case "textDocument/hover":
		return answer(ctx, s, r, query.hover)
	case "textDocument/definition":
		return answer(ctx, s, r, query.definition)
	case "textDocument/completion":
		return answer(ctx, s, r, query.completion)
	case "textDocument/formatting":
		return answer(ctx, s, r, query.formatting)
	}
	return &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "unknown method " + r.Method}
}

func (s *server) initialize(ctx context.Context, r *jsonrpc2.Request) *jsonrpc2.Error {
	if s.phase != uninitialized {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server is already initialized"}
	}
	params, refusal := decode[initializeParams](r)
	if refusal == nil {
		s.phase, s.folders = running, params.folders()
		_ = s.conn.Reply(ctx, r.ID, json.RawMessage(capabilities))
	}
	return refusal
}

// answer replies in the background, once the document's current text is analysed.
func answer[T any](ctx context.Context, s *server, r *jsonrpc2.Request, find func(query) T) *jsonrpc2.Error {
	params, refusal := decode[documentParams](r)
	if refusal != nil {
		return refusal
	}
	d := s.documents[params.TextDocument.URI]
	if d == nil {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "the document is not open: " + params.TextDocument.URI}
	}
	conn, v, q := s.conn, d.current, query{uri: d.uri, sizes: d.sizes}
	waiting, cancel := context.WithCancel(ctx)
	s.requests[r.ID] = cancel
	s.answering.Go(func() {
		var result T
		refusal := v.await(waiting)
		if refusal == nil && v.analysis.Model != nil {
			q.analysis, q.offset = v.analysis, offsetOf(v.text, params.Position)
			if err := contain(func() { result = find(q) }); err != nil {
				refusal = &jsonrpc2.Error{Code: jsonrpc2.CodeInternalError, Message: err.Error()}
			}
		}
		cancel()
		s.mu.Lock()
		delete(s.requests, r.ID)
		s.mu.Unlock()
		if refusal != nil {
			_ = conn.ReplyWithError(ctx, r.ID, refusal)
		} else {
			_ = conn.Reply(ctx, r.ID, result)
		}
	})
	return nil
}

// notification acts on r. The protocol has no way to refuse one.
func (s *server) notification(ctx context.Context, r *jsonrpc2.Request) {
	switch r.Method {
	case "$/cancelRequest":
		params, refusal := decode[struct{ ID signedID }](r)
		if cancel := s.requests[params.ID.ID]; refusal == nil && cancel != nil {
			cancel()
		}
	case "workspace/didChangeWorkspaceFolders":
		params, _ := decode[foldersParams](r)
		s.changeFolders(params)
	case "workspace/didChangeWatchedFiles":
		params, _ := decode[watchedFilesParams](r)
		s.reloadReaders(params)
	case "textDocument/didOpen", "textDocument/didChange", "textDocument/didSave", "textDocument/didClose":
		if params, refusal := decode[documentParams](r); refusal == nil {
			s.synchronize(ctx, r.Method, params)
		}
	}
}

// contain turns a panic into an error, so that a fault of ours on one text does
// not end the help with all the others.
func contain(work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error in owac: %v", cause)
		}
	}()
	work()
	return nil
}
