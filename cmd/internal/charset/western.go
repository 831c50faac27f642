package charset

import (
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// western is Windows-1252 as WHATWG has it, in which every byte is a character,
// so that no file loses any. If it is mixed, what is valid UTF-8 is read as UTF-8.
type western struct{ mixed bool }

func (w western) NewDecoder() *encoding.Decoder {
	return &encoding.Decoder{Transformer: westernDecoder{mixed: w.mixed}}
}

func (western) NewEncoder() *encoding.Encoder {
	return &encoding.Encoder{Transformer: westernEncoder{}}
}

func westernChar(b byte) rune {
	if c := charmap.Windows1252.DecodeByte(b); c != utf8.RuneError {
		return c
	}
	return rune(b)
}

type westernDecoder struct {
	transform.NopResetter
	mixed bool
}

func (d westernDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		c, size := rune(src[read]), 1
		if c >= utf8.RuneSelf {
			if d.mixed {
				if !atEOF && !utf8.FullRune(src[read:]) {
					return written, read, transform.ErrShortSrc
				}
				c, size = utf8.DecodeRune(src[read:])
			}
			if size == 1 {
				c = westernChar(src[read])
			}
		}
		if written+utf8.RuneLen(c) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], c)
		read += size
	}
	return written, read, nil
}

type westernEncoder struct{ transform.NopResetter }

func (westernEncoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written == len(dst) {
			return written, read, transform.ErrShortDst
		}
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		c, size := utf8.DecodeRune(src[read:])
		b, ok := charmap.Windows1252.EncodeRune(c)
		if !ok {
			b = byte(c)
			if westernChar(b) != c {
				return written, read, errors.New("no such character in Windows-1252")
			}
		}
		dst[written] = b
		written, read = written+1, read+size
	}
	return written, read, nil
}
