package repl

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/budget"
)

// A pipe gives the lines of standard input where they cannot be edited.
type pipe struct {
	repl    REPL
	prompts io.Writer // may be nil
	scanner *bufio.Scanner
	label   string // the encoding of each line
	warned  bool
}

func newPipe(r REPL, prompts io.Writer) *pipe {
	return &pipe{repl: r, prompts: prompts, label: r.Encoding}
}

func (p *pipe) next(prompt string) (string, error) {
	if p.prompts != nil {
		fmt.Fprint(p.prompts, prompt)
	}
	if p.scanner == nil {
		if err := p.open(); err != nil {
			return "", err
		}
	}
	if p.scanner.Scan() {
		return p.decode(p.scanner.Bytes())
	}
	if errors.Is(p.scanner.Err(), bufio.ErrTooLong) {
		return "", budget.SourceError(p.repl.Limits)
	}
	return "", cmp.Or(unreadable(p.scanner.Err()), io.EOF)
}

func (p *pipe) open() error {
	limit := budget.Resolved(p.repl.Limits).Source
	buffered := bufio.NewReader(os.Stdin)
	input := io.Reader(buffered)
	// UTF-16 cannot be cut into lines before it is decoded.
	head, _ := buffered.Peek(2)
	if bytes.IndexByte(head, 0) >= 0 || string(head) == "\xFF\xFE" || string(head) == "\xFE\xFF" {
		data, err := io.ReadAll(io.LimitReader(buffered, int64(limit)+1))
		if err != nil {
			return unreadable(err)
		}
		if len(data) > limit {
			return budget.SourceError(p.repl.Limits)
		}
		text, err := p.decode(data)
		if err != nil {
			return err
		}
		input, p.label = strings.NewReader(text), "utf-8"
	}
	p.scanner = bufio.NewScanner(input)
	p.scanner.Buffer(nil, limit+len("\r\n"))
	return nil
}

func (p *pipe) decode(data []byte) (string, error) {
	text, encoding, err := charset.Decode(data, p.label)
	if guess := encoding.Warning(""); guess != nil && !p.warned {
		p.repl.Command.Warn("<stdin>: warning: " + guess.Message)
		p.warned = true
	}
	return text, unreadable(err)
}

func unreadable(err error) error { return files.Failure("read", "standard input", err) }
