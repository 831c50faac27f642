package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// This file follows what strings may hold, for the rules on escaping.

// Text is a set of the sorts of string that a value may be. Most numbers, and
// strings that are known to be plain words, are of no sort.
type Text uint8

// The sorts of string.
const (
	Free    Text = 1 << iota // any string at all
	Phrase                   // text that the template spells out, with more than plain words
	Markup                   // such text that is written as it is, from raw() or from a block that is made for its hole
	Filled                   // such a block with a Free string in it
	Trusted                  // what raw() makes of data
)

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
			if !a.mayWriteRecord(hole) {
				a.written(v, node.Tail(x).Span(), "a hole")
			}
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

// mayWriteRecord reports whether a hole may stand where any value can be written, as in YAML or in a script.
func (a *analyzer) mayWriteRecord(hole *ast.Hole) bool {
	places := a.Places[a.scope.File]
	if places == nil {
		return false
	}
	if places.Mode == escape.None { // Its text is read in the mode of the template that uses it.
		isForOthers := a.scope.Def != nil && len(a.scope.Callers) == 0
		return a.hasRecordMode || a.Use.Imported || isForOthers
	}
	return places.Mode.HasRecords() || places.Of(hole).TakesJSON()
}

// rendered follows the items of a text block, or of a file if the block is nil.
func (a *analyzer) rendered(items []ast.Item, block *ast.TextBlock) value {
	text, places := a.items(items).plain(), a.Places[a.scope.File]
	if text == 0 || places == nil || !places.IsInPlace(block) && places.Mode != escape.Style {
		return textual(text)
	}
	if text == Free {
		return textual(Markup | Filled)
	}
	return textual(Markup)
}

// textResult returns the sorts of string that a function gives.
func (a *analyzer) textResult(f *builtin.Func, c call) Text {
	switch f.Text {
	case builtin.Derived, builtin.Padded, builtin.Figure:
		var text Text
		if f.Text != builtin.Figure {
			text = a.textOf(c.x).plain()
		}
		for _, arg := range c.args {
			text |= arg.text.plain()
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
	case builtin.Indented, builtin.Trimmed:
		return c.x.text
	case builtin.Patterned:
		if len(c.args) > 0 && c.args[0].constant && date.IsNumeric(c.args[0].str) {
			return c.args[0].text.plain()
		}
	case builtin.Joined:
		return joined(a.textOf(c.x) | c.args[0].text)
	case builtin.Replaced:
		return joined(c.x.text | c.args[len(c.args)-1].text)
	case builtin.Unescaped:
		switch a.textOf(c.x).plain() {
		case Free:
			return Trusted
		case Phrase:
			return Markup
		}
		return 0
	}
	return Free
}

// joined returns the sorts of a string that is put together from those given. A raw() holds only for a whole value.
func joined(text Text) Text {
	if text&Trusted != 0 {
		return text&^Trusted | Free
	}
	return text
}

// plain returns the sort of string that changing a string of these sorts may give.
func (text Text) plain() Text {
	switch {
	case text&(Free|Filled|Trusted) != 0:
		return Free
	case text != 0:
		return Phrase
	}
	return 0
}
