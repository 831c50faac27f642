package word

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

var usualPrefixes = map[string]string{
	mainNamespace: "w", strict(mainNamespace): "w", linkNamespace: "r", strict(linkNamespace): "r",
}

// deepest bounds the nesting of elements, so that every pass may recurse.
const deepest = 150

// A parser reads the XML of a part, and gives its names their usual prefixes.
type parser struct {
	prefixes map[string]string   // the usual one for each prefix in scope that has one; "" is the default namespace
	names    map[xml.Name]string // so that each is kept once
}

type openElement struct {
	*element
	outerPrefixes [][2]string // the entries of prefixes that its declarations hide
}

// parseXML returns the root of a part. Its elements are counted against the archive's limit.
func (a *archive) parseXML(text io.Reader, from *part) (*element, error) {
	decoder, top := officezip.NewDecoder(text), &element{}
	open, p := []openElement{{element: top}}, parser{map[string]string{}, map[xml.Name]string{}}
	var characters []byte
	for {
		token, err := decoder.RawToken()
		if err == io.EOF && len(open) == 1 && len(top.children) == 1 {
			return top.children[0], nil
		} else if err == io.EOF {
			return nil, io.ErrUnexpectedEOF
		} else if err != nil {
			return nil, err
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > deepest {
				return nil, fmt.Errorf("its elements are nested more than %d deep", deepest)
			}
			a.elements++
			if a.elements > mostElements {
				return nil, errTooLong
			}
			e, err := p.start(token)
			if err != nil {
				return nil, err
			}
			e.part, parent.children = from, append(parent.children, e.element)
			open, characters = append(open, e), characters[:0]
		case xml.EndElement:
			if parent.element == top || p.nameOf(token.Name) != parent.name {
				return nil, fmt.Errorf("</%s> closes no element", token.Name.Local)
			}
			if parent.children == nil {
				parent.text = string(characters)
			}
			for _, outer := range slices.Backward(parent.outerPrefixes) {
				p.prefixes[outer[0]] = outer[1]
			}
			open = open[:len(open)-1]
		case xml.CharData:
			characters = append(characters, token...)
		case xml.Directive:
			return nil, errors.New("it has a DTD")
		}
	}
}

func (p parser) nameOf(name xml.Name) string {
	if usual := p.prefixes[name.Space]; usual != "" {
		name.Space = usual
	}
	if name.Space == "" {
		return name.Local
	}
	if p.names[name] == "" {
		p.names[name] = name.Space + ":" + name.Local
	}
	return p.names[name]
}

// mostAttributes is far more than the namespaces that Word declares on one element.
const mostAttributes = 1000

func (p parser) start(tag xml.StartElement) (openElement, error) {
	if len(tag.Attr) > mostAttributes || strings.Contains(tag.Name.Local, ":") {
		return openElement{}, fmt.Errorf("<%.40s> is no element of a document", tag.Name.Local)
	}
	e := openElement{element: &element{attributes: make([]attribute, 0, len(tag.Attr))}}
	for _, a := range tag.Attr {
		prefix, isDeclaration := declaredBy(a)
		if !isDeclaration {
			continue
		}
		usual := usualPrefixes[a.Value]
		if prefix == "xmlns" || prefix == "xml" && usual != "" || (prefix == "w" || prefix == "r") && usual == "" {
			return e, fmt.Errorf("the prefix %s stands for another namespace than Word's", prefix)
		}
		e.outerPrefixes = append(e.outerPrefixes, [2]string{prefix, p.prefixes[prefix]})
		p.prefixes[prefix] = usual
		if usual != "" {
			e.set("xmlns:"+usual, a.Value)
		}
	}
	e.name = p.nameOf(tag.Name)
	for _, a := range tag.Attr {
		if _, isDeclaration := declaredBy(a); isDeclaration && usualPrefixes[a.Value] != "" {
			continue
		}
		name := a.Name.Local // The default namespace is not that of an attribute.
		if a.Name.Space != "" {
			name = p.nameOf(a.Name)
		}
		e.attributes = append(e.attributes, attribute{name, a.Value, roleOf(e.name, name)})
	}
	return e, nil
}

// declaredBy returns the prefix that an attribute declares, which is "" for the default namespace.
func declaredBy(a xml.Attr) (prefix string, ok bool) {
	if a.Name.Space == "xmlns" {
		return a.Name.Local, true
	}
	return "", a.Name == xml.Name{Local: "xmlns"}
}
