package word

import (
	"iter"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// An element is a node of a part's XML. The methods that only read take a nil element as an empty one.
// It is written with its own prefixes, which encoding/xml would change, and Word needs.
type element struct {
	name       string // with its prefix, which is the usual one for the namespaces in usualPrefixes
	attributes []attribute
	children   []*element
	text       string // only of an element without children
	part       *part  // that it was read from; nil for a new one
}

type attribute struct {
	name, value string
	role        role
}

// The namespaces of the usual format. Those of Word's "strict" format differ only in their start.
const (
	schemas       = "http://schemas.openxmlformats.org/"
	mainNamespace = schemas + "wordprocessingml/2006/main"
	linkNamespace = schemas + "officeDocument/2006/relationships"
)

// strict returns a namespace or a type of link as the strict format has it.
func strict(uri string) string {
	return strings.Replace(strings.Replace(uri, schemas, "http://purl.oclc.org/ooxml/", 1), "/2006/", "/", 1)
}

// newElement makes an element with attributes, each a name and a value.
func newElement(name string, attributes ...string) *element {
	e := &element{name: name}
	for pair := range slices.Chunk(attributes, 2) {
		e.set(pair[0], pair[1])
	}
	return e
}

func (e *element) holding(children ...*element) *element {
	e.children = append(e.children, children...)
	return e
}

func (e *element) get(name string) string {
	if e != nil {
		for _, a := range e.attributes {
			if a.name == name {
				return a.value
			}
		}
	}
	return ""
}

// set gives an attribute a value that is written as it is.
func (e *element) set(name, value string) {
	i := slices.IndexFunc(e.attributes, func(a attribute) bool { return a.name == name })
	if i < 0 {
		i, e.attributes = len(e.attributes), append(e.attributes, attribute{})
	}
	e.attributes[i] = attribute{name: name, value: value}
}

// child follows a path of names, each time to the first child. It returns nil if there is none.
func (e *element) child(path ...string) *element {
	for _, name := range path {
		if e == nil {
			break
		}
		i := slices.IndexFunc(e.children, func(child *element) bool { return child.name == name })
		if i < 0 {
			return nil
		}
		e = e.children[i]
	}
	return e
}

// all yields e and everything in it.
func (e *element) all() iter.Seq[*element] {
	return func(yield func(*element) bool) { e.visit(yield) }
}

func (e *element) visit(yield func(*element) bool) bool {
	return e == nil || yield(e) && !slices.ContainsFunc(e.children, func(c *element) bool { return !c.visit(yield) })
}

// copyAs returns a copy of e that shares its children, or an empty element of that name if e is nil.
func (e *element) copyAs(name string) *element {
	if e == nil {
		return &element{name: name}
	}
	return &element{name, slices.Clone(e.attributes), slices.Clone(e.children), e.text, e.part}
}

// remove takes out the children with these names.
func (e *element) remove(names ...string) {
	if e != nil {
		e.children = slices.DeleteFunc(e.children, func(c *element) bool { return slices.Contains(names, c.name) })
	}
}

// put adds a child in place of any with its name. Word insists on the order of the schema,
// so it goes before the first child whose name is not among those that come earlier.
func (e *element) put(child *element, earlier ...string) {
	e.remove(child.name)
	at := slices.IndexFunc(e.children, func(c *element) bool { return !slices.Contains(earlier, c.name) })
	if at < 0 {
		at = len(e.children)
	}
	e.children = slices.Insert(e.children, at, child)
}

// isProperties reports whether e describes its parent, and is not its content.
func (e *element) isProperties() bool {
	return strings.HasSuffix(e.name, "Pr") && e.name != "w:sectPr" || e.name == "w:tblPrEx" || e.name == "w:tblGrid" ||
		e.name == "w:fldData"
}

var xmlEscapes = escape.Table{
	'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\t': "&#9;", '\n': "&#10;", '\r': "&#13;",
}

func appendEscaped(out []byte, s string) []byte {
	for {
		i := xmlEscapes.Index(s)
		out = append(out, s[:i]...)
		if i == len(s) {
			return out
		}
		out, s = append(out, xmlEscapes[s[i]]...), s[i+1:]
	}
}

func appendAttribute(out []byte, name, value string) []byte {
	out = append(append(append(out, ' '), name...), '=', '"')
	return append(appendEscaped(out, value), '"')
}

func appendStart(out []byte, e *element) []byte {
	out = append(append(out, '<'), e.name...)
	for _, a := range e.attributes {
		out = appendAttribute(out, a.name, a.value)
	}
	return append(out, '>')
}

func appendEnd(out []byte, e *element) []byte {
	return append(append(append(out, "</"...), e.name...), '>')
}

// appendXML writes e as it is. See [Writer.element] for one that may be written more than once.
func appendXML(out []byte, e *element) []byte {
	out = appendStart(out, e)
	if e.text == "" && len(e.children) == 0 {
		return append(out[:len(out)-1], "/>"...)
	}
	out = appendEscaped(out, e.text)
	for _, child := range e.children {
		out = appendXML(out, child)
	}
	return appendEnd(out, e)
}

const declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\r\n"

// asPart returns the bytes of a part whose root is e.
func (e *element) asPart() []byte { return appendXML([]byte(declaration), e) }
