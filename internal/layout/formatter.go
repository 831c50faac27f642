package layout

import (
	"context"
	"errors"
	"slices"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Formatter gives the canonical form of a language whose tree is T.
// Its output is parsed again, and given out only if the tree and the comments are the same.
type Formatter[T any] struct {
	Style   Style
	Limits  source.Limits   // those that Parse works under
	Context context.Context // stops the work when it ends; may be nil

	// Parse returns the tree and where the comments are.
	Parse func(name, src string) (tree T, comments []source.Span, err error)
	// Tokens returns the tokens of a source that parses, without its comments.
	Tokens func(src string) []source.Span
	// Write walks the tree; see [Writer].
	Write func(w *Writer, tree T)
}

// NewFormatter returns the formatter of a language that reads with a [syntax.Reader].
// Scan gives a new reader its tokens, and parse takes a new reader all the way to the tree.
func NewFormatter[T any](
	ctx context.Context, style Style, limits source.Limits,
	scan func(*syntax.Reader) bool, parse func(*syntax.Reader) T, write func(*Writer, T),
) Formatter[T] {
	f := Formatter[T]{Style: style, Limits: limits, Context: ctx, Write: write}
	f.Parse = func(name, src string) (T, []source.Span, error) {
		r := syntax.NewReader(ctx, name, src, limits)
		tree := parse(r)
		return tree, r.Comments, r.List.Err()
	}
	f.Tokens = func(src string) []source.Span {
		r := syntax.NewReader(ctx, "", src, limits)
		scan(r)
		return syntax.Spans(r.Tokens)
	}
	return f
}

// ErrUnsafe is what the error wraps if the layout would have changed the source's meaning.
var ErrUnsafe = errors.New("the canonical form would not mean the same")

// Source returns the canonical form of src. Every error wraps a [source.Diagnostic].
func (f Formatter[T]) Source(name string, src []byte) (_ []byte, err error) {
	defer budget.Stopped("formatting", name, &err)
	file := source.NewFile(name, string(src))
	tree, comments, err := f.Parse(name, file.Text())
	if err != nil {
		return nil, err
	}
	tokens := f.Tokens(file.Text())
	budget.Poll(f.Context) // The tokens may have been cut short.
	w := NewWriter(f.Style, file, tokens, comments)
	f.Write(w, tree)
	out, err := w.Bytes(budget.Resolved(f.Limits).Source)
	if err == nil && string(out) != file.Text() {
		err = f.verify(source.NewFile(name, string(out)), tree, commentTexts(file, comments))
	}
	budget.Poll(f.Context) // A check that was stopped is no fault of the layout.
	if err != nil {
		return nil, refusal(file, err)
	}
	return out, nil
}

func (f Formatter[T]) verify(out *source.File, tree T, comments []string) error {
	newTree, newComments, err := f.Parse(out.Name(), out.Text())
	if err == nil && !(SameTree(tree, newTree) && slices.Equal(comments, commentTexts(out, newComments))) {
		return ErrUnsafe
	}
	return err
}

func commentTexts(file *source.File, comments []source.Span) []string {
	texts := make([]string, len(comments))
	for i, c := range comments {
		texts[i] = CommentText(file, c)
	}
	return texts
}

// refusal returns the error for output that is withheld. It points at the start of the source,
// since the user never sees that output.
func refusal(file *source.File, cause error) error {
	d := &source.Diagnostic{
		File: file, Span: source.Span{Start: file.Start(), End: file.Start()}, Err: ErrUnsafe,
		Message: "the formatter cannot lay this file out without changing its meaning, " +
			"so it is left as it is; please report this",
	}
	if errors.Is(cause, ErrTooLong) || errors.Is(cause, source.ErrLimit) {
		d.Message = "in canonical form this file would be over the source limit, so it is left as it is; " +
			"raise the limit with --max-source or Limits.Source"
		d.Err = source.ErrLimit
	}
	return source.ErrorList{d}
}
