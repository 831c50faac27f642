package grammar

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A recovery finds every broken tag, where participle stops at the first. It parses
// each tag alone, with placeholders for the text blocks around it, and replaces
// a broken one with the simplest tag that opens or closes the same block.
type recovery struct {
	*reader
	repaired    []syntax.Token
	blocks      []lexicon.Stack // for each open text block, what is open in its hole
	depth       int             // constructs in all the blocks
	guesses     int             // broken tags that were assumed to open a block
	foreignEnds []int           // indexes of names such as endif that stand alone in a tag
	standIns    map[int]int     // for the index of a broken for, that of the while which replaces it in repaired
}

// repair reports the errors of a broken source, whose tokens before the index valid are
// correct, and returns tokens that parse. It returns nil if it has to give up.
func (r *recovery) repair(valid int) []syntax.Token {
	next := 0
	r.standIns = map[int]int{}
	for _, t := range r.tags {
		budget.Poll(r.Context)
		r.repaired = append(r.repaired, r.Tokens[next:t.open]...)
		next = t.close + 1
		if !r.tag(r.withoutTrimMark(t), t.close+1 < valid) || r.Full() {
			return nil
		}
	}
	r.repaired = append(r.repaired, r.Tokens[next:]...)
	end := source.Pos(len(r.File.Text()))
	for len(r.blocks) > 0 {
		open := r.pop()
		r.reportOpenBlock(open[len(open)-1])
		r.repaired = append(r.repaired, placeholders("{"+open.Closing()+"}", source.Span{Start: end, End: end})...)
	}
	return r.repaired
}

func (r *recovery) push(open lexicon.Stack) {
	r.blocks, r.depth = append(r.blocks, open), r.depth+len(open)
}

func (r *recovery) pop() lexicon.Stack {
	open := r.blocks[len(r.blocks)-1]
	r.blocks, r.depth = r.blocks[:len(r.blocks)-1], r.depth-len(open)
	return open
}

// tag adds t, or a replacement for it, to the repaired tokens. It returns false at a limit.
func (r *recovery) tag(t tag, valid bool) bool {
	var before lexicon.Stack
	if r.endsBlock(t) && is(r.Tokens[t.open+2], ":=") {
		valid = false // {end := 1} is meant as a variable, whatever the grammar made of it
	} else if r.endsBlock(t) && len(r.blocks) > 0 {
		before = r.pop()
		if i, ok := r.standIns[before[0].Start]; ok && is(r.Tokens[t.open+1], "else") { // which a while cannot have
			copy(r.repaired[i:], placeholders("if 0 then", r.repaired[i].Span))
		}
	}
	if at := r.tooDeep(r.Tokens[t.open:t.close], r.Limits.Nesting-r.depth); at >= 0 {
		r.Refuse(r.Tokens[t.open+at].Span, budget.NestingError(r.Limits))
		return false
	}
	if !t.reported && r.isForeignBlock(t) {
		r.foreignTag(t.open)
		r.guess(t, lexicon.Opened("", "", "if").FirstBody(), t.open+1)
		return true
	}
	after := r.follow(before, t.open, t.close)
	if !t.reported {
		at := -1
		if !valid {
			at = r.stuckIn(t, before)
		}
		if at < 0 {
			r.keep(t, after)
			return true
		}
		r.explain(t, at, r.follow(before, t.open, at))
	}
	if before != nil {
		r.replaceBlockEnd(t, before, after)
	} else {
		r.replace(t, after)
	}
	return true
}

// stuckIn parses t alone and returns the index of the token that does not fit, or -1.
func (r *recovery) stuckIn(t tag, before lexicon.Stack) int {
	own := r.Tokens[t.open : t.close+1]
	var trial []syntax.Token
	if before != nil {
		reach := 1 // the tag can affect one construct for each of its closers, and one more
		for _, token := range own {
			if lexicon.IsCloser(wordOf(token)) {
				reach++
			}
		}
		before = before[max(0, len(before)-reach):]
		trial = placeholders("{"+before.Opening()+"}", source.Span{})
	}
	start := len(trial)
	trial = append(trial, own...)
	if r.startsBlock(t) {
		trial = append(trial, placeholders("{"+r.follow(before, t.open, t.close).Closing()+"}", source.Span{})...)
	}
	_, stuck := parser().Parse(r.Context, trial)
	if stuck == nil {
		return -1
	}
	return min(max(t.open+stuck.At-start, t.open+1), t.close)
}

