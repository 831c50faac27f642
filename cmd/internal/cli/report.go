package cli

import (
	"errors"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/source"
)

// Report prints err, unless it is nil, on standard error, and raises the exit
// code: to Fault for diagnostics and limits, and to Trouble for all else.
func (c *Command) Report(err error) {
	if _, ofStdout := errors.AsType[stdoutError](err); err == nil || ofStdout || c.interrupted(err) {
		return
	}
	if len(source.Diagnostics(err)) > 0 || errors.Is(err, source.ErrLimit) {
		c.Fail(Fault)
	} else {
		c.Fail(Trouble)
	}
	c.Show(err)
}

// Show prints err as Report does, and leaves the exit code alone.
func (c *Command) Show(err error) { c.print(c.describe(err)) }

// Note returns err with a remark in parentheses, which also ends each of its diagnostics.
func Note(err error, remark string) error {
	if earlier, ok := err.(noted); ok {
		return noted{earlier.err, strings.TrimSuffix(earlier.suffix, ")") + "; " + remark + ")"}
	}
	return noted{err, " (" + remark + ")"}
}

type noted struct {
	err    error
	suffix string
}

func (n noted) Error() string { return n.err.Error() + n.suffix }
func (n noted) Unwrap() error { return n.err }

// Warn prints a line such as "a.csv:1: warning: …" on standard error. An empty one is ignored.
func (c *Command) Warn(line string) {
	if line != "" {
		c.print(StyleFor(os.Stderr).message(c.withPlace(line), source.Warning, ""))
	}
}

func (c *Command) print(text string) {
	_ = c.Flush() // keeps the order where both streams go to one place; Main reports a failure
	_, _ = c.screen.write(os.Stderr, []byte(text))
}

func (c *Command) describe(err error) string {
	style := StyleFor(os.Stderr)
	faults := source.Diagnostics(err)
	if own, ok := errors.AsType[*files.Error](err); ok && len(faults) == 0 {
		return style.message(c.withPlace(own.Error()), source.Error, own.Excerpt)
	}
	if len(faults) == 0 {
		return style.message(c.name+": error: "+err.Error(), source.Error, "")
	}
	var text strings.Builder
	suffix := ""
	if n, ok := errors.AsType[noted](err); ok {
		suffix = n.suffix
	}
	for _, d := range faults {
		text.WriteString(style.Diagnostic(d, suffix))
	}
	return text.String()
}

// withPlace puts the command's name before a message that starts with its label.
func (c *Command) withPlace(line string) string {
	if strings.HasPrefix(line, "error:") || strings.HasPrefix(line, "warning:") {
		return c.name + ": " + line
	}
	return line
}

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Redraws reports whether f is a terminal that obeys escape sequences.
func Redraws(f *os.File) bool { return IsTerminal(f) && os.Getenv("TERM") != "dumb" && allowEscapes(f) }

// A Style lays out messages for one stream. The zero Style has no colour.
type Style struct{ colour bool }

// StyleFor returns a style with colour if f is a terminal and NO_COLOR is not set.
func StyleFor(f *os.File) Style { return Style{os.Getenv("NO_COLOR") == "" && Redraws(f)} }

const (
	bold   = "1"
	red    = "1;31"
	yellow = "1;33"
)

func (s Style) paint(colour, text string) string {
	if !s.colour || text == "" {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

// Diagnostic returns the line of d, with suffix at its end, and then its excerpt and the calls that led there.
func (s Style) Diagnostic(d *source.Diagnostic, suffix string) string {
	return s.message(d.Heading()+suffix, d.Severity, d.Excerpt()) + d.Trail()
}

func (s Style) message(line string, severity source.Severity, excerpt string) string {
	colour, label := red, severity.String()+":"
	if severity == source.Warning {
		colour = yellow
	}
	if place, words, ok := strings.Cut(line, label); ok {
		line = s.paint(bold, place) + s.paint(colour, label) + words
	}
	if excerpt != "" {
		lead := strings.TrimRight(excerpt, "^\n")
		excerpt = lead + s.paint(colour, strings.TrimSpace(excerpt[len(lead):])) + "\n"
	}
	return line + "\n" + excerpt
}
