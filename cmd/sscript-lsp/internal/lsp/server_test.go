package lsp

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func call(id, method, params string) string {
	return framed(fmt.Sprintf(`{"jsonrpc":"2.0","id":%s,"method":%q,"params":%s}`, id, method, params))
}

func tell(method, params string) string {
	return framed(fmt.Sprintf(`{"jsonrpc":"2.0","method":%q,"params":%s}`, method, params))
}

var (
	initialize = call("0", "initialize", `{"capabilities":{}}`)
	shutdown   = call("9", "shutdown", "null")
	exit       = tell("exit", "null")
	openOne    = tell("textDocument/didOpen", `{"textDocument":{"uri":"untitled:1","version":1,"text":"{a}"}}`)
)

const inOne = `{"textDocument":{"uri":"untitled:1"},"position":{"line":0,"character":1}}`

// summary gives each message as "ID:ok", "ID:CODE", or its method and any version.
func summary(t *testing.T, out *bytes.Buffer) string {
	var words []string
	for in := bufio.NewReader(out); ; {
		if _, err := in.Peek(1); err != nil {
			return strings.Join(words, " ")
		}
		var m struct {
			JSONRPC, Method string
			ID, Result      json.RawMessage
			Params          struct{ Version json.RawMessage }
			Error           *jsonrpc2.Error
		}
		require.NoError(t, jsonrpc2.VSCodeObjectCodec{}.ReadObject(in, &m))
		require.Equal(t, "2.0", m.JSONRPC)
		switch {
		case m.Method != "":
			words = append(words, m.Method[strings.Index(m.Method, "/")+1:]+string(m.Params.Version))
		case m.Error != nil:
			require.Nil(t, m.Result)
			words = append(words, fmt.Sprintf("%s:%d", m.ID, m.Error.Code))
		default:
			require.NotNil(t, m.Result)
			words = append(words, string(m.ID)+":ok")
		}
	}
}

func serve(t *testing.T, input string) (messages []string, orderly bool) {
	var out bytes.Buffer
	orderly, err := Serve(strings.NewReader(input), &out, "test", 0)
	require.NoError(t, err)
	return strings.Fields(summary(t, &out)), orderly
}

func TestLifeCycle(t *testing.T) {
	hover := call("1", "textDocument/hover", inOne)
	for _, c := range []struct {
		name, input, want string
		orderly           bool
	}{
		{"in order", initialize + tell("initialized", "{}") + shutdown + exit + hover, "0:ok 9:ok", true},
		{"exit first", exit + initialize, "", false},
		{"exit without shutdown", initialize + exit, "0:ok", false},
		{"the input ends", initialize + shutdown, "0:ok 9:ok", true},
		{"it ends in a message", initialize + shutdown[:40], "0:ok", false},
		{"before initialize", hover + shutdown + openOne + initialize + hover, "1:-32002 9:-32002 0:ok 1:-32602", false},
		{"initialize twice", initialize + initialize, "0:ok 0:-32600", false},
		{"initialize fixed", call("0", "initialize", "[]") + initialize, "0:-32602 0:ok", false},
		{"after shutdown", initialize + shutdown + openOne + hover + shutdown + exit, "0:ok 9:ok 1:-32600 9:-32600", true},
		{"work is finished first", initialize + openOne + shutdown + exit, "0:ok publishDiagnostics1 9:ok", true},
	} {
		got, orderly := serve(t, c.input)
		assert.Equal(t, c.want, strings.Join(got, " "), c.name)
		assert.Equal(t, c.orderly, orderly, c.name)
	}
}

func TestServerGoesOn(t *testing.T) {
	const doc = `"textDocument":{"uri":"untitled:1"}`
	for _, c := range [][2]string{
		{framed(`{"id":1,"method":`), "null:-32700"},
		{framed(`{} {}`), "null:-32700"},
		{framed(""), "null:-32700"},
		{framed(strings.Repeat("[", 100_000)), "null:-32700"},
		{framed(`[]`), "null:-32600"},
		{framed(`null`), "null:-32600"},
		{framed(`{"id":1}`), "1:-32600"},
		{framed(`{"id":1,"method":7}`), "1:-32600"},
		{framed(`{"id":{},"method":"shutdown"}`), "null:-32600"},
		{framed(`{"id":1,"result":null}`), ""},
		{"Content-Type: text\r\n\r\n{}", "null:-32700"},
		{"Content-Length: many\r\n\r\n" + strings.Repeat("x", 10_000), "null:-32700"},
		{"Content-Length: -2\r\n\r\n{}", "null:-32700"},
		{"Content-Length: 3\r\n\r\n{\"id\":1}", "null:-32700"},
		{"\r\ncontent-length:21\nContent-Type: application/vscode-jsonrpc; charset=utf-8\n\n" + `{"id":1,"method":"a"}`, "1:-32601"},
		{call(`-5`, "$/what", "{}"), "-5:-32601"},
		{framed(`{"id":1,"method":"a"}` + strings.Repeat("\n", 5000)), "1:-32601"},
		{call(`"é"`, "exit", "{}"), `"é":-32601`},
		{tell("$/what", "{}") + tell("$/cancelRequest", `{"id":77}`), ""},
		{call("1", "textDocument/hover", "null"), "1:-32602"},
		{call("1", "textDocument/hover", "[1]"), "1:-32602"},
		{call("1", "textDocument/hover", "{"+doc+"}"), "1:-32602"},
		{call("1", "textDocument/hover", strings.Replace(inOne, ":0", ":-1", 1)), "1:-32602"},
		{call("1", "textDocument/hover", strings.Replace(inOne, "untitled", "other", 1)), "1:-32602"},
		{call("1", "textDocument/completion", strings.Replace(inOne, ":0", ":999", 1)), "1:ok"},
		{call("1", "textDocument/rename", inOne), "1:-32602"},
		{call("1", "textDocument/codeAction", inOne), "1:-32602"},
		{tell("textDocument/didOpen", "{"+doc+"}"), "logMessage"},
		{tell("textDocument/didChange", "{"+doc+`,"contentChanges":[{}]}`), "logMessage"},
		{tell("textDocument/didClose", `{"textDocument":{"uri":"other:1"}}`), "logMessage"},
	} {
		got, orderly := serve(t, initialize+openOne+c[0]+call("2", "textDocument/hover", inOne)+shutdown+exit)
		assert.ElementsMatch(t, strings.Fields("0:ok publishDiagnostics1 2:ok 9:ok "+c[1]), got, "%.80s", c[0])
		assert.True(t, orderly)
	}
}

