package word

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Word offers to repair a document in which two things have one id. So an element keeps
// its ids when it is first written, and gets new ones each time that it is repeated.

// A role says what becomes of an attribute when it is written.
type role uint8

const (
	plain        role = iota
	isID              // a number that nothing else may have
	isExtraID         // one that Word can do without
	isLink            // the id of a link from the part
	isNoteID          // of the note that is referred to
	bookmarkID        // at the start and at the end of one
	bookmarkName      // at its start, or in a link to it
	fieldCode
)

func roleOf(element, attribute string) role {
	switch {
	case strings.HasPrefix(attribute, "r:") || attribute == "o:relid":
		return isLink
	case attribute == "w14:paraId" || attribute == "w14:textId":
		return isExtraID
	case attribute == "w:anchor" && element == "w:hyperlink", attribute == "w:name" && element == "w:bookmarkStart":
		return bookmarkName
	case attribute == "w:instr":
		return fieldCode
	case attribute == "id" && strings.HasSuffix(element, ":docPr"), attribute == "w:val" && element == "w:id":
		return isID
	case attribute != "w:id" || isWrittenOnce(element):
		return plain
	case strings.HasPrefix(element, "w:bookmark"):
		return bookmarkID
	case strings.HasSuffix(element, "noteReference"):
		return isNoteID
	}
	return isID
}

// isWrittenOnce reports whether an element marks a range, such as a comment's, that a document has only once.
func isWrittenOnce(name string) bool {
	return strings.HasPrefix(name, "w:comment") || strings.HasPrefix(name, "w:perm") ||
		strings.HasSuffix(name, "RangeStart") || strings.HasSuffix(name, "RangeEnd")
}

// names are the ids and the bookmarks that a template has.
type names struct {
	takenIDs      map[string]bool
	bookmarkNames map[string]string // by their ids
	bookmarkIndex map[string]int    // by their names in lower case
}

func (d *Document) findNames() {
	d.names = names{map[string]bool{}, map[string]string{}, map[string]int{}}
	for _, p := range d.filled {
		for e := range p.root.all() {
			for _, a := range e.attributes {
				if a.role == isID || a.role == bookmarkID || a.name == "w:id" {
					d.takenIDs[a.value] = true
				}
			}
			if e.name == "w:bookmarkStart" {
				name := strings.ToLower(e.get("w:name"))
				d.bookmarkNames[e.get("w:id")], d.bookmarkIndex[name] = name, len(d.bookmarkNames)+1
			}
		}
	}
	for _, p := range d.filled {
		for word := range strings.FieldsSeq(textOf(p.root, "w:instrText", "w:fldSimple")) {
			p.isPerLetter = p.isPerLetter || strings.Contains(strings.ToUpper(word), "NUMPAGES") || d.isBookmark(word)
		}
	}
}

func (n *names) isBookmark(word string) bool {
	return n.bookmarkIndex[strings.ToLower(strings.Trim(word, `"`))] > 0
}

// identities is what a writer knows of the ids that it has written.
type identities struct {
	written   map[*attribute]bool
	lastID    int
	borrowed  map[*element]bool    // the links that another part has taken over
	bookmarks map[string]*bookmark // of this letter, by their names in lower case
}

type bookmark struct {
	copies int
	openID string // empty unless it has started and not ended
	story  *story // that it has started in
}

func (w *Writer) newID() string {
	for {
		w.lastID = w.lastID%math.MaxInt32 + 1
		if id := strconv.Itoa(w.lastID); !w.takenIDs[id] {
			return id
		}
	}
}

// isRepeated reports whether an attribute has been written before, and notes that it has now.
func (w *Writer) isRepeated(a *attribute) bool {
	if w.written[a] || w.letters > 1 {
		return true
	}
	w.written[a] = true
	return false
}

// element writes e, with the ids that it needs here.
func (w *Writer) element(e *element) {
	if e.name == "w:txbxContent" && w.boxes[e] != nil {
		w.out = appendEnd(append(appendStart(w.out, e), w.boxes[e]...), e)
		return
	}
	if w.numberFootnote(e) || !w.admits(e) {
		return
	}
	w.startTag(e)
	switch {
	case e.name == "w:instrText":
		w.out = appendEscaped(w.out, w.codeOf(e.text))
	case e.text == "" && len(e.children) == 0:
		w.out = append(w.out[:len(w.out)-1], "/>"...)
		return
	default:
		w.out = appendEscaped(w.out, e.text)
	}
	for _, child := range e.children {
		w.element(child)
	}
	w.out = appendEnd(w.out, e)
}

// admits reports whether e is written. The end of a bookmark is not if a block has left out its start.
func (w *Writer) admits(e *element) bool {
	switch {
	case len(e.attributes) == 0:
		return true
	case e.name == "w:bookmarkStart":
		return w.bookmarkOf(e).openID == ""
	case e.name == "w:bookmarkEnd":
		return w.bookmarkOf(e).openID != "" && w.bookmarkOf(e).story == w.story
	}
	return !isWrittenOnce(e.name) || !w.isRepeated(&e.attributes[0])
}

