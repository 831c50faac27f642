package escape

import (
	"cmp"
	"context"
	"strings"
)

// A mailHTML follows a part of type text/html, so that a value there has the rules of its place, as in a page.
type mailHTML struct {
	page   page
	before string // the last bytes, for the rules that look around
}

func (p *mailPart) isHTML() bool { return p.mediaType == "text/html" && p.encoding != "base64" }

// ownQuotedPrintable undoes as much of that encoding as decides a place.
var ownQuotedPrintable = strings.NewReplacer("=\r\n", "", "=\n", "", "=3D", "=", "=3d", "=", "=22", `"`, "=20", " ")

// decoded returns the template's own text as a reader of the part gets it.
func (p *mailPart) decoded(own string) string {
	if p.encoding == "quoted-printable" {
		return ownQuotedPrintable.Replace(own)
	}
	return own
}

// follow reads the template's own text in the body.
func (p *mailPart) follow(own string) {
	if p.isHTML() {
		own = p.decoded(own)
		p.html.page.read(context.Background(), own)
		p.html.remember(own)
	}
}

func (h *mailHTML) remember(text string) {
	h.before += text[max(0, len(text)-Reach):]
	h.before = h.before[max(0, len(h.before)-Reach):]
}

// escaped returns what stands for the text of v, after which the template has next.
func (h *mailHTML) escaped(out *document, v *Value, text, next string) string {
	place := h.page.place(next)
	if v.Format == HTML && place.TakesEscaped(text) {
		return text
	}
	if v.Format == Style && place.InStyle() && h.page.state == rawText {
		return Style.Embedded(text)
	}
	if place.Special() {
		place = place.followedBy(prefixed(next, []string{""}))
		if place.has(scriptValue) && v.Kind != Number && v.Format != JSON {
			out.refuse(v, place.String(), "it would become part of the code; put the hole in quotes, or write its json()")
		}
		if rule := cmp.Or(place.Refusal(text), place.RefusalAfter(h.before, text)); rule != "" {
			out.refuse(v, place.String(), rule)
		}
		place = place.After(h.before)
	}
	if v.IsURL {
		place = place.ForEncoded()
	}
	h.page.skipHole(next)
	switch {
	case place.TakesJSON() && !place.InHandler():
		text = Script.Embedded(text)
	case place.Encodes(text):
		text = string(place.Append(nil, text, 0, len(text)))
	default:
		text = string(xmlTable.Append(make([]byte, 0, len(text)*len("&#34;")+8), text))
	}
	h.remember(text)
	return text
}
