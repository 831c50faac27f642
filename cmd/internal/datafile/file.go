// Package datafile has what the readers of data share: an open file, its rows, and the syntax of numbers.
// The readers are the packages structured and table, and dataflags calls them as a command's flags say.
//
// A value is kept as the user typed it; [host.Record] lists the types. Every error is a [*files.Error].
package datafile

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// A Format is a way to write data.
type Format int

// The formats. CSV has any separator, and so includes TSV.
const (
	Unknown Format = iota
	JSON
	JSONLines
	YAML
	TOML
	Env
	CSV
	Workbook
)

// FormatNames lists the values of --data-format, for messages.
const FormatNames = "json, jsonl, yaml, toml, env, csv, tsv or xlsx"

// A File is a data file that can be read from its start any number of times.
type File struct {
	Name    string // for messages
	Format  Format
	Warner  files.Warner
	Context context.Context // ends the reading of text; may be nil
	Room    Room

	Bytes    *io.SectionReader // set by Open
	encoding charset.Encoding
	file     *os.File // nil if the bytes are in memory
	leftover string   // the path of a temporary file that Close must remove
}

// Open opens the file at path, or stdin for [files.Stdin]. Of a pipe it takes at most one byte more than limit.
// The caller must call Close, also after an error.
func (f *File) Open(path string, stdin io.Reader, limit int64) error {
	if path == files.Stdin {
		if stdin == nil {
			return f.Errorf(0, "standard input cannot give the data here; name a file")
		}
		return f.spool(stdin, limit)
	}
	file, err := os.Open(path)
	if err != nil {
		return f.Failure(err)
	}
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		f.file, f.Bytes = file, io.NewSectionReader(file, 0, info.Size())
		return nil
	}
	defer file.Close()
	if err == nil && info.IsDir() {
		return f.Errorf(0, "this is a folder, not a data file")
	}
	return f.spool(file, limit)
}

// spool keeps what can be read only once: in memory if it is small, and else in a temporary file.
func (f *File) spool(r io.Reader, limit int64) error {
	const inMemory = 1 << 20
	r = io.LimitReader(r, limit+1)
	head, err := io.ReadAll(io.LimitReader(r, inMemory))
	if err != nil || len(head) < inMemory {
		f.Bytes = io.NewSectionReader(bytes.NewReader(head), 0, int64(len(head)))
		return f.Failure(err)
	}
	f.file, err = os.CreateTemp("", "sscript-data-")
	if err != nil {
		return f.Errorf(0, "cannot keep the data in a temporary file in %s: %s", os.TempDir(), reason(err))
	}
	// Where the system can remove an open file, not even a killed command leaves it behind.
	if err := os.Remove(f.file.Name()); err != nil {
		f.leftover = f.file.Name()
	}
	size, err := io.Copy(f.file, io.MultiReader(bytes.NewReader(head), r))
	if err != nil {
		return f.Errorf(0, "cannot copy the data to a temporary file in %s: %s", os.TempDir(), reason(err))
	}
	f.Bytes = io.NewSectionReader(f.file, 0, size)
	return nil
}

// Close closes the file.
func (f *File) Close() {
	f.file.Close() // A nil *os.File only returns an error.
	if f.leftover != "" {
		os.Remove(f.leftover)
	}
}

// Errorf returns an error about a line of the file, or for line 0 about all of it.
func (f *File) Errorf(line int, format string, args ...any) *files.Error {
	return files.Errorf(f.Name, line, format, args...)
}

// Warnf reports a guess about a line of the file.
func (f *File) Warnf(line int, format string, args ...any) {
	f.Warner.Warn(f.Errorf(line, format, args...))
}

// Failure gives an error from reading the file the file's name. It is nil if err is.
func (f *File) Failure(err error) error {
	if e, ok := errors.AsType[*charset.Error](err); ok {
		return f.Errorf(e.Line, "%s", e.Message)
	}
	switch own, ok := errors.AsType[*files.Error](err); {
	case err == nil:
		return nil
	case ok:
		own.File = f.Name
		return own
	case errors.Is(err, fs.ErrNotExist):
		return f.Errorf(0, "there is no such file")
	}
	return f.Errorf(0, "the file cannot be read: %s", reason(err))
}

// reason returns an error without the system call and the path.
func reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// SetEncoding must be called before the file is read as text. The label is that of --encoding, or "".
// It reads all of the file, so that bytes which do not fit are reported before any other fault.
func (f *File) SetEncoding(label string) (err error) {
	head := make([]byte, charset.HeadSize)
	n, _ := f.Bytes.ReadAt(head, 0) // The reading below meets the same error.
	f.encoding, err = charset.Of(head[:n], label)
	if err == nil {
		_, err = io.Copy(io.Discard, f.Reader())
	}
	return f.Failure(err)
}

// Reader returns the file from its start, as UTF-8 in which every line ends in LF.
func (f *File) Reader() io.Reader {
	size := f.Bytes.Size()
	file := bufio.NewReaderSize(io.NewSectionReader(f.Bytes, 0, size), int(min(size, 2*bufferSize)))
	return &lineFeeds{r: f.encoding.Reader(file), ctx: f.Context}
}

// Text returns all of [File.Reader]. It counts twice, as parsers make a copy.
func (f *File) Text() (string, error) {
	if err := f.Take(2 * f.Bytes.Size()); err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(f.Bytes.Size()))
	_, err := io.Copy(&text, f.Reader())
	return strings.TrimSuffix(text.String(), endMark), f.Failure(err)
}
