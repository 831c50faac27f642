package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// The error codes that the protocol adds to JSON-RPC's.
const (
	codeNotInitialized = -32002
	codeCancelled      = -32800
	codeFailed         = -32803
)

func refusal(code int64, format string, args ...any) *jsonrpc2.Error {
	return &jsonrpc2.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// A wire carries messages. It stands in for jsonrpc2.Conn, which hangs up at a message that it cannot decode.
type wire struct {
	in *bufio.Reader

	mu  sync.Mutex
	out *bufio.Writer // keeps its first error
}

// A message is a request, or a notification if it has no ID, or a response if it has no Method.
type message struct {
	ID     json.RawMessage `json:"id"`
	Method string          `json:"method"`
	Params json.RawMessage `json:"params"`

	// A response has one of these.
	Result json.RawMessage `json:"result"`
	Error  json.RawMessage `json:"error"`
}

// read returns the next request or notification. It answers malformed ones itself.
func (w *wire) read() (message, error) {
	for {
		body, err := w.frame()
		if refused, ok := errors.AsType[*jsonrpc2.Error](err); ok {
			w.reply(nil, nil, refused)
			continue
		} else if err != nil {
			return message{}, err
		}
		var m message
		err = json.Unmarshal(body, &m)
		switch _, notJSON := errors.AsType[*json.SyntaxError](err); {
		case notJSON:
			w.reply(nil, nil, refusal(jsonrpc2.CodeParseError, "the message is not JSON"))
		case m.Method == "" && (m.Result != nil || m.Error != nil): // the server waits for no answer
		case m.ID != nil && !bytes.ContainsAny(m.ID[:1], `"-0123456789`):
			w.reply(nil, nil, refusal(jsonrpc2.CodeInvalidRequest, "an id must be a number or a string"))
		case err != nil || m.Method == "":
			w.reply(m.ID, nil, refusal(jsonrpc2.CodeInvalidRequest, "a message must be an object that names a method"))
		default:
			return m, nil
		}
	}
}

// longest leaves room for a source at its limit with every character escaped.
const longest = 128 << 20

// frame returns the content of the next message.
func (w *wire) frame() ([]byte, error) {
	length, err := w.header()
	if err != nil {
		return nil, err
	}
	if length > longest {
		if _, err := io.CopyN(io.Discard, w.in, length); err != nil {
			return nil, err
		}
		return nil, refusal(jsonrpc2.CodeInvalidRequest, "a message may have at most %d MiB", longest>>20)
	}
	var body bytes.Buffer // grows with what arrives, whatever was announced
	_, err = io.CopyN(&body, w.in, length)
	return body.Bytes(), err
}

// contentLength need not start its line, so the next message is found again after one of a wrong length.
var contentLength = regexp.MustCompile(`(?i)content-length:\s*(\d{1,18})\s*$`)

// header reads up to the empty line, and returns the length of the content.
func (w *wire) header() (int64, error) {
	length := ""
	for started := false; ; {
		line, _, err := w.in.ReadLine() // a very long one comes in pieces, so it cannot fill the memory
		if err != nil {
			return 0, err
		}
		if len(line) == 0 && started {
			break
		}
		started = started || len(line) > 0
		if field := contentLength.FindSubmatch(line); field != nil {
			length = string(field[1])
		}
	}
	if length == "" {
		return 0, refusal(jsonrpc2.CodeParseError, "the header must give the Content-Length, as a number of bytes")
	}
	return strconv.ParseInt(length, 10, 64)
}

// reply answers a request. A nil id is sent as null.
func (w *wire) reply(id json.RawMessage, result any, err error) {
	if err == nil {
		w.write(object{"id": id, "result": result})
		return
	}
	refused, ok := errors.AsType[*jsonrpc2.Error](err)
	if !ok {
		refused = refusal(codeFailed, "%v", err)
	}
	w.write(object{"id": id, "error": refused})
}

func (w *wire) notify(method string, params any) {
	w.write(object{"method": method, "params": params})
}

// write drops its error: a client that has stopped reading also ends the input.
func (w *wire) write(fields object) {
	fields["jsonrpc"] = "2.0"
	w.mu.Lock()
	defer w.mu.Unlock()
	if (jsonrpc2.VSCodeObjectCodec{}).WriteObject(w.out, fields) == nil {
		w.out.Flush()
	}
}
