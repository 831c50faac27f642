// Package lsp is the language server: the Language Server Protocol 3.17 over a pair of streams.
//
// One goroutine takes the messages in order, and does nothing slow. It keeps a view of the open documents, which
// never changes: an edit makes a new one. Each request and each check works on a view in a goroutine of its own, so
// typing waits for neither. A check stops when its view is outdated, and a request when it is cancelled.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/sscript-lang/sscript/cmd/sscript-lsp/internal/assist"
	"github.com/sscript-lang/sscript/internal/budget"
)

type server struct {
	wire
	version string
	phase   phase
	client  clientCapabilities // set before the first job
	folders []string           // of the editor's workspace; documents share the slice, so a change makes a new one
	editors processes          // the server ends with any of them
	asked   int                // how many requests the server has sent
	view    *view
	outdate context.CancelFunc // ends the view's context

	jobs    sync.WaitGroup
	waiting sync.Map // for the id of each request that has no answer yet, the function that cancels it

	checking  sync.Mutex           // is held for a check of the documents, so no stale diagnostics follow newer ones
	published map[string]published // by URI; guarded by checking
}

type phase int

const (
	starting phase = iota
	running
	shutDown
)

func newServer(in io.Reader, out io.Writer, version string) *server {
	s := &server{version: version, outdate: func() {}}
	s.in, s.out = bufio.NewReader(in), bufio.NewWriter(out)
	s.setView(nil)
	return s
}

// headroom is memory that is never touched, but that the garbage collector counts. Without it the heap is
// so small that the collector runs several times for each key that is typed, and answers take a quarter longer.
var headroom = sync.OnceValue(func() []byte { return make([]byte, 64<<20) })

// Serve answers a client until it sends exit, its input ends or its process has gone; editor is
// the id of that process, or 0. The result says whether it had asked for a shutdown by then, as it should.
func Serve(in io.Reader, out io.Writer, version string, editor int) (orderly bool, err error) {
	headroom()
	s := newServer(in, out, version)
	s.editors.watch(editor)
	messages, ended := make(chan message), make(chan error)
	go func() {
		for {
			m, err := s.read()
			if err != nil || m.Method == "exit" && m.ID == nil {
				ended <- err
				return
			}
			messages <- m
		}
	}()
	look := time.NewTicker(lookEvery)
	defer look.Stop()
	for {
		select {
		case m := <-messages:
			s.handle(m)
		case <-look.C:
			if slices.ContainsFunc(s.editors, hasGone) {
				return s.phase == shutDown, nil // nobody is left to read the answers that are due
			}
			if s.phase == running && s.checking.TryLock() { // the looks must not pile up behind a slow check
				s.checking.Unlock()
				s.checkSoon()
			}
		case err := <-ended:
			s.jobs.Wait()
			if errors.Is(err, io.EOF) {
				err = nil
			}
			return s.phase == shutDown, err
		}
	}
}

func (s *server) handle(m message) {
	if m.ID == nil {
		if s.phase == running {
			s.log(m.Method, s.guard(func() error { return s.notified(m) }))
		}
		return
	}
	switch {
	case s.phase == starting && m.Method == "initialize":
		result, err := s.initialize(m.Params)
		s.reply(m.ID, result, err)
	case s.phase == starting:
		s.reply(m.ID, nil, refusal(codeNotInitialized, "the first request must be initialize"))
	case s.phase == shutDown:
		s.reply(m.ID, nil, refusal(jsonrpc2.CodeInvalidRequest, "the server is shut down; only exit may follow"))
	case m.Method == "initialize":
		s.reply(m.ID, nil, refusal(jsonrpc2.CodeInvalidRequest, "the server is initialized already"))
	case m.Method == "shutdown":
		s.jobs.Wait()
		s.phase = shutDown
		s.reply(m.ID, nil, nil)
	case m.Method == "workspace/executeCommand":
		s.reply(m.ID, nil, s.executeCommand(m.Params))
	default:
		if err := s.start(m); err != nil {
			s.reply(m.ID, nil, err)
		}
	}
}

