package interp_test

import (
	"encoding/xml"
	"html"
	"io"
	"slices"
	"strings"
	"testing"
)

// readXML lists the tags, attributes, comments and texts of a document. Adjoining texts and CDATA sections are one.
func readXML(document string) []string {
	parts := []string{""}
	for d := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := d.RawToken()
		if err == io.EOF {
			return parts
		} else if err != nil {
			return []string{err.Error()}
		}
		switch token := token.(type) {
		case xml.CharData:
			parts[len(parts)-1] += string(token)
			continue
		case xml.Comment: // It has no references, but is escaped like text for whoever takes the comment marks away.
			parts = append(parts, "comment", withLF(html.UnescapeString(string(token))))
		case xml.EndElement:
			parts = append(parts, "end", xmlName(token.Name))
		case xml.StartElement:
			parts = append(parts, "start", xmlName(token.Name))
			for _, a := range token.Attr {
				parts = append(parts, xmlName(a.Name), a.Value)
			}
		}
		parts = append(parts, "")
	}
}

func xmlName(n xml.Name) string {
	if n.Space == "" {
		return n.Local
	}
	return n.Space + ":" + n.Local
}

func TestXMLReadsBack(t *testing.T) {
	const forbidden = `[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]`
	characters := only(matching(forbidden).not())
	check := func(rule placeRule, seen func(string) string, templates ...string) {
		for _, template := range templates {
			readBack(t, rule.documents(t, "t.xml", template), readXML, seen)
		}
	}
	check(characters, unchanged,
		`<a>{s}</a>`, `<?xml version="1.0"?><!DOCTYPE a><a>{a}{b}</a>`, `<a>{"<b/>".raw() ++ s}</a>`, `<script>"{s}"</script>`, `<a><!-- <![CDATA[ -->{s}</a>`,
		`<a>{s}></a>`, `<a><![CDATA[{s}]]></a>`, `<a><![CDATA[<b c="{s}">]]>({s})</a>`,
		`<a><![CDATA[]]{s}.]]></a>`, `<a><![CDATA[.{s}>]]></a>`, `<a><![CDATA[.{s}]>]]></a>`, `<a><![CDATA[{a}{b}]]></a>`, `<a><![CDATA[{[a, b]}]]></a>`,
		`<a><![CDATA[{for i in 0,..2 do}({s}){end}]]></a>`, `<a>{if yes then}<![CDATA[{s}]]>{else}{s}{end}</a>`)
	check(characters, unchanged, `<a b="{s}" c='{s}'/>`, `<a b="{a}{b}" href="{s}" onclick="'{s}'"/>`, `<{"a"} {"b"}="{s}"/>`, `<é b=">" c="{s}"/>`)
	// Go's reader keeps the tabs and line ends of a value, which the standard turns into blanks.
	readBack(t, characters.documents(t, "t.xml", `<a b="{s}"/>`), func(document string) []string {
		return readXML(strings.NewReplacer("\t", " ", "\n", " ", "\r", " ").Replace(document))
	}, unchanged)

	check(only(matching(forbidden+`|--`).not()), withLF, `<a><!-- {s} --></a>`)
	check(placeRule{matching(forbidden + `|-`).not(), matching(forbidden + `|--`)}, withLF,
		`<a><!--{s}--></a>`, `<a><!-- -{s}. --></a>`, `<a><!-- {a}{b} --></a>`)

	name := placeRule{matching(`^[A-Za-z_é日][\w.é本-]*$`), matching(`^$|^[\d.-]|[^\pL\pM\pN_.:·-]`)}
	rareLetter := matching(`[^\x00-\xff日本]`) // Go's reader knows only the letters of an old edition of XML.
	for _, template := range []string{`<{s}>a</{s}>`, `<a {s}="b"/>`} {
		written := slices.DeleteFunc(name.documents(t, "t.xml", template), func(d document) bool { return rareLetter(d.s) })
		readBack(t, written, readXML, unchanged)
	}
}
