package repl

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/budget"
)

// A pipe gives the lines of standard input where they cannot be edited.
type pipe struct {
	repl    REPL
	prompts io.Writer // may be nil
	scanner *bufio.Scanner
}

func newPipe(r REPL, prompts io.Writer) *pipe {
	return &pipe{repl: r, prompts: prompts}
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
		return p.scanner.Text(), nil
	}
	if errors.Is(p.scanner.Err(), bufio.ErrTooLong) {
		return "", budget.SourceError(p.repl.Limits)
	}
	return "", cmp.Or(unreadable(p.scanner.Err()), io.EOF)
}

func (p *pipe) open() error {
	input := bufio.NewReader(os.Stdin)
	_, _ = input.Peek(1) // Waiting for more would hold up a program that sends one short line.
	head, _ := input.Peek(input.Buffered())
	encoding, err := charset.Of(head, p.repl.Encoding)
	if err != nil {
		return unreadable(err)
	}
	p.scanner = bufio.NewScanner(encoding.Reader(input))
	p.scanner.Buffer(nil, budget.Resolved(p.repl.Limits).Source+len("\r\n"))
	p.scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		return bufio.ScanLines(data, atEOF && p.scanner.Err() == nil) // Half a line must not run.
	})
	return nil
}

func unreadable(err error) error { return files.Failure("read", "standard input", err) }
