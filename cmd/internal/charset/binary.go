package charset

import (
	"bytes"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// knownBinary returns advice for the files that people most often take for data or templates.
func knownBinary(head []byte) *files.Error {
	const saveAs = `use File > Save As to save a sheet as "CSV UTF-8", or a letter as plain text`
	for _, kind := range []struct{ magic, advice string }{
		{"PK\x03\x04", "this is a workbook, document or zip archive (such as .xlsx, .ods or .docx), not text; " + saveAs},
		{"\xD0\xCF\x11\xE0", "this is a workbook or document (such as .xls or .doc), not text; " + saveAs},
		{"\x1F\x8B\x08", "this file is compressed, not text; unpack it with gunzip first"},
		{"SQLite format 3\x00", "this is an SQLite database, not text; export a table of it as CSV"},
	} {
		if bytes.HasPrefix(head, []byte(kind.magic)) {
			return &files.Error{Message: kind.advice}
		}
	}
	return nil
}

// A look is the counts, over the first bytes of a file, that tell text from binary data.
type look struct {
	size, zeros, controls int // zeros are among the controls
	utf8                  bool
}

func lookAt(head []byte) look {
	l := look{size: len(head), utf8: utf8.Valid(head)}
	if len(head) == headSize {
		l.utf8 = utf8.Valid(head[:wholeChars(head)])
	}
	for _, c := range head {
		if c == 0 {
			l.zeros++
		}
		if isControl(rune(c)) {
			l.controls++
		}
	}
	return l
}

// isControl reports whether c is a control character that text does not normally have. Blanks, line
// ends, DOS's end mark and a terminal's escape do not count.
func isControl(c rune) bool {
	return c < ' ' && (c < '\t' || c > '\r') && c != 0x1A && c != 0x1B
}

// binary reports whether the file seems not to be text. A stray control character or two is allowed.
func (l look) binary() bool {
	if l.utf8 {
		return l.zeros > 0 && l.controls > 1 && l.controls*8 > l.size
	}
	return l.zeros > 0 || l.controls > 1 && l.controls*50 > l.size
}
