package dialect

import (
	"context"

	"github.com/sscript-lang/sscript/dialect/internal/small"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A smallLanguage is any language but Simple-Script. It is also an [editor.Describer].
type smallLanguage[T any, O small.Option] struct{ stages small.Stages[T, O] }

func adapt[T any, O small.Option](stages small.Stages[T, O]) Language {
	return &smallLanguage[T, O]{stages}
}

func (l *smallLanguage[_, _]) Name() string         { return l.stages.Name }
func (l *smallLanguage[_, _]) Extension() string    { return l.stages.Extension }
func (l *smallLanguage[_, _]) Streams() bool        { return l.stages.Streams }
func (l *smallLanguage[_, _]) Rules() []source.Rule { return l.stages.Rules() }
func (l *smallLanguage[_, _]) Escapes() bool        { return false }
func (l *smallLanguage[_, _]) sealed()              {}

func (l *smallLanguage[_, _]) Parse(name, src string, config Config) (any, error) {
	return l.stages.Parse(name, src, engine.WithLimits(config.Limits), engine.WithContext(config.Context))
}

func (l *smallLanguage[_, _]) Compile(name, src string, config Config) (Program, error) {
	return compileSmall(l.stages.Compile, name, src, config)
}

func (l *smallLanguage[_, _]) CompileEntry(name, src string, config Config) (Program, error) {
	return compileSmall(l.stages.CompileEntry, name, src, config)
}

func compileSmall[O small.Option](compile small.Compiler[O], name, src string, config Config) (Program, error) {
	run, err := compile(name, src, engine.WithLimits(config.Limits), engine.WithContext(config.Context))
	if err != nil {
		return nil, err
	}
	return &program{run, config.Seed}, nil
}

func (l *smallLanguage[_, _]) NewSession(data any, config Config) (Session, error) {
	return &session{l.stages.NewSession(data, engine.WithLimits(config.Limits)), config.Seed}, nil
}

func (l *smallLanguage[_, _]) Format(name string, src []byte, limits source.Limits) ([]byte, error) {
	return l.FormatContext(context.Background(), name, src, limits)
}

func (l *smallLanguage[_, _]) FormatContext(
	ctx context.Context, name string, src []byte, limits source.Limits,
) ([]byte, error) {
	return l.stages.Format(name, src, engine.WithLimits(limits), engine.WithContext(ctx))
}

func (l *smallLanguage[_, _]) Check(name, src string, config CheckConfig) []source.Diagnostic {
	return l.stages.Check(name, []byte(src), config)
}

func (l *smallLanguage[_, _]) Inputs(name, src string, config CheckConfig) ([]source.Input, error) {
	return l.stages.Inputs(name, []byte(src), config)
}

func (l *smallLanguage[_, _]) Tokens(src string, config CheckConfig) []editor.Token {
	return l.stages.Describe(syntax.NewReader(config.Context, "", src, config.Limits), config).Tokens()
}
