package escape

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/ast"
)

// A Place is where in an HTML page a hole stands. The zero Place allows any string.
type Place struct {
	kind placeKind
	name string // of the attribute or element
}

type placeKind uint8

const (
	anyString placeKind = iota
	urlStart
	inTag
	codeValue
	codeElement
)

// Places returns the place of every hole in an HTML template that does not allow any string.
func Places(t *ast.Template) map[*ast.Hole]Place {
	places := map[*ast.Hole]Place{}
	var page page
	var entered []ast.Node
	ast.Inspect(t, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil:
			if _, ok := entered[len(entered)-1].(*ast.TextBlock); ok {
				page.leaveBlock()
			}
			entered = entered[:len(entered)-1]
			return false
		case *ast.TextBlock:
			page.enterBlock()
		case *ast.Text:
			page.read(n.Value)
		case *ast.Hole:
			if p := page.place(); p.Restricts() {
				places[n] = p
			}
		}
		entered = append(entered, n)
		return true
	})
	return places
}

// Restricts reports whether p refuses some strings.
func (p Place) Restricts() bool { return p.kind != anyString }

// WordsOnly reports whether p allows only ASCII letters, digits and "_ . # -".
func (p Place) WordsOnly() bool { return p.kind >= inTag }

// Allows reports whether s may be written, escaped, at p.
func (p Place) Allows(s string) bool {
	switch p.kind {
	case anyString:
		return true
	case urlStart:
		i := strings.IndexAny(s, ":/?#")
		if i < 0 || s[i] != ':' {
			return true
		}
		for _, scheme := range [...]string{"http", "https", "mailto", "tel"} {
			if i == len(scheme) && strings.EqualFold(s[:i], scheme) { // the length keeps "ſ" from passing as "s"
				return true
			}
		}
		return false
	}
	for i := range len(s) {
		if c := s[i]; !isLetter(c) && (c < '0' || c > '9') && c != '_' && c != '.' && c != '#' && c != '-' {
			return false
		}
	}
	return true
}

// String names the place, to follow a verb: "in the value of onclick".
func (p Place) String() string {
	switch p.kind {
	case urlStart:
		return fmt.Sprintf("at the start of the address in %s", p.name)
	case inTag:
		return "inside an HTML tag, outside quotes"
	case codeValue:
		return "in the value of " + p.name
	case codeElement:
		return fmt.Sprintf("inside <%s>", p.name)
	}
	return "in text"
}

// Rule says what p allows, and the way out.
func (p Place) Rule() string {
	const words = "only ASCII letters, digits and _ . # - are allowed there; "
	switch {
	case p.kind == urlStart:
		return "an address must be relative or start with http:, https:, mailto: or tel:; use url() for a part of an address, or raw() for one that you trust"
	case p.kind == inTag:
		return words + "put the value in quotes, or use raw() for a string that you trust"
	case p.kind == codeElement && p.name == "script":
		return words + "pass a value with json().raw()"
	case p.kind == codeValue && strings.HasPrefix(p.name, "on"):
		return words + "pass the value in a data- attribute, or use raw() for a string that you trust"
	}
	return words + "use raw() for a string that you trust"
}
