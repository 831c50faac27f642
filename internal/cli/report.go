package cli

import (
	"errors"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/config"
	"github.com/sscript-lang/sscript/source"
)

// Report prints err, unless it is nil, on standard error, and raises the exit
// code: to Fault for diagnostics and limits, and to Trouble for all else.
func (c *Command) Report(err error) {
	if _, ofStdout := errors.AsType[stdoutError](err); err == nil || ofStdout || c.interrupted(err) {
		return
	}
	if len(source.Diagnostics(err)) > 0 || errors.Is(err, budget.ErrLimit) {
		c.Fail(Fault)
	} else {
		c.Fail(Trouble)
	}
	c.Show(err)
}

// Show prints err as Report does, and leaves the exit code alone.
func (c *Command) Show(err error) { c.print(c.describe(err)) }

// Warn prints a line such as "a.csv:1: warning: …" on standard error. An empty one is ignored.
func (c *Command) Warn(line string) {
	if line != "" {
		c.print(line + "\n")
	}
}

// Progress shows a line on standard error, which must be a terminal, in place of
// the one before. The next message takes it away, and so does an empty line.
func (c *Command) Progress(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	os.Stderr.WriteString(c.eraser() + line)
	c.progress = line != ""
}

func (c *Command) eraser() string {
	if c.progress {
		return "\r\x1b[K"
	}
	return ""
}

func (c *Command) print(text string) {
	_ = c.Flush() // keeps the order where both streams go to one place; Main reports a failure
	c.mu.Lock()
	defer c.mu.Unlock()
	os.Stderr.WriteString(c.eraser() + text)
	c.progress = false
}

func (c *Command) describe(err error) string {
	style := StyleFor(os.Stderr)
	faults := source.Diagnostics(err)
	if settings, ok := errors.AsType[*config.Error](err); ok {
		faults = append(faults, settings.Diagnostic)
	}
	if len(faults) == 0 {
		return c.name + ": " + style.paint(red, "error:") + " " + err.Error() + "\n"
	}
	var text strings.Builder
	for _, d := range faults {
		text.WriteString(style.Diagnostic(d, ""))
	}
	return text.String()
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

// Diagnostic returns the line of d, with suffix at its end, and then its excerpt.
func (s Style) Diagnostic(d *source.Diagnostic, suffix string) string {
	colour := red
	if d.Severity == source.Warning {
		colour = yellow
	}
	label := d.Severity.String() + ":"
	place := strings.TrimSuffix(d.Error(), label+" "+d.Message)
	text := s.paint(bold, place) + s.paint(colour, label) + " " + d.Message + suffix + "\n"
	if excerpt := d.Excerpt(); excerpt != "" {
		lead := strings.TrimRight(excerpt, "^\n")
		text += lead + s.paint(colour, excerpt[len(lead):len(excerpt)-1]) + "\n"
	}
	return text
}
