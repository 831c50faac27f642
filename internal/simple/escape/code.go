package escape

import (
	"strings"

	"github.com/sscript-lang/sscript/ast"
)

// This file has what is particular to .js and .css files. To users their mode is html.

// IsCode reports whether m is that of a file which is read as if it stood inside a script or a style.
func (m Mode) IsCode() bool { return m == Script || m == Style }

// firstPage returns the state in which a file, a function or a block starts.
func (m Mode) firstPage() page {
	p := page{xml: m == XML}
	if m.IsCode() {
		for _, c := range []byte("<" + string(m)) {
			p.readText(c)
		}
		p.closeTag()
	}
	return p
}

// Start returns the place at which a file, a function or a block starts.
func (m Mode) Start() Place {
	if !m.IsCode() {
		return m.Text()
	}
	place, _ := pages{m.firstPage()}.place("")
	return place
}

// CodeAt returns the mode whose text is code at a hole, or None if the hole takes no code.
func (p *Places) CodeAt(hole *ast.Hole) Mode {
	switch place := p.Of(hole); {
	case place.TakesJSON():
		return Script
	case place.InStyle() && !p.inAttribute[hole]:
		return Style
	}
	return None
}

// MayBeCode reports whether a literal may be joined to code as it is. A quote would put what follows inside a string.
func MayBeCode(literal string) bool { return !strings.ContainsAny(literal, "\"'`") }

var (
	endTagInCode  = lazyPattern(`(?i)</(script|style)`)
	commentInCode = lazyPattern(`<(!--)`)
)

// Embedded returns the text of a .js or .css file with the same meaning, but with nothing that would end its element.
func (m Mode) Embedded(code string) string {
	if m == Script {
		code = commentInCode().ReplaceAllString(code, `\u003c$1`)
	}
	return endTagInCode().ReplaceAllString(code, `<\/$1`)
}
