package charset

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// An Error says why bytes cannot be read as text.
type Error struct {
	Line    int // 0 for the whole file
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

// FlagAdvice starts the last part of a message, which offers --encoding.
const FlagAdvice = ", or give "

// replacement is what the library's decoders write, without an error, for bytes that do not fit.
const replacement = string(utf8.RuneError)

// A strictDecoder stops at the first bytes that do not fit, and knows their line.
type strictDecoder struct {
	transform.Transformer
	Encoding
	lineEnds int
	afterCR  bool
}

func (e Encoding) strictDecoder() *strictDecoder {
	if e.codec == unicode.UTF8 {
		return &strictDecoder{Transformer: utf8Validator{}, Encoding: e}
	}
	return &strictDecoder{Transformer: e.codec.NewDecoder(), Encoding: e}
}

// utf8Validator is [encoding.UTF8Validator], but passes whole lines through [utf8.Valid], which is much faster.
type utf8Validator struct{ transform.NopResetter }

func (utf8Validator) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	n := bytes.LastIndexByte(src[:min(len(src), len(dst))], '\n') + 1
	if !utf8.Valid(src[:n]) {
		n = 0
	}
	copy(dst, src[:n])
	written, read, err = encoding.UTF8Validator.Transform(dst[n:], src[n:], atEOF)
	return n + written, n + read, err
}

func (d *strictDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	written, read, err = d.Transformer.Transform(dst, src, atEOF)
	fits := !errors.Is(err, encoding.ErrInvalidUTF8)
	if n := bytes.Count(dst[:written], []byte(replacement)); n > 0 {
		own, lacks := d.codec.NewEncoder().Bytes([]byte(replacement)) // The file may have that very character.
		if lacks != nil || n > countOwn(src[:read], own) {
			written, fits = bytes.Index(dst, []byte(replacement)), false
		}
	}
	d.countLines(dst[:written])
	if !fits {
		err = d.misfit(d.lineEnds + 1)
	}
	return written, read, err
}

// countOwn counts U+FFFD in encoded text. In UTF-16 and UTF-32 its bytes count only where they are one unit.
func countOwn(text, own []byte) (n int) {
	if bytes.IndexByte(own, 0xFF) < 0 { // Only those two have that byte in it.
		return bytes.Count(text, own)
	}
	for unit := range slices.Chunk(text, len(own)) {
		if bytes.Equal(unit, own) {
			n++
		}
	}
	return n
}

func (d *strictDecoder) countLines(text []byte) {
	if len(text) == 0 {
		return
	}
	d.lineEnds += bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
	if d.afterCR && text[0] == '\n' {
		d.lineEnds--
	}
	d.afterCR = text[len(text)-1] == '\r'
}

func (e Encoding) misfit(line int) *Error {
	switch {
	case e.mark != "":
		return &Error{line, "the file starts as " + e.name + ", but here it is damaged or has another encoding; " +
			"type this line again, or save the file again"}
	case e.codec == unicode.UTF8:
		return &Error{line, "this text is not UTF-8; save the file as UTF-8" + FlagAdvice +
			"its encoding, such as --encoding windows-1252 for a CSV that Excel saved in a Western language"}
	}
	return &Error{line, "this text is not " + e.name + "; give the encoding that the file was saved in with --encoding"}
}

// notText refuses a binary file, and UTF-16 that is not named. Both may well be valid in e.
func notText(head []byte, e Encoding, label string) error {
	const saveAs = `use File > Save As to save a sheet as "CSV UTF-8", or a letter as plain text`
	for _, kind := range []struct{ magic, advice string }{
		{"PK\x03\x04", "this is a workbook, document or zip archive (.xlsx, .ods, .docx), not text; " + saveAs},
		{"\xD0\xCF\x11\xE0", "this is a workbook or document (such as .xls or .doc), not text; " + saveAs},
		{"\x1F\x8B\x08", "this file is compressed, not text; unpack it with gunzip first"},
		{"SQLite format 3\x00", "this is an SQLite database, not text; export a table of it as CSV"},
	} {
		if bytes.HasPrefix(head, []byte(kind.magic)) {
			return &Error{Message: kind.advice}
		}
	}
	var zeros [2]int // at even and at odd offsets
	controls := 0
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
		if c < '\t' || '\r' < c && c < '\x1A' {
			controls++
		}
	}
	order, allZeros := "utf-16le", zeros[0]+zeros[1]
	if zeros[0] > zeros[1] {
		order = "utf-16be"
	}
	// UTF-8 may have a few zeros on purpose.
	isText := allZeros == 0 || utf8.Valid(head[:bytes.LastIndexByte(head, 0)]) && controls <= max(1, len(head)/8)
	switch isNamed := strings.HasPrefix(e.name, "UTF-16"); {
	case isText, isNamed && (order == "utf-16le" || !strings.EqualFold(label, "utf-16")):
		return nil
	case min(zeros[0], zeros[1])*4 < allZeros && !bytes.Contains(head, []byte("\x00\x00\x00")):
		return &Error{1, "this looks like UTF-16 without a byte-order mark; save the file as UTF-8" +
			FlagAdvice + "--encoding " + order}
	}
	return &Error{Message: "this is a binary file, not text; save or export it as plain text, such as CSV, in UTF-8"}
}
