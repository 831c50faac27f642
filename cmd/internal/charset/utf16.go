package charset

import (
	"bufio"
	"io"
	"unicode"
	"unicode/utf16"

	xunicode "golang.org/x/text/encoding/unicode"
)

const utf16BigEndian = "UTF-16BE"

func utf16Encoding(bigEndian bool) Encoding {
	if bigEndian {
		return Encoding{name: utf16BigEndian, codec: xunicode.UTF16(xunicode.BigEndian, xunicode.IgnoreBOM)}
	}
	return Encoding{name: "UTF-16LE", codec: xunicode.UTF16(xunicode.LittleEndian, xunicode.IgnoreBOM)}
}

func unit(first, second byte, bigEndian bool) rune {
	if bigEndian {
		return rune(first)<<8 | rune(second)
	}
	return rune(second)<<8 | rune(first)
}

// asUTF16 finds UTF-16 without a byte-order mark. Its ASCII, if only commas and
// line ends, shows as zero bytes, and Greek, Cyrillic and the like as control bytes.
func (l look) asUTF16(head []byte) (_ Encoding, ok bool) {
	if l.size < 2 || l.controls*4 < l.size && (l.utf8 || l.zeros == 0) || l.zeros == 0 && l.size < 8 {
		return Encoding{}, false
	}
	little, big := likeness(head, false), likeness(head, true)
	return utf16Encoding(big > little), max(little, big) > 0
}

// likeness says how much head looks like text in one byte order; 0 is not at all.
// In the wrong order, text turns into ideographs and unassigned characters.
func likeness(head []byte, bigEndian bool) (score int) {
	units := make([]uint16, len(head)/2)
	for i := range units {
		units[i] = uint16(unit(head[2*i], head[2*i+1], bigEndian))
	}
	odd := 0
	for _, c := range utf16.Decode(units) {
		switch {
		case isControl(c):
			return 0
		case c == '\n' || c == '\r':
			score += 8
		case c < 0x80:
			score += 2
		case c == unicode.ReplacementChar || !unicode.IsGraphic(c) && !unicode.Is(unicode.Cf, c):
			odd++
		case 0x370 <= c && c < 0x1000, 0x3000 <= c && c < 0x3100: // alphabets and kana
			score++
		}
	}
	if odd*50 > len(units) {
		return 0
	}
	return score
}

// checkUTF16 finds half a character, which x/text would replace in silence.
func checkUTF16(file io.ReaderAt, enc Encoding) error {
	r := bufio.NewReaderSize(from(file, len(enc.mark)), 64<<10)
	bigEndian := enc.name == utf16BigEndian
	var lines lineCounter
	for wantLow := false; ; {
		first, err := r.ReadByte()
		if err == io.EOF && !wantLow {
			return nil
		}
		var second byte
		if err == nil {
			second, err = r.ReadByte()
		}
		if err != nil && err != io.EOF {
			return err
		}
		c := unit(first, second, bigEndian)
		if isLow := c&0xFC00 == 0xDC00; err != nil || isLow != wantLow {
			return enc.invalid(lines.ends + 1)
		}
		wantLow = c&0xFC00 == 0xD800
		lines.see(c)
	}
}