func (r *recovery) keep(t tag, after lexicon.Stack) {
	r.repaired = append(r.repaired, r.Tokens[t.open:t.close+1]...)
	if r.startsBlock(t) {
		r.push(after)
	}
	if t.close == t.open+2 && isForeignEnd(r.Tokens[t.open+1]) {
		r.foreignEnds = append(r.foreignEnds, t.open+1)
	}
}

// replace adds a replacement for a broken tag that starts a hole.
func (r *recovery) replace(t tag, after lexicon.Stack) {
	i := len(after) - 1
	for i >= 0 && !after[i].IsHead() && !(r.startsBlock(t) && after[i].IsBody()) {
		i--
	}
	if i < 0 || r.pair == noPair {
		r.emit(t, lexicon.Literal)
		return
	}
	start := after[i].Start
	body := after[i].FirstBody()
	switch name := r.Tokens[start+1]; {
	case body.Opener() == "if":
		r.guess(t, body, start)
	case body.Opener() == "for" && name.Kind == kindName:
		// The variables are kept, so that the body's uses of them are not errors too.
		head := r.Tokens[start : start+2]
		if is(r.Tokens[start+2], ",") && r.Tokens[start+3].Kind == kindName {
			head = r.Tokens[start : start+4]
		}
		r.repaired = append(append(r.repaired, r.Tokens[t.open]), head...)
		rest := source.Span{Start: head[len(head)-1].Span.End, End: t.Close.Start}
		r.repaired = append(r.repaired, placeholders("in 0 do", rest)...)
		r.repaired = append(r.repaired, r.Tokens[t.close])
		r.assume(body, start)
	case body.Opener() == "for":
		// A made-up variable could hide one of the template's own, so use the loop that has none.
		r.standIns[start] = len(r.repaired) + 1
		r.emit(t, "while 0 do")
		r.assume(body, start)
	default: // A made-up function could hide one too.
		r.guess(t, lexicon.Opened("", "", "while").FirstBody(), start)
	}
}

// guess replaces a broken tag with the simplest one that opens a body, whose construct starts at the given token.
func (r *recovery) guess(t tag, body *lexicon.Stage, start int) {
	r.emit(t, body.Opening)
	r.assume(body, start)
}

// assume notes that a broken tag is taken to open a body.
func (r *recovery) assume(body *lexicon.Stage, start int) {
	r.guesses++
	r.push(lexicon.Stack{{Stage: body, Start: start}})
}

// replaceBlockEnd adds a replacement for a broken tag that ends a text block.
func (r *recovery) replaceBlockEnd(t tag, before, after lexicon.Stack) {
	switch {
	case is(r.Tokens[t.open+1], "end") || len(after) < len(before):
		r.emit(t, before.Closing())
		return
	case before[len(before)-1].Takes("elseif"):
		r.emit(t, "elseif 0 then")
	default:
		r.emit(t, lexicon.Literal)
	}
	r.push(before)
}

// emit adds a tag with the delimiters of t and placeholders between them.
func (r *recovery) emit(t tag, words string) {
	inside := placeholders(words, source.Span{Start: t.Open.End, End: t.Close.Start})
	r.repaired = append(append(append(r.repaired, r.Tokens[t.open]), inside...), r.Tokens[t.close])
}

func (r *recovery) reportOpenBlock(c lexicon.Open) {
	if i, _ := slices.BinarySearch(r.foreignEnds, c.Start); i < len(r.foreignEnds) {
		r.reportForeignEnd(r.Tokens[r.foreignEnds[i]])
		r.foreignEnds = slices.Delete(r.foreignEnds, i, i+1)
	} else if r.guesses > 0 {
		r.guesses-- // A broken tag may have been wrongly taken to open a block, which then took this one's end.
	} else {
		r.reportUnclosed(c, r.pair.Open+"end"+r.pair.Close)
	}
}
