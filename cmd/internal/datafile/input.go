package datafile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/workbook"
)

const (
	largestFile = 1 << 30
	anySize     = math.MaxInt64 - 1
	fence       = "```"
	stdinName   = "<stdin>"
)

// An input is an open file that can be read from its start any number of times.
type input struct {
	name     string
	format   format
	settings settings
	encoding charset.Encoding
	bytes    *io.SectionReader
	close    func()
	warn     func(*Fault)
	ctx      context.Context // may be nil
}

func (b *batch) open(path string, limit int64) (*input, error) {
	in := &input{name: path, format: b.formatOf(path), close: func() {}, warn: b.warn, ctx: b.Context}
	var err error
	if in.settings, err = b.settingsOf(path); err != nil {
		return nil, err
	}
	if path == "-" {
		in.name = stdinName
		err = in.spool(b.Stdin, limit)
	} else {
		err = in.openFile(path, limit)
	}
	if err == nil && in.bytes.Size() > limit {
		err = lineFault(in.name, 0, "the file is larger than 1 GiB; --each reads a table or JSON Lines of any size, row by row")
	}
	if err == nil && (in.format == workbookFormat || workbook.Sniff(in.bytes)) {
		in.format = workbookFormat
		return in, nil
	}
	if err == nil {
		in.encoding, err = charset.Detect(in.bytes, in.settings.encoding)
	}
	// This comes last, as a missing file or a binary one has better advice.
	if err == nil && in.format == unknownFormat {
		err = lineFault(in.name, 0, "%s", noFormat(path))
	}
	if err == nil && in.isFenced() {
		err = lineFault(in.name, 1, "the data stands in a Markdown code block; take out the lines that start with %s", fence)
	}
	if err != nil {
		in.close()
		return nil, in.failure(err)
	}
	if guess := in.encoding.Warning(); guess != nil {
		b.warn(in.failure(guess))
	}
	return in, nil
}

// isFenced reports whether the file starts with a Markdown code fence, as data pasted from a chat
// often does. The closing fence would be read as a row of a table.
func (in *input) isFenced() bool {
	start, _ := io.ReadAll(io.LimitReader(in.text(), int64(len(fence))))
	return string(start) == fence
}

// noFormat says what to do with a file whose name shows no format that can be read.
func noFormat(path string) string {
	const giveFormat = " does not say what format the data has; give --data-format with " + formatNames
	switch ext := filepath.Ext(path); {
	case strings.EqualFold(ext, ".env"), strings.HasPrefix(filepath.Base(path), ".env."):
		return "a .env file is not read; export its variables, as with set -a; . ./FILE in a shell, then give --env and write env.NAME"
	case strings.EqualFold(ext, ".ini"):
		return "an INI file is not read; put quotes around its texts, start its comments with #, and give --data-format toml"
	case strings.EqualFold(ext, ".xml"):
		return "XML is not read; convert it to JSON first, as with yq -p xml -o json FILE, or save a table as CSV"
	case ext != "":
		return "the extension " + ext + giveFormat
	}
	return "the name" + giveFormat
}

func (in *input) openFile(path string, limit int64) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		in.bytes, in.close = io.NewSectionReader(file, 0, info.Size()), func() { file.Close() }
		return nil
	}
	defer file.Close()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return lineFault(in.name, 0, "this is a folder, not a data file")
	}
	return in.spool(file, limit)
}

// spool keeps what can be read only once: in memory if it is small, and else in a temporary file.
func (in *input) spool(r io.Reader, limit int64) error {
	const inMemory = 1 << 20
	if r == nil {
		return lineFault(in.name, 0, "standard input cannot give the data here; name a file")
	}
	r = io.LimitReader(r, limit+1)
	head, err := io.ReadAll(io.LimitReader(r, inMemory))
	if err != nil || len(head) < inMemory {
		in.bytes = io.NewSectionReader(bytes.NewReader(head), 0, int64(len(head)))
		return err
	}
	temp, err := os.CreateTemp("", "sscript-data-")
	if err != nil {
		return lineFault(in.name, 0, "cannot keep the data in a temporary file in %s: %s", os.TempDir(), reason(err))
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	removed := os.Remove(temp.Name()) == nil
	in.close = func() {
		if temp.Close(); !removed {
			os.Remove(temp.Name())
		}
	}
	size, err := io.Copy(temp, io.MultiReader(bytes.NewReader(head), r))
	if err != nil {
		return lineFault(in.name, 0, "cannot copy the data to a temporary file in %s: %s", os.TempDir(), reason(err))
	}
	in.bytes = io.NewSectionReader(temp, 0, size)
	return nil
}

// failure words any error about the file as a fault.
func (in *input) failure(err error) *Fault {
	if f, ok := errors.AsType[*Fault](err); ok {
		return f
	}
	if f, ok := errors.AsType[*charset.Fault](err); ok {
		return lineFault(in.name, f.Line, "%s", f.Message)
	}
	if f, ok := errors.AsType[*workbook.Fault](err); ok {
		return lineFault(in.name, f.Row, "%s", f.Message)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return lineFault(in.name, 0, "there is no such file")
	}
	return lineFault(in.name, 0, "the file cannot be read: %s", reason(err))
}

// reason returns the message of an error without the system call and the path.
func reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// text returns the file from its start, as UTF-8 in which every line ends in LF.
func (in *input) text() io.Reader { return in.encoding.Lines(in.ctx, in.bytes) }

func (in *input) whole() (string, error) {
	text, err := in.encoding.Text(in.ctx, in.bytes)
	if err != nil {
		return "", in.failure(err)
	}
	return text, nil
}

// A lineReader gives the lines of a text one by one, without their ends.
type lineReader struct {
	in     *input
	r      *bufio.Reader
	number int   // of the last line given
	err    error // why there are no more, unless that is the end of the file
}

func (in *input) lines(text io.Reader) *lineReader {
	return &lineReader{in: in, r: bufio.NewReaderSize(text, 32<<10)}
}

func (l *lineReader) next() (line string, ok bool) {
	line, err := l.r.ReadString('\n')
	switch err {
	case nil:
		line = line[:len(line)-1]
	case io.EOF:
		if line = strings.TrimSuffix(line, charset.EndMark); line == "" {
			return "", false
		}
	default:
		l.err = l.in.failure(err)
		return "", false
	}
	l.number++
	return line, true
}
