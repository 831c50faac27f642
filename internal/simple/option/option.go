// Package option is the one configuration behind interp.Option and check.Option,
// so that a program writes its options once. Each reader ignores what it has no use for.
package option

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/source"
)

// A Config is what the options have set. What both a run and a check must know is a field of the CheckConfig.
type Config struct {
	source.CheckConfig

	OutName string      // of the file that is written, which picks the escape mode if the template's name does not
	Reloads bool        // a set looks for changed files before each run
	Tables  cldr.Tables // nil for English and UTC only
	// ExprName is what messages call a compiled expression, if not "expression".
	ExprName string
	// LazyCatalogs leaves the translations unread for a source without messages. The commands
	// set it, as they give a project's catalogues to every source, whether it asks for them or not.
	LazyCatalogs bool

	Check SetCheck // nil but for a typed set
	// Loaded is a set that has the template of check.FS, so that its files are not read again.
	Loaded *load.Loader
}

// A SetCheck may refuse some templates or fragments that have compiled. IsWhole says that they stand for the whole set.
type SetCheck func(ctx context.Context, loaded *load.Loader, names []string, isWhole bool) error

// An Option sets a part of a Config.
type Option = func(*Config)

// Apply returns what the options set. Any of them may be nil.
func Apply(opts []Option) (config Config) {
	for _, opt := range opts {
		if opt != nil {
			opt(&config)
		}
	}
	return config
}

// Func adds a host function.
func Func(name string, fn any) Option {
	name = lexicon.Normal(name)
	return func(c *Config) {
		if c.Funcs == nil {
			c.Funcs = map[string]any{}
		}
		c.Functions, c.Funcs[name] = append(c.Functions, name), fn
	}
}

// FuncMap adds the functions of a template.FuncMap. A template reaches one with a name such as _ through call().
func FuncMap(funcs map[string]any) Option {
	var opts []Option
	for _, name := range slices.Sorted(maps.Keys(funcs)) {
		opts = append(opts, Func(name, host.IfUsed{Fn: funcs[name]}))
	}
	return func(c *Config) {
		for _, opt := range opts {
			opt(c)
		}
	}
}

// HostFuncs checks the names and signatures of the host's functions. It leaves out those that it refuses.
func HostFuncs(config source.CheckConfig) (funcs map[string]*host.Func, refused error) {
	funcs = map[string]*host.Func{}
	for _, name := range slices.Sorted(maps.Keys(config.Funcs)) {
		f, err := host.NewFunc(config.Funcs[name])
		if _, inFuncMap := config.Funcs[name].(host.IfUsed); !inFuncMap && !lexicon.IsWord(name) {
			err = errors.New("a name starts with a letter, goes on with letters, digits and _, and does not end in _")
		}
		if err != nil {
			refused = fmt.Errorf("the host function %q cannot be used: %w", name, err)
			continue
		}
		funcs[lexicon.Normal(name)] = f
	}
	return funcs, refused
}

// Converter adds a converter.
func Converter(fn any) Option { return func(c *Config) { c.Converters = append(c.Converters, fn) } }

// Escape names the escape mode of every file.
func Escape(mode string) Option { return func(c *Config) { c.Escape = mode } }

// Limits sets the limits.
func Limits(limits source.Limits) Option { return func(c *Config) { c.Limits = limits } }

// Context lets ctx stop compiling and checking.
func Context(ctx context.Context) Option { return func(c *Config) { c.Context = ctx } }

// Files gives a source the files of fsys, among which it stands at path.
func Files(fsys fs.FS, path string) Option { return func(c *Config) { c.Files, c.Path = fsys, path } }