// busy gives messages to a server while its checks are held up, and returns all that it says.
func busy(t *testing.T, input string) string {
	var out bytes.Buffer
	s := newServer(strings.NewReader(initialize+input), &out, "test")
	s.checking.Lock()
	for m, err := s.read(); err == nil; m, err = s.read() {
		s.handle(m)
	}
	s.checking.Unlock()
	s.jobs.Wait()
	return summary(t, &out)
}

func TestStaleWorkIsSkipped(t *testing.T) {
	typing := ""
	for version := 2; version <= 50; version++ {
		typing += tell("textDocument/didChange", fmt.Sprintf(`{"textDocument":{"uri":"untitled:1","version":%d},"contentChanges":[{"text":"{b}"}]}`, version))
	}
	assert.Equal(t, "0:ok publishDiagnostics50", busy(t, openOne+typing))
	assert.Equal(t, "0:ok", busy(t, openOne+tell("textDocument/didClose", inOne)))
	const actions = `{"textDocument":{"uri":"untitled:1"},"range":{}}`
	got := busy(t, openOne+call("1", "textDocument/codeAction", actions)+call("2", "textDocument/codeAction", actions)+tell("$/cancelRequest", `{"id":1}`))
	assert.ElementsMatch(t, strings.Fields("0:ok 1:-32800 2:ok publishDiagnostics1"), strings.Fields(got))
}

// A formatting language waits for its request to be cancelled, and only then formats.
type formatting struct {
	dialect.Language
	err error
}

func (l *formatting) FormatContext(ctx context.Context, name string, src []byte, limits source.Limits) ([]byte, error) {
	<-ctx.Done()
	src, l.err = l.Language.FormatContext(ctx, name, src, limits)
	return src, l.err
}

func TestFormattingIsCancelled(t *testing.T) {
	var out bytes.Buffer
	input := initialize + openOne + call("1", "textDocument/formatting", inOne) + tell("$/cancelRequest", `{"id":1}`)
	s := newServer(strings.NewReader(input), &out, "test")
	language := &formatting{Language: dialect.All()[0]}
	for m, err := s.read(); err == nil; m, err = s.read() {
		if m.Method == "textDocument/formatting" {
			s.jobs.Wait()
			s.view.open[0].doc.language = language
		}
		s.handle(m)
	}
	s.jobs.Wait()
	assert.ErrorIs(t, language.err, context.Canceled)
	assert.Contains(t, summary(t, &out), "1:-32800")
}

func TestPanicBecomesAnError(t *testing.T) {
	var out bytes.Buffer
	refused, ok := errors.AsType[*jsonrpc2.Error](newServer(nil, &out, "test").guard(func() error { panic("lost") }))
	require.True(t, ok)
	assert.EqualValues(t, jsonrpc2.CodeInternalError, refused.Code)
	assert.Contains(t, out.String(), "internal error: lost")
}

// An interrupting language calls a function as its first check starts.
type interrupting struct {
	dialect.Language
	once     sync.Once
	do       func()
	findings []source.Diagnostic // of that check
}

func (l *interrupting) Check(name, src string, config dialect.CheckConfig) []source.Diagnostic {
	l.once.Do(func() {
		l.do()
		l.findings = l.Language.Check(name, src, config)
	})
	return l.Language.Check(name, src, config)
}

func TestWorkUnderWayStops(t *testing.T) {
	for _, c := range []struct{ first, then, want, unwanted string }{
		{tell("textDocument/didSave", "{}"), tell("textDocument/didChange", `{"textDocument":{"uri":"untitled:1","version":7},"contentChanges":[{"text":"{1}"}]}`), `"version":7`, "cancelled"},
		{call("5", "textDocument/codeAction", `{"textDocument":{"uri":"untitled:1"},"range":{}}`), tell("$/cancelRequest", `{"id":5}`), "-32800", "checking was"},
	} {
		var out bytes.Buffer
		s := newServer(strings.NewReader(initialize+openOne+c.first+c.then), &out, "test")
		next := func() {
			m, err := s.read()
			require.NoError(t, err)
			s.handle(m)
		}
		next()
		next()
		s.jobs.Wait()
		opened, started, resumed := s.view.open[0].doc, make(chan struct{}), make(chan struct{})
		language := &interrupting{Language: opened.language, do: func() { close(started); <-resumed }}
		opened.language, opened.lastCheck = language, nil
		next()
		<-started
		next()
		close(resumed)
		s.jobs.Wait()
		require.ErrorIs(t, &language.findings[0], context.Canceled)
		assert.Contains(t, out.String(), c.want)
		assert.NotContains(t, out.String(), c.unwanted)
	}
}
