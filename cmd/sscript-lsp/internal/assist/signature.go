package assist

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// An openCall is the call in whose parentheses the cursor is. It is read from the tokens, as it may be half typed.
type openCall struct {
	signatures []Signature
	labels     []string // each argument's name, or ""; in x.f(…) the first is x, if a template defines f
	current    int      // the index of the argument at the cursor
	firstEnd   int      // the index of the comma after the first argument; 0 unless that is before the cursor
	hasBlock   bool
}

// callAround returns the innermost call that is open at a cursor.
// It has no signatures if there is none, or no such function.
func (t *Template) callAround(c cursor) (call openCall) {
	open := c.open()
	for len(open) > 0 && !isCall(c.before, open[len(open)-1].Start) {
		open = open[:len(open)-1]
	}
	if len(open) == 0 {
		return call
	}
	paren := open[len(open)-1].Start
	mark, name := c.before[paren-2], c.before[paren-1].text
	after := slices.DeleteFunc(slices.Clone(t.tokens()), func(t token) bool {
		return t.Kind == grammar.Comment || t.Span.Start < c.here.Span.Start
	})
	call = readArguments(slices.Concat(c.before, after), paren, len(c.before))

	upTo, operand := c.before[:paren+1], lexicon.Literal
	if mark.is("@") && lexicon.IsFileForm(name) && len(c.before) > paren+1 {
		upTo, operand = c.before[:max(paren+2, call.firstEnd)], "" // with the path
	} else if mark.is(".") {
		upTo, operand = c.before[:paren-2], "" // as for the receiver, so that one analysis serves both
	}
	a := t.repaired(source.Span{Start: c.at, End: c.at}, lexicon.Literal, upTo, operand)
	if mark.is("@") {
		call.signatures = a.atSignatures(name, a.filesOf(mark.Span.Start)...)
		if a.translates(name) {
			call.signatures[0].addPlaceholders(c.before[paren+1:])
		}
		return call
	}
	receiver, _ := t.lastOperand(c.before[:paren-2], c.at)
	call.signatures = a.dottedSignatures(name, receiver.Kinds())
	if a.dotFunction(name).Def != nil {
		call.labels, call.current = slices.Insert(call.labels, 0, ""), call.current+1
	}
	return call
}

// isCall reports whether tokens[i] is the parenthesis of a call.
func isCall(tokens []token, i int) bool {
	return tokens[i].is("(") && tokens[i-1].Kind == grammar.Name && tokens[i-2].is("@", ".")
}

// readArguments reads the call whose parenthesis is tokens[paren], up to its end or that of its tag.
// The cursor is before tokens[cursor].
func readArguments(tokens []token, paren, cursor int) openCall {
	call := openCall{labels: []string{""}}
	var inner lexicon.Stack
	for i := paren + 1; i < len(tokens); i++ {
		switch t := tokens[i]; {
		case len(inner) > 0:
		case t.is(")"), t.Kind == grammar.Close:
			call.hasBlock = i+1 < len(tokens) && tokens[i+1].is("do")
			return call
		case t.is(":"):
			call.labels[len(call.labels)-1] = tokens[i-1].text
		case t.is(","):
			call.labels = append(call.labels, "")
			if i < cursor {
				call.current, call.firstEnd = call.current+1, cmp.Or(call.firstEnd, i)
			}
		}
		inner.Apply(stepAt(inner, tokens, i), i)
	}
	return call
}

// needsName reports whether the current argument can only be given by name.
func (c openCall) needsName() bool {
	return slices.ContainsFunc(c.labels[:c.current], func(label string) bool { return label != "" }) ||
		c.current > 0 && c.signatures[0].byNameOnly
}

// unnamed returns the indexes of the parameters that the current argument could name, as no other gives them.
func (c openCall) unnamed(s Signature) (free []int) {
	first := 0 // the arguments before it are given in order
	for first < c.current && c.labels[first] == "" {
		first++
	}
	others := slices.Concat(c.labels[:c.current], c.labels[c.current+1:])
	if c.hasBlock {
		others = append(others, lexicon.Content)
	}
	for i, name := range s.names {
		if i >= first && name != "" && !slices.Contains(others, name) {
			free = append(free, i)
		}
	}
	return free
}

// active returns the index of the parameter that the current argument gives. It is past the last if there is none.
func (c openCall) active(s Signature) int {
	label, free := c.labels[c.current], c.unnamed(s)
	switch {
	case label == "" && s.repeats:
		return min(c.current, len(s.Params)-1)
	case label == "" && !c.needsName():
		return min(c.current, len(s.Params))
	case label == "" && len(free) > 0:
		return free[0]
	case label != "" && slices.Contains(s.names, label):
		return slices.Index(s.names, label)
	case slices.Contains(s.Params, label):
		return slices.Index(s.Params, label)
	}
	return len(s.Params)
}

// Signatures returns the ways to make the call in whose parentheses a place is, and
// for each the index of the parameter at that place, which is past the last if there is none.
func (t *Template) Signatures(at source.Pos) (signatures []Signature, active []int) {
	c, ok := t.cursorAt(at)
	if !ok {
		return nil, nil
	}
	call := t.callAround(c)
	for _, s := range call.signatures {
		active = append(active, call.active(s))
	}
	return call.signatures, active
}
