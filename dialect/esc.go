package dialect

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/dialect/esc"
)

// escLanguage is a small language whose runs also take a seed.
type escLanguage struct {
	*small[esc.Option, *esc.Tree, *esc.Program]
}

func newEsc() Language {
	return escLanguage{&small[esc.Option, *esc.Tree, *esc.Program]{
		identity: identity{"esc", ".esc"}, streams: true,
		withLimits: esc.WithLimits, withContext: esc.WithContext, parse: esc.Parse, format: esc.Format,
		check: esc.Check, inputs: esc.Inputs, rules: esc.Rules, tokens: esc.Tokens,
	}}
}

func (escLanguage) Compile(name, src string, config Config) (Program, error) {
	p, err := esc.Compile(name, src, esc.WithLimits(config.Limits), esc.WithContext(config.Context))
	if err != nil {
		return nil, err
	}
	config.Context = nil // the program keeps the rest
	return programFunc(func(ctx context.Context, w io.Writer, data any, stream uint64) error {
		return p.Execute(ctx, w, data, escSeed(config, stream))
	}), nil
}

func (escLanguage) NewSession(data any, config Config) (Session, error) {
	s, seed := esc.NewSession(data, esc.WithLimits(config.Limits)), escSeed(config, 0)
	return sessionFunc(func(ctx context.Context, w io.Writer, name, src string) (string, bool, error) {
		v, err := s.Eval(ctx, w, name, src, seed)
		if hasRun(err) {
			seed = esc.RunOption{} // the draws go on from here
		}
		return v.String(), !v.IsVoid(), err
	}), nil
}

func escSeed(config Config, stream uint64) esc.RunOption {
	if seed, ok := config.seed(stream); ok {
		return esc.Seed(seed)
	}
	return esc.RunOption{}
}
