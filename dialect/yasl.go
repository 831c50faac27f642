package dialect

import (
	"context"
	"io"

	"github.com/sscript-lang/sscript/dialect/yasl"
)

func newYASL() Language {
	return &small[yasl.Option, *yasl.Tree, *yasl.Program]{
		identity:    identity{"yasl", ".yasl"},
		streams:     true,
		withLimits:  yasl.WithLimits,
		withContext: yasl.WithContext,
		parse:       yasl.Parse,
		format:      yasl.Format,
		check:       yasl.Check,
		inputs:      yasl.Inputs,
		rules:       yasl.Rules,
		tokens:      yasl.Tokens,
		compile:     yasl.Compile,
		execute:     (*yasl.Program).Execute,
		session: func(data any, limits yasl.Option) sessionFunc {
			s := yasl.NewSession(data, limits)
			return func(ctx context.Context, w io.Writer, name, src string) (string, bool, error) {
				v, hasValue, err := s.Eval(ctx, w, name, src)
				return v.String(), hasValue, err
			}
		},
	}
}
