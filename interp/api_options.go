package interp

import (
	"cmp"
	"context"
	"io/fs"
	"time"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/source"
)

// Limits bound what a source may cost; see [source.Limits] for the fields and their defaults.
type Limits = source.Limits

// Markup is a string that is written without escaping, as the value of raw() is; see [source.Markup].
// A host function's parameter of this type gets any other string escaped.
type Markup = source.Markup

// ErrLimit is wrapped by the error of a source or run that reached one of its [Limits].
var ErrLimit = source.ErrLimit

// Escape is a way to escape the strings that holes write.
type Escape string

// The escape modes, each with its commonest file name.
const (
	EscapeNone  Escape = "none"  // .txt
	EscapeHTML  Escape = "html"  // .html
	EscapeXML   Escape = "xml"   // .xml
	EscapeLaTeX Escape = "latex" // .tex
	EscapeYAML  Escape = "yaml"  // .yaml
	EscapeJSON  Escape = "json"  // .json
	EscapeTOML  Escape = "toml"  // .toml
	EscapeCSV   Escape = "csv"   // .csv
	EscapeSQL   Escape = "sql"   // .sql
	EscapeShell Escape = "shell" // .sh
	EscapeMail  Escape = "mail"  // .eml
	EscapeLines Escape = "lines" // .conf
)

// An Option changes how a source is compiled. It is the same type as check.Option, so one list of options
// serves for compiling and for checking, and each ignores those that it has no use for. A nil Option is ignored.
type Option = func(*options)

type options = option.Config

// A config is the options in the form that compiling needs.
type config struct {
	common   engine.Config // not embedded, as its names would then be part of the API
	mode     escape.Mode   // for every file; empty if each one picks its own
	outName  string        // of the file that is written, which picks the mode if the template's name does not
	name     string
	files    fs.FS
	path     string
	document source.Document // nil but for the text of a Word document
	reloads  bool
	check    option.SetCheck // nil but for a typed set
	tables   cldr.Tables

	translations source.Translations
	lazyCatalogs bool
	converters   []*host.Converter
	goAccess     bool
}

func newConfig(name string, opts []Option) *config {
	o := option.Apply(opts)
	funcs, funcErr := option.HostFuncs(o.CheckConfig)
	converters, converterErr := host.NewConverters(o.Converters)
	c := &config{
		name: cmp.Or(o.ExprName, name), mode: escape.Mode(o.Escape), outName: o.OutName, files: o.Files, path: o.Path,
		reloads: o.Reloads, tables: cmp.Or[cldr.Tables](o.Tables, cldr.Basic{}), converters: converters,
		goAccess: o.GoAccess, translations: o.Translations, lazyCatalogs: o.LazyCatalogs,
	}
	c.check, c.document = o.Check, o.Document
	c.common = engine.Config{
		Limits: budget.Resolved(o.Limits), Funcs: funcs,
		Err: cmp.Or(cmp.Or(c.mode, escape.None).Check(), funcErr, converterErr),
	}
	engine.WithContext(o.Context)(&c.common)
	return c
}

// WithFunc adds a function, or replaces a built-in one. fn is an ordinary Go func
// that a template calls as @name(x, y) or x.name(y). It may take a context.Context
// first, be variadic, and return an error last.
//
// Arguments are converted by the Go types of the parameters; [Value] takes everything, and any
// gets the data's own Go value. The result is read as data is. A fn that does not fit makes compiling fail.
func WithFunc(name string, fn any) Option { return option.Func(name, fn) }

// WithFuncs adds the functions of a FuncMap of text/template or html/template, each as [WithFunc] does.
// One whose signature does not fit is an error only in a template that calls it.
func WithFuncs(funcs map[string]any) Option { return option.FuncMap(funcs) }

// WithGoAccess lets templates see what text/template would: exported methods, as e.Link or e.Link(base), and the
// fields that only json:"-" hides. A method can do anything, so give it only for templates that you trust.
func WithGoAccess() Option { return func(c *options) { c.GoAccess = true } }

// WithConverter makes a template read every T, in the data or from a host function, as what fn returns for it.
// It wins over a MarshalText method. If T is an interface, it holds for each type that implements it and has no
// converter of its own. A host function's parameter of the original type still gets the original.
//
// Fn is called whenever such a value is read, from any goroutine, and never with a nil pointer. Its result is
// read as data is, but is not given to fn again. A panic becomes an error. A nil fn makes compiling fail.
func WithConverter[T, R any](fn func(T) R) Option { return option.Converter(fn) }

// WithEscape sets the escape mode of every file. Otherwise each one's name picks its own,
// and a template whose name picks none is HTML or XML if its text starts so, unless it is a .txt or a .md.
func WithEscape(mode Escape) Option { return option.Escape(string(mode)) }

// WithLimits sets the limits for compiling and for every run.
func WithLimits(limits Limits) Option { return option.Limits(limits) }

// WithContext stops the compiling when ctx ends, with an error that wraps that of ctx. No run depends on it.
// A [Session] compiles each entry under the context of that call instead, and so does [Set.Execute] when it reloads.
func WithContext(ctx context.Context) Option { return option.Context(ctx) }

// WithFiles lets a source that is given as text include, import and read the files of fsys, as if it
// stood there at path. Without it, such a source can use no file.
func WithFiles(fsys fs.FS, path string) Option { return option.Files(fsys, path) }

// A RunOption changes one run.
type RunOption struct {
	seed   uint64
	seeded bool
	locale string
	moment moment
}

// Seed makes pick and shuffle draw the same for the same n, in every release.
// Without it they differ from run to run.
func Seed(n uint64) RunOption { return RunOption{seed: n, seeded: true} }

// Locale names the run's locale, such as "de-CH", which is "en" otherwise. An empty tag changes nothing, and an
// unknown one fails the run. All but English need the option of [github.com/sscript-lang/sscript/locale.Tables].
func Locale(tag string) RunOption { return RunOption{locale: tag} }

// Now fixes the moment that @now and @today give, which keeps the offset of t.
// Without it a run reads the clock once, in UTC.
func Now(t time.Time) RunOption { return RunOption{moment: moment{t, true}} }
