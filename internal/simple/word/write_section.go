package word

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// This file ends sections, and makes each letter of a merge a section of its own.

// sectionOrder has the children of w:sectPr, up to the last one that is ever put in.
var sectionOrder = []string{
	"w:headerReference", "w:footerReference", "w:footnotePr", "w:endnotePr", "w:type", "w:pgSz", "w:pgMar",
	"w:paperSrc", "w:pgBorders", "w:lnNumType", "w:pgNumType",
}

// earlier returns the names that come before one in an order.
func earlier(order []string, name string) []string { return order[:slices.Index(order, name)] }

func (w *Writer) endSection(properties *element) {
	w.endParagraph()
	if w.outer != nil || w.inner().isInStoryOrTable() {
		w.fail("a section break cannot be written in a table, a text box, a header or a note")
	}
	section := properties.copyAs("w:sectPr")
	for i, reference := range section.children {
		if id := w.headerIDs[w.headerOf(reference)]; id != "" {
			section.children[i] = reference.copyAs(reference.name)
			section.children[i].set("r:id", id)
		}
	}
	if w.options.IsMerge && !w.hasSection {
		w.startAnew(section)
	}
	w.hasSection = true
	if properties == w.sections[len(w.sections)-1] {
		w.lastSection = section
	} else {
		w.breakSection(section)
	}
}

// startAnew makes the first section of a letter take nothing over from the letter before it.
func (w *Writer) startAnew(section *element) {
	if start := section.child("w:type").get("w:val"); start == "continuous" || start == "nextColumn" {
		section.remove("w:type")
	}
	pages := section.child("w:pgNumType").copyAs("w:pgNumType")
	pages.set("w:start", cmp.Or(pages.get("w:start"), "1"))
	section.put(pages, earlier(sectionOrder, pages.name)...)
	for p := range w.notes {
		name := strings.TrimSuffix(p.root.name, "s") + "Pr"
		notes := section.child(name).copyAs(name)
		if notes.child("w:numRestart") == nil && slices.Contains(sectionOrder, name) {
			notes.put(newElement("w:numRestart", "w:val", "eachSect"), "w:pos", "w:numFmt", "w:numStart")
			section.put(notes, earlier(sectionOrder, name)...)
		}
	}
	if w.letters == 1 {
		return
	}
	for _, other := range w.sections {
		for _, reference := range other.children {
			isSame := func(e *element) bool {
				return e.name == reference.name && e.get("w:type") == reference.get("w:type")
			}
			if isHeaderReference(reference) && !slices.ContainsFunc(section.children, isSame) {
				id := w.blank(strings.TrimSuffix(strings.TrimPrefix(reference.name, "w:"), "Reference"))
				blank := newElement(reference.name, "w:type", reference.get("w:type"), "r:id", id)
				section.children = slices.Insert(section.children, 0, blank)
			}
		}
	}
}

// needLastParagraph adds a paragraph that takes hardly any room, unless the last thing written is one.
func (w *Writer) needLastParagraph() {
	if w.last.paragraph == nil {
		low := newElement("w:spacing", "w:before", "0", "w:after", "0", "w:line", "20", "w:lineRule", "exact")
		w.paragraph = &paragraph{element: newElement("w:p"), properties: newElement("w:pPr").holding(low)}
		w.startParagraph()
		w.endParagraph()
	}
}

// breakSection ends a section with the last paragraph. A paragraph of its own could spill onto a new page.
func (w *Writer) breakSection(section *element) {
	w.needLastParagraph()
	properties := w.propertiesOf(w.last.paragraph).copyAs("w:pPr")
	properties.remove("w:pPrChange")
	rest := slices.Clone(w.out[w.last.content:])
	w.out = w.out[:w.last.properties]
	w.element(properties.holding(section))
	w.out, w.last = append(w.out, rest...), writtenParagraph{}
}

// endName returns the name of the bookmark on the last page of this letter.
func (w *Writer) endName() string { return "_EndOfLetter" + strconv.Itoa(w.letters) }

func (w *Writer) endLetter(isLast bool) {
	if w.countsPages {
		w.needLastParagraph()
		id := w.newID()
		mark := appendXML(nil, newElement("w:bookmarkStart", "w:id", id, "w:name", w.endName()))
		w.out = slices.Insert(w.out, w.last.end, appendXML(mark, newElement("w:bookmarkEnd", "w:id", id))...)
	}
	if !isLast {
		w.breakSection(w.lastSection)
	}
	w.endInParagraph(nil)
	w.writeMarkers()
	w.endBookmarks()
	if isLast {
		w.element(w.lastSection)
	}
}
