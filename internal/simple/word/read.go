package word

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// A reader cuts a document into pieces.
type reader struct {
	*Document
	faults []fault
	err    error // the first part that could not be read

	notes           map[noteKey]*element
	referred        map[*element]bool // the headers, footers and notes that have become stories
	language        string            // of text that names none
	dropsBlankLines bool              // the document is set up for Word's own mail merge, which does that
	tags            int               // how many have been found
	repeatedText    int               // the bytes of text in the stories that are read more than once
}

type fault struct {
	at      *piece
	message string
}

// A noteKey is the name of a footnote's or an endnote's element, and its id.
type noteKey struct{ name, id string }

// mostFaults bounds the work on a document that is full of them.
const mostFaults = 50

func (r *reader) report(at *piece, format string, args ...any) {
	if len(r.faults) < mostFaults {
		r.faults = append(r.faults, fault{at, fmt.Sprintf(format, args...)})
	}
}

func (r *reader) readFile(data []byte) (_ []*piece, err error) {
	r.archive, err = openArchive(data)
	if err != nil {
		return nil, err
	}
	r.body, err = r.part(cmp.Or(r.linked("", "officeDocument"), "word/document.xml"))
	if err != nil {
		return nil, err
	}
	body := r.body.root.child("w:body")
	if r.body.root.name != "w:document" || body == nil {
		return nil, errors.New("it is an Office file, but no Word document")
	}
	r.body.title, r.isStrict = "document body", r.body.root.get("xmlns:w") != mainNamespace
	r.delims, r.referred = delimsOf(body), map[*element]bool{}
	r.readSettings()
	r.readNotes()
	styles := r.optional("styles")
	r.language = styles.child("w:docDefaults", "w:rPrDefault", "w:rPr", "w:lang").get("w:val")
	r.lists = newLists(r.optional("numbering"), styles)

	last := cmp.Or(body.child("w:sectPr"), newElement("w:sectPr"))
	body.remove("w:sectPr")
	r.top = &container{element: body, isStory: true, part: r.body}
	r.body.hasStory, r.filled = true, []*part{r.body}
	pieces := append(r.inside(r.top), r.section(last, r.top))
	pieces = append(pieces, r.unreferred()...)
	r.shareNamespaces()
	r.findNames()
	return inRow(nil, pieces), cmp.Or(r.err, r.verify())
}

// optional returns the root of a part that the body links to, or nil.
func (r *reader) optional(kind string) *element {
	name := r.linked(r.body.name, kind)
	if name == "" {
		return nil
	}
	return r.rootOf(name)
}

func (r *reader) rootOf(name string) *element {
	p, err := r.part(name)
	if err != nil {
		r.err = cmp.Or(r.err, err)
		return nil
	}
	return p.root
}

// readSettings cuts the tie to the data source of Word's own mail merge.
func (r *reader) readSettings() {
	settings := r.optional("settings")
	if merge := settings.child("w:mailMerge"); merge != nil {
		r.dropsBlankLines = merge.child("w:doNotSuppressBlankLines") == nil
		settings.remove("w:mailMerge")
		settings.part.isEdited = true
	}
}

func (r *reader) readNotes() {
	r.notes = map[noteKey]*element{}
	for _, kind := range []string{"footnotes", "endnotes"} {
		if root := r.optional(kind); root != nil {
			for _, note := range slices.DeleteFunc(slices.Clone(root.children), isSeparator) {
				r.notes[noteKey{note.name, note.get("w:id")}] = note
			}
		}
	}
}

// isSeparator tells the line above the notes, and the like, from a note.
func isSeparator(note *element) bool { return cmp.Or(note.get("w:type"), "normal") != "normal" }

// delimsOf returns the delimiters that the document asks for at its start.
func delimsOf(body *element) ast.Delims {
	start := strings.ReplaceAll(textOf(body.child("w:p"), "w:t"), "\u00a0", " ")
	if comment, _, ok := strings.Cut(start, "*/}"); ok && strings.HasPrefix(comment, "{/*") {
		if pair, _ := lexicon.Directive(comment[1:]); len(pair) == 2 {
			return ast.Delims{Open: pair[0], Close: pair[1]}
		}
	}
	return ast.Delims{Open: "{", Close: "}"}
}

// textOf joins the texts of the elements in e that have one of the names.
func textOf(e *element, names ...string) string {
	var text strings.Builder
	for inner := range e.all() {
		if slices.Contains(names, inner.name) {
			text.WriteString(inner.text + inner.get("w:instr"))
		}
	}
	return text.String()
}

// hasHole reports whether e has a part of a hole or a merge field, even a deleted one.
func (r *reader) hasHole(e *element) bool {
	// The code of a field may have braces of its own, as that of a citation does.
	text, code := textOf(e, "w:t", "w:delText"), textOf(e, "w:instrText", "w:delInstrText", "w:fldSimple")
	return strings.Contains(text, r.delims.Open) || strings.Contains(text, r.delims.Close) ||
		strings.Contains(strings.ToUpper(code), mergeField)
}

// inRow appends pieces to row, each after the stories in it.
func inRow(row, pieces []*piece) []*piece {
	for _, p := range pieces {
		if p.kind == opening {
			end := &piece{kind: closing, text: p.text, container: p.container}
			row = append(inRow(append(row, p), p.inner), end)
		} else {
			row = append(inRow(row, p.inner), p)
		}
		p.inner = nil
	}
	return row
}

