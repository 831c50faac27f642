package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// This file follows what strings may hold, for the rules on escaping.

// Text is a set of the sorts of string that a value may be. Numbers, and
// strings that are known to be plain words, are of no sort.
type Text uint32

// The sorts of string.
const (
	Free    Text = 1 << iota // any string at all
	Phrase                   // text that the template spells out, with more than plain words
	Encoded                  // what csv() or shell() gives
	JSON                     // what json() gives
	Markup                   // what raw() or a text block gives
	Filled                   // a text block with a Free string in it
	Trusted                  // what raw() makes of data

	made // the first of a bit for each kind of place; see MadeAt

	// Data is the sorts that may hold text which the template's author has not seen.
	Data = Free | Encoded | JSON
	// Captured is the sorts of text blocks that hold more than plain words.
	Captured = (1<<escape.Kinds - 1) * made
)

// MadeAt is the sort of a text block that stands in a place, and so was escaped for it.
func MadeAt(place escape.Place) Text { return made << place.Kind() }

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
			v := a.eval(hole.X)
			a.written(v, node.Tail(hole.X).Span(), "a hole")
			a.Holes[hole] = a.textOf(v)
			text |= a.Holes[hole]
			a.mark(hole.At.End)
		}
	}
	a.hole = outer
	return text
}

func (a *analyzer) textBlock(n *ast.TextBlock) value {
	inside, text := a.items(n.Items), Markup
	if inside&(Free|Filled) != 0 {
		text |= Filled
	}
	if inside&^Markup != 0 && a.Places != nil {
		text |= MadeAt(a.Places.Of(a.hole))
	}
	return textual(text)
}

// textResult returns the sorts of string that a function gives.
func (a *analyzer) textResult(f *builtin.Func, c call) Text {
	switch f.Text {
	case builtin.Derived, builtin.Padded:
		text := plain(a.textOf(c.x))
		for _, arg := range c.args {
			text |= plain(arg.text)
		}
		if f.Text == builtin.Padded && len(c.args) < len(f.Params) {
			text |= Phrase
		}
		return text
	case builtin.Trimmed:
		return joined(c.x.text)
	case builtin.Joined:
		return joined(a.textOf(c.x) | c.args[0].text)
	case builtin.Replaced:
		text := c.x.text | c.args[len(c.args)-1].text
		return plain(text&^(Markup|Captured)) | text&(Markup|Captured|Trusted)
	case builtin.Unescaped:
		text := a.textOf(c.x)
		if text&(Data|Filled|Trusted) != 0 {
			return Markup | Trusted
		}
		return Markup | plain(text&^Markup)
	case builtin.Encodes:
		switch {
		case f.Safe == builtin.JSON:
			return JSON
		case f.Safe != builtin.URL:
			return Encoded
		case c.x.text != 0:
			return Phrase
		}
		return 0
	}
	return Free
}

// joined returns the sorts of a string that is put together from those given. A script no longer takes it as JSON.
func joined(text Text) Text {
	if text&JSON != 0 {
		return text&^JSON | Encoded
	}
	return text
}

// plain returns the sorts of string that changing a string of the given sorts may give.
func plain(text Text) Text {
	switch {
	case text&(Data|Filled) != 0:
		return Free
	case text != 0:
		return Phrase
	}
	return 0
}

// noteUnmarked records a call that makes plain strings of markup which is more than plain words.
func (a *analyzer) noteUnmarked(f *builtin.Func, c call) {
	changes := f.Text == builtin.Derived || f.Text == builtin.Padded || f.Text == builtin.Encodes ||
		f.Gives == builtin.Pieces || f.Gives == builtin.Sliced
	if changes && c.x.text&Markup != 0 && c.x.text != Markup {
		a.Unmarked[c.Call] = true
	}
}
