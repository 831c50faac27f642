// Package repl reads entries from a terminal or a pipe, and shows their values.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/source"
)

// A REPL is one interactive session in a language.
type REPL struct {
	Command  *cli.Command
	Language dialect.Language
	Session  dialect.Session
	Limits   source.Limits // of them, Source bounds a line
	Encoding string        // of piped input; empty for UTF-8
	Timeout  cli.Duration  // for each entry
}

// lines is where entries come from.
type lines interface {
	// next returns a line without its end, or io.EOF, or errDropped.
	next(prompt string) (string, error)
}

// errDropped says that the user gave up the entry.
var errDropped = errors.New("the entry was dropped")

// mostReread bounds the bytes that are parsed for one entry, which is read again
// from its start at every line. That is some 180 lines of 30 bytes.
const mostReread = 512 << 10

// Run reads standard input to its end. A failing entry raises the exit code
// only if no person is typing, since a person has seen the error and gone on.
func (r REPL) Run() error {
	c := r.Command
	if !cli.IsTerminal(os.Stdin) {
		ctx := c.Interruptible()
		return c.Await(ctx, func() error { return r.loop(ctx, newPipe(r, nil), false) })
	}
	fmt.Fprintf(os.Stderr, "sscript %s, language %s. Ctrl-C drops an entry; Ctrl-D leaves.\n",
		cli.Version(), r.Language.Name())
	ctx := c.Interruptible(os.Interrupt)
	signal.Notify(make(chan os.Signal, 1), os.Interrupt) // so that Ctrl-C between two entries does nothing
	var input lines = newPipe(r, os.Stderr)
	if cli.Redraws(os.Stderr) {
		keyboard, err := newKeyboard(loadHistory(r.Language.Name()))
		if err != nil {
			return err
		}
		defer keyboard.restore()
		input = keyboard
	}
	return c.Await(ctx, func() error { return r.loop(ctx, input, true) })
}

func (r REPL) loop(ctx context.Context, input lines, typed bool) error {
	report := r.Command.Report
	if typed {
		report = r.Command.Show
	}
	var entry []string
	var reread int
	var unfinished error // what is wrong with the entry so far
	for ctx.Err() == nil {
		prompt := "> "
		if len(entry) > 0 {
			prompt = "… "
		} else {
			reread = 0
		}
		line, err := input.next(prompt)
		switch {
		case errors.Is(err, errDropped):
			entry = nil
			continue
		case err != nil:
			if len(entry) > 0 {
				report(unfinished)
			}
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		case len(entry) == 0 && strings.TrimSpace(line) == "":
			continue
		}

		entry = append(entry, line)
		src := strings.Join(entry, "\n")
		err = r.eval(ctx, src, typed)
		reread += len(src)
		switch {
		case dialect.Unfinished(err) && reread < mostReread:
			unfinished = err
			continue
		case dialect.Unfinished(err):
			return cli.Note(err, "the entry is too long to be read line by line; put it in a file for sscript run")
		case err != nil && typed && len(entry) == 1 && (line == "exit" || line == "quit"):
			return nil
		case err != nil:
			report(err)
		}
		entry = nil
		if err := r.Command.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func (r REPL) eval(ctx context.Context, src string, typed bool) error {
	ctx, cancel := cli.Within(ctx, r.Timeout)
	defer cancel()
	if typed {
		ctx, cancel = signal.NotifyContext(ctx, os.Interrupt)
		defer cancel()
	}
	c := r.Command
	value, hasValue, err := r.Session.Eval(ctx, c.Stdout, "<repl>", src)
	c.EndLine()
	if typed && errors.Is(err, context.Canceled) {
		fmt.Fprintln(os.Stderr) // after the terminal's own ^C
	}
	if err == nil && hasValue {
		fmt.Fprintln(c.Stdout, value)
	}
	return err
}