func (s *server) initialize(raw json.RawMessage) (any, error) {
	var p struct {
		Capabilities     clientCapabilities
		ProcessID        int
		RootURI          string
		WorkspaceFolders []folder
	}
	if err := decode(raw, &p); err != nil {
		return nil, err
	}
	s.phase, s.client = running, p.Capabilities
	s.editors.watch(p.ProcessID)
	s.folders = pathsOf(append(p.WorkspaceFolders, folder{p.RootURI}))
	var rename any = true
	if s.client.TextDocument.Rename.PrepareSupport {
		rename = object{"prepareProvider": true}
	}
	legend := object{"tokenTypes": assist.TokenTypes, "tokenModifiers": []string{}}
	const incremental = 2
	capabilities := object{
		"positionEncoding":           "utf-16",
		"textDocumentSync":           object{"openClose": true, "change": incremental, "save": true},
		"codeActionProvider":         true,
		"documentFormattingProvider": true,
		"completionProvider":         object{"triggerCharacters": []string{".", "@", `"`, "/"}},
		"signatureHelpProvider":      object{"triggerCharacters": []string{"(", ","}},
		"hoverProvider":              true,
		"definitionProvider":         true,
		"renameProvider":             rename,
		"semanticTokensProvider":     object{"full": true, "legend": legend},
		"workspace":                  object{"workspaceFolders": object{"supported": true, "changeNotifications": true}},
	}
	if s.client.needsCommands() {
		capabilities["executeCommandProvider"] = object{"commands": []string{fixCommand}}
	}
	return object{"serverInfo": object{"name": "sscript-lsp", "version": s.version}, "capabilities": capabilities}, nil
}

// notified acts on a notification. Unknown ones are ignored, as the protocol allows.
func (s *server) notified(m message) error {
	var act func(params) error
	switch m.Method {
	case "textDocument/didOpen":
		act = s.didOpen
	case "textDocument/didChange":
		act = s.didChange
	case "textDocument/didClose":
		act = s.didClose
	case "workspace/didChangeWorkspaceFolders":
		act = s.didChangeFolders
	case "$/cancelRequest":
		act = s.cancel
	case "textDocument/didSave", "workspace/didChangeWatchedFiles":
		s.checkSoon()
		return nil
	default:
		return nil
	}
	var p params
	if err := decode(m.Params, &p); err != nil {
		return err
	}
	return act(p)
}

func (s *server) cancel(p params) error {
	if cancel, ok := s.waiting.Load(string(p.ID)); ok {
		cancel.(context.CancelFunc)()
	}
	return nil
}

// start has a request about a document answered in the background, for the present version.
func (s *server) start(m message) error {
	method, ok := methods[m.Method]
	if !ok {
		return refusal(jsonrpc2.CodeMethodNotFound, "there is no method %q", m.Method)
	}
	r := request{server: s, view: s.view}
	err := decode(m.Params, &r.params)
	if err != nil {
		return err
	}
	if method.atCursor && r.At == nil {
		return missing("position")
	}
	r.snapshot, err = s.view.document(r.TextDocument.URI)
	if err != nil {
		return err
	}
	if method.onlyTemplates && !isSimpleScript(r.doc.language) {
		s.reply(m.ID, nil, nil)
		return nil
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.waiting.Store(string(m.ID), cancel)
	r.ctx = ctx
	s.jobs.Go(func() {
		defer cancel()
		var result any
		err := s.guard(func() (err error) { result, err = method.answer(r); return err })
		s.waiting.Delete(string(m.ID))
		s.reply(m.ID, result, err)
	})
	return nil
}

var errCancelled = refusal(codeCancelled, "the request was cancelled")
var errInternal = refusal(jsonrpc2.CodeInternalError,
	"the server has failed at this; please report it, with the editor's log")

// guard turns a panic into an error, so that one document's trouble does not end the session.
// Work that its context has stopped gives errCancelled.
func (s *server) guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.log("internal error", fmt.Errorf("%v\n%s", cause, debug.Stack()))
			err = errInternal
		} else if errors.Is(err, context.Canceled) {
			err = errCancelled
		}
	}()
	defer budget.Stopped("", "", &err)
	return work()
}

// try does work that no request waits for, under [server.guard], and logs its failure.
func (s *server) try(during string, work func()) {
	s.log(during, s.guard(func() error { work(); return nil }))
}

// log tells the client of an error that no reply can carry. It does nothing if err is nil or errCancelled.
func (s *server) log(during string, err error) {
	if err == errCancelled {
		return
	}
	if refused, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		err = errors.New(refused.Message)
	}
	if err != nil {
		s.notify("window/logMessage", object{"type": severityError, "message": during + ": " + err.Error()})
	}
}

func decode(params json.RawMessage, into any) error {
	if err := json.Unmarshal(params, into); err != nil {
		return refusal(jsonrpc2.CodeInvalidParams, "the parameters cannot be read: %v", err)
	}
	return nil
}

func missing(parameter string) error {
	return refusal(jsonrpc2.CodeInvalidParams, "the parameter %s is missing", parameter)
}
