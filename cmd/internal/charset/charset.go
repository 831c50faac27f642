// Package charset turns the bytes of a source or data file into UTF-8, and back.
//
// A byte-order mark decides the encoding, then the user's label, then the bytes
// themselves: UTF-16, UTF-8, or else Windows-1252 as a guess.
// Line ends are left alone, except by [Encoding.Lines] and [Encoding.Text].
package charset

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/transform"
)

// An Encoding is how one file was saved. The zero value is UTF-8 without a byte-order mark.
type Encoding struct {
	name  string            // "" for UTF-8
	codec encoding.Encoding // nil for UTF-8
	mark  string
	guess *Fault

	// Both are set only if encoding the text would not give the data again.
	text string
	data []byte
}

// A Fault is why bytes cannot be read as text, or why the reading is in doubt.
type Fault struct {
	Line    int // from 1; 0 if it is about the whole file
	Message string
}

// Error returns the message, after its line if it has one. The caller adds the file's name.
func (f *Fault) Error() string {
	if f.Line == 0 {
		return f.Message
	}
	return fmt.Sprintf("line %d: %s", f.Line, f.Message)
}

// Decode returns data as UTF-8 without a byte-order mark. The label is any of
// WHATWG's, or "" to detect the encoding. An error is a [*Fault].
func Decode(data []byte, label string) (text string, enc Encoding, err error) {
	if enc, err = Detect(bytes.NewReader(data), label); err != nil {
		return "", Encoding{}, err
	}
	body := data[len(enc.mark):]
	if enc.codec == nil {
		return string(body), enc, nil
	}
	if body, err = enc.codec.NewDecoder().Bytes(body); err != nil {
		return "", Encoding{}, enc.invalid(0)
	}
	text = string(body)
	if again, err := enc.Encode(text); err != nil || !bytes.Equal(again, data) {
		enc.text, enc.data = text, data
	}
	return text, enc, nil
}

// Encode returns text as the file was saved, with its byte-order mark. The text
// that [Decode] gave becomes the very same bytes. Encode fails rather than change
// bytes that the caller did not mean to, as in a file that mixes two encodings.
func (e Encoding) Encode(text string) ([]byte, error) {
	switch {
	case e.data != nil && text == e.text:
		return bytes.Clone(e.data), nil
	case e.data != nil:
		return nil, &Fault{Message: fmt.Sprintf("the file cannot be written in %s again without changing its text; save it as UTF-8 first", e)}
	case e.codec == nil:
		return append([]byte(e.mark), text...), nil
	}
	data, _, err := transform.Append(e.codec.NewEncoder(), []byte(e.mark), []byte(text))
	if err != nil {
		return nil, &Fault{Message: fmt.Sprintf("the text has a character that %s lacks; save the file as UTF-8 first", e)}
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

// Warning says that Windows-1252 was a guess, and names --encoding. It is nil if nothing was guessed.
func (e Encoding) Warning() *Fault { return e.guess }

// WarningLine returns the [Encoding.Warning] as a message about the named file, or "" if there is none.
func (e Encoding) WarningLine(name string) string {
	if e.guess == nil {
		return ""
	}
	return fmt.Sprintf("%s:%d: warning: %s", name, max(e.guess.Line, 1), e.guess.Message)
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
	return err
}

func named(label string) (Encoding, error) {
	codec, err := htmlindex.Get(label)
	if err != nil || codec == encoding.Replacement {
		return Encoding{}, &Fault{Message: fmt.Sprintf(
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

func (e Encoding) invalid(line int) *Fault {
	if e.mark != "" || e.isUTF16() {
		return &Fault{line, fmt.Sprintf("the file is %s, but is damaged or cut short here; save it again", e)}
	}
	return &Fault{line, fmt.Sprintf("this text is not %s; give the encoding that the file was saved in with --encoding", e)}
}

func from(file io.ReaderAt, offset int) io.Reader {
	return io.NewSectionReader(file, int64(offset), 1<<62)
}
