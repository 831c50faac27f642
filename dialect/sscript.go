package dialect

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"time"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// simpleScript is the main language.
type simpleScript struct{}

func (simpleScript) Name() string         { return "sscript" }
func (simpleScript) Extension() string    { return ".sscript" }
func (simpleScript) Streams() bool        { return false }
func (simpleScript) Rules() []source.Rule { return check.Rules() }
func (simpleScript) Escapes() bool        { return true }
func (simpleScript) sealed()              {}

func (simpleScript) Format(name string, src []byte, limits source.Limits) ([]byte, error) {
	return format.Source(name, src, format.WithLimits(limits))
}

func (simpleScript) FormatContext(ctx context.Context, name string, src []byte, limits source.Limits) ([]byte, error) {
	return format.Source(name, src, format.WithLimits(limits), format.WithContext(ctx))
}

func (simpleScript) Check(name, src string, config CheckConfig) []source.Diagnostic {
	return check.Source(name, []byte(src), withConfig(config))
}

func (simpleScript) Inputs(name, src string, config CheckConfig) ([]source.Input, error) {
	return check.Inputs(name, []byte(src), withConfig(config))
}

func withConfig(config CheckConfig) check.Option {
	return func(c *option.Config) { c.CheckConfig = config }
}

func (simpleScript) Parse(name, src string, config Config) (any, error) {
	return grammar.Parse(name, src,
		grammar.WithLimits(config.Limits), grammar.WithContext(config.Context), grammar.WithDocument(config.Document))
}

func (simpleScript) Compile(name, src string, config Config) (Program, error) {
	opts, err := interpOptions(config)
	if err != nil {
		return nil, err
	}
	p, err := interp.Compile(name, src, append(opts, interp.WithContext(config.Context))...)
	if err != nil {
		return nil, err
	}
	return &template{compiled: p, config: &config, locale: config.Locale}, nil
}

func (simpleScript) CompileEntry(name, src string, config Config) (Program, error) {
	config.OutName = "" // as in a session
	opts, err := interpOptions(config)
	if err != nil {
		return nil, err
	}
	opts = append(opts, interp.WithContext(config.Context), func(c *option.Config) { c.ExprName = name })
	e, err := interp.CompileExpr(src, opts...)
	if err != nil {
		return nil, err
	}
	return &template{expr: e, config: &config, locale: config.Locale}, nil
}

// A template is the [Program] of Simple-Script.
type template struct {
	compiled *interp.Program // nil for an entry
	expr     *interp.Expr    // nil for a file
	config   *Config
	locale   string
}

func (t *template) InLocale(tag string) Program { return &template{t.compiled, t.expr, t.config, tag} }

func (t *template) Execute(ctx context.Context, w io.Writer, data any, stream uint64) error {
	opts := []interp.RunOption{{}, interp.Locale(t.locale), nowOption(t.config)}
	if t.config.Seed != nil {
		opts[0] = interp.Seed(*t.config.Stream(stream).Seed)
	}
	if t.expr != nil {
		text, _, err := t.expr.Render(ctx, data, opts...)
		if err == nil {
			_, err = io.WriteString(w, text+"\n")
		}
		return err
	}
	if buffer, ok := w.(*bytes.Buffer); ok { // It never fails, so it needs no watching.
		return t.compiled.Execute(ctx, buffer, data, opts...)
	}
	out := &watchedWriter{w: w}
	err := t.compiled.Execute(ctx, out, data, opts...)
	return cmp.Or(out.err, err)
}

func (simpleScript) NewSession(data any, config Config) (Session, error) {
	config.OutName = "" // an expression's value is escaped only on request
	opts, err := interpOptions(config)
	if err != nil {
		return nil, err
	}
	s, locale := interp.NewSession(data, opts...), interp.Locale(config.Locale)
	eval := func(ctx context.Context, _ io.Writer, name, src string, seed *uint64) (string, bool, error) {
		return s.Render(ctx, name, src, seedOption(seed), locale, nowOption(&config))
	}
	return &session{eval, config.Seed}, nil
}

func interpOptions(config Config) ([]interp.Option, error) {
	mode := escape.Mode(config.Escape)
	if err := cmp.Or(mode, escape.None).Check(); err != nil {
		return nil, err
	}
	opts := []interp.Option{
		interp.WithLimits(config.Limits),
		interp.WithEscape(interp.Escape(mode)),
		func(c *option.Config) { c.OutName, c.Document = config.OutName, config.Document },
		func(c *option.Config) { c.Translations, c.LazyCatalogs = config.Translations, true },
		interp.WithFiles(config.Files, config.Path),
	}
	if config.Tables != nil {
		opts = append(opts, *config.Tables)
	}
	return opts, nil
}

func seedOption(seed *uint64) interp.RunOption {
	if seed == nil {
		return interp.RunOption{}
	}
	return interp.Seed(*seed)
}

func nowOption(config *Config) interp.RunOption {
	switch {
	case config.Now != nil:
		return interp.Now(*config.Now)
	case config.Zone != nil:
		return interp.Now(time.Now().In(config.Zone))
	}
	return interp.RunOption{}
}
