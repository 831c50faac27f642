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
)

// A job formats files on all cores, and in their order prints, lists, compares or replaces them.
type job struct {
	*flags
	reader cli.Reader
}

// An outcome is what became of one file.
type outcome struct {
	output  []byte
	differs bool
	warning string
	err     error
}

// run does the job for the sources that paths name, and reports whether any was not
// in canonical form. A file that fails is reported to c, and the others go on.
func (j job) run(c *cli.Command, paths []string) (differ bool) {
	ctx := context.Background()
	if j.Write {
		ctx = c.Interruptible() // so that no temporary file is left behind
	}
	for o := range parallel.Map(cli.Sources(paths, project.NewFinder(nil)), func(f files.Found) outcome { return j.do(ctx, f) }) {
		c.Warn(o.warning)
		_, closed := c.Stdout.Write(o.output)
		c.Report(o.err)
		differ = differ || o.differs
		if ctx.Err() != nil || closed != nil && !j.Write {
			break
		}
	}
	return differ
}

func (j job) do(ctx context.Context, found files.Found) (o outcome) {
	if found.Err != nil || ctx.Err() != nil {
		return outcome{err: found.Err}
	}
	src, err := j.reader.Read(found.Path)
	if err != nil {
		return outcome{err: err}
	}
	o.warning = src.Warning
	text, err := src.Language.Format(src.Name, []byte(src.Text), j.reader.Limits)
	if err != nil {
		o.err = err
		return o
	}
	data, err := src.Encoding.Encode(string(text))
	if err != nil {
		o.err = fmt.Errorf("cannot format %s: %w", src.Name, err)
		return o
	}
	o.differs = !bytes.Equal(data, src.Data)
	if !j.List && !j.Diff && !j.Write {
		o.output = data
	}
	if o.differs && j.List {
		o.output = fmt.Appendln(o.output, src.Name)
	}
	if o.differs && j.Diff {
		o.output = append(o.output, diff(src, text, data)...)
	}
	if o.differs && j.Write {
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
