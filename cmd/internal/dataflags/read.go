package dataflags

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/structured"
	"github.com/sscript-lang/sscript/cmd/internal/table"
	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

const (
	anySize = math.MaxInt64 - 1
	fence   = "```"
)

// Read returns the value that a file holds. A table or a JSON Lines file is a []any.
func (o Options) Read(path string) (any, error) { return o.batchOf(path).read(path) }

func (b *batch) read(path string) (any, error) {
	f, err := b.open(path, b.room.Left())
	if err != nil {
		return nil, err
	}
	defer f.Close()
	defer func() { b.room = f.Room }()
	if !f.isTable() {
		return structured.Read(f.File)
	}
	rows, err := b.rows(f, false)
	if err != nil {
		return nil, err
	}
	return rows.Hold()
}

// openRows opens the file of --each.
func (b *batch) openRows(path string) (*datafile.Rows, error) {
	f, err := b.open(path, anySize)
	if err != nil {
		return nil, err
	}
	rows, err := b.rows(f, true)
	if err != nil {
		f.Close()
		return nil, err
	}
	return rows, nil
}

func (b *batch) rows(f input, isEach bool) (*datafile.Rows, error) {
	if !f.isTable() {
		return structured.Rows(f.File)
	}
	if b.Inputs != nil {
		f.settings.Reads = sync.OnceValue(func() []string { return b.namesRead(isEach) })
	}
	rows, err := table.Rows(f.File, f.settings)
	b.tables = append(b.tables, rows)
	return rows, err
}

// namesRead returns the fields that the template reads, and for the file of --each its variables too.
func (b *batch) namesRead(isEach bool) (names []string) {
	for _, input := range b.Inputs() {
		steps := strings.FieldsFunc(input.Name, func(c rune) bool { return strings.ContainsRune(`.[]"`, c) })
		if len(steps) > 1 || isEach && len(steps) == 1 {
			names = append(names, steps[len(steps)-1])
		}
	}
	return names
}

// ErrorAt returns an error about a value of a file that has been read. The steps are the keys and
// the indexes that lead to it. Values keep no places, so the file is read again; only
// in a regular file of JSON or YAML does the error get a line and a column.
func (o Options) ErrorAt(path string, steps []string, message string) *files.Error {
	unplaced := &files.Error{File: nameOf(path), Message: message}
	if info, err := os.Stat(path); path == files.Stdin || err != nil || !info.Mode().IsRegular() {
		return unplaced
	}
	o.Warn = nil // The first reading gave the warnings.
	b := o.batchOf(path)
	b.room.Size = b.room.Left() / 4 // The values of the first reading are still held, and places take more.
	f, err := b.open(path, b.room.Left())
	if err != nil {
		return unplaced
	}
	defer f.Close()
	if f.Format != datafile.JSON && f.Format != datafile.YAML {
		return unplaced
	}
	doc, err := structured.ReadDocument(f.File)
	if err != nil {
		return unplaced
	}
	return doc.Errorf(steps, "%s", message)
}

// nameOf returns what messages call a file.
func nameOf(path string) string {
	if path == files.Stdin {
		return "<stdin>"
	}
	return path
}

// An input is an open file, with the settings that apply if it is a table.
type input struct {
	*datafile.File
	settings table.Settings
}

func (f input) isTable() bool { return f.Format == datafile.CSV || f.Format == datafile.Workbook }

// open opens a file of at most limit bytes, and finds its format and its encoding.
func (b *batch) open(path string, limit int64) (_ input, err error) {
	encoding, settings, err := b.settingsOf(path)
	if err != nil {
		return input{}, err
	}
	file := &datafile.File{Name: nameOf(path), Format: b.formatOf(path), Warner: b.Warn, Context: b.Context}
	file.Room = b.room
	f := input{file, settings}
	defer func() {
		if err != nil {
			f.Close()
		}
	}()
	if err := f.Open(fileOf(path), b.Stdin, limit); err != nil {
		return f, err
	}
	if f.Bytes.Size() > limit {
		return f, f.TooLarge()
	}
	if f.Format == datafile.Workbook || officezip.Sniff(f.Bytes) {
		f.Format = datafile.Workbook
		return f, nil
	}
	if _, sheet := splitSheet(path); sheet != "" {
		return f, f.Errorf(0, "only a workbook has sheets; take out %q", "#"+sheet)
	}
	switch err := f.SetEncoding(encoding); {
	case err != nil:
		return f, err
	case f.Format == datafile.Unknown: // This comes late, as a missing or binary file has better advice.
		return f, f.Errorf(0, "%s", noFormat(path))
	case f.isFenced():
		return f, f.Errorf(1, "the data stands in a Markdown code block; take out the lines that start with %s", fence)
	}
	return f, nil
}

// isFenced reports whether the file starts with a Markdown code fence, as data pasted from a chat
// often does. The closing fence would be read as a row of a table.
func (f input) isFenced() bool {
	start, _ := io.ReadAll(io.LimitReader(f.Reader(), int64(len(fence))))
	return string(start) == fence
}

// noFormat says what to do with a file whose name shows no format that can be read.
func noFormat(path string) string {
	const giveFormat = " does not say what format the data has; give --data-format with " + datafile.FormatNames
	switch ext := filepath.Ext(path); {
	case strings.EqualFold(ext, ".ini"):
		return "an INI file is not read; put quotes around its texts, start its comments with #, and give --data-format toml"
	case strings.EqualFold(ext, ".xml"):
		return "XML is not read; convert it to JSON first, as with yq -p xml -o json FILE, or save a table as CSV"
	case ext != "":
		return "the extension " + ext + giveFormat
	}
	return "the name" + giveFormat
}
