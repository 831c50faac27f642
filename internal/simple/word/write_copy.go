package word

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/simple/officezip"
)

// This file gives a repeated chart, diagram or embedded object parts of its own. Word lets only pictures share one.

// ownedKinds are the kinds of link whose target belongs to one object.
var ownedKinds = []string{
	"chart", "chartEx", "chartStyle", "chartColorStyle", "chartUserShapes", "themeOverride",
	"diagramData", "diagramLayout", "diagramQuickStyle", "diagramColors",
	"oleObject", "package", "control", "activeXControlBinary", "aFChunk",
}

func (a *archive) needsCopy(from string, link *element) bool {
	return slices.Contains(ownedKinds, kindOf(link)) && a.files[targetOf(from, link)] != nil
}

// deepestCopy ends a circle of links. A chart's workbook is 1 deep.
const deepestCopy = 3

// duplicate adds a copy of a part, and of the parts that it owns, and returns its name.
func (w *Writer) duplicate(name string, depth int) string {
	w.size += int(w.files[name].CompressedSize64) + len(name)
	w.checkSize()
	own := w.freeName(name)
	w.newParts, w.originals[own] = append(w.newParts, own), name
	if override := w.overrides[name]; override != nil {
		w.addOverride(own, override.get("ContentType"))
	}
	if w.links[name] == nil {
		return own
	}
	links := w.links[name].copyAs("Relationships")
	for i, link := range links.children {
		if w.needsCopy(name, link) && depth < deepestCopy {
			links.children[i] = link.copyAs(link.name)
			target := w.duplicate(targetOf(name, link), depth+1)
			links.children[i].set("Target", "/"+target)
		}
	}
	w.addPart(officezip.LinksName(own), links.asPart())
	return own
}
