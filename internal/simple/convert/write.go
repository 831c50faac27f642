package convert

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// A writer writes a body so that, by our rules for lines, the output has exactly its texts.
type writer struct {
	style
	out     strings.Builder
	line    lineState
	hoisted strings.Builder // the definitions that stood inside a line
}

// A style is how a whole file is written.
type style struct{ open, close, lineEnd string }

// A lineState is what the last line of a writer has so far. The order matters.
type lineState int

const (
	emptyLine lineState = iota
	blankLine
	usedLine
)

// write returns the text of the converted file.
func (f *file) write(b *body) string {
	w := writer{style: styleOf(b, escape.ForName(f.newPath))}
	w.lineEnd = lineEndOf(f.Text)
	var head strings.Builder
	if w.open != "{" {
		head.WriteString("{/* sscript delims " + w.open + " " + w.close + " */}" + w.lineEnd)
	}
	texts, tags := b.flatten(true)
	// Even a plain hole depends on Go's rules, if its value is a time or a float. Only a comment does not.
	if slices.ContainsFunc(tags, func(t flatTag) bool { return t.kind != quietTag || len(t.piece.bodies) > 0 }) {
		head.WriteString(w.open + lexicon.GoDirective + w.close + w.lineEnd)
	}
	for _, other := range f.set.files {
		if f.imports[other] {
			head.WriteString(w.open + "@import(" + f.pathTo(other) + ")" + w.close + w.lineEnd)
		}
	}
	// A first line keeps a byte-order mark from being dropped, and a lone CR from counting as a line end.
	all := strings.Join(texts, "")
	isFragile := strings.HasPrefix(all, "\ufeff") || strings.Contains(all, "\r") && !strings.Contains(all, "\n")
	if isFragile && head.Len() == 0 {
		head.WriteString(w.open + "/* This line keeps the text below as it is. */" + w.close + w.lineEnd)
	}
	w.body(b, false)
	return head.String() + w.hoisted.String() + w.out.String()
}

// lineEndOf returns the line end for new lines in a text: CRLF if it has no other.
func lineEndOf(text string) string {
	if n := strings.Count(text, "\n"); n > 0 && n == strings.Count(text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// styleOf returns the first delimiters whose opening one cannot be found in the text, or else braces.
func styleOf(b *body, mode escape.Mode) style {
	texts, _ := b.flatten(true)
	braces := style{open: "{", close: "}"}
	styles := []style{braces, {open: "{{", close: "}}"}, {open: "<%", close: "%>"}, {open: "<<", close: ">>"}}
	if mode == escape.LaTeX { // There a hole in braces would look like the argument of a command.
		styles = styles[2:]
	}
	for _, s := range styles {
		clashes := func(text string) bool { return strings.Index(text+s.open, s.open) < len(text) }
		if !slices.ContainsFunc(texts, clashes) {
			return s
		}
	}
	return braces
}

// A flatTag is a tag with the piece that it belongs to.
type flatTag struct {
	tag
	piece *piece
}

// flatten returns the texts and tags of b in their order. A definition counts as one tag, unless it is entered.
func (b *body) flatten(enters bool) (texts []string, tags []flatTag) {
	var walk func(*body)
	walk = func(b *body) {
		for i, p := range b.pieces {
			texts, tags = append(texts, b.texts[i]), append(tags, flatTag{p.tags[0], p})
			if p.kind() == definitionTag && !enters {
				continue
			}
			for j, inner := range p.bodies {
				walk(inner)
				tags = append(tags, flatTag{p.tags[j+1], p})
			}
		}
		texts = append(texts, b.texts[len(b.pieces)])
	}
	walk(b)
	return texts, tags
}

// body writes b. If endsLine, what comes next must start a line.
func (w *writer) body(b *body, endsLine bool) {
	b.alignLines()
	texts, tags := b.flatten(false)
	w.text(texts[0])
	for i, t := range tags {
		next, isLast := texts[i+1], i == len(tags)-1
		// A definition may be moved to the top, which brings the texts around it together.
		around, j := next, i+1
		for ; j < len(tags) && tags[j].kind == definitionTag && strings.Trim(around, blanks) == ""; j++ {
			around += texts[j+1]
		}
		rest := strings.TrimLeft(around, blanks)
		lineIsOver := lineEndAt(rest) != "" || rest == "" && j == len(tags)
		if isLast && next == "" {
			t.endsLine = t.endsLine || endsLine
		}
		w.tag(t, lineIsOver, next == "" && (isLast || tags[i+1].kind == definitionTag))
		w.text(next)
	}
}

func (w *writer) text(text string) {
	if w.open == "{" {
		text = strings.ReplaceAll(text, "{", `{"{"}`)
	}
	w.out.WriteString(text)
	if end := strings.LastIndexByte(text, '\n'); end >= 0 {
		w.line, text = emptyLine, text[end+1:]
	}
	if strings.Trim(text, blanks) != "" {
		w.line = usedLine
	} else if text != "" {
		w.line = max(w.line, blankLine)
	}
}

// tag writes t. If lineIsOver, only blanks follow it on its line, and if isEnd, no text follows.
func (w *writer) tag(t flatTag, lineIsOver, isEnd bool) {
	isQuiet := t.kind == quietTag
	breaks := t.endsLine && (isEnd || !lineIsOver)
	switch {
	case t.kind == definitionTag && w.line == emptyLine:
		w.out.WriteString(w.definition(t.piece))
	case t.kind == definitionTag:
		w.hoisted.WriteString(w.definition(t.piece))
	case isQuiet && w.line == emptyLine && (t.endsLine || lineIsOver):
		w.text(t.indent)
		w.writeTag(t.code, "")
		w.text(w.lineEnd)
	case breaks && w.line != blankLine, isEnd && t.kind == assignmentTag && w.line == emptyLine:
		if w.line == emptyLine {
			w.text(t.indent)
		}
		w.writeTag(t.code, " -")
		w.text(w.lineEnd)
	case isQuiet && w.line == blankLine && lineIsOver:
		w.writeTag(t.code, "")
		w.writeTag("/**/", "") // Two tags keep their line.
	default:
		w.writeTag(t.code, "")
	}
}

func (w *writer) writeTag(code, mark string) {
	w.out.WriteString(w.open + code + mark + w.close)
	w.line = usedLine
}

// definition returns a definition with its line end.
func (w *writer) definition(p *piece) string {
	inner, b := writer{style: w.style}, p.bodies[0]
	inner.writeTag(p.tags[0].code, "")
	texts, tags := b.flatten(false)
	hasLines := slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, "\n") }) ||
		slices.ContainsFunc(tags, func(t flatTag) bool { return t.endsLine })
	if hasLines {
		inner.text(w.lineEnd)
		b.addText(w.lineEnd) // The {end} on the next line takes it off again.
	}
	inner.body(b, hasLines)
	inner.writeTag("end", "")
	return inner.out.String() + w.lineEnd
}
