// Package layout lays out source code, for the formatters of all the languages.
// Its time is linear in the number of tokens.
//
// A language walks its tree in source order, and tells a [Writer] to copy the next
// token, what goes between two tokens, and how the tokens are grouped. It never spells
// a token and never sees a comment: the writer puts each comment between the two
// tokens where it stood, keeps the line breaks beside it, and keeps the file's
// line ends and byte-order mark.
//
//	case *Binary: // a + b + c, broken after an operator where a line is full
//		w.Group(func() {
//			expr(n.X)
//			w.Indent(func() {
//				for _, o := range n.Rest {
//					w.Operator(layout.Space)
//					expr(o.Y)
//				}
//			})
//		})
//	case *List: // [a, b], or an item a line if it is too long or was written so
//		w.List(len(n.Items), layout.Item, func(i int) { expr(n.Items[i]) })
//	case *While: // while (a) { … }
//		w.Group(func() {
//			w.Token(); w.Space(); w.Token(); expr(n.Cond); w.Token()
//			w.Gap(layout.Space)
//			w.Token()
//			w.Block(layout.Hard, func() { w.Each(len(n.Body), layout.Hard, statement) })
//			w.Token()
//		})
//
// The whole walk stands in [Writer.Program], or for a template is a series of
// [Writer.Text] and [Writer.Hole]. A [Formatter] runs it and checks the result.
//
// A second pass changes nothing as long as the language's own choices rest only on
// the tree, or on a line break that the choice itself keeps.
package layout

import (
	"errors"
	"strings"

	"github.com/sscript-lang/sscript/source"
)

// A Style is what differs between languages.
type Style struct {
	Width  int    // columns that a line should fit in; a tab counts as four
	Indent string // one level
	// Joins reports whether two tokens would be read as something else if they
	// touched; they then get a blank. It may be nil.
	Joins func(left, right string) bool
}

// NumberTakesDot is a [Style.Joins] for a language in which "1." is a number, so that "1 .x" needs its blank.
func NumberTakesDot(left, right string) bool {
	return right == "." && strings.Trim(left, "0123456789") == ""
}

// A Writer copies the tokens of one source into a new layout.
type Writer struct {
	style            Style
	file             *source.File
	tokens, comments []source.Span // those still to come
	overrun          bool          // a token was asked for after the last

	at        source.Pos // the source before this is written
	last      string     // the token written last
	opening   bool       // that token is an opening bracket or delimiter
	spaced    bool       // Space was called after that token
	commented bool       // a comment was written after that token
	settled   bool       // the gap after that token is written
	eol       string     // the line end that the source used last

	lineCommentEnd source.Pos // of the last // comment; negative if there is none

	doc document
	nesting
}

// NewWriter returns a writer for a file. The tokens and the comments are each in
// order, and all else in the file is white space. A comment that starts with "//"
// runs to the end of its line.
func NewWriter(style Style, file *source.File, tokens, comments []source.Span) *Writer {
	w := &Writer{style: style, file: file, tokens: tokens, comments: comments}
	w.at, w.eol, w.lineCommentEnd = file.Start(), "\n", -1
	text := file.Text()
	if i := strings.IndexByte(text, '\n'); i >= 0 {
		w.noteLineEnds(text[:i+1])
	} else {
		w.noteLineEnds(text)
	}
	return w
}

// The errors of [Writer.Bytes].
var (
	ErrTooLong   = errors.New("the layout is too long")
	ErrOutOfStep = errors.New("the walk did not take each token once")
)

// Bytes returns the new source, if it has no more than most bytes.
func (w *Writer) Bytes(most int) ([]byte, error) {
	if w.overrun || len(w.tokens) > 0 || len(w.comments) > 0 {
		return nil, ErrOutOfStep
	}
	mark := w.file.Text()[:w.file.Start()]
	out, ok := measure(w.doc).print(w.style, most-len(mark))
	if !ok {
		return nil, ErrTooLong
	}
	return append([]byte(mark), out...), nil
}

// Program writes a whole file of code: the comments before body, those after it, and a last line end.
func (w *Writer) Program(body func()) {
	if len(w.tokens) > 0 {
		w.Gap(0)
		body()
	}
	w.trail(Empty)
	if len(w.doc) > 0 {
		w.noteLineEnds(w.before(w.nextStart()))
		w.doc = append(w.doc, op{kind: opHard, eol: w.eol})
	}
}

// Next returns the span of the next token; it is empty after the last.
func (w *Writer) Next() source.Span {
	if len(w.tokens) == 0 {
		end := source.Pos(len(w.file.Text()))
		return source.Span{Start: end, End: end}
	}
	return w.tokens[0]
}

func (w *Writer) nextStart() source.Pos { return w.Next().Start }

// Peek returns the text of the next token.
func (w *Writer) Peek() string { return w.file.Slice(w.Next()) }

// Token copies the next token. Unless [Writer.Space] or [Writer.Gap] came
// first, it touches the one before.
func (w *Writer) Token() {
	if w.spaced {
		w.gap(Space | continued)
	} else {
		w.gap(continued)
	}
	w.enter()
	w.write(w.take())
}

// Word copies the next token, and puts a blank after it.
func (w *Writer) Word() {
	w.Token()
	w.Space()
}

// Tokens copies the next n tokens, with nothing between them.
func (w *Writer) Tokens(n int) {
	for range n {
		w.Token()
	}
}

// Skip drops the next token if it has the given text, and reports whether it had.
// Call it before the gap that the token stands in.
func (w *Writer) Skip(text string) bool {
	found := len(w.tokens) > 0 && w.Peek() == text
	if found {
		w.tokens = w.tokens[1:]
	}
	return found
}

// Insert writes a mark that the source need not have, such as an optional ";",
// straight after the last token.
func (w *Writer) Insert(text string) { w.write(text) }

// Space puts a blank before the next token. If a comment ends the line there,
// the token goes on one level deeper.
func (w *Writer) Space() { w.spaced = true }

// Broken reports whether the source has a line break before the next token, outside comments.
func (w *Writer) Broken() bool {
	at := w.at
	for _, c := range w.pending() {
		if hasLineEnd(w.file.Slice(source.Span{Start: at, End: c.Start})) {
			return true
		}
		at = c.End
	}
	return hasLineEnd(w.file.Slice(source.Span{Start: at, End: w.nextStart()}))
}

// Commented reports whether the source has a comment before the next token.
func (w *Writer) Commented() bool { return len(w.comments) > 0 && w.comments[0].Start < w.nextStart() }

func (w *Writer) take() string {
	text := w.Peek()
	w.at = w.Next().End
	if len(w.tokens) == 0 {
		w.overrun = true
	} else {
		w.tokens = w.tokens[1:]
	}
	return text
}

func (w *Writer) write(token string) {
	w.text(token)
	w.last, w.opening = token, token == "(" || token == "[" || token == "{"
	w.spaced, w.commented, w.settled = false, false, false
}

func (w *Writer) text(s string) {
	if i := strings.IndexAny(s, "\r\n"); i >= 0 {
		w.doc = append(w.doc, op{kind: opLines, text: s, width: columns(s[:i])})
		w.force()
	} else if s != "" {
		w.doc = append(w.doc, op{text: s, width: columns(s)})
	}
}

func hasLineEnd(s string) bool { return strings.ContainsAny(s, "\r\n") }
