package grammar

import (
	"slices"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A mender finds every broken tag, where participle stops at the first. It parses
// each tag alone, with stand-ins for the text blocks around it, and puts in place
// of a broken one the simplest tag that opens or closes the same block.
type mender struct {
	*reader
	mended  []syntax.Token
	blocks  [][]construct // for each open text block, what is open in its hole
	depth   int           // constructs in all the blocks
	guesses int           // broken tags that were taken to open a block
	misends []int         // indexes of names such as endif that stand alone in a tag
}

// mend reports the errors of a broken source, whose tokens before sound are
// right, and returns tokens that parse. It returns nil if it has to give up.
func (r *reader) mend(sound int) []syntax.Token {
	m := &mender{reader: r}
	next := 0
	for _, t := range r.tags {
		m.mended = append(m.mended, r.tokens[next:t.open]...)
		next = t.close + 1
		if !m.tag(t, t.close+1 < sound) || r.Full() {
			return nil
		}
	}
	m.mended = append(m.mended, r.tokens[next:]...)
	end := source.Pos(len(r.File.Text()))
	for len(m.blocks) > 0 {
		open := m.pop()
		m.reportOpenBlock(open[len(open)-1])
		m.mended = append(m.mended, standIns("{"+closings(open)+"}", source.Span{Start: end, End: end})...)
	}
	return m.mended
}

func (m *mender) push(open []construct) {
	m.blocks, m.depth = append(m.blocks, open), m.depth+len(open)
}

func (m *mender) pop() []construct {
	open := m.blocks[len(m.blocks)-1]
	m.blocks, m.depth = m.blocks[:len(m.blocks)-1], m.depth-len(open)
	return open
}

// tag adds t, or a stand-in for it, to the mended tokens. It returns false at a limit.
func (m *mender) tag(t tag, sound bool) bool {
	var before []construct
	if m.resumes(t) && is(m.tokens[t.open+2], ":=") {
		sound = false // {end := 1} is meant as a variable, whatever the grammar made of it
	} else if m.resumes(t) && len(m.blocks) > 0 {
		before = m.pop()
	}
	if at := tooDeep(m.tokens[t.open:t.close], m.limits.Nesting-m.depth); at >= 0 {
		m.Refuse(m.tokens[t.open+at].Span, budget.NestingError(m.limits))
		return false
	}
	after := m.follow(before, t.open, t.close)
	if !t.reported {
		at := -1
		if !sound {
			at = m.stuckIn(t, before)
		}
		if at < 0 {
			m.keep(t, after)
			return true
		}
		m.explain(t, at, m.follow(before, t.open, at))
	}
	if before != nil {
		m.replaceResuming(t, before, after)
	} else {
		m.replace(t, after)
	}
	return true
}

// stuckIn parses t alone and returns the index of the token that does not fit, or -1.
func (m *mender) stuckIn(t tag, before []construct) int {
	own := m.tokens[t.open : t.close+1]
	var trial []syntax.Token
	if before != nil {
		reach := 1 // the tag cannot touch more constructs than it has closers, and one more
		for _, token := range own {
			if is(token, ")", "]", "end") {
				reach++
			}
		}
		before = before[max(0, len(before)-reach):]
		trial = standIns("{"+openings(before)+"}", source.Span{})
	}
	start := len(trial)
	trial = append(trial, own...)
	if m.opensBlock(t) {
		trial = append(trial, standIns("{"+closings(m.follow(before, t.open, t.close))+"}", source.Span{})...)
	}
	_, stuck := parser().Parse(trial)
	if stuck == nil {
		return -1
	}
	return min(max(t.open+stuck.At-start, t.open+1), t.close)
}

func (m *mender) keep(t tag, after []construct) {
	m.mended = append(m.mended, m.tokens[t.open:t.close+1]...)
	if m.opensBlock(t) {
		m.push(after)
	}
	if t.close == t.open+2 && isMisend(m.tokens[t.open+1]) {
		m.misends = append(m.misends, t.open+1)
	}
}

// replace stands in for a broken tag that starts a hole.
func (m *mender) replace(t tag, after []construct) {
	i := len(after) - 1
	for i >= 0 && !after[i].phase.isHead() && !(m.opensBlock(t) && after[i].phase.awaits == "end") {
		i--
	}
	if i < 0 || m.pair == noPair {
		m.emit(t, "?")
		return
	}
	m.guesses++
	c := construct{phase: inLoop, start: after[i].start}
	switch first := m.tokens[c.start]; {
	case is(first, "if"):
		c.phase = inThen
		m.emit(t, "if ? then")
	case is(first, "for") && m.tokens[c.start+1].Kind == kindName:
		// The variable is kept, so that the body's uses of it are not faults too.
		name := m.tokens[c.start+1]
		m.mended = append(m.mended, m.tokens[t.open], first, name)
		m.mended = append(m.mended, standIns("in ? do", source.Span{Start: name.Span.End, End: t.Close.Start})...)
		m.mended = append(m.mended, m.tokens[t.close])
	default:
		m.emit(t, "while ? do")
	}
	m.push([]construct{c})
}

// replaceResuming stands in for a broken tag that starts with end, else or elseif.
func (m *mender) replaceResuming(t tag, before, after []construct) {
	switch {
	case is(m.tokens[t.open+1], "end") || len(after) < len(before):
		m.emit(t, closings(before))
		return
	case before[len(before)-1].phase == inThen:
		m.emit(t, "elseif ? then")
	default:
		m.emit(t, "?")
	}
	m.push(before)
}

// emit adds a tag with the delimiters of t and stand-ins between them.
func (m *mender) emit(t tag, words string) {
	inside := standIns(words, source.Span{Start: t.Open.End, End: t.Close.Start})
	m.mended = append(append(append(m.mended, m.tokens[t.open]), inside...), m.tokens[t.close])
}

func (m *mender) reportOpenBlock(c construct) {
	if i, _ := slices.BinarySearch(m.misends, c.start); i < len(m.misends) {
		m.reportMisend(m.tokens[m.misends[i]])
		m.misends = slices.Delete(m.misends, i, i+1)
	} else if m.guesses--; m.guesses < 0 { // a wrong guess may have taken its end
		m.reportUnclosed(c, m.pair.Open+"end"+m.pair.Close)
	}
}
