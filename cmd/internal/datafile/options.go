// Package datafile reads JSON, JSON Lines, YAML, TOML and tables as people really save them.
//
// What the user typed is what gets printed, or it is plainly a number. Values are
// nil, bool, int64, float64, json.Number (an integer beyond int64), string, []any
// and *host.Record. Every error is a [*Fault].
package datafile

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// Options say how files are read. The zero value detects everything.
// The tags let a command embed it among its flags.
type Options struct {
	Encoding   []string `name:"encoding" placeholder:"[FILE=]NAME" sep:"none" help:"Encoding of the files, such as windows-1251; detected by default."`
	Format     string   `name:"data-format" placeholder:"FORMAT" help:"Format of data whose name does not show it: json, jsonl, yaml, toml, csv, tsv or xlsx."`
	Separator  []string `name:"separator" placeholder:"[FILE=]C" sep:"none" help:"What stands between the cells of a table: one character, or tab; detected by default."`
	HeaderLine []string `name:"header-line" placeholder:"[FILE=]N" sep:"none" help:"The line of a table that holds the column names, or none; detected by default."`
	Sheet      []string `name:"sheet" placeholder:"[FILE=]NAME" sep:"none" help:"The sheet of a workbook; the first visible one by default."`
	Decimal    []string `name:"decimal" placeholder:"[FILE=]MARK" sep:"none" help:"The decimal mark in a table, point or comma; the other groups thousands."`
	Missing    []string `name:"missing" placeholder:"[FILE=]MARK" sep:"none" help:"A cell that counts as empty, such as NA; may repeat."`
	Number     []string `name:"number" placeholder:"[FILE=]COLUMN" sep:"none" help:"Read a column as amounts, with currency signs, percent or parentheses; may repeat."`
	Text       []string `name:"text" placeholder:"[FILE=]COLUMN" sep:"none" help:"Keep a column of a table as text, just as written; may repeat."`

	Others []string     `kong:"-"` // the command's files that are not data, which FILE= may name too
	Stdin  io.Reader    `kong:"-"` // the file named "-"; nil if there is none
	Warn   func(*Fault) `kong:"-"` // is told of each guess; may be nil

	Context context.Context `kong:"-"` // ends the reading of text files; may be nil
}

// Read returns the value that a file holds. A table or a JSON Lines file is a []any.
func (o Options) Read(path string) (any, error) {
	return o.batchOf(path).read(path)
}

type format int

const (
	unknownFormat format = iota
	jsonFormat
	jsonLinesFormat
	yamlFormat
	tomlFormat
	tableFormat
	workbookFormat
)

const formatNames = "json, jsonl, yaml, toml, csv, tsv or xlsx"

func formatNamed(name string) format {
	switch strings.ToLower(strings.TrimPrefix(name, ".")) {
	case "json":
		return jsonFormat
	case "jsonl", "ndjson":
		return jsonLinesFormat
	case "yaml", "yml":
		return yamlFormat
	case "toml":
		return tomlFormat
	case "csv", "tsv":
		return tableFormat
	case "xlsx", "xlsm":
		return workbookFormat
	}
	return unknownFormat
}

// A batch is the files of one command, which share its options.
type batch struct {
	Options
	files    []string // that FILE= may name
	overrule bool     // Format is meant even for a file whose extension names another
	tables   []*table // those read so far
}

// newBatch checks the options against all the data files of a command.
func newBatch(o Options, paths ...string) (*batch, error) {
	switch stdin := slices.Index(paths, "-"); {
	case o.Format != "" && formatNamed(o.Format) == unknownFormat:
		return nil, flagFault("--data-format must be %s, not %q", formatNames, o.Format)
	case stdin >= 0 && slices.Contains(paths[stdin+1:], "-"):
		return nil, flagFault("standard input can be read only once, but - is given twice")
	}
	b := o.batchOf(paths...)
	return b, b.checkSettings()
}

// batchOf returns a batch of some of a command's files. It passes over what the options say about the rest.
func (o Options) batchOf(paths ...string) *batch {
	// With "-d shop.yaml --each - --data-format csv", the flag is for standard input alone.
	overrule := o.Format != "" && !slices.ContainsFunc(paths, func(path string) bool {
		return formatNamed(filepath.Ext(path)) == unknownFormat
	})
	return &batch{Options: o, files: slices.Concat(paths, o.Others), overrule: overrule}
}

func (b *batch) formatOf(path string) format {
	switch byName := formatNamed(filepath.Ext(path)); {
	case byName != unknownFormat && !b.overrule:
		return byName
	case b.Format == "" && path == "-":
		return jsonFormat
	}
	return formatNamed(b.Format)
}

func (b *batch) warn(f *Fault) {
	if f.Warning = true; b.Warn != nil {
		b.Warn(f)
	}
}
