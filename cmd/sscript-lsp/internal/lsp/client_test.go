package lsp

import (
	"context"
	"encoding/json"
	"net"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These are the answers as a client reads them.
type (
	markup struct{ Kind, Value string }
	hover  struct {
		Contents markup
		Range    textRange
	}
	parameter struct{ Label any }
	signature struct {
		Label, Documentation string
		Parameters           []parameter
		ActiveParameter      int
	}
	signatureHelp struct {
		Signatures                       []signature
		ActiveSignature, ActiveParameter int
	}
	completionList struct{ Items []completionItem }
	semanticTokens struct{ Data []uint32 }
)

// takesActions are the capabilities of a client that takes edits in code actions.
const takesActions = `{"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}`

// waitsForALook skips, under -short, a test that waits until the server looks at the disk or the editor's process.
func waitsForALook(t *testing.T) {
	if testing.Short() {
		t.Skipf("the server looks every %v", lookEvery)
	}
}

// stride is n if a test takes every nth of its cases.
func stride() int {
	if testing.Short() {
		return 19
	}
	return 1
}

// A client talks to a server of its own, about one document at a time.
type client struct {
	testing.TB
	conn      *jsonrpc2.Conn
	published chan publishDiagnostics
	edits     chan workspaceEdit // that the server has asked for
	uri       string
}

// newClient starts a server, for a workspace of the given folders.
func newClient(t testing.TB, capabilities string, folders ...string) *client {
	var workspace []object
	for _, folder := range folders {
		workspace = append(workspace, object{"uri": fileURI(folder)})
	}
	near, far := net.Pipe()
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		Serve(far, far, "test", 0)
	}()
	c := &client{TB: t, published: make(chan publishDiagnostics, 1000), edits: make(chan workspaceEdit, 10)}
	c.conn = jsonrpc2.NewConn(t.Context(), jsonrpc2.NewBufferedStream(near, jsonrpc2.VSCodeObjectCodec{}), c, jsonrpc2.SetLogger(c))
	t.Cleanup(func() { c.conn.Close(); <-ended })
	require.NoError(t, c.conn.Call(t.Context(), "initialize", object{"capabilities": json.RawMessage(capabilities), "workspaceFolders": workspace}, nil))
	return c
}

func (*client) Printf(string, ...any) {}

func (c *client) Handle(_ context.Context, _ *jsonrpc2.Conn, r *jsonrpc2.Request) {
	if r.Method == "workspace/applyEdit" {
		var p struct{ Edit workspaceEdit }
		assert.NoError(c, json.Unmarshal(*r.Params, &p))
		c.edits <- p.Edit
		return
	}
	var p publishDiagnostics
	if r.Method != "textDocument/publishDiagnostics" || json.Unmarshal(*r.Params, &p) != nil {
		c.Errorf("unexpected %s: %s", r.Method, *r.Params)
	}
	c.published <- p
}

func fileURI(path string) string { return uriOf(path, runtime.GOOS) }
func (c *client) notify(method string, p object) {
	require.NoError(c, c.conn.Notify(c.Context(), "textDocument/"+method, p))
}

// open returns the first diagnostics of a new document.
func (c *client) open(uri, languageID, text string) []diagnostic {
	c.uri = uri
	c.notify("didOpen", object{"textDocument": object{"uri": uri, "languageId": languageID, "version": 1, "text": text}})
	return c.next().Diagnostics
}

func (c *client) change(version int, changes ...object) {
	c.notify("didChange", object{"textDocument": object{"uri": c.uri, "version": version}, "contentChanges": changes})
}

func (c *client) next() (p publishDiagnostics) {
	select {
	case p = <-c.published:
		require.NotNil(c, p.Diagnostics, "null does not clear them")
	case <-time.After(time.Minute):
		c.Fatal("no diagnostics came")
	}
	return p
}

func (c *client) try(method string, p object, result any) error {
	p["textDocument"] = object{"uri": c.uri}
	return c.conn.Call(c.Context(), "textDocument/"+method, p, result)
}

func ask[Result any](c *client, method string, p object) (result Result) {
	require.NoError(c, c.try(method, p, &result))
	return result
}

func at(line, character uint32) object { return object{"position": position{line, character}} }

func between(line, from, to uint32) textRange {
	return textRange{position{line, from}, position{line, to}}
}

func apply(content string, edits []textEdit) string {
	before := newText("", content)
	for _, e := range slices.Backward(edits) {
		span := before.span(e.Range)
		content = content[:span.Start] + e.NewText + content[span.End:]
	}
	return content
}

func rules(list []diagnostic) (names []string) {
	for _, d := range list {
		names = append(names, d.Code)
	}
	return names
}
