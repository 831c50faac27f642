package adam

import (
	"encoding/xml"
	"fmt"
	"maps"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/dialect/internal/formula"
	"github.com/sscript-lang/sscript/internal/wording"
)

// entities are those of HTML 4, and four more.
var entities = sync.OnceValue(func() map[string]string {
	all := map[string]string{
		"amp": "&", "lt": "<", "gt": ">", "quot": `"`, "apos": "'", "tab": "\t", "lf": "\n", "cr": "\r",
	}
	maps.Copy(all, xml.HTMLEntity)
	return all
})

// escapes has "&name;" for the character of each entity.
var escapes = sync.OnceValue(func() map[rune]string {
	byCharacter := map[rune]string{}
	for name, character := range entities() {
		c, _ := utf8.DecodeRuneInString(character)
		byCharacter[c] = "&" + name + ";"
	}
	return byCharacter
})

func xmlEscape(r *run, args []value) value {
	var out []byte
	named := escapes()
	return r.Rewrite(args[0].Text(), func(piece string) string {
		out = out[:0]
		for _, c := range piece {
			if escape, ok := named[c]; ok {
				out = append(out, escape...)
			} else if c < ' ' || c > '~' {
				out = fmt.Appendf(out, "&#x%02X;", c)
			} else {
				out = append(out, byte(c))
			}
		}
		return string(out)
	})
}

func xmlUnescape(r *run, args []value) value {
	s := args[0].Text()
	r.Alloc(len(s), 1) // no character is longer than its entity
	r.Walk(len(s))
	var out strings.Builder
	out.Grow(len(s))
	for {
		before, rest, _ := strings.Cut(s, "&")
		entity, after, found := strings.Cut(rest, ";")
		if !found {
			out.WriteString(s)
			return formula.Text(out.String())
		}
		r.Step(2)
		out.WriteString(before)
		out.WriteString(character(r, entity))
		s = after
	}
}

// character returns what "&entity;" stands for.
func character(r *run, entity string) string {
	digits, isCode := strings.CutPrefix(entity, "#")
	if !isCode {
		c, ok := entities()[entity]
		if !ok {
			r.Fail("xml_unescape knows no entity %s; a plain & is written &amp;", wording.Quote("&"+entity+";"))
		}
		return c
	}
	base := 10
	if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	if err != nil || !utf8.ValidRune(rune(code)) {
		r.Fail("xml_unescape needs the code of a character, as in &#233; or &#xE9;, but found %s",
			wording.Quote("&"+entity+";"))
	}
	if code == 0 {
		return ""
	}
	return string(rune(code))
}
