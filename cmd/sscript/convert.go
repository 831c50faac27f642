package main

import (
	"errors"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/migrate"
	"github.com/sscript-lang/sscript/internal/simple/convert"
)

type convertCommand struct {
	Paths      []string        `arg:"" name:"path" help:"Go's templates, and folders to search for them; - is standard input."`
	Out        string          `short:"o" placeholder:"DIR" help:"The folder to write to; no file is overwritten. Without it, one template goes to standard output."`
	From       *convert.Engine `placeholder:"ENGINE" enum:"text,html" help:"text or html; by default each file's name or start picks one."`
	Delims     string          `placeholder:"'LEFT RIGHT'" default:"{{ }}" help:"Other delimiters, such as '[[ ]]'."`
	Overridden []string        `placeholder:"NAME" help:"Go's own functions that your FuncMap replaces, such as eq,len."`
	Data       dataflags.Flags `embed:"" group:"Data, to run both versions on and compare the results:"`
}

func (v *convertCommand) do(c *cli.Command) error {
	delims := strings.Fields(v.Delims)
	if len(delims) == 1 {
		delims = strings.FieldsFunc(delims[0], func(c rune) bool { return c == ',' })
	}
	if len(delims) != 2 {
		return errors.New("--delims needs the left and the right delimiter; write them with a space between, as in '[[ ]]'")
	}
	options := convert.Options{Left: delims[0], Right: delims[1], Overridden: v.Overridden}
	if v.From != nil {
		options.From = *v.From
	}
	return migrate.Job{Paths: v.Paths, Out: v.Out, Options: options, Data: &v.Data}.Run(c)
}
