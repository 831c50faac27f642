package esc

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file has the findings of the rule suspect.

// checkStatement reports the mistakes that show in a statement's form alone. It is for [inspect].
func (c *checker) checkStatement(n node) bool {
	switch n := n.(type) {
	case *block:
		c.checkNeighbours(n.Body)
	case *exprStmt:
		c.checkDropped(n.X)
	case *loopStmt:
		c.checkDropped(n.Init)
		c.checkDropped(n.Step)
	case *ifStmt:
		if n.Else != nil {
			c.checkBody("else", n.Else)
		} else {
			c.checkBody("if", n.Branches[len(n.Branches)-1].Body)
		}
	}
	return true
}

// checkNeighbours reports "while (c); {…}". Without the block, a loop with no body may well be meant.
func (c *checker) checkNeighbours(list []stmt) {
	for i := 1; i < len(list); i++ {
		if !is[*block](list[i]) {
			continue
		}
		switch n := list[i-1].(type) {
		case *loopStmt:
			if n.Word != "do" {
				c.checkBody(n.Word, n.Body)
			}
		case *forInStmt:
			c.checkBody("for", n.Body)
		}
	}
}

func (c *checker) checkBody(word string, body stmt) {
	if is[*emptyStmt](body) {
		d := c.Add(suspect, body.span(), "this ; is the whole body of the %s, so what follows is no part of it", word)
		d.Fix = &source.Fix{Title: "Remove the ;", Edits: []source.Edit{{Span: body.span()}}}
	}
}

// checkDropped reports a comparison whose result goes nowhere.
func (c *checker) checkDropped(x expr) {
	n, ok := bare(x).(*binary)
	if !ok || comparisons[n.Rest[0].Op] == 0 {
		return
	}
	o := n.Rest[0]
	d := c.Add(suspect, o.At, "the result of this comparison is not used")
	if o.Op == "==" && mayBePlace(n.X) {
		d.Message += "; to assign, write ="
		d.Fix = c.File.Replace(o.At, "=")
	}
}

// checkEquality reports the comparison of a number a with a text x. A number in the sample data
// does not count, as another row may have text there.
func (w *walker) checkEquality(a fact, x expr) {
	text, ok := bare(x).(*textLit)
	if !ok || a.types != numberType || a.sample != nil {
		return
	}
	d := w.report(suspect, text.At, "a number never equals text")
	if chars := []rune(text.Value); len(chars) == 1 {
		char := strconv.QuoteRune(chars[0])
		d.Message += "; an element of text is a character's code, so write " + char
		d.Fix = w.File.Replace(text.At, char)
	}
}

// checkLoopVariable reports a for-in whose body uses the index as if it were the item.
func (w *walker) checkLoopVariable(n *forInStmt, over fact) {
	key := localNamed(n.Key)
	if key == nil || !w.reporting || over.types&arrayType == 0 || !w.MaySearch(1) {
		return
	}
	isKey := func(x node) bool { v := localNamed(x); return v != nil && v.Name == key.Name }
	overText := w.File.Slice(n.Over.span())
	var read, hasField, asIndex, namesArray bool
	inspect(n.Body, func(x node) bool {
		w.MaySearch(1)
		read = read || isKey(x)
		rest, ok := strings.CutPrefix(w.File.Slice(x.span()), overText)
		namesArray = namesArray || ok && (rest == "" || rest[0] == '[')
		switch x := x.(type) {
		case *postfix:
			hasField = hasField || isKey(x.X) && nameIn(x.Suffixes[0]) != ""
		case *index:
			asIndex = asIndex || isKey(x.X)
		}
		return !is[*lambda](x)
	})
	// The indexes of a variable may serve another array, or count. Those of keys(m) or [1, 2] hardly do.
	counts := asIndex || slices.Contains([]string{"i", "j", "k", "ii", "idx", "index", "pos"}, key.Name)
	isMade := is[*arrayLit](n.Over) || is[*postfix](n.Over) && !mayBePlace(n.Over)
	if !namesArray && (hasField && !asIndex || read && over.types == arrayType && (isMade || !counts)) {
		item := wording.Shorten(overText) + "[" + key.Name + "]"
		w.report(suspect, key.At, "for-in gives "+key.Name+" the indexes of an array; the item is "+item)
	}
}
