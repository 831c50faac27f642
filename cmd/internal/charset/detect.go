package charset

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// headSize is how much of a file decides whether it is UTF-16 or binary.
const headSize = 4096

// Detect finds the encoding of a file of any size, as [Decode] does. It reads
// all of it, so that [Encoding.Reader] meets no bytes that it cannot decode.
func Detect(file io.ReaderAt, label string) (Encoding, error) {
	head := make([]byte, headSize)
	n, err := file.ReadAt(head, 0)
	if err != nil && err != io.EOF {
		return Encoding{}, err
	}
	enc, err := sniff(head[:n], label)
	if err != nil {
		return Encoding{}, err
	}
	switch {
	case enc.codec == nil:
		return checkUTF8(file, enc, label != "" && enc.mark == "")
	case enc.isUTF16():
		return enc, checkUTF16(file, enc)
	}
	return enc, checkDecoded(file, enc)
}

func sniff(head []byte, label string) (enc Encoding, err error) {
	if label != "" {
		enc, err = named(label)
		if err != nil {
			return enc, err
		}
	}
	if marked, ok := byMark(string(head[:min(len(head), 4)])); ok {
		return marked, nil
	}
	if fault := knownBinary(head); fault != nil {
		return enc, fault
	}
	if enc.isUTF16() && !strings.EqualFold(label, "utf-16") {
		return enc, nil
	}
	looks := lookAt(head)
	if label == "" || enc.isUTF16() { // a bare "utf-16" leaves the order open
		if wide, ok := looks.asUTF16(head); ok {
			return wide, nil
		}
	}
	if !enc.isUTF16() && looks.binary() {
		return enc, &files.Error{Message: "this is a binary file, not text; save or export it as plain text, such as CSV, in UTF-8"}
	}
	return enc, nil
}

func byMark(head string) (Encoding, bool) {
	for _, m := range []struct {
		mark string
		enc  Encoding
	}{
		{"\xEF\xBB\xBF", Encoding{}},
		{"\xFF\xFE\x00\x00", Encoding{name: "UTF-32LE", codec: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)}},
		{"\x00\x00\xFE\xFF", Encoding{name: "UTF-32BE", codec: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)}},
		{"\xFF\xFE", utf16Encoding(false)},
		{"\xFE\xFF", utf16Encoding(true)},
	} {
		if strings.HasPrefix(head, m.mark) {
			m.enc.mark = m.mark
			return m.enc, true
		}
	}
	return Encoding{}, false
}

// checkUTF8 keeps enc if the file is UTF-8, and otherwise guesses unless it is strict.
func checkUTF8(file io.ReaderAt, enc Encoding, strict bool) (Encoding, error) {
	var offset, firstStray int64
	var strays, meant int
	err := chunks(enc.Reader(file), func(chunk []byte) {
		if !utf8.Valid(chunk) {
			first, n := straysIn(chunk)
			if strays == 0 {
				firstStray = offset + int64(first)
			}
			strays += n
		}
		offset += int64(len(chunk))
	})
	if err != nil || strays == 0 {
		return enc, err
	}
	line := lineAt(enc.Reader(file), firstStray)
	if strict {
		return enc, enc.invalid(line)
	}
	if err := chunks(enc.Reader(file), func(chunk []byte) { meant += meantAsUTF8(chunk) }); err != nil {
		return enc, err
	}
	// Reading UTF-8 as Windows-1252 for the sake of a few pasted bytes would spoil every other accent.
	if enc.mark != "" || meant*10 >= strays {
		return Encoding{name: "its mix of UTF-8 and Windows-1252", codec: western{mixed: true}, mark: enc.mark, guess: &files.Error{Line: line, Message: "the file is UTF-8 apart from some bytes, the first on this line, which were read as Windows-1252; if that is wrong, fix them or give --encoding"}}, nil
	}
	return Encoding{name: "Windows-1252", codec: western{}, guess: &files.Error{Line: line, Message: "the file is not UTF-8, so it was read as Windows-1252; if letters come out wrong, give its encoding with --encoding"}}, nil
}

func straysIn(chunk []byte) (first, n int) {
	for i := 0; i < len(chunk); {
		c, size := utf8.DecodeRune(chunk[i:])
		if c == utf8.RuneError && size == 1 {
			n++
			if n == 1 {
				first = i
			}
		}
		i += size
	}
	return first, n
}

// meantAsUTF8 counts the characters that Windows-1252 text is very unlikely to
// spell by chance, as it does with É” or ß…: Latin letters, punctuation, emoji, and runs.
func meantAsUTF8(chunk []byte) (n int) {
	inRun := false
	for len(chunk) > 0 {
		c, size := utf8.DecodeRune(chunk)
		if size > 1 && (inRun || c < 0x180 || 0x2000 <= c && c < 0x2800 || size == 4) {
			n++
		}
		inRun, chunk = size > 1, chunk[size:]
	}
	return n
}

// checkDecoded finds the replacement character, which is how x/text's decoders report bad bytes.
func checkDecoded(file io.ReaderAt, enc Encoding) error {
	offset, first := int64(0), int64(-1)
	err := chunks(enc.Reader(file), func(chunk []byte) {
		if i := bytes.Index(chunk, []byte("\uFFFD")); i >= 0 && first < 0 {
			first = offset + int64(i)
		}
		offset += int64(len(chunk))
	})
	if err != nil || first < 0 {
		return err
	}
	return enc.invalid(lineAt(enc.Reader(file), first))
}

// chunks hands all of r to use, in pieces that do not end inside a UTF-8 character.
func chunks(r io.Reader, use func([]byte)) error {
	buf, kept := make([]byte, 16<<10), 0
	for {
		n, err := io.ReadFull(r, buf[kept:])
		n += kept
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			use(buf[:n])
			return nil
		} else if err != nil {
			return err
		}
		whole := wholeChars(buf)
		use(buf[:whole])
		kept = copy(buf, buf[whole:])
	}
}

// wholeChars returns the length of b without a last character that is cut short.
func wholeChars(b []byte) int {
	for i := len(b) - 1; i >= max(0, len(b)-utf8.UTFMax); i-- {
		if utf8.RuneStart(b[i]) && !utf8.FullRune(b[i:]) {
			return i
		}
	}
	return len(b)
}

// A lineCounter counts the line ends among the characters that it is shown.
type lineCounter struct {
	ends int
	last rune
}

func (l *lineCounter) see(c rune) {
	if c == '\r' || c == '\n' && l.last != '\r' {
		l.ends++
	}
	l.last = c
}

// lineAt returns the line of an offset that has been read once already.
func lineAt(text io.Reader, offset int64) int {
	var lines lineCounter
	_ = chunks(io.LimitReader(text, offset), func(chunk []byte) {
		for _, c := range chunk {
			lines.see(rune(c))
		}
	})
	return lines.ends + 1
}
