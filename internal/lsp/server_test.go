package lsp

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/owac/owac/internal/system/limits"
)

const (
	packing = "set I from \"d.csv\";\nparam size[I] from \"d.csv\";\nvar x[I] binary;\nminimize m: sum(i in I) size[i] * x[i];\n"
	// endless would take days.
	endless = "set I = 1..100000;\nparam p = sum(i in I, j in I, k in I) (i * j + k) mod 7;\nvar x >= p;\nminimize m: x;\n"
)

var unlimitedWork = limits.Set{limits.Work: 1 << 60}

func TestLifeCycle(t *testing.T) {
	c := connect(t, Options{})
	refused := func(m message, code int64) {
		t.Helper()
		if m.Error == nil || m.Error.Code != code {
			t.Errorf("got %s and %v, want the error %d", m.Result, m.Error, code)
		}
	}
	withoutID := func(m message) bool { return m.ID == nil }
	c.open("dropped")
	refused(c.reply(c.ask("textDocument/hover", nil)), codeNotInitialized)
	refused(c.reply(c.ask("shutdown", nil)), codeNotInitialized)
	c.reply(c.ask("initialize", object{}))
	refused(c.reply(c.ask("initialize", object{})), jsonrpc2.CodeInvalidRequest)
	c.tell("$/unknown", nil)
	refused(c.reply(c.ask("textDocument/rename", object{})), jsonrpc2.CodeMethodNotFound)
	refused(c.reply(c.ask("textDocument/hover", object{"position": 3})), jsonrpc2.CodeInvalidParams)
	refused(c.reply(c.ask("textDocument/hover", object{"textDocument": c.document()})), jsonrpc2.CodeInvalidParams)
	c.sendRaw(`{"id": `)
	refused(c.next(withoutID), jsonrpc2.CodeParseError)
	for _, body := range []string{"[]", "null", "{}", "7"} {
		c.sendRaw(body)
		refused(c.next(withoutID), jsonrpc2.CodeInvalidRequest)
	}
	if m := c.reply(c.ask("shutdown", nil)); string(m.Result) != "null" {
		t.Errorf("shutdown gave %+v", m)
	}
	refused(c.reply(c.ask("textDocument/hover", nil)), jsonrpc2.CodeInvalidRequest)
	c.tell("exit", nil)
	if err := <-c.ended; err != nil || len(c.skipped) > 0 {
		t.Errorf("ended with %v, after %+v", err, c.skipped)
	}
}

func TestInputThatEnds(t *testing.T) {
	c := start(t, Options{Limits: unlimitedWork})
	c.open(endless)
	c.in.Close()
	if err := <-c.ended; err != errNoShutdown {
		t.Errorf("ended with %v", err)
	}
	for input, want := range map[string]string{"var x;\n": "Content-Length", "Content-Length: x\r\n\r\n": "Content-Length", "Content-Length: 999999999999\r\n\r\n{": "shutdown"} {
		if err := Serve(t.Context(), strings.NewReader(input), io.Discard, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q ended with %v", input, err)
		}
	}
}

func TestDataIsReadOnOpeningAndSaving(t *testing.T) {
	c := start(t, Options{})
	c.writeFile("d.csv", "item,size\na,1\nb,many\n")
	found := c.load(packing)
	if len(found) != 1 || found[0].Range.Start.Line != 1 || !strings.Contains(found[0].Message, "d.csv:3") || len(found[0].Related) != 1 {
		t.Fatalf("got %+v", found)
	}
	if link := found[0].Related[0].Location; pathOf(link.URI) != filepath.Join(c.dir, "d.csv") || link.Range.Start.Line != 2 {
		t.Errorf("the link is %+v", link)
	}
	c.retype(packing + "param spare = 1;")
	if got := c.describe(c.published()); got != "unused spare" {
		t.Errorf("typing gave %s", got)
	}
	c.save()
	if got := c.describe(c.published()); !strings.HasPrefix(got, "data-value ") || !strings.HasSuffix(got, "unused spare") {
		t.Errorf("saving gave %s", got)
	}
	c.writeFile("d.csv", "item,size\na,1\nb,2\n")
	c.tell("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": uriOf(filepath.Join(c.dir, "d.csv"))}}})
	if got := c.describe(c.published()); got != "unused spare" {
		t.Errorf("mending the file gave %s", got)
	}
	c.tell("textDocument/didClose", object{"textDocument": c.document()})
	if found := c.published(); len(found) > 0 {
		t.Errorf("closing left %+v", found)
	}
	c.uri = "untitled:Untitled-1"
	if found := c.load(packing); len(found) > 0 {
		t.Errorf("an unsaved buffer does not find the workspace's data: %+v", found)
	}
	if files, _ := os.ReadDir(c.dir); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestFaultInAModelFile(t *testing.T) {
	c := start(t, Options{})
	c.writeFile("p.mps", "NAME p\nROWS\n N cost\nCOLUMNS\n x nowhere 1\nENDATA\n")
	found := c.load("\nset J from \"p.mps\" columns;\nvar x[J] from \"p.mps\";\nminimize m: sum(j in J) x[j];")
	if c.describe(found) != `model-file "p.mps"` || !strings.Contains(found[0].Message, "p.mps:5") || len(found[0].Related) != 1 {
		t.Errorf("got %+v", found)
	}
}

