package merge

import (
	"context"
	"strings"

	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/source"
)

// A Filter picks rows by the expression given as --where. It runs the template {(EXPR)?},
// so that the language alone says what is true.
type Filter struct {
	file *source.File // the expression as the user wrote it
	test dialect.Program
}

// The line end closes a comment at the end of the expression.
const beforeTest, afterTest = "{(", "\n)?}"

// NewFilter compiles an expression, with the limits, seed, locale and moment of config.
func NewFilter(expr string, config dialect.Config) (*Filter, error) {
	const name = "--where"
	tree, err := grammar.ParseExpr(name, expr, grammar.WithLimits(config.Limits))
	if err != nil {
		return nil, err
	}
	config.Escape, config.Files, config.Path = "none", noFiles(name), name
	f := &Filter{file: tree.File}
	f.test, err = dialect.All()[0].Compile(name, beforeTest+expr+afterTest, config)
	return f, f.placed(err)
}

// takes reports whether the test is true of a row's data. A nil filter takes every row.
func (f *Filter) takes(ctx context.Context, data any, stream uint64) (bool, error) {
	if f == nil {
		return true, nil
	}
	var result strings.Builder
	err := f.test.Execute(ctx, &result, data, stream)
	return result.String() == "1", f.placed(err)
}

// placed moves the faults in err from the template to the expression.
func (f *Filter) placed(err error) error {
	move := func(at source.Pos) source.Pos {
		return min(max(at-source.Pos(len(beforeTest)), 0), source.Pos(len(f.file.Text())))
	}
	for _, d := range source.Diagnostics(err) {
		d.File, d.Span = f.file, source.Span{Start: move(d.Span.Start), End: move(d.Span.End)}
	}
	return err
}
