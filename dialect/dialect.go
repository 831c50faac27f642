// Package dialect is how the commands see a language, and the list of languages.
//
// It links all of them. A program that embeds one language imports that
// language's own package instead: interp for Simple-Script.
package dialect

import (
	"context"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/dialect/adam"
	"github.com/sscript-lang/sscript/dialect/esc"
	"github.com/sscript-lang/sscript/dialect/simplex"
	"github.com/sscript-lang/sscript/dialect/yasl"
	"github.com/sscript-lang/sscript/source"
)

// A Language can be run, formatted and checked. Only this package implements it, so that it can grow.
//
// Source is UTF-8, and its name is for messages. A fault of the source is an error that
// wraps one or more source.Diagnostic values; any other error is the caller's.
type Language interface {
	// Name returns what --lang calls it.
	Name() string
	// Extension returns how the names of its files end, such as ".sscript".
	Extension() string
	// Escapes reports whether it has escape modes. If not, it ignores [Config.Escape].
	Escapes() bool
	// Streams reports whether a run's output should be shown as it comes, and
	// kept after a failure. Otherwise it is all or nothing.
	Streams() bool

	// Parse returns the typed tree, to be printed.
	Parse(name, src string, config Config) (tree any, err error)
	// Compile prepares a whole file.
	Compile(name, src string, config Config) (Program, error)
	// CompileEntry prepares what a new [Session] would take. The program writes the value and a newline.
	// If there is no value, a language that streams writes neither.
	CompileEntry(name, src string, config Config) (Program, error)
	// NewSession starts a series of entries that share variables, which begin as those of data.
	NewSession(data any, config Config) (Session, error)
	// Format returns the canonical form of a source. Zero limits are the defaults.
	Format(name string, src []byte, limits source.Limits) ([]byte, error)
	// FormatContext is Format, but stops when ctx ends. The error then wraps that of ctx.
	FormatContext(ctx context.Context, name string, src []byte, limits source.Limits) ([]byte, error)

	// Check returns the findings, syntax errors included, sorted by place. An error
	// among them means that the run fails if the place is reached, whatever the inputs.
	Check(name, src string, config CheckConfig) []source.Diagnostic
	// Rules returns the checker's rules, each with an example in this language.
	Rules() []source.Rule
	// Inputs returns the variables that the source expects from its caller, in the order of their first use.
	Inputs(name, src string, config CheckConfig) ([]source.Input, error)

	sealed()
}

// CheckConfig is what a check knows beside the source. See [source.CheckConfig] for its fields.
type CheckConfig = source.CheckConfig

// All returns the languages, Simple-Script first.
func All() []Language {
	return []Language{
		simpleScript{},
		adapt(adam.Stages()),
		adapt(simplex.Stages()),
		adapt(simplex.TemplateStages()),
		adapt(esc.Stages()),
		adapt(yasl.Stages()),
	}
}

// Lookup returns the language that --lang calls name.
func Lookup(name string) (_ Language, ok bool) {
	for _, l := range All() {
		if l.Name() == name {
			return l, true
		}
	}
	return nil, false
}

// ForFile returns the language that the extension of path names, in any letter
// case. If it names none, the result is Simple-Script and known is false.
func ForFile(path string) (_ Language, known bool) {
	for _, l := range All() {
		if strings.EqualFold(l.Extension(), filepath.Ext(path)) {
			return l, true
		}
	}
	return simpleScript{}, false
}
