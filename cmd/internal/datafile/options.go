// Package datafile reads JSON, JSON Lines, YAML, TOML and tables as people really save them.
//
// What the user typed is what gets printed, or it is plainly a number. Values are
// nil, bool, int64, float64, json.Number (an integer beyond int64), string, []any
// and *host.Record. Every error is a [*Fault].
package datafile

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/internal/host"
)

// Options say how files are read. The zero value detects everything.
// The tags let a command embed it among its flags.
type Options struct {
	Encoding   string   `name:"encoding" placeholder:"NAME" help:"Encoding of the files, such as windows-1251; detected by default."`
	Format     string   `name:"data-format" placeholder:"FORMAT" help:"Format of data whose name does not show it: json, jsonl, yaml, toml, csv or tsv."`
	Separator  string   `name:"separator" placeholder:"C" help:"What stands between the cells of a table: one character, or tab; detected by default."`
	HeaderLine int      `name:"header-line" placeholder:"N" help:"The line of a table that holds the column names; detected by default."`
	Text       []string `name:"text" placeholder:"COLUMN" sep:"none" help:"Keep a column of a table as text, just as written; may repeat."`

	Stdin io.Reader    `kong:"-"` // the file named "-"; nil if there is none
	Warn  func(*Fault) `kong:"-"` // is told of each guess; may be nil
}

// Read returns the value that a file holds. A table or a JSON Lines file is a []any.
func (o Options) Read(path string) (any, error) {
	b, err := newBatch(o, path)
	if err != nil {
		return nil, err
	}
	return b.read(path)
}

type format int

const (
	unknownFormat format = iota
	jsonFormat
	jsonLinesFormat
	yamlFormat
	tomlFormat
	tableFormat
)

const formatNames = "json, jsonl, yaml, toml, csv or tsv"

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
	}
	return unknownFormat
}

// A batch is the files of one command, which share its options.
type batch struct {
	Options
	separator string
	overrule  bool           // Format is meant even for a file whose extension names another
	tables    []*host.Header // of those read so far
}

func newBatch(o Options, paths ...string) (*batch, error) {
	b := &batch{Options: o, separator: o.Separator}
	if strings.EqualFold(o.Separator, "tab") || o.Separator == `\t` {
		b.separator = "\t"
	}
	if err := charset.CheckLabel(o.Encoding); err != nil {
		return nil, flagFault("%s", err)
	}
	switch stdin := slices.Index(paths, "-"); {
	case o.Format != "" && formatNamed(o.Format) == unknownFormat:
		return nil, flagFault("--data-format must be %s, not %q", formatNames, o.Format)
	case b.separator != "" && !isSeparator(b.separator):
		return nil, flagFault("--separator must be one character other than a quote, or the word tab, not %q", o.Separator)
	case o.HeaderLine < 0:
		return nil, flagFault("--header-line counts from 1, so it cannot be %d", o.HeaderLine)
	case stdin >= 0 && slices.Contains(paths[stdin+1:], "-"):
		return nil, flagFault("standard input can be read only once, but - is given twice")
	}
	// With "-d shop.yaml --each - --data-format csv", the flag is for standard input alone.
	b.overrule = o.Format != "" && !slices.ContainsFunc(paths, func(path string) bool {
		return formatNamed(filepath.Ext(path)) == unknownFormat
	})
	return b, nil
}

func isSeparator(s string) bool {
	return utf8.ValidString(s) && utf8.RuneCountInString(s) == 1 && !strings.ContainsAny(s, "\"\r\n")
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
