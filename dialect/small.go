package dialect

import (
	"context"
	"io"
	"strings"

	"github.com/sscript-lang/sscript/source"
)

// A small is one of the languages beside Simple-Script. Their packages have the same
// shape, apart from their own types of Option, Tree and Program, so this adapts them all.
type small[Option, Tree, Prog any] struct {
	identity
	streams bool

	withLimits  func(source.Limits) Option
	withContext func(context.Context) Option
	parse       func(name, src string, opts ...Option) (Tree, error)
	format      func(name string, src []byte, opts ...Option) ([]byte, error)
	check       func(name string, src []byte, config CheckConfig) []source.Diagnostic
	inputs      func(name string, src []byte, config CheckConfig) ([]Input, error)
	rules       func() []Rule
	tokens      func(src string, config CheckConfig) ([]source.Token, error)
	compile     func(name, src string, opts ...Option) (Prog, error)
	execute     func(p Prog, ctx context.Context, w io.Writer, data any) error
	session     func(data any, limits Option) sessionFunc
}

func (s *small[_, _, _]) Streams() bool { return s.streams }
func (*small[_, _, _]) Escapes() bool   { return false }

func (s *small[_, _, _]) Parse(name, src string, config Config) (any, error) {
	return s.parse(name, src, s.withLimits(config.Limits), s.withContext(config.Context))
}

func (s *small[_, _, _]) Compile(name, src string, config Config) (Program, error) {
	p, err := s.compile(name, src, s.withLimits(config.Limits), s.withContext(config.Context))
	if err != nil {
		return nil, err
	}
	return programFunc(func(ctx context.Context, w io.Writer, data any, _ uint64) error {
		return s.execute(p, ctx, w, data)
	}), nil
}

func (s *small[_, _, _]) NewSession(data any, config Config) (Session, error) {
	return s.session(data, s.withLimits(config.Limits)), nil
}

func (s *small[_, _, _]) Format(name string, src []byte, limits source.Limits) ([]byte, error) {
	return s.format(name, src, s.withLimits(limits))
}

func (s *small[_, _, _]) Check(name, src string, config CheckConfig) []source.Diagnostic {
	return s.check(name, []byte(src), config)
}

func (s *small[_, _, _]) Inputs(name, src string, config CheckConfig) ([]Input, error) {
	return s.inputs(name, []byte(src), config)
}

func (s *small[_, _, _]) Rules() []Rule { return s.rules() }

// An expression is a program that writes the text of one value.
type expression interface {
	Execute(ctx context.Context, w io.Writer, data any) error
}

func executeLine[Prog expression](p Prog, ctx context.Context, w io.Writer, data any) error {
	if err := p.Execute(ctx, w, data); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}

// expressionSession is the session of a language without assignments, where each entry stands alone.
func expressionSession[Option any, Prog expression](compile func(name, src string, opts ...Option) (Prog, error), withContext func(context.Context) Option) func(any, Option) sessionFunc {
	return func(data any, limits Option) sessionFunc {
		return func(ctx context.Context, _ io.Writer, name, src string) (string, bool, error) {
			var text strings.Builder
			p, err := compile(name, src, limits, withContext(ctx))
			if err == nil {
				err = p.Execute(ctx, &text, data)
			}
			return text.String(), err == nil, err
		}
	}
}
