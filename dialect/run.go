package dialect

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"time"

	"github.com/sscript-lang/sscript/dialect/internal/small"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// Config is the choices that hold for every run of a source.
// A language ignores those that it has no use for.
type Config struct {
	Limits source.Limits // the zero value has the defaults
	// Escape is one of the modes of interp.Escape. If it is empty the source's
	// name picks the mode, or else OutName, or else the start of its text.
	Escape  string
	OutName string
	// Files is the root of the files that a source may include, import and read; nil for none.
	Files fs.FS
	// Path is where the source stands in Files, with "/" between its folders.
	// For a session or standard input only its folder matters.
	Path string
	// Document is the Word document whose text the source is; nil for any other source.
	// A run then writes what only the commands can make a document of. Programs use package docx.
	Document source.Document
	// Seed makes random draws repeatable. It may be nil.
	Seed *uint64
	// Tables points to the option that locale.Tables returns. If it is nil there are only English and UTC.
	Tables *interp.Option
	// Translations are the catalogues for @t; nil for none. A source without messages does not read them.
	Translations source.Translations
	// Locale is the tag of the locale for dates, numbers and sorting; empty for "en".
	Locale string
	// Now is the moment of every run. If it is nil, each reads the clock.
	Now *time.Time
	// Zone is the time zone in which a run reads the clock; nil for UTC.
	Zone *time.Location
	// Context stops Parse and Compile when it ends, with an error that wraps its own. It may be nil.
	// Each run, and each entry of a session, has a context of its own.
	Context context.Context
}

// Stream returns c with the seed of stream n, so that a [Session] draws as that run of a [Program] does.
//
// Stream 0 has the seed itself, so that a command and the library agree. The others are
// scrambled, so that one seed's second stream is not the next seed's first. This never changes.
func (c Config) Stream(n uint64) Config {
	if c.Seed != nil {
		n = (n ^ n>>33) * 0xFF51AFD7ED558CCD
		n = (n ^ n>>33) * 0xC4CEB9FE1A85EC53
		c.Seed = new(*c.Seed + (n ^ n>>33))
	}
	return c
}

// A Program is a compiled source. Any number of goroutines may run it at once.
type Program interface {
	// Execute runs it with data as its variables, which are as for interp.Program.
	// A program that is one expression writes the value and a newline.
	// Under a Config.Seed, the random draws depend only on that and on stream.
	Execute(ctx context.Context, w io.Writer, data any, stream uint64) error
	// InLocale returns the same program with another Config.Locale. Nothing is compiled again.
	InLocale(tag string) Program
}

// A Session evaluates entries one after another. It is not safe for concurrent use.
type Session interface {
	// Eval runs one expression, or statements in a language that has them. It writes
	// what they print, and returns the value as text, escaped as the Config says; hasValue is false
	// if there is none to show. The name is for messages. After an error the session goes on.
	Eval(ctx context.Context, w io.Writer, name, src string) (value string, hasValue bool, err error)
}

// Unfinished reports whether err is a syntax error that further lines could fix.
func Unfinished(err error) bool {
	faults := source.Diagnostics(err)
	return len(faults) == 1 && errors.Is(faults[0], syntax.ErrUnfinished)
}

// A program is the [Program] of every small language.
type program struct {
	run  small.Run
	seed *uint64
}

// InLocale changes nothing, as only Simple-Script has locales.
func (p *program) InLocale(string) Program { return p }

func (p *program) Execute(ctx context.Context, w io.Writer, data any, stream uint64) error {
	out := &watchedWriter{w: w}
	err := p.run(ctx, out, data, Config{Seed: p.seed}.Stream(stream).Seed)
	return cmp.Or(out.err, err)
}

// A session is the [Session] of every language.
type session struct {
	eval small.Eval
	seed *uint64 // nil once an entry has run, as the draws then go on from there
}

func (s *session) Eval(ctx context.Context, w io.Writer, name, src string) (string, bool, error) {
	out := &watchedWriter{w: w}
	value, hasValue, err := s.eval(ctx, out, name, src, s.seed)
	if faults := source.Diagnostics(err); len(faults) == 0 || faults[0].Severity == source.RuntimeError {
		s.seed = nil
	}
	return value, hasValue, cmp.Or(out.err, err)
}

// A watchedWriter keeps the error of a failed write. That is returned as it is, being no fault of the source.
type watchedWriter struct {
	w   io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.w.Write(p)
	}
	return n, w.err
}
