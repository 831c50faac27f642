// Package grammar reads Simple-Script source into the tree of package ast.
//
// The language is declared in two files: lexer.go has the tokens and rules.go the
// grammar, as participle's tagged structs. The rest lowers those structs to the
// tree, reports syntax errors and recovers from them.
//
// A tag is the source from an opening delimiter to its closing one. A hole is one tag,
// or several with text blocks between them, as in {if a then}text{end}.
package grammar

import (
	"context"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// An Option changes how a source is read.
type Option func(*settings)

type settings struct {
	limits   source.Limits
	ctx      context.Context
	document source.Document
}

// WithDocument says that the source is the text of a Word document, so that a fault is placed in its paragraph.
func WithDocument(document source.Document) Option {
	return func(s *settings) { s.document = document }
}

// WithContext stops the reading when ctx ends. The error then wraps that of ctx, and the tree has no items.
func WithContext(ctx context.Context) Option { return func(s *settings) { s.ctx = ctx } }

// WithLimits sets the limits. Only Source and Nesting matter to a parse; see interp.Limits.
func WithLimits(limits source.Limits) Option { return func(s *settings) { s.limits = limits } }

// Parse reads a template. The name is for messages.
//
// The error is a [source.ErrorList] with a fault for every broken hole, and one for all the braces
// that are evidently text, as in CSS. The tree is returned even then, with an [ast.BadExpr] for what
// could not be read; it has no items if a limit was reached.
func Parse(name, src string, opts ...Option) (*ast.Template, error) {
	r := newReader(name, src, braces, opts)
	tree, err := r.read(r.scanTemplate)
	if err == nil || r.stopped {
		return tree, err
	}
	first, found := r.firstTextBrace()
	if !found {
		return tree, err
	}
	r = newReader(name, src, braces, opts)
	r.skipsText = true
	tree, err = r.read(r.scanTemplate)
	if r.stopped {
		return tree, err
	}
	r.reportTextBraces(first)
	return tree, r.List.Err()
}

// ParseExpr reads the inside of one hole. The tree is a template of that
// one hole, with empty delimiters; errors are as for [Parse].
func ParseExpr(name, src string, opts ...Option) (*ast.Template, error) {
	r := newReader(name, src, noPair, opts)
	return r.read(r.scanExpr)
}

func newReader(name, src string, p *pair, opts []Option) *reader {
	var s settings
	for _, opt := range opts {
		if opt != nil {
			opt(&s)
		}
	}
	r := &reader{Reader: *syntax.NewReader(s.ctx, name, src, s.limits), pair: p}
	if s.document != nil {
		r.File = source.NewDocumentFile(name, src, s.document)
	}
	return r
}

func (r *reader) read(scan func() bool) (*ast.Template, error) {
	tree, err := budget.Stoppable(r.Context, "parsing", r.File.Name(), func() (*ast.Template, error) {
		return r.build(scan)
	})
	r.stopped = tree == nil
	if r.stopped {
		tree = &ast.Template{File: r.File, Delims: r.pair.Delims}
	}
	return tree, err
}

func (r *reader) build(scan func() bool) (*ast.Template, error) {
	tree := &ast.Template{File: r.File}
	if r.Fits(r.Limits) && scan() {
		for _, at := range r.Comments {
			tree.Comments = append(tree.Comments, ast.Comment{At: at, Text: r.File.Slice(at)})
		}
		tree.Tags = make([]ast.Tag, len(r.tags))
		for i, t := range r.tags {
			tree.Tags[i] = t.Tag
		}
		if shape, tokens := r.parse(); shape != nil {
			l := lowerer{
				Cursor: syntax.Cursor{Tokens: tokens, Context: r.Context},
				Errors: &r.Errors,
				simple: shape.simple, tags: tree.Tags, newline: r.newline(), isFromGo: node.IsFromGo(tree),
			}
			tree.Items = l.template(shape.holes, 0)
			l.reportNested(tree.Items)
		}
	}
	tree.Delims = r.pair.Delims
	return tree, r.List.Err()
}

// mostReparsed is the number of tokens above which a broken source gets its errors but no tree.
const mostReparsed = 100_000

// parse returns the shape of the source and the tokens that it was read from,
// which are repaired ones if the source is broken.
func (r *reader) parse() (*shape, []syntax.Token) {
	valid := 0 // the tokens before this are known to be correct
	if r.unclosedTags == 0 && len(r.List) == 0 && r.tooDeep(r.Tokens, r.Limits.Nesting) < 0 {
		shape, stuck := r.parseInPieces(r.Tokens)
		if stuck == nil {
			return shape, r.Tokens
		}
		if stuck.TooLong {
			r.RefuseTooLong(r.Tokens[min(stuck.At, len(r.Tokens)-1)].Span)
			return nil, nil
		}
		valid = stuck.At
	}
	tokens := (&recovery{reader: r}).repair(valid)
	if at := r.tooDeep(tokens, r.Limits.Nesting); at >= 0 {
		r.Refuse(tokens[at].Span, budget.NestingError(r.Limits))
		return nil, nil
	}
	if len(r.List) > 0 && len(tokens) > mostReparsed {
		return nil, nil
	}
	shape, _ := r.parseInPieces(tokens)
	if len(r.List) == 0 { // no source is known to get here, but one that did must not pass as correct
		r.Add(r.Tokens[min(valid, len(r.Tokens)-1)].Span, "the template cannot be read from here on")
	}
	return shape, tokens
}
