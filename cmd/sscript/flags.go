package main

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/locale"
	"github.com/sscript-lang/sscript/source"
)

// sourceFlags say how a source is read.
type sourceFlags struct {
	Lang       cli.Lang  `placeholder:"NAME" help:"The language, whatever the extension: $languages."`
	MaxSource  cli.Size  `placeholder:"SIZE" group:"Limits (0 lifts one):" help:"The size of the source, with the files that it uses (default 16MiB)."`
	MaxNesting cli.Count `placeholder:"N" group:"Limits (0 lifts one):" help:"The depth of brackets and blocks (default 200, at most 2000)."`
}

func (f *sourceFlags) limits() source.Limits {
	return source.Limits{Source: int(f.MaxSource), Nesting: int(f.MaxNesting)}
}

// runFlags are those of every command that runs a source.
type runFlags struct {
	Source sourceFlags     `embed:""`
	Data   dataflags.Flags `embed:"" group:"Data:"`

	Root   string     `placeholder:"DIR" help:"$root"`
	Escape cli.Escape `placeholder:"MODE" help:"Escape the strings that Simple-Script writes: ${modes}. By default the name of the template picks the mode, or else that of --out, or else its start."`
	Seed   cli.Seed   `placeholder:"N" help:"Make random draws repeatable."`
	Locale localeFlag `placeholder:"TAG" help:"How Simple-Script writes dates and amounts, and sorts text, such as de or pt-BR (default en). With --each it is a template, such as '{language}'."`
	Now    nowFlag    `placeholder:"TIME" help:"What @now() gives, such as 2027-03-05T14:00:00+01:00. By default it is SOURCE_DATE_EPOCH, or else the clock, in this machine's time zone."`

	MaxSteps  cli.Count    `placeholder:"N" group:"Limits (0 lifts one):" help:"The work of one run (default 100000000)."`
	MaxMemory cli.Size     `placeholder:"SIZE" group:"Limits (0 lifts one):" help:"The strings and vectors that one run builds (default 1GiB)."`
	MaxOutput cli.Size     `placeholder:"SIZE" group:"Limits (0 lifts one):" help:"What one run writes (default 256MiB)."`
	Timeout   cli.Duration `placeholder:"TIME" group:"Limits (0 lifts one):" help:"The time for the whole command, or for each entry of repl or run of preview, such as 30s (default none)."`
}

// request returns what the flags ask to be done with the source at path.
func (f *runFlags) request(path string, out outFlags) (render.Request, error) {
	rows := out.Rows
	if rows.Where != nil && rows.Each == "" {
		return render.Request{}, errors.New("--where chooses among the rows of --each, so it needs that flag too")
	}
	if rows.Where != nil && strings.TrimSpace(*rows.Where) == "" {
		return render.Request{}, errors.New("--where needs an expression, such as 'amount > 0'")
	}
	if rows.GroupBy != nil && (rows.Each == "" || *rows.GroupBy == "") {
		return render.Request{}, errors.New("--group-by needs the name of a column, and a table given as --each")
	}
	if f.Locale.template != "" && rows.Each == "" {
		return render.Request{}, errors.New("--locale can have holes only for the rows of --each; " +
			"without that flag write a tag such as de or pt-BR")
	}
	limits := f.Source.limits()
	limits.Steps, limits.Memory, limits.Output = int(f.MaxSteps), int(f.MaxMemory), int(f.MaxOutput)
	now, err := f.Now.fixed()
	config := dialect.Config{
		Limits: limits, Escape: string(f.Escape), Seed: f.Seed.N,
		Tables: new(locale.Tables()), Locale: f.Locale.tag, Now: now, Zone: time.Local,
	}
	return render.Request{
		Path: path, Lang: f.Source.Lang, Config: config, Data: &f.Data, Root: f.Root, Timeout: f.Timeout,
		Each: rows.Each, Where: rows.Where, Schema: rows.Schema, Out: out.Out, Overwrite: out.Overwrite,
		RowLocale: f.Locale.template, GroupBy: *cmp.Or(rows.GroupBy, new("")),
	}, err
}

// outFlags are those that repl lacks: where results go, and the rowFlags.
type outFlags struct {
	Out       string   `short:"o" placeholder:"FILE" help:"Write to a file, whole or not at all. With --each it is a template, such as 'letters/{name}.txt'; without a hole, one file gets all the rows."`
	Overwrite bool     `help:"Let a mail merge replace files in the current folder, or in that of the template or the data."`
	Rows      rowFlags `embed:""`
}

// rowFlags say how many runs there are, and what their data must fit.
type rowFlags struct {
	Each    string  `placeholder:"FILE" help:"Run once for each row of a table, with its fields, row and index as variables."`
	Where   *string `placeholder:"EXPR" help:"With --each, take only the rows for which this Simple-Script expression is true, as by ?."`
	GroupBy *string `placeholder:"COLUMN" help:"With --each, run once for each value of this column, with the first row's fields, and all its rows as rows."`
	Schema  string  `placeholder:"FILE" help:"Validate the data against a JSON Schema first; with --each, every row."`
}
