package docs_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/dialect/adam"
	"github.com/sscript-lang/sscript/dialect/esc"
	"github.com/sscript-lang/sscript/dialect/simplex"
	"github.com/sscript-lang/sscript/dialect/yasl"
	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

func TestNilOptionIsIgnored(t *testing.T) {
	const template = "{1 + 2}"
	ignoresNil(t, "grammar", grammar.Parse, template, grammar.WithLimits)
	ignoresNil(t, "check", check.Inputs, []byte(template), check.WithLimits)
	ignoresNil(t, "format", format.Source, []byte(template), format.WithLimits)
	ignoresNil(t, "interp", interp.Compile, template, interp.WithLimits)
	ignoresNil(t, "adam", adam.Compile, "1 + 2", adam.WithLimits)
	ignoresNil(t, "simplex", simplex.Compile, "1 + 2", simplex.WithLimits)
	ignoresNil(t, "esc", esc.Compile, "x = 1;", esc.WithLimits)
	ignoresNil(t, "yasl", yasl.Compile, "print 1 + 2\n", yasl.WithLimits)
}

// ignoresNil checks that read accepts a nil option, and still applies the option after it.
func ignoresNil[Src, Option, Result any](t *testing.T, pkg string, read func(string, Src, ...Option) (Result, error), src Src, withLimits func(source.Limits) Option) {
	t.Run(pkg, func(t *testing.T) {
		var none Option
		_, err := read("a", src, none)
		assert.NoError(t, err)
		_, err = read("a", src, none, withLimits(source.Limits{Source: 1}))
		assert.ErrorIs(t, err, interp.ErrLimit)
	})
}
