package main

import (
	"bytes"
	"context"
	"fmt"

	"github.com/aymanbagabas/go-udiff"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/parallel"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/source"
)

// An outcome is what became of one file.
type outcome struct {
	output  []byte
	differs bool
	err     error
}

// formatAll formats the sources on all cores, and in their order prints, lists, compares or replaces them. It reports
// whether any was not in canonical form. A file that fails is reported to c, and the others go on.
func (f *flags) formatAll(c *cli.Command) (differ bool) {
	ctx := context.Background()
	if f.Write {
		ctx = c.Interruptible() // so that no temporary file is left behind
	}
	format := func(found files.Found) outcome { return f.format(ctx, found) }
	for o := range parallel.Map(cli.Sources(f.Paths, project.NewFinder(nil)), format) {
		_, closed := c.Stdout.Write(o.output)
		c.Report(o.err)
		differ = differ || o.differs
		if ctx.Err() != nil || closed != nil && !f.Write {
			break
		}
	}
	return differ
}

func (f *flags) format(ctx context.Context, found files.Found) (o outcome) {
	if found.Err != nil || ctx.Err() != nil || load.IsWordName(found.Path) {
		return outcome{err: found.Err}
	}
	limits := source.Limits{Source: int(f.MaxSource), Nesting: int(f.MaxNesting)}
	reader := cli.Reader{Lang: f.Lang, Encoding: f.Encoding, StdinName: f.StdinName, Limits: limits}
	src, err := reader.Read(found.Path)
	if err != nil {
		return outcome{err: err}
	}
	text, err := src.Language.Format(src.Name, []byte(src.Text), limits)
	if err != nil {
		o.err = err
		return o
	}
	data, err := src.Encoding.Rewrite(src.Data, src.Text, string(text))
	if err != nil {
		o.err = fmt.Errorf("cannot format %s: %w", src.Name, err)
		return o
	}
	o.differs = !bytes.Equal(data, src.Data)
	if !f.List && !f.Diff && !f.Write {
		o.output = data
	}
	if o.differs && f.List {
		o.output = fmt.Appendln(o.output, src.Name)
	}
	if o.differs && f.Diff {
		o.output = append(o.output, diff(src, text, data)...)
	}
	if o.differs && f.Write {
		o.err = files.Replace(found.Path, data)
	}
	return o
}

// diff compares the bytes as saved, so that patch can apply it. UTF-16 has no
// lines to such tools, so there it compares the text.
func diff(src *cli.Source, text, data []byte) string {
	before, after := string(src.Data), string(data)
	if bytes.IndexByte(data, 0) >= 0 {
		before, after = src.Text, string(text)
	}
	return udiff.Unified(src.Name+".orig", src.Name, before, after)
}
