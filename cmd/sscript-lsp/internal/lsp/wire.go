package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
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
	ID     json.RawMessage
	Method string
	Params json.RawMessage
}

// read returns the next request or notification. It skips responses, as the server waits for none.
func (w *wire) read() (message, error) {
	for {
		header, err := textproto.NewReader(w.in).ReadMIMEHeader()
		if err != nil {
			return message{}, err
		}
		length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
		if err != nil {
			return message{}, errors.New("a message must give its Content-Length, as a number of bytes")
		}
		var body bytes.Buffer // grows with what arrives, whatever was announced
		if _, err := io.CopyN(&body, w.in, int64(length)); err != nil {
			return message{}, err
		}
		var m message
		if err := json.Unmarshal(body.Bytes(), &m); err != nil {
			w.reply(m.ID, nil, refusal(jsonrpc2.CodeParseError, "the message is no request in JSON: %v", err))
		} else if m.Method != "" {
			return m, nil
		}
	}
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
