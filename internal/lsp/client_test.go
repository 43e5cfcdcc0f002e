package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"
)

type object = map[string]any

type message struct {
	ID     *int
	Params *publishParams
	Result json.RawMessage
	Error  *jsonrpc2.Error
}

// client is an editor with one buffer.
type client struct {
	t        *testing.T
	in       io.WriteCloser
	received chan message
	skipped  []message
	ended    chan error
	dir, uri string
	text     string
	serial   int // of requests and of versions
}

func connect(t *testing.T, o Options) *client {
	serverIn, in := io.Pipe()
	out, serverOut := io.Pipe()
	c := &client{t: t, in: in, received: make(chan message, 10_000), ended: make(chan error, 1), dir: filepath.Join(t.TempDir(), "a 100% é#")}
	c.uri = uriOf(filepath.Join(c.dir, "model.owa"))
	if err := os.Mkdir(c.dir, 0o777); err != nil {
		t.Fatal(err)
	}
	go func() { c.ended <- Serve(t.Context(), serverIn, serverOut, o) }()
	go func() {
		for reader := bufio.NewReader(out); ; {
			var m message
			if (jsonrpc2.VSCodeObjectCodec{}).ReadObject(reader, &m) != nil {
				return
			}
			c.received <- m
		}
	}()
	t.Cleanup(func() { in.Close(); out.Close() })
	return c
}

func start(t *testing.T, o Options) *client {
	c := connect(t, o)
	c.reply(c.ask("initialize", object{"rootUri": uriOf(c.dir)}))
	return c
}

func (c *client) writeFile(name, text string) {
	if err := os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o666); err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) sendRaw(body string) {
	fmt.Fprintf(c.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	body, _ := json.Marshal(m)
	c.sendRaw(string(body))
}

func (c *client) tell(method string, params object) {
	c.send(object{"method": method, "params": params})
}

func (c *client) ask(method string, params object) int {
	c.serial++
	c.send(object{"id": c.serial, "method": method, "params": params})
	return c.serial
}

// next returns the first message that is wanted, and keeps the others for later.
func (c *client) next(wanted func(message) bool) message {
	c.t.Helper()
	for i := 0; ; i++ {
		if i == len(c.skipped) {
			select {
			case m := <-c.received:
				c.skipped = append(c.skipped, m)
			case <-time.After(2 * time.Minute):
				c.t.Fatalf("the server is silent on %q", shorten(c.text, 500))
			}
		}
		if m := c.skipped[i]; wanted(m) {
			c.skipped = append(c.skipped[:i], c.skipped[i+1:]...)
			return m
		}
	}
}

func (c *client) reply(id int) message {
	c.t.Helper()
	return c.next(func(m message) bool { return m.ID != nil && *m.ID == id })
}

// published returns the next diagnostics, whichever version they are for.
func (c *client) published() []diagnostic {
	c.t.Helper()
	return c.next(func(m message) bool { return m.Params != nil }).Params.Diagnostics
}

func (c *client) document() object { return object{"uri": c.uri, "version": c.serial} }

func (c *client) open(text string) {
	c.text = text
	c.tell("textDocument/didOpen", object{"textDocument": object{"uri": c.uri, "text": text}})
}

// load opens a sound model, and returns the diagnostics that come with its data.
func (c *client) load(text string) []diagnostic {
	c.t.Helper()
	c.open(text)
	for _, d := range c.published() {
		if d.Severity == severityError {
			c.t.Fatalf("%q: %+v", text, d)
		}
	}
	return c.published()
}

func (c *client) change(edit change) {
	c.serial++
	c.tell("textDocument/didChange", object{"textDocument": c.document(), "contentChanges": []change{edit}})
}

func (c *client) retype(text string) {
	c.text = text
	c.change(change{Text: text})
}

func (c *client) save() { c.tell("textDocument/didSave", object{"textDocument": c.document()}) }

func splitLines(text string) []string {
	return strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
}

// endOf works out a position without the server's code.
func endOf(text string) position {
	lines := splitLines(text)
	return position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
}

// under returns the text of a range within one line.
func (c *client) under(s span) string {
	units := utf16.Encode([]rune(splitLines(c.text)[s.Start.Line]))
	return string(utf16.Decode(units[s.Start.Character:s.End.Character]))
}

// describe gives each diagnostic as its code and the text that it marks.
func (c *client) describe(found []diagnostic) string {
	var parts []string
	for _, d := range found {
		parts = append(parts, d.Code+" "+c.under(d.Range))
	}
	return strings.Join(parts, ", ")
}

func request[T any](c *client, method string, at position) (result T) {
	c.t.Helper()
	m := c.reply(c.ask("textDocument/"+method, object{"textDocument": c.document(), "position": at}))
	if m.Error != nil {
		c.t.Fatalf("%s at %v of %q: %v", method, at, shorten(c.text, 2000), m.Error)
	}
	if err := json.Unmarshal(m.Result, &result); err != nil {
		c.t.Fatal(err)
	}
	return result
}

// cursorIn types a text, and returns the place of the | in it.
func (c *client) cursorIn(text string) position {
	before, after, _ := strings.Cut(text, "|")
	c.retype(before + after)
	return endOf(before)
}
