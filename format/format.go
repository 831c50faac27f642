// Package format gives Simple-Script templates their one canonical form.
//
// Only the white space and the optional separators inside holes change. The result
// parses to the same tree, keeps every comment, and is its own canonical form.
package format

import (
	"context"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/source"
)

// An Option changes how a source is read. None changes the style. A nil Option is ignored.
type Option func(*options)

type options struct {
	ctx    context.Context
	limits source.Limits
}

// WithLimits sets the limits, which hold for the result too.
// Only Source and Nesting matter here.
func WithLimits(limits source.Limits) Option { return func(o *options) { o.limits = limits } }

// WithContext stops the formatting when ctx ends. The error then wraps that of ctx.
func WithContext(ctx context.Context) Option { return func(o *options) { o.ctx = ctx } }

// Source returns the canonical form of a UTF-8 template. The name is for messages.
//
// The error is a [source.ErrorList], with a fault for every broken hole. Source parses
// its own result, and returns an error rather than text that means something else.
func Source(name string, src []byte, opts ...Option) ([]byte, error) {
	var o options
	for _, opt := range opts {
		if opt != nil {
			opt(&o)
		}
	}
	return formatter(o.ctx, o.limits).Source(name, src)
}

// width is the number of columns that a line should fit in.
const width = 100

func formatter(ctx context.Context, limits source.Limits) layout.Formatter[*ast.Template] {
	reading := []grammar.Option{grammar.WithLimits(limits), grammar.WithContext(ctx)}
	return layout.Formatter[*ast.Template]{
		Style:   layout.Style{Width: width, Indent: "  ", Joins: layout.NumberTakesDot},
		Limits:  limits,
		Context: ctx,
		Parse: func(name, src string) (*ast.Template, []source.Span, error) {
			tree, err := grammar.Parse(name, src, reading...)
			comments := make([]source.Span, len(tree.Comments))
			for i, c := range tree.Comments {
				comments[i] = c.At
			}
			return tree, comments, err
		},
		Tokens: func(src string) (spans []source.Span) {
			for _, t := range grammar.Tokens(src, reading...) {
				if t.Kind != grammar.Comment {
					spans = append(spans, t.Span)
				}
			}
			return spans
		},
		Write: func(w *layout.Writer, tree *ast.Template) { printer{w, tree}.items(tree.Items) },
	}
}
