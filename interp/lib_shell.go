package interp

import (
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

func (r *run) shell(x value, _ []value) value {
	return r.encodeEach(x, " ", r.writeShellWord).in(escape.Shell)
}

func (r *run) writeShellWord(word string) {
	if r.index(word, "\x00") >= 0 {
		r.Fail("a shell word cannot hold the character U+0000")
	}
	r.write("'")
	r.writeEncoded(word, &escape.ShellQuotes)
	r.write("'")
}
