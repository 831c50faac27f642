package wordtest

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strings"
)

// Parts returns the files in a document by their names, or nil if it is no zip file.
func Parts(docx []byte) map[string]string {
	archive, err := zip.NewReader(bytes.NewReader(docx), int64(len(docx)))
	if err != nil {
		return nil
	}
	parts := map[string]string{}
	for _, file := range archive.File {
		r, err := file.Open()
		if err != nil {
			return nil
		}
		content, err := io.ReadAll(r)
		if _, isTwice := parts[file.Name]; isTwice || err != nil {
			return nil
		}
		parts[file.Name] = string(content)
	}
	return parts
}

// A Node is an element of a part.
type Node struct {
	XMLName  xml.Name
	Attrs    []xml.Attr `xml:",any,attr"`
	Text     string     `xml:",chardata"`
	Children []*Node    `xml:",any"`
}

// Get returns the value of an attribute, by its name without the prefix.
func (n *Node) Get(name string) string {
	for _, a := range n.Attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Find returns n and the nodes under it that have a name, without its prefix; "" finds all.
// It leaves out what Word saves a second time for older programs.
func (n *Node) Find(name string) (found []*Node) {
	if name == "" || n.XMLName.Local == name {
		found = append(found, n)
	}
	for _, child := range n.Children {
		if child.XMLName.Local != "Fallback" {
			found = append(found, child.Find(name)...)
		}
	}
	return found
}

// Parse reads a part. Its result is empty if the part is not well-formed.
func Parse(part string) *Node {
	var root Node
	if xml.Unmarshal([]byte(part), &root) != nil {
		return &Node{}
	}
	return &root
}

// Text returns the text of a document's body; see [TextOf].
func Text(docx []byte) string { return TextOf(Parts(docx)["word/document.xml"]) }

// TextOf returns the text of a part. A paragraph ends in "\n", but the last in a cell does not. A row is "|a|b|\n",
// a line break is "↵", a page break "\f" and a picture "▣"; bold text is in "*", and a text box in "[]".
func TextOf(part string) string { return strings.ReplaceAll(Parse(part).text(), "**", "") }

func (n *Node) text() string {
	var inner strings.Builder
	for _, child := range n.Children {
		inner.WriteString(child.text())
	}
	switch text := inner.String(); n.XMLName.Local {
	case "t":
		return n.Text
	case "tab":
		return "\t"
	case "br":
		return map[bool]string{true: "\f", false: "↵"}[n.Get("type") == "page"]
	case "blip":
		return "▣"
	case "pPr", "Fallback":
		return ""
	case "r":
		if text != "" && len(n.Children[0].Find("b")) > 0 && n.Children[0].XMLName.Local == "rPr" {
			return "*" + text + "*"
		}
		return text
	case "p":
		return text + "\n"
	case "tc":
		return strings.TrimSuffix(text, "\n") + "|"
	case "tr":
		return "|" + text + "\n"
	case "txbxContent":
		return "[" + strings.TrimSuffix(text, "\n") + "]"
	default:
		return text
	}
}

// Faults returns what would make Word refuse a document, or offer to repair it.
func Faults(docx []byte) (faults []string) {
	parts := Parts(docx)
	if parts == nil {
		return []string{"it is no sound zip file"}
	}
	report := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	seen := map[string]bool{}
	once := func(what, id string) {
		if id != "" && seen[what+id] {
			report("%s %s stands twice", what, id)
		}
		seen[what+id] = true
	}
	for name, content := range parts {
		if path.Ext(name) != ".xml" && path.Ext(name) != ".rels" {
			continue
		}
		root := Parse(content)
		if root.XMLName.Local == "" {
			report("%s is not well-formed", name)
		}
		if strings.Contains(name, "glossary") {
			continue
		}
		ids := map[string]bool{}
		for _, link := range Parse(parts[path.Dir(name)+"/_rels/"+path.Base(name)+".rels"]).Find("Relationship") {
			ids[link.Get("Id")] = true
			target := strings.TrimPrefix(link.Get("Target"), "/")
			if target == link.Get("Target") {
				target = path.Join(path.Dir(name), target)
			}
			if _, exists := parts[target]; !exists && link.Get("TargetMode") != "External" {
				report("%s links to %s, which is missing", name, target)
			}
		}
		for _, n := range root.Find("") {
			for _, a := range n.Attrs {
				if a.Name.Space == links && a.Value != "" && !ids[a.Value] {
					report("%s lacks the link %s", name, a.Value)
				}
			}
			if space := n.XMLName.Space; space != "" && !strings.Contains(space, ":") {
				report("%s does not declare %s", name, space)
			}
			switch kind := n.XMLName.Local; kind {
			case "p":
				once("paraId", n.Get("paraId"))
			case "docPr":
				once(kind, n.Get("id"))
			case "footnote", "endnote":
				once(name+kind, n.Get("id"))
			case "footnoteReference", "endnoteReference", "bookmarkEnd":
				once(kind, n.Get("id"))
			case "bookmarkStart":
				once(kind, n.Get("id"))
				once("the bookmark", n.Get("name"))
			case "sdtPr":
				for _, id := range n.Find("id") {
					once("the content control", id.Get("val"))
				}
			case "tc":
				if blocks := append(n.Find("p"), nil); blocks[0] == nil || n.Children[len(n.Children)-1].XMLName.Local == "tbl" {
					report("a cell of %s does not end in a paragraph", name)
				}
			case "tbl":
				if n.Find("tr") == nil {
					report("a table of %s has no row", name)
				}
			case "Override":
				if _, exists := parts[strings.TrimPrefix(n.Get("PartName"), "/")]; !exists {
					report("the type of %s is given, but it is missing", n.Get("PartName"))
				}
			}
		}
		if len(root.Find("bookmarkStart")) != len(root.Find("bookmarkEnd")) {
			report("a bookmark of %s lacks its start or its end", name)
		}
	}
	return faults
}
