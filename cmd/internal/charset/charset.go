// Package charset turns the bytes of a source or data file into UTF-8, and back.
//
// A byte-order mark decides the encoding, then the user's label, then the bytes
// themselves: UTF-16, UTF-8, or else Windows-1252 as a guess.
// Line ends are left alone, except by [Encoding.Lines].
package charset

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/transform"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// An Encoding is how one file was saved. The zero value is UTF-8 without a byte-order mark.
type Encoding struct {
	name  string            // "" for UTF-8
	codec encoding.Encoding // nil for UTF-8
	mark  string
	guess *files.Error

	// Both are set only if encoding the text would not give the data again.
	text string
	data []byte
}

// Decode returns data as UTF-8 without a byte-order mark. The label is any of
// WHATWG's, or "" to detect the encoding. The caller adds the name of the file to an error.
func Decode(data []byte, label string) (text string, enc Encoding, err error) {
	enc, err = Detect(bytes.NewReader(data), label)
	if err != nil {
		return "", Encoding{}, unlabelled(err)
	}
	body := data[len(enc.mark):]
	if enc.codec == nil {
		return string(body), enc, nil
	}
	body, err = enc.codec.NewDecoder().Bytes(body)
	if err != nil {
		return "", Encoding{}, unlabelled(enc.invalid(0))
	}
	text = string(body)
	if again, err := enc.Encode(text); err != nil || !bytes.Equal(again, data) {
		enc.text, enc.data = text, data
	}
	return text, enc, nil
}

// unlabelled words an error of [Detect] as the end of a sentence such as "cannot read FILE: ".
func unlabelled(err error) error {
	switch e, ok := errors.AsType[*files.Error](err); {
	case !ok:
		return err
	case e.Line > 0:
		return fmt.Errorf("line %d: %s", e.Line, e.Message)
	default:
		return errors.New(e.Message)
	}
}

// Encode returns text as the file was saved, with its byte-order mark. The text
// that [Decode] gave becomes the very same bytes. Encode fails rather than change
// bytes that the caller did not mean to, as in a file that mixes two encodings.
func (e Encoding) Encode(text string) ([]byte, error) {
	switch {
	case e.data != nil && text == e.text:
		return bytes.Clone(e.data), nil
	case e.data != nil:
		return nil, fmt.Errorf("the file cannot be written in %s again without changing its text; save it as UTF-8 first", e)
	case e.codec == nil:
		return append([]byte(e.mark), text...), nil
	}
	data, _, err := transform.Append(e.codec.NewEncoder(), []byte(e.mark), []byte(text))
	if err != nil {
		return nil, fmt.Errorf("the text has a character that %s lacks; save the file as UTF-8 first", e)
	}
	return data, nil
}

// Reader returns the text of the file that [Detect] was given, from its start.
func (e Encoding) Reader(file io.ReaderAt) io.Reader {
	body := from(file, len(e.mark))
	if e.codec == nil {
		return body
	}
	return transform.NewReader(body, e.codec.NewDecoder())
}

// Warning says that Windows-1252 was a guess for the named file. It is nil if nothing was guessed.
func (e Encoding) Warning(name string) *files.Error {
	if e.guess == nil {
		return nil
	}
	return &files.Error{File: name, Line: max(e.guess.Line, 1), Warning: true, Message: e.guess.Message}
}

// WarningLine returns the text of [Encoding.Warning], or "" if there is none.
func (e Encoding) WarningLine(name string) string {
	if e.guess == nil {
		return ""
	}
	return e.Warning(name).Error()
}

// String returns the encoding's name.
func (e Encoding) String() string {
	if e.name == "" {
		return "UTF-8"
	}
	return e.name
}

// CheckLabel returns the fault that [Decode] would find in label, if any.
func CheckLabel(label string) error {
	if label == "" {
		return nil
	}
	_, err := named(label)
	return unlabelled(err)
}

func named(label string) (Encoding, error) {
	codec, err := htmlindex.Get(label)
	if err != nil || codec == encoding.Replacement {
		return Encoding{}, &files.Error{Message: fmt.Sprintf(
			"--encoding %q is not an encoding that can be read; some that can are utf-8, utf-16, windows-1252, windows-1251, macintosh, shift_jis and gbk", label)}
	}
	switch name, _ := htmlindex.Name(codec); name {
	case "utf-8":
		return Encoding{}, nil
	case "utf-16le":
		return utf16Encoding(false), nil
	case "utf-16be":
		return utf16Encoding(true), nil
	case "windows-1252":
		return Encoding{name: "Windows-1252", codec: western{}}, nil
	default:
		return Encoding{name: name, codec: codec}, nil
	}
}

func (e Encoding) isUTF16() bool { return strings.HasPrefix(e.name, "UTF-16") }

func (e Encoding) invalid(line int) *files.Error {
	if e.mark != "" || e.isUTF16() {
		return files.Errorf("", line, "the file is %s, but is damaged or cut short here; save it again", e)
	}
	return files.Errorf("", line, "this text is not %s; give the encoding that the file was saved in with --encoding", e)
}

func from(file io.ReaderAt, offset int) io.Reader {
	return io.NewSectionReader(file, int64(offset), 1<<62)
}
