// Package dataflags turns a command's data flags into variables and rows. It finds each file's format and
// settings, and has the package structured or table read it. Its tests cover those two as well.
package dataflags

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/source"
)

// Options say how files are read. The zero value has the defaults.
// The tags let a command embed it among its flags.
type Options struct {
	Encoding   []string `name:"encoding" placeholder:"[FILE=]NAME" sep:"none" help:"Encoding of the files, such as windows-1252; UTF-8 by default."`
	Format     string   `name:"data-format" placeholder:"FORMAT" help:"Format of data whose name does not show it: json, jsonl, yaml, toml, env, csv, tsv or xlsx."`
	Separator  []string `name:"separator" placeholder:"[FILE=]C" sep:"none" help:"What stands between the cells of a table: one character, or tab; detected by default."`
	HeaderLine []string `name:"header-line" placeholder:"[FILE=]N" sep:"none" help:"The line of a table that holds the column names, or none; detected by default."`
	Sheet      []string `name:"sheet" placeholder:"[FILE=]NAME" sep:"none" help:"The sheet of a workbook; the first visible one by default. FILE#SHEET names one too."`
	HiddenRows []string `name:"hidden-rows" placeholder:"[FILE=]WHAT" sep:"none" help:"What to do with a workbook's hidden or filtered rows: keep or skip."`
	Decimal    []string `name:"decimal" placeholder:"[FILE=]MARK" sep:"none" help:"The decimal mark in a table, point or comma; the other groups thousands."`
	Missing    []string `name:"missing" placeholder:"[FILE=]MARK" sep:"none" help:"A cell that counts as empty, such as NA; may repeat."`
	Number     []string `name:"number" placeholder:"[FILE=]COLUMN" sep:"none" help:"Read a column as amounts, with currency signs, percent or parentheses; may repeat."`
	Text       []string `name:"text" placeholder:"[FILE=]COLUMN" sep:"none" help:"Keep a column of a table as text, just as written; may repeat."`
	TotalsRow  []string `name:"totals-row" placeholder:"[FILE=]WHAT" sep:"none" help:"What to do with a last row that is labelled as a total, keep or skip; by default it is skipped if it has the sums."`
	Allow      []string `name:"allow" placeholder:"[FILE=]WHAT" sep:"none" help:"Read a table although it has trailing-separators in some rows, or multiline-cells that look like rows; may repeat."`
	MaxData    cli.Size `name:"max-data" placeholder:"SIZE" help:"The memory for the data of all the files (default 1GiB); 0 for no limit."`

	Others []string     `kong:"-"` // the command's files that are not data, which FILE= may name too
	Stdin  io.Reader    `kong:"-"` // the file named "-"; nil if there is none
	Warn   files.Warner `kong:"-"` // may be nil

	// Inputs returns what the template reads, which may show the header of a table. It may be nil.
	Inputs func() []source.Input `kong:"-"`

	Context context.Context `kong:"-"` // ends the reading of text files; may be nil
}

// formats has the format for each extension, which is also a value of --data-format.
var formats = map[string]datafile.Format{
	"json": datafile.JSON, "jsonl": datafile.JSONLines, "ndjson": datafile.JSONLines,
	"yaml": datafile.YAML, "yml": datafile.YAML, "toml": datafile.TOML, "env": datafile.Env,
	"csv": datafile.CSV, "tsv": datafile.CSV, "xlsx": datafile.Workbook, "xlsm": datafile.Workbook,
}

func formatNamed(name string) datafile.Format {
	return formats[strings.ToLower(strings.TrimPrefix(name, "."))]
}

// formatOfName returns the format that a file's name shows. Names such as .env.local have theirs in the middle.
func formatOfName(path string) datafile.Format {
	format := formatNamed(filepath.Ext(path))
	if format == datafile.Unknown && strings.Contains(strings.ToLower(filepath.Base(path)), ".env.") {
		return datafile.Env
	}
	return format
}

func flagError(format string, args ...any) *files.Error { return files.Errorf("", 0, format, args...) }

// A batch is the files of one command, which share its options.
type batch struct {
	Options
	paths    []string         // of the files that FILE= may name
	overrule bool             // Format is meant even for a file whose extension names another
	tables   []*datafile.Rows // the tables that have been read so far
	room     datafile.Room
}

// newBatch checks the options against all the data files of a command.
func newBatch(o Options, paths ...string) (*batch, error) {
	isStdin := func(path string) bool { return fileOf(path) == files.Stdin }
	switch stdin := slices.IndexFunc(paths, isStdin); {
	case o.Format != "" && formatNamed(o.Format) == datafile.Unknown:
		return nil, flagError("--data-format must be %s, not %q", datafile.FormatNames, o.Format)
	case stdin >= 0 && slices.ContainsFunc(paths[stdin+1:], isStdin):
		return nil, flagError("standard input can be read only once, but - is given twice")
	}
	b := o.batchOf(paths...)
	return b, cmp.Or(b.checkSettings(), b.checkSharedEncoding())
}

// batchOf returns a batch of some of a command's files. It passes over what the options say about the rest.
func (o Options) batchOf(paths ...string) *batch {
	// With "-d shop.yaml --each - --data-format csv", the flag is for standard input alone.
	overrule := o.Format != "" && !slices.ContainsFunc(paths, func(path string) bool {
		return formatOfName(fileOf(path)) == datafile.Unknown
	})
	room := datafile.Room{Size: int64(o.MaxData)}
	return &batch{Options: o, paths: slices.Concat(paths, o.Others), overrule: overrule, room: room}
}

func (b *batch) formatOf(path string) datafile.Format {
	switch byName := formatOfName(fileOf(path)); {
	case byName != datafile.Unknown && !b.overrule:
		return byName
	case b.Format == "" && path == "-":
		return datafile.JSON
	}
	return formatNamed(b.Format)
}
