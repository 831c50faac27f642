package esc

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// prepare gives the reader the tokens that the grammar reads, and reports whether they can be parsed.
func prepare(r *syntax.Reader) bool {
	if !scan(r) {
		return false
	}
	for _, t := range r.Tokens {
		if isUnclosed(t) {
			r.Add(syntax.SpanOf(t.Span.Start, 1),
				"this %c is never closed; add its partner on the same line", t.Text[0])
		}
	}
	if at := tooDeep(r.Tokens, r.Limits.Nesting); at >= 0 {
		r.Refuse(r.Tokens[at].Span, budget.NestingError(r.Limits))
	}
	r.Tokens = markDefinitions(r.Tokens)
	return len(r.List) == 0
}

// mark returns a token that the source does not have.
func mark(text string, at source.Pos) []syntax.Token {
	return []syntax.Token{{Text: text, Span: source.Span{Start: at, End: at}}}
}

// elseIfs are other languages' words for "else if", which would otherwise define a function in silence.
var elseIfs = []string{"elseif", "elsif", "elif"}

// definitions returns the index of the name in each "name(…) {" that stands outside all brackets.
// A closing brace also ends the brackets left open inside it, so one broken function hides no later one.
func definitions(tokens []syntax.Token) (names []int) {
	var open []int
	for i, t := range tokens {
		for t.Is("}") && len(open) > 1 && !tokens[open[len(open)-1]].Is("{") {
			open = open[:len(open)-1]
		}
		if t.Opens() {
			open = append(open, i)
		} else if t.Closes() && len(open) > 0 {
			name, hasBody := open[0]-1, t.Is(")") && i+1 < len(tokens) && tokens[i+1].Is("{")
			if len(open) == 1 && hasBody && name >= 0 && tokens[name].Kind == kindName {
				names = append(names, name)
			}
			open = open[:len(open)-1]
		}
	}
	return names
}

// markDefinitions puts a #: of no width before each of the [definitions] that starts a statement.
// The grammar cannot look far enough ahead to tell one from a call.
func markDefinitions(tokens []syntax.Token) (marked []syntax.Token) {
	copied := 0
	for _, name := range definitions(tokens) {
		if !tokens[name].Is(elseIfs...) && (name == 0 || tokens[name-1].Is(";", "}")) {
			at := tokens[name].Span.Start
			marked = append(marked, slices.Concat(tokens[copied:name], mark("#", at), mark(":", at))...)
			copied = name
		}
	}
	if marked == nil {
		return tokens
	}
	return append(marked, tokens[copied:]...)
}

// parse returns the tree, which has no body if there is an error.
func parse(r *syntax.Reader) *Tree {
	if !prepare(r) {
		return &Tree{file: r.File}
	}
	return parseTokens(r)
}

// parseEntry is parse for what is typed at a prompt. The last statement needs no semicolon, and
// is returned if it is an expression other than an assignment. A map may stand alone.
func parseEntry(r *syntax.Reader) *Tree {
	if !prepare(r) || len(r.Tokens) == 0 {
		return &Tree{file: r.File}
	}
	first, last := r.Tokens[0].Span, r.Tokens[len(r.Tokens)-1].Span
	var readings [][]syntax.Token
	if r.Tokens[0].Text == "{" {
		asMap := slices.Concat(mark("(", first.Start), r.Tokens, mark(")", last.End), mark(";", last.End))
		readings = append(readings, asMap)
	}
	readings = append(readings, r.Tokens)
	if !awaitsBody(r.Tokens) {
		readings = append(readings, slices.Concat(r.Tokens, mark(";", last.End)))
	}
	for _, tokens := range readings {
		if shape, stuck := parser().Parse(r.Context, tokens); stuck == nil {
			tree := lower(r, shape, tokens)
			if n := len(tree.body); n > 0 {
				if s, ok := tree.body[n-1].(*exprStmt); ok && !is[*assign](s.X) {
					tree.body[n-1] = &jump{s.At, "return", s.X}
				}
			}
			return tree
		}
	}
	return parseTokens(r)
}

// awaitsBody reports whether tokens end in the head of a statement, which a semicolon would leave empty.
func awaitsBody(tokens []syntax.Token) bool {
	end := syntax.NewMismatch(nil, nil, tokens, len(tokens))
	return end.Matches("else •") || end.Matches("if|while|for|switch ( … ) •")
}

func lower(r *syntax.Reader, shape *programRule, tokens []syntax.Token) *Tree {
	l := lowerer{Cursor: syntax.Cursor{Tokens: tokens, Context: r.Context}, Errors: &r.Errors}
	tree := &Tree{file: r.File}
	if body := l.statements(shape.Statements); len(r.List) == 0 {
		tree.body = body
	}
	return tree
}

// mostErrors bounds how often a broken source is parsed again to find its next error.
const mostErrors = 10

// parseTokens parses the prepared tokens. After a syntax error it goes on, to report further ones.
func parseTokens(r *syntax.Reader) *Tree {
	tokens := r.Tokens
	for work := 0; len(r.List) < mostErrors && work < 2*budget.Tokens(r.Limits); work += len(tokens) {
		shape, stuck := parser().Parse(r.Context, tokens)
		if stuck == nil {
			return lower(r, shape, tokens)
		}
		if stuck.TooLong {
			r.RefuseTooLong(tokens[min(stuck.At, len(tokens)-1)].Span)
			break
		}
		tokens = mend(syntax.NewMismatch(&r.Errors, classes, tokens, stuck.At))
		if tooDeep(tokens, r.Limits.Nesting) >= 0 {
			break
		}
	}
	return &Tree{file: r.File}
}
