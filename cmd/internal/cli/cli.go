// Package cli is what all the commands share: flags, help, messages, exit codes,
// signals, and reading sources.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime/debug"
	"strings"
	"sync"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// The exit codes. Of several, the highest counts.
const (
	OK      = 0 // done; nothing wrong
	Fault   = 1 // the source is at fault
	Trouble = 2 // the command could not do its job
)

// An App describes a command.
type App struct {
	Name, Summary string
	// Examples end the help, one a line.
	Examples string
	// Flags points to kong's grammar. Its help texts may use $languages and $root.
	Flags   any
	Options []kong.Option
}

// A Command is one invocation. Its methods are safe for concurrent use.
type Command struct {
	// Selected is the name of the subcommand, if there is one.
	Selected string
	// Stdout is buffered for a moment, unless it is a terminal. It is flushed before every
	// message and at the end, when a failed write is reported; so its errors may be ignored.
	Stdout io.Writer

	name   string
	out    *stdout
	screen screen

	mu     sync.Mutex
	status int
	signal os.Signal
}

// Main parses args into app.Flags, calls run, reports its error as
// [Command.Report] does, and returns the exit code.
func (app App) Main(args []string, run func(*Command) error) int {
	spareCollector()
	c := &Command{name: app.Name}
	c.out = newStdout(&c.screen)
	c.Stdout = c.out
	if app.parse(c, args) {
		c.Report(run(c))
	}
	if err := c.Flush(); err != nil {
		c.Fail(Trouble)
		if !errors.Is(err, syscall.EPIPE) { // A closed pipe means that the reader, such as head, wants no more.
			c.print(c.describe(err))
		}
	}
	return c.exit()
}

// parse reports whether there is work to do.
func (app App) parse(c *Command, args []string) bool {
	var common struct {
		Version versionFlag `help:"Show the version."`
	}
	answered := false // by --help or --version
	parser := kong.Must(app.Flags, append([]kong.Option{
		kong.Name(app.Name), kong.Description(app.Summary), kong.Embed(&common),
		kong.Writers(c.Stdout, os.Stderr), kong.Exit(func(int) { answered = true }),
		kong.Help(app.help), kong.ValueFormatter(flagHelp), kong.Vars{"modes": escape.Names()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true, WrapUpperBound: 100}),
	}, app.Options...)...)
	parser.Model.HelpFlag.Help = "Show this help."

	parsed, err := parser.Parse(args)
	if answered {
		return false
	}
	if err != nil {
		name := app.Name
		failed, ok := errors.AsType[*kong.ParseError](err)
		if ok && failed.Context != nil && failed.Context.Selected() != nil {
			name += " " + failed.Context.Selected().Name
		}
		c.Fail(Trouble)
		c.print(c.describe(errors.New(reword(err.Error()))) +
			fmt.Sprintf("Run '%s --help' to see how it is used.\n", name))
		return false
	}
	if selected := parsed.Selected(); selected != nil {
		c.Selected = selected.Name
	}
	return true
}

// reword takes the parser's own terms out of a message about a flag.
func reword(message string) string {
	for _, r := range [][2]string{
		{`^(\S+): expected \w+ value but got .*; perhaps try (.*)\?$`,
			"$1 needs a value; write one that starts with a minus as $2"},
		{`^(\S+): expected \w+ value but got .*`, "$1 needs a value"},
		{`^expected "<(\w+)>.*"$`, "the $1 is missing"},
		{`^expected one of (.*)`, "name a command: $1"},
		{`a valid \d+ bit u?int`, "a whole number"},
	} {
		message = regexp.MustCompile(r[0]).ReplaceAllString(message, r[1])
	}
	return message
}

// flagHelp fills in the texts that the commands share.
// kong's own variables would be searched again for every flag, at every start.
func flagHelp(flag *kong.Value) string {
	return strings.NewReplacer(
		"$languages", languageNames(),
		"$root", "The folder of all the files that a template may include, import and read. "+
			"By default it is that of the nearest .sscript.toml, "+
			"or else the current folder if the template is inside it, or else the template's.",
	).Replace(flag.Help)
}

func (app App) help(options kong.HelpOptions, ctx *kong.Context) error {
	if err := kong.DefaultHelpPrinter(options, ctx); err != nil {
		return err
	}
	fmt.Fprintln(ctx.Stdout, "\nExamples:")
	for line := range strings.Lines(strings.TrimSpace(app.Examples)) {
		fmt.Fprintln(ctx.Stdout, "  "+strings.TrimSpace(line))
	}
	return nil
}

type versionFlag bool

// BeforeReset is kong's hook. It runs before a missing argument is noticed.
func (versionFlag) BeforeReset(k *kong.Kong) error {
	fmt.Fprintln(k.Stdout, k.Model.Name, Version())
	k.Exit(OK)
	return nil
}

// Version returns the version that the program was built from.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

func languageNames() string {
	var names []string
	for _, l := range dialect.All() {
		names = append(names, l.Name())
	}
	return strings.Join(names, ", ")
}

// Fail raises the exit code to at least code.
func (c *Command) Fail(code int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.status = max(c.status, code)
}
