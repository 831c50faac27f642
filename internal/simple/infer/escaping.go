package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// This file follows what strings may hold, for the rules on escaping.

// Text is a set of the sorts of string that a value may be. Most numbers, and
// strings that are known to be plain words, are of no sort.
type Text uint32

// The sorts of string.
const (
	Free     Text = 1 << iota // any string at all
	Phrase                    // text that the template spells out, with more than plain words
	JSON                      // what json() gives
	Markup                    // what raw() or a text block gives
	Filled                    // a text block with a Free string in it
	Trusted                   // what raw() makes of data
	Fragment                  // the text of an HTML function, block or file, which is markup only in text

	firstPlace // the first of a bit for each kind of place; see MadeAt

	// Data is the sorts that may hold text which the template's author has not seen.
	Data = Free | JSON
	// Captured is the sorts of text blocks that hold more than plain words.
	Captured = (1<<escape.Kinds - 1) * firstPlace
)

// MadeAt is the sort of a text block that stands in a place, and so was escaped for it.
func MadeAt(place escape.Place) Text { return firstPlace << place.Kind() }

// items follows a template or text block, and returns the strings that it may write.
func (a *analyzer) items(items []ast.Item) (text Text) {
	outer := a.hole
	for _, item := range items {
		hole, ok := item.(*ast.Hole)
		if !ok {
			text |= stringOf(item.(*ast.Text).Value).text
		} else if hole.X != nil {
			a.hole = hole
			a.mark(hole.At.Start)
			x := a.meaning(hole)
			v := a.eval(x)
			a.written(v, node.Tail(x).Span(), "a hole")
			written := a.textOf(v)
			text |= written
			if a.notesText && !a.ruledOut() {
				a.Holes[hole] |= written
			}
			a.mark(hole.At.End)
		}
	}
	a.hole = outer
	return text
}

// rendered follows items whose text is taken as a value.
func (a *analyzer) rendered(items []ast.Item) value {
	inside, text := a.items(items), Markup
	if inside&(Free|Filled) != 0 {
		text |= Filled
	}
	if places := a.Places[a.scope.File]; inside&^Markup != 0 && places != nil {
		text |= MadeAt(places.Of(a.hole))
	}
	return textual(text)
}

func (a *analyzer) mode(s *resolve.Scope) escape.Mode {
	if places := a.Places[s.File]; places != nil {
		return places.Mode
	}
	return escape.None
}

// asPart returns what a function, a block or a file gives, whose body has the value v.
// Its holes were escaped as if its text were the start of a document.
func (a *analyzer) asPart(v value) value {
	if v.text&Captured == 0 {
		return v
	}
	v.text &^= Captured
	if a.mode(a.scope) == escape.HTML {
		v.text |= Fragment
	} else {
		v.text |= MadeAt(a.mode(a.scope).Text())
	}
	return v
}

// carried returns a value as it arrives in another scope. What one mode has rendered is a plain string under another.
func (a *analyzer) carried(v value, from, to *resolve.Scope) value {
	if a.mode(from) != a.mode(to) && a.mode(to) != escape.None && v.text&(Captured|Fragment) != 0 {
		v.text = v.text.Plain()
	}
	return v
}

// textResult returns the sorts of string that a function gives.
func (a *analyzer) textResult(f *builtin.Func, c call) Text {
	switch f.Text {
	case builtin.Derived, builtin.Padded, builtin.Figure:
		var text Text
		if f.Text != builtin.Figure {
			text = a.textOf(c.x).Plain()
		}
		for _, arg := range c.args {
			text |= arg.text.Plain()
		}
		if f.Text == builtin.Padded && (len(c.args) < len(f.Params) || !f.Params[len(f.Params)-1].Optional) {
			text |= Phrase
		}
		return text
	case builtin.Words, builtin.AsURL:
		if c.x.text == 0 {
			return 0
		}
		return Phrase
	case builtin.Base64, builtin.ISODate:
		return Phrase
	case builtin.Hex:
		return 0
	case builtin.Indented:
		return c.x.text
	case builtin.Patterned:
		if len(c.args) > 0 && c.args[0].constant && date.IsNumeric(c.args[0].str) {
			return c.args[0].text.Plain()
		}
	case builtin.Trimmed:
		return joined(c.x.text)
	case builtin.Joined:
		return joined(a.textOf(c.x) | c.args[0].text)
	case builtin.Replaced:
		text := c.x.text | c.args[len(c.args)-1].text
		return (text &^ (Markup | Captured | Fragment)).Plain() | text&(Markup|Captured|Fragment|Trusted)
	case builtin.Unescaped:
		text := a.textOf(c.x)
		if text&(Data|Filled|Trusted) != 0 {
			return Markup | Trusted
		}
		return Markup | (text &^ Markup).Plain()
	case builtin.AsJSON:
		if len(c.args) == 0 || a.mode(a.scope).HasTags() {
			return JSON
		}
	}
	return Free
}

// joined returns the sorts of a string that is put together from those given. A script no longer takes it as JSON.
func joined(text Text) Text {
	if text&JSON != 0 {
		return text&^JSON | Free
	}
	return text
}

// Plain returns the sorts of string that changing a string of these sorts may give.
func (text Text) Plain() Text {
	switch {
	case text&(Data|Filled) != 0:
		return Free
	case text != 0:
		return Phrase
	}
	return 0
}

// noteUnmarked records a call such as upper(), if it turns markup with more than plain words into a plain string.
func (a *analyzer) noteUnmarked(f *builtin.Func, c call) {
	changes := f.Text == builtin.Derived || f.Text == builtin.Padded || f.Text == builtin.Words ||
		f.Text == builtin.AsJSON || f.Text == builtin.AsURL || f.Gives == builtin.Pieces || f.Gives == builtin.Sliced
	if a.notesText && changes && c.x.text&Markup != 0 && c.x.text != Markup {
		a.Unmarked[c.Call] = true
	}
}
