package check

import (
	"context"
	"io/fs"
	"reflect"

	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/source"
)

// An Option tells a check something that the source does not. It is the same type as interp.Option,
// so a check takes the options that the program compiles with. A nil Option is ignored.
type Option = func(*options)

type options = option.Config

// WithSample adds the variables of typical runs, each as for interp.Program. The
// inputs are then exactly their names, of their types; their values are not relied on.
// Where a Go value is nil or empty, its Go type says what it would hold.
func WithSample(data ...any) Option {
	return func(c *options) { c.Samples = append(c.Samples, data...) }
}

// WithType says that the data is a T: a struct, a map or a pointer to one, read as a run reads it.
// Every field is then known, and whether it may be missing. If a check with a type finds nothing, no data of
// that type makes the run fail for a type, a name or a field, unless an interface or an untyped function hides one.
func WithType[T any]() Option { return func(c *options) { c.Type = reflect.TypeFor[T]() } }

// WithFunc adds one of the host's functions, as interp.WithFunc does.
// It is never called; its parameters and result are checked.
func WithFunc(name string, fn any) Option { return option.Func(name, fn) }

// WithConverter says how a Go type is read, as interp.WithConverter does. The type R tells the check what a T
// is; if that is an interface, nothing is known of it. Fn is called only on the values of samples.
func WithConverter[T, R any](fn func(T) R) Option { return option.Converter(fn) }

// WithEscape names the escape mode of the run, in place of the one that the template's name
// picks; the modes are those of interp.Escape. Any other string leaves the choice to the name.
func WithEscape(mode string) Option { return option.Escape(mode) }

// WithLimits sets the limits. Only Source and Nesting matter to a check.
func WithLimits(limits source.Limits) Option { return option.Limits(limits) }

// WithContext stops the check when ctx ends. The only finding is then an error whose Err is that of ctx.
func WithContext(ctx context.Context) Option { return option.Context(ctx) }

// WithFiles lets a source that is given as text include, import and read the files of fsys, as if it
// stood there at path. Without it, such a source can use no file.
func WithFiles(fsys fs.FS, path string) Option { return option.Files(fsys, path) }

// Enable turns on rules that are off unless enabled. A name that no rule has is ignored.
func Enable(rules ...string) Option {
	return func(c *options) { c.Enable = append(c.Enable, rules...) }
}

// Disable turns off rules, enabled or not. The rule syntax stays on.
func Disable(rules ...string) Option {
	return func(c *options) { c.Disable = append(c.Disable, rules...) }
}

func configure(opts []Option) source.CheckConfig { return option.Apply(opts).CheckConfig }
