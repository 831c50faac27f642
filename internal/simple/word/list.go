package word

import (
	"cmp"
	"slices"
	"strconv"
)

// This file starts the numbered lists again in each letter of a merge.

// lists are those of a template.
type lists struct {
	part     *part               // nil if it has none
	byID     map[string]*element // each w:num
	patterns map[string]*element // each w:abstractNum
	styles   map[string]*element
	lastID   int
}

// A listLevel is the place of a paragraph in a numbered list. Its id is empty for any other paragraph.
type listLevel struct{ id, level string }

func newLists(numbering, styles *element) *lists {
	l := &lists{byID: map[string]*element{}, patterns: map[string]*element{}, styles: map[string]*element{}}
	if numbering == nil {
		return l
	}
	l.part = numbering.part
	for _, e := range numbering.children {
		if e.name == "w:abstractNum" {
			l.patterns[e.get("w:abstractNumId")] = e
		} else if e.name == "w:num" {
			id, _ := strconv.Atoi(e.get("w:numId"))
			l.byID[e.get("w:numId")], l.lastID = e, max(l.lastID, id)
		}
	}
	for style := range styles.all() {
		if style.name == "w:style" {
			l.styles[style.get("w:styleId")] = style
		}
	}
	return l
}

func (l *lists) patternOf(id string) *element {
	return l.patterns[l.byID[id].child("w:abstractNumId").get("w:val")]
}

// mostBases bounds a chain of styles, which may go round in a circle.
const mostBases = 20

// levelOf returns the list of a paragraph, which may come from its style.
func (l *lists) levelOf(properties *element) (at listLevel) {
	style := l.styles[properties.child("w:pStyle").get("w:val")]
	for range mostBases {
		at.id = cmp.Or(at.id, properties.child("w:numPr", "w:numId").get("w:val"))
		at.level = cmp.Or(at.level, properties.child("w:numPr", "w:ilvl").get("w:val"))
		if style == nil {
			break
		}
		properties, style = style.child("w:pPr"), l.styles[style.child("w:basedOn").get("w:val")]
	}
	pattern := l.patternOf(at.id)
	if pattern == nil {
		return listLevel{}
	}
	at.level = cmp.Or(at.level, "0")
	if levelIn(pattern, "w:lvl", at.level).child("w:numFmt").get("w:val") == "bullet" {
		return listLevel{}
	}
	return at
}

// levelIn returns the child of a list that is about one level, or nil.
func levelIn(list *element, name, level string) *element {
	for _, e := range list.children {
		if e.name == name && e.get("w:ilvl") == level {
			return e
		}
	}
	return nil
}

// propertiesOf returns the properties that a paragraph has in this letter. They may be nil.
func (w *Writer) propertiesOf(p *paragraph) *element {
	if p.list.id == "" || w.letters == 1 {
		return p.properties
	}
	return inList(p.properties, listLevel{w.ownList(p.list.id), p.list.level})
}

// noList takes a paragraph out of a list, even out of that of its style.
var noList = listLevel{id: "0", level: "0"}

// inList returns a copy of a paragraph's properties with another place in a list.
func inList(properties *element, at listLevel) *element {
	properties = properties.copyAs("w:pPr")
	number := newElement("w:numPr").holding(
		newElement("w:ilvl", "w:val", at.level), newElement("w:numId", "w:val", at.id))
	properties.put(number, "w:pStyle", "w:keepNext", "w:keepLines", "w:pageBreakBefore", "w:framePr", "w:widowControl")
	return properties
}

const listLevels = 9

// ownList returns the id of this letter's copy of a list. Lists of one pattern count on from one another,
// unless they say where they start. So only the first of them starts anew, and the others share its copy.
func (w *Writer) ownList(id string) string {
	list, pattern := w.lists.byID[id], w.lists.patternOf(id)
	key := "list " + id
	if list.child("w:lvlOverride") == nil {
		key = "pattern " + pattern.get("w:abstractNumId")
	}
	if w.ownLists[key] != "" {
		return w.ownLists[key]
	}
	w.lastList++
	w.ownLists[key] = strconv.Itoa(w.lastList)
	own := newElement("w:num", "w:numId", w.ownLists[key]).holding(list.child("w:abstractNumId"))
	for i := range listLevels {
		level := strconv.Itoa(i)
		override := levelIn(list, "w:lvlOverride", level).copyAs("w:lvlOverride")
		override.set("w:ilvl", level)
		if override.child("w:startOverride") == nil {
			start := cmp.Or(override.child("w:lvl"), levelIn(pattern, "w:lvl", level)).child("w:start")
			override.put(newElement("w:startOverride", "w:val", cmp.Or(start.get("w:val"), "0")))
		}
		own.holding(override)
	}
	w.numbers = appendXML(w.numbers, own)
	return w.ownLists[key]
}

// numbering returns the part with the lists of the template and of all letters.
func (w *Writer) numbering() []byte {
	root := w.lists.part.root
	out := appendStart([]byte(declaration), root)
	isLast := func(e *element) bool { return e.name == "w:numIdMacAtCleanup" }
	for _, e := range slices.DeleteFunc(slices.Clone(root.children), isLast) {
		out = appendXML(out, e)
	}
	return appendEnd(append(out, w.numbers...), root)
}
