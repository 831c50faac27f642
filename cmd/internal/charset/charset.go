// Package charset turns the bytes of a source or data file into UTF-8, and back.
// A byte-order mark decides the encoding, else the label of --encoding, and else it is UTF-8.
package charset

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// An Encoding is how one file was saved.
type Encoding struct {
	name  string
	codec encoding.Encoding
	mark  string
}

// marked has UTF-32 first, as one of its marks starts like one of UTF-16.
var marked = []Encoding{
	{"UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "\xFF\xFE\x00\x00"},
	{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "\x00\x00\xFE\xFF"},
	{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "\xFF\xFE"},
	{"UTF-16", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\xFE\xFF"},
	{"UTF-8", unicode.UTF8, "\xEF\xBB\xBF"},
}

// HeadSize is how much of a file [Of] looks at.
const HeadSize = 4096

// Of returns the encoding of the file that starts with head. The label is any of WHATWG's, or "".
func Of(head []byte, label string) (Encoding, error) {
	for _, e := range marked {
		if bytes.HasPrefix(head, []byte(e.mark)) {
			return e, nil
		}
	}
	e, err := named(label)
	return e, cmp.Or(err, notText(head[:min(len(head), HeadSize)], e, label))
}

func named(label string) (Encoding, error) {
	if label == "" {
		return Encoding{name: "UTF-8", codec: unicode.UTF8}, nil
	}
	codec, err := htmlindex.Get(label)
	if err != nil || codec == encoding.Replacement {
		return Encoding{}, fmt.Errorf("--encoding %q is not an encoding that can be read; some that can are "+
			"utf-8, utf-16le, windows-1252, windows-1251, macintosh, shift_jis and gbk", label)
	}
	name, _ := htmlindex.Name(codec)
	return Encoding{name: strings.Replace(name, "utf", "UTF", 1), codec: codec}, nil
}

// CheckLabel returns an error if a label names no encoding.
func CheckLabel(label string) error {
	_, err := named(label)
	return err
}

// Decode returns data as UTF-8 without a byte-order mark.
func Decode(data []byte, label string) (text string, _ Encoding, _ error) {
	e, err := Of(data, label)
	if err != nil {
		return "", e, err
	}
	text, _, err = transform.String(e.strictDecoder(), string(data[len(e.mark):]))
	return text, e, err
}

// CheckShared refuses sound UTF-8 of which a label that is given for every file would make another text.
func CheckShared(label string, data []byte) error {
	if label == "" {
		return nil
	}
	text, _, err := Decode(data, "")
	if other, _, _ := Decode(data, label); err != nil || other == text {
		return nil
	}
	return fmt.Errorf("this file looks like UTF-8, but --encoding %s is for every file; "+
		"name the file that it is meant for, as in --encoding FILE=%[1]s", label)
}

// Reader returns the text of a file that stands at its start. Bytes that do not fit end it with an [*Error].
func (e Encoding) Reader(file io.Reader) io.Reader {
	_, _ = io.CopyN(io.Discard, file, int64(len(e.mark))) // The next read meets the same error.
	return transform.NewReader(file, e.strictDecoder())
}

// Rewrite returns the bytes for a file that was saved as data, had the text old, and is to have the text new.
// It fails rather than change other characters, as where an encoding has two ways to write one.
func (e Encoding) Rewrite(data []byte, old, new string) ([]byte, error) {
	if new == old {
		return data, nil
	}
	again, _ := e.encode(old)
	rewritten, err := e.encode(new)
	if err != nil || !bytes.Equal(again, data) {
		return nil, fmt.Errorf("the file cannot be written in %s again without changing its text; "+
			"save it as UTF-8 first", e.name)
	}
	return rewritten, nil
}

func (e Encoding) encode(text string) ([]byte, error) {
	data, _, err := transform.Append(e.codec.NewEncoder(), []byte(e.mark), []byte(text))
	return data, err
}