// head writes the start tag of e, and its properties.
func (w *Writer) head(e *element) {
	w.startTag(e)
	for _, child := range e.children {
		if child.isProperties() {
			w.element(child)
		} else if !isMarker(child) {
			return // Properties come first, and the content may be long.
		}
	}
}

func (w *Writer) startTag(e *element) {
	if e.name == "w:bookmarkStart" {
		w.startBookmark(e)
	}
	w.out = append(append(w.out, '<'), e.name...)
	for i := range e.attributes {
		a := &e.attributes[i]
		if a.role == plain {
			w.out = appendAttribute(w.out, a.name, a.value)
		} else if a.role != isExtraID || !w.isRepeated(a) {
			w.out = appendAttribute(w.out, a.name, w.valueOf(e, a))
		}
	}
	w.out = append(w.out, '>')
	if e.name == "w:bookmarkEnd" {
		w.bookmarkOf(e).openID = ""
	}
}

func (w *Writer) valueOf(e *element, a *attribute) string {
	switch a.role {
	case isID:
		if w.isRepeated(a) {
			return w.newID()
		}
	case isLink:
		return w.linkOf(e.part, a)
	case isNoteID:
		if id := w.noteIDs[noteKey{strings.TrimSuffix(e.name, "Reference"), a.value}]; id != "" {
			return id
		}
	case bookmarkID:
		return w.bookmarkOf(e).openID
	case bookmarkName:
		return w.nameOf(a.value)
	case fieldCode:
		return w.codeOf(a.value)
	}
	return a.value
}

// linkOf returns the id that a link of the template has in the part that is being written.
func (w *Writer) linkOf(from *part, a *attribute) string {
	id, link := a.value, from.links[a.value]
	if w.needsCopy(from.name, link) && w.isRepeated(a) && w.keeps(w.copy) {
		w.borrowed[link] = true // The copy shares pictures with the original.
		return w.copy.addLink(linkKey{kind: link.get("Type"), target: "/" + w.duplicate(targetOf(from.name, link), 0)})
	}
	if from == w.copy.part || link == nil {
		w.copy.used[id] = true
		return id
	}
	key := linkKey{link.get("Type"), link.get("Target"), link.get("TargetMode")}
	if name := targetOf(from.name, link); w.files[name] != nil {
		key.target, w.borrowed[link] = "/"+w.files[name].Name, true
	}
	return w.copy.addLink(key)
}

// bookmarkOf returns the bookmark that e starts or ends.
func (w *Writer) bookmarkOf(e *element) *bookmark {
	name := w.bookmarkNames[e.get("w:id")]
	if w.bookmarks[name] == nil {
		w.bookmarks[name] = &bookmark{}
	}
	return w.bookmarks[name]
}

func (w *Writer) startBookmark(e *element) {
	b := w.bookmarkOf(e)
	b.copies, b.openID = b.copies+1, e.get("w:id")
	b.story, w.started = w.story, append(w.started, b)
	if b.copies > 1 || w.letters > 1 {
		b.openID = w.newID()
	}
}

// endBookmarks ends those of this story whose end a block has left out, or that end in another story.
func (w *Writer) endBookmarks() {
	for _, b := range w.started {
		if b.openID != "" {
			w.out = appendXML(w.out, newElement("w:bookmarkEnd", "w:id", b.openID))
			b.openID = ""
		}
	}
}

// nameOf returns the name of the latest copy of a bookmark in this letter. Word hides a name that starts with _.
func (w *Writer) nameOf(name string) string {
	key, copies := strings.ToLower(name), 1
	if b := w.bookmarks[key]; b != nil {
		copies = max(b.copies, 1)
	}
	if w.bookmarkIndex[key] == 0 || copies == 1 && w.letters == 1 {
		return name
	}
	return fmt.Sprintf("_Copy%d_%d_%d", w.letters, w.bookmarkIndex[key], copies)
}

// codeOf returns the code of a field, so that it refers to the bookmarks and the pages of this letter.
func (w *Writer) codeOf(code string) string {
	words := strings.Split(code, " ")
	for i, word := range words {
		name := strings.Trim(word, `"`)
		switch {
		case w.options.IsMerge && strings.EqualFold(word, "NUMPAGES"):
			words[i], w.countsPages = "PAGEREF "+w.endName(), true
		case w.isBookmark(word) && !isFieldName(word):
			words[i] = strings.Replace(word, name, w.nameOf(name), 1)
		}
	}
	return strings.Join(words, " ")
}

// isFieldName tells the field DATE from a bookmark named Date.
func isFieldName(word string) bool {
	fields := []string{"DATE", "TIME", "PAGE", "TITLE", "SUBJECT", "AUTHOR", "REF", "TOC", "SECTION"}
	return slices.Contains(fields, word)
}
