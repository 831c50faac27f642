package word

import (
	"path"
	"strconv"
	"strings"
)

// This file writes the stories that are not the body: text boxes, notes, headers and footers.

// A partCopy is a part of the result. A header may have several, one for each letter.
type partCopy struct {
	*part
	name  string
	used  map[string]bool    // the ids of the template's links that it refers to
	added []*element         // its new links
	ids   map[linkKey]string // of those
}

type linkKey struct{ kind, target, mode string }

func newCopy(of *part, name string) *partCopy {
	return &partCopy{part: of, name: name, used: map[string]bool{}, ids: map[linkKey]string{}}
}

// addLink returns the id of a new link, or of the same link if it has been added before.
func (c *partCopy) addLink(key linkKey) string {
	if c.ids[key] == "" {
		id := "rIdS" + strconv.Itoa(len(c.added)+1)
		for c.links[id] != nil {
			id += "x"
		}
		link := newElement("Relationship", "Id", id, "Type", key.kind, "Target", key.target)
		if key.mode != "" {
			link.set("TargetMode", key.mode)
		}
		c.ids[key], c.added = id, append(c.added, link)
	}
	return c.ids[key]
}

// linkToPart is [partCopy.addLink] for a part of the result, of a kind such as "image".
func (w *Writer) linkToPart(from *partCopy, kind, name string) string {
	target, isBelow := strings.CutPrefix(name, path.Dir(from.name)+"/")
	if !isBelow {
		target = "/" + name
	}
	return from.addLink(linkKey{kind: w.uri(linkNamespace + "/" + kind), target: target})
}

// notes are the footnotes or the endnotes of the result.
type notes struct {
	*partCopy
	xml       []byte
	lastID    int
	count     int
	isChanged bool // they are not those of the template, in its order
}

func (w *Writer) notesOf(p *part) *notes {
	if w.notes[p] == nil {
		n := &notes{partCopy: newCopy(p, p.name), isChanged: p.hasHoles}
		for _, note := range p.root.children {
			if isSeparator(note) {
				id, _ := strconv.Atoi(note.get("w:id"))
				n.xml, n.lastID = appendXML(n.xml, note), max(n.lastID, id)
			}
		}
		w.notes[p] = n
	}
	return w.notes[p]
}

func (w *Writer) startStory(c *container) {
	inner := &story{outer: w.story, copy: w.copy, open: []openContainer{{container: c}}}
	switch {
	case c.element.name == "w:txbxContent":
	case w.copy != w.bodyCopy:
		w.fail("a note or a section break cannot be written in a header or in a note")
	case isNote(c.element):
		inner.copy = w.notesOf(c.part).partCopy
	case w.isCopied[c.part]:
		inner.copy = newCopy(c.part, w.freeName(c.part.name))
	default:
		inner.copy, w.isCopied[c.part] = newCopy(c.part, c.part.name), true
	}
	w.size, w.story = w.size+len(w.out), inner
}

func (w *Writer) endStory(c *container) {
	w.checkFields()
	w.endBookmarks()
	done := w.story
	w.story = w.outer
	w.size += len(done.out) - len(w.out)
	switch {
	case isNote(c.element):
		w.addNote(c, done.out)
	case isHeader(c.element):
		w.headerIDs[c.element] = w.addHeader(done.copy, done.out)
	default:
		w.boxes[c.element] = done.out
	}
}

// addNote gives a note its id. The ids count up in the order of the text, as LibreOffice relies on that.
func (w *Writer) addNote(c *container, content []byte) {
	n, own := w.notesOf(c.part), c.element.get("w:id")
	n.lastID++
	n.count++
	id := strconv.Itoa(n.lastID)
	if !w.fillsBody() {
		id = own
	}
	n.isChanged = n.isChanged || id != own
	note := c.element.copyAs(c.element.name)
	note.set("w:id", id)
	n.xml = appendEnd(append(appendStart(n.xml, note), content...), note)
	w.noteIDs[noteKey{note.name, own}] = id
}

// numberFootnote writes e if it is the mark of a footnote in a later letter, and reports whether it has.
// The number is written out, since LibreOffice does not start it again with a section. A note comes before its mark.
func (w *Writer) numberFootnote(e *element) bool {
	isInText := e.name == "w:footnoteReference" && e.get("w:customMarkFollows") == ""
	if !isInText && e.name != "w:footnoteRef" || w.letters == 1 || w.hasOwnNoteNumbers {
		return false
	}
	number := &element{name: "w:t", text: strconv.Itoa(w.footnotes + 1)}
	if isInText {
		w.footnotes++
		mark := e.copyAs(e.name)
		mark.set("w:customMarkFollows", "1")
		w.element(mark)
	} else {
		// Word needs the number in the note too. LibreOffice adds it by itself, and passes over this choice.
		number = newElement("mc:AlternateContent", "xmlns:mc", schemas+"markup-compatibility/2006").holding(
			newElement("mc:Choice", "Requires", "w").holding(number), newElement("mc:Fallback"))
	}
	w.element(number)
	return true
}

// fillsBody reports whether the body is written anew, and not copied.
func (w *Writer) fillsBody() bool { return w.body.hasHoles || w.options.IsMerge }

// keeps reports whether what is written for a part goes into the result.
// It does not if the template's header or footer will do.
func (w *Writer) keeps(c *partCopy) bool {
	if !isHeader(c.root) {
		return true
	}
	return (c.hasHoles || c.isPerLetter && w.options.IsMerge) && (c.name == c.part.name || w.fillsBody())
}

// addHeader returns the id of the link to the header or footer, or "" if that is the template's.
func (w *Writer) addHeader(c *partCopy, content []byte) string {
	if !w.keeps(c) {
		return ""
	}
	w.addFilled(c, content)
	if c.name == c.part.name {
		return ""
	}
	kind := map[string]string{"w:hdr": "header", "w:ftr": "footer"}[c.root.name]
	w.addType(c.name, kind)
	return w.linkToPart(w.bodyCopy, kind, c.name)
}

// blank returns the id of the link to an empty header or footer.
func (w *Writer) blank(kind string) string {
	if w.blanks[kind] == "" {
		name := w.freeName(path.Dir(w.body.name) + "/" + kind + ".xml")
		root := newElement(map[string]string{"header": "w:hdr", "footer": "w:ftr"}[kind])
		root.set("xmlns:w", w.uri(mainNamespace))
		w.addPart(name, root.holding(newElement("w:p")).asPart())
		w.addType(name, kind)
		w.blanks[kind] = w.linkToPart(w.bodyCopy, kind, name)
	}
	return w.blanks[kind]
}