func TestDevicesAreNotRead(t *testing.T) {
	c := start(t, Options{})
	if found := c.load(strings.ReplaceAll(packing, "d.csv", os.DevNull)); len(found) == 0 || found[0].Code != "not-read" || found[0].Severity != severityInformation {
		t.Errorf("got %+v", found)
	}
}

func TestRegretIsNotSettled(t *testing.T) {
	if found := start(t, Options{}).load("var x; minimize m: owa[worst](s in 1..2) regret(s * x);"); len(found) > 0 {
		t.Errorf("got %+v", found)
	}
}

// Loads that were not cancelled would take all the places, and the last would never start.
func TestEditsAndSavesCancelALoad(t *testing.T) {
	c := start(t, Options{Limits: unlimitedWork})
	c.open(endless)
	c.published()
	for range 2 * maxLoads {
		c.save()
		if h := request[*hover](c, "hover", position{2, 9}); h == nil || !strings.Contains(h.Contents.Value, "param p") {
			t.Fatalf("during a load, hover gives %+v", h)
		}
		c.save()
		c.retype(endless)
		c.published()
	}
	c.retype("var x; assert 1 > 2; minimize m: x;")
	c.published()
	c.save()
	if got := c.describe(c.published()); got != "assertion 1 > 2" {
		t.Errorf("got %s", got)
	}
}

func TestLimits(t *testing.T) {
	for _, test := range []struct {
		text, code string
		options    Options
		want       severity
	}{
		{endless, codeTimeLimit, Options{Limits: unlimitedWork, TimeLimit: time.Millisecond}, severityInformation},
		{endless, "limit", Options{}, severityError},
		{"set I = 1..1e9; var x[I]; minimize m: x[1];", "limit", Options{}, severityError},
		{"var x[1..1e7]; minimize m: x[1];", "limit", Options{}, severityInformation},
		{"var x[1..100]; minimize m: x[1];", "limit", Options{Limits: limits.Set{limits.ModelSize: 10}}, severityError},
	} {
		if found := start(t, test.options).load(test.text); len(found) != 1 || found[0].Code != test.code || found[0].Severity != test.want {
			t.Errorf("%s: got %+v", test.text, found)
		}
	}
}

func TestTextPastTheLimit(t *testing.T) {
	c := start(t, Options{Limits: limits.Set{limits.Source: 1000}})
	c.open("let a = b;\n" + strings.Repeat("#\n", shortText))
	if found := c.published(); len(found) != 1 || found[0].Code != "limit" {
		t.Fatalf("got %+v", found)
	}
	if edits := request[[]textEdit](c, "formatting", position{}); edits != nil {
		t.Errorf("formatting gave %v", edits)
	}
	c.change(change{Range: &span{position{1, 0}, position{1 << 30, 0}}})
	if got := c.describe(c.published()); !strings.HasPrefix(got, "unknown-name b") {
		t.Errorf("after cutting the text: %s", got)
	}
}

func TestWaitingRequestsEnd(t *testing.T) {
	var long strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&long, "var x%d;\n", i)
	}
	c := start(t, Options{})
	c.open(long.String())
	params := object{"textDocument": c.document(), "position": position{0, 5}}
	cancelled, superseded := c.ask("textDocument/hover", params), c.ask("textDocument/hover", params)
	c.tell("$/cancelRequest", object{"id": cancelled})
	// The analysis may win the race, and the answer must then be right.
	ended := func(id int, code int64) {
		if m := c.reply(id); m.Error != nil && m.Error.Code != code || m.Error == nil && !strings.Contains(string(m.Result), "var x0;") {
			t.Errorf("got %s and %v, want the error %d", m.Result, m.Error, code)
		}
	}
	ended(cancelled, codeCancelled)
	c.retype("var x;")
	ended(superseded, codeContentModified)
}

func TestNegativeIDsComeBack(t *testing.T) {
	c := start(t, Options{})
	for _, id := range []int{-1, math.MinInt32, math.MaxInt32} {
		c.send(object{"id": id, "method": "unknown"})
		if c.reply(id).Error == nil {
			t.Errorf("the request %d was not refused", id)
		}
	}
}

func TestUnsavedBuffersFollowTheWorkspaceFolders(t *testing.T) {
	c := connect(t, Options{})
	folders := []object{{"uri": uriOf(c.dir)}}
	c.reply(c.ask("initialize", object{"rootUri": nil, "workspaceFolders": folders}))
	c.writeFile("d.csv", "i\na\n")
	c.uri = "untitled:1"
	if found := c.load(`set I from "d.csv"; var x[I] >= 0; minimize z: sum(i in I) x[i];`); len(found) > 0 {
		t.Errorf("the data is not found: %+v", found)
	}
	c.tell("workspace/didChangeWorkspaceFolders", object{"event": object{"removed": folders}})
	if found := c.published(); len(found) != 1 {
		t.Errorf("without the folder there are %+v", found)
	}
}
