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
	warned  bool
}

func newPipe(r REPL, prompts io.Writer) *pipe {
	scanner := bufio.NewScanner(os.Stdin)
	scanner.Buffer(nil, budget.Resolved(r.Limits).Source+len("\r\n"))
	return &pipe{repl: r, prompts: prompts, scanner: scanner}
}

func (p *pipe) next(prompt string) (string, error) {
	if p.prompts != nil {
		fmt.Fprint(p.prompts, prompt)
	}
	if !p.scanner.Scan() {
		if errors.Is(p.scanner.Err(), bufio.ErrTooLong) {
			return "", budget.SourceError(p.repl.Limits)
		}
		return "", cmp.Or(unreadable(p.scanner.Err()), io.EOF)
	}
	text, encoding, err := charset.Decode(p.scanner.Bytes(), p.repl.Encoding)
	if guess := encoding.Warning(""); guess != nil && !p.warned {
		p.repl.Command.Warn("<stdin>: warning: " + guess.Message)
		p.warned = true
	}
	return text, unreadable(err)
}

func unreadable(err error) error { return files.Failure("read", "standard input", err) }
