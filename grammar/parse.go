// Package grammar reads Simple-Script source into the tree of package ast.
//
// The language is declared in two files: lexer.go has the tokens and rules.go the
// grammar, as participle's tagged structs. The rest lowers those structs to the
// tree, and words the errors.
package grammar

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// An Option changes how a source is read.
type Option func(*reader)

// WithLimits sets the limits. Only Source and Nesting matter to a parse; see interp.Limits.
func WithLimits(limits source.Limits) Option { return func(r *reader) { r.limits = limits } }

// Parse reads a template. The name is for messages.
//
// The error is a [source.ErrorList] with a fault for every broken hole. The tree is
// returned even then, with an [ast.BadExpr] for what could not be read; it has no
// items if a limit was reached.
func Parse(name, src string, opts ...Option) (*ast.Template, error) {
	r := newReader(name, src, braces, opts)
	return r.read(r.scanTemplate)
}

// ParseExpr reads the inside of one hole. The tree is a template of that
// one hole, with empty delimiters; errors are as for [Parse].
func ParseExpr(name, src string, opts ...Option) (*ast.Template, error) {
	r := newReader(name, src, noPair, opts)
	return r.read(r.scanExpr)
}

func newReader(name, src string, p *pair, opts []Option) *reader {
	r := &reader{Errors: syntax.Errors{File: source.NewFile(name, src)}, pair: p}
	for _, opt := range opts {
		if opt != nil {
			opt(r)
		}
	}
	r.limits = budget.Resolved(r.limits)
	r.room = budget.Tokens(r.limits)
	return r
}

func (r *reader) read(scan func() bool) (*ast.Template, error) {
	tree := &ast.Template{File: r.File}
	if r.Fits(r.limits) && scan() {
		tree.Comments = r.comments
		tree.Tags = make([]ast.Tag, len(r.tags))
		for i, t := range r.tags {
			tree.Tags[i] = t.Tag
		}
		if shape, tokens := r.parse(); shape != nil {
			l := lowerer{Cursor: syntax.Cursor{Tokens: tokens}, Errors: &r.Errors, tags: tree.Tags, newline: r.newline()}
			tree.Items = l.template(shape)
		}
	}
	tree.Delims = r.pair.Delims
	return tree, r.List.Err()
}

// mostReparsed is the number of tokens above which a broken source gets its errors but no tree.
const mostReparsed = 100_000

// parse returns the shape of the source and the tokens that it was read from,
// which are mended ones if the source is broken.
func (r *reader) parse() (*template, []syntax.Token) {
	sound := 0 // the tokens before this are known to be right
	if r.runaways == 0 && len(r.List) == 0 && tooDeep(r.tokens, r.limits.Nesting) < 0 {
		shape, stuck := parser().Parse(r.tokens)
		if stuck == nil {
			return shape, r.tokens
		}
		if stuck.TooLong {
			r.RefuseTooLong(r.tokens[min(stuck.At, len(r.tokens)-1)].Span)
			return nil, nil
		}
		sound = stuck.At
	}
	tokens := r.mend(sound)
	if at := tooDeep(tokens, r.limits.Nesting); at >= 0 {
		r.Refuse(tokens[at].Span, budget.NestingError(r.limits))
		return nil, nil
	}
	if len(r.List) > 0 && len(tokens) > mostReparsed {
		return nil, nil
	}
	shape, _ := parser().Parse(tokens)
	if len(r.List) == 0 { // no source is known to get here, but none may pass unread
		r.Add(r.tokens[min(sound, len(r.tokens)-1)].Span, "the template cannot be read from here on")
	}
	return shape, tokens
}