// inside returns the pieces of what a container holds.
func (r *reader) inside(c *container) (pieces []*piece) {
	for _, e := range c.element.children {
		switch {
		case e.isProperties():
		case e.name == "w:p":
			pieces = append(pieces, r.paragraph(e, c)...)
		case e.name == "w:tbl":
			pieces = append(pieces, r.open(&container{element: e, parent: c, holds: rows, part: c.part}))
		case e.name == "w:tr":
			pieces = append(pieces, r.open(&container{element: e, parent: c, holds: cells, part: c.part}))
		case e.name == "w:tc":
			pieces = append(pieces, r.open(&container{element: e, parent: c, holds: paragraphs, part: c.part}))
		case e.name == "w:sdt" || e.name == "w:sdtContent" || e.name == "w:customXml":
			r.unbind(e)
			pieces = append(pieces, r.open(&container{element: e, parent: c, holds: c.holds, part: c.part}))
		case isMarker(e):
			pieces = append(pieces, &piece{kind: markerPiece, element: e, container: c})
		default:
			pieces = append(pieces, &piece{kind: objectPiece, text: placeholder + "\n", element: e, container: c})
		}
	}
	return r.findTags(r.readFields(pieces))
}

// open returns the opening of a container, with its pieces inside.
func (r *reader) open(c *container) *piece {
	return &piece{kind: opening, text: placeholder + "\n", container: c, inner: r.inside(c)}
}

// unbind keeps Word from putting a content control's stored text back in place of the values.
func (r *reader) unbind(e *element) {
	ties, properties := []string{"w:dataBinding", "w15:dataBinding", "w:showingPlcHdr"}, e.child("w:sdtPr")
	if slices.ContainsFunc(ties, func(name string) bool { return properties.child(name) != nil }) && r.hasHole(e) {
		properties.remove(ties...)
	}
}

func isMarker(e *element) bool {
	return strings.HasSuffix(e.name, "Start") || strings.HasSuffix(e.name, "End") || e.name == "w:proofErr"
}

// story returns the opening of a header, a note or a text box.
func (r *reader) story(e *element, in *container) *piece {
	if !e.part.hasStory {
		e.part.hasStory, r.filled = true, append(r.filled, e.part)
	}
	if r.referred[e] && r.err == nil {
		for inner := range e.all() {
			r.elements++
			r.repeatedText += len(inner.text)
		}
	}
	r.referred[e] = true
	if r.elements > mostElements || r.repeatedText > largestXML {
		r.err = cmp.Or(r.err, errTooLong)
		e = e.copyAs(e.name)
		e.children = nil
	}
	return r.open(&container{element: e, parent: in, isStory: true, part: e.part})
}

// section returns the end of a section, with its headers and footers.
func (r *reader) section(properties *element, in *container) *piece {
	p := &piece{kind: sectionEnd, text: placeholder + "\n", element: properties, container: in}
	r.sections = append(r.sections, properties)
	notes := properties.child("w:footnotePr")
	if cmp.Or(notes.child("w:numFmt").get("w:val"), "decimal") != "decimal" ||
		cmp.Or(notes.child("w:numStart").get("w:val"), "1") != "1" ||
		cmp.Or(notes.child("w:numRestart").get("w:val"), "continuous") != "continuous" {
		r.hasOwnNoteNumbers = true
	}
	for _, reference := range properties.children {
		if isHeaderReference(reference) {
			r.rootOf(targetOf(r.body.name, r.body.links[reference.get("r:id")]))
		}
		if root := r.headerOf(reference); root != nil && r.err == nil {
			p.inner = append(p.inner, r.story(root, in))
		}
	}
	return p
}

func isHeaderReference(e *element) bool {
	return e.name == "w:headerReference" || e.name == "w:footerReference"
}

func isHeader(e *element) bool { return e.name == "w:hdr" || e.name == "w:ftr" }

func isNote(e *element) bool { return e.name == "w:footnote" || e.name == "w:endnote" }

// headerOf returns the root of the header or footer that a child of a section refers to, if that has been read.
func (d *Document) headerOf(reference *element) *element {
	p := d.parts[targetOf(d.body.name, d.body.links[reference.get("r:id")])]
	if p == nil || !isHeaderReference(reference) || !isHeader(p.root) {
		return nil
	}
	return p.root
}

// unreferred returns the stories of the notes with holes that nothing refers to, which some programs write.
func (r *reader) unreferred() (pieces []*piece) {
	for _, kind := range []string{"footnotes", "endnotes"} {
		for note := range r.optional(kind).all() {
			if isNote(note) && !isSeparator(note) && !r.referred[note] && r.hasHole(note) {
				pieces = append(pieces, r.story(note, r.top))
			}
		}
	}
	return pieces
}

// shareNamespaces declares in each part what any of them does, as a definition may write its XML in another part.
func (r *reader) shareNamespaces() {
	r.body.root.set("xmlns:r", r.uri(linkNamespace))
	namespaces := &element{}
	for _, p := range r.filled {
		declareAll(namespaces, p.root)
	}
	for _, p := range r.filled {
		declareAll(p.root, namespaces)
	}
}

func declareAll(to, from *element) {
	declared := map[string]bool{}
	for _, a := range to.attributes {
		declared[a.name] = true
	}
	for _, a := range from.attributes {
		if strings.HasPrefix(a.name, "xmlns:") && !declared[a.name] {
			to.attributes = append(to.attributes, a)
		}
	}
}
