package convert

import "strings"

// A body is converted text with its tags. Each piece has a text before it, and one more text is the last.
type body struct {
	texts  []string
	pieces []*piece
}

// A piece is one tag, or a block: tags with a body between each two.
type piece struct {
	tags     []tag
	bodies   []*body
	target   *loop // of a break or continue
	isLoop   bool
	opposite string // the first tag with the opposite test, for an if that only continues
}

// A tag is what stands between our delimiters.
type tag struct {
	position // in the source
	kind     tagKind
	code     string
}

type tagKind int

const (
	valueTag      tagKind = iota
	quietTag              // a comment, or a part of a block
	assignmentTag         // quiet only if it closes with -}
	definitionTag         // the first of a definition
	breakTag              // these two last until jump.go
	continueTag
)

const blanks = " \t"

func newBody() *body { return &body{texts: []string{""}} }

func (b *body) addText(text string) { b.texts[len(b.pieces)] += text }

func (b *body) add(p *piece) { b.pieces, b.texts = append(b.pieces, p), append(b.texts, "") }

func (b *body) addTag(kind tagKind, code string, at position) {
	b.add(&piece{tags: []tag{{at, kind, code}}})
}

func (b *body) addAll(other *body) {
	b.addText(other.texts[0])
	b.pieces, b.texts = append(b.pieces, other.pieces...), append(b.texts, other.texts[1:]...)
}

func (b *body) isEmpty() bool { return len(b.pieces) == 0 && b.texts[0] == "" }

func (p *piece) kind() tagKind { return p.tags[0].kind }

// lineEndAt returns the line end that text starts with, or "".
func lineEndAt(text string) string {
	for _, end := range []string{"\n", "\r\n"} {
		if strings.HasPrefix(text, end) {
			return end
		}
	}
	return ""
}

// alignLines moves white space across blocks, so that the tags which had their own lines in the source can vanish
// with them. The output stays the same: a loop that writes "\nx" and is followed by "\n" writes just what "\n"
// and a loop of "x\n" do. So the lines that {{- joined come apart again, as do those that -}} joined.
func (b *body) alignLines() {
	for i := len(b.pieces) - 1; i >= 0; i-- {
		p, end := b.pieces[i], lineEndAt(b.texts[i+1])
		first := p.tags[0]
		keepsLine := first.kind == assignmentTag && strings.HasSuffix(b.texts[i], "\n"+first.indent)
		if end != "" && first.startsLine && !keepsLine && p.passesLeft(end) {
			p.moveLeft(end)
			b.texts[i], b.texts[i+1] = b.texts[i]+end, b.texts[i+1][len(end):]
		}
	}
	for i, p := range b.pieces {
		before := strings.TrimRight(b.texts[i], blanks)
		indent, last := b.texts[i][len(before):], p.tags[len(p.tags)-1]
		startsLine := before == "" || strings.HasSuffix(before, "\n")
		isTrimmed := last.endsLine && lineEndAt(strings.TrimLeft(b.texts[i+1], blanks)) == ""
		if indent != "" && startsLine && isTrimmed && p.passesRight(indent) {
			p.moveRight(indent)
			b.texts[i], b.texts[i+1] = before, indent+b.texts[i+1]
		}
		if p.kind() != definitionTag {
			for _, inner := range p.bodies {
				inner.alignLines()
			}
		}
	}
}

// branches returns the bodies that p may write in its place.
func (p *piece) branches() []*body {
	if p.kind() == definitionTag {
		return nil
	}
	return p.bodies
}

// passesLeft reports whether all that p may write, unless it is nothing, starts with space.
func (p *piece) passesLeft(space string) bool {
	for _, b := range p.branches() {
		i := 0
		for i < len(b.pieces) && b.texts[i] == "" && b.pieces[i].passesLeft(space) {
			i++
		}
		if !strings.HasPrefix(b.texts[i], space) && (i < len(b.pieces) || b.texts[i] != "") {
			return false
		}
	}
	return p.kind() != valueTag
}

// moveLeft takes space from the start of each branch, and puts it at the end.
func (p *piece) moveLeft(space string) {
	for _, b := range p.branches() {
		i := 0
		for ; i < len(b.pieces) && b.texts[i] == ""; i++ {
			b.pieces[i].moveLeft(space)
		}
		b.addText(space)
		b.texts[i] = b.texts[i][len(space):]
	}
}

// passesRight reports whether all that p may write, unless it is nothing, ends in a line that is just indent.
func (p *piece) passesRight(indent string) bool {
	for _, b := range p.branches() {
		i := len(b.pieces)
		for i > 0 && b.texts[i] == "" && b.pieces[i-1].passesRight(indent) {
			i--
		}
		if !strings.HasSuffix(b.texts[i], "\n"+indent) && (i > 0 || b.texts[i] != "") {
			return false
		}
	}
	return p.kind() != valueTag
}

// moveRight takes indent from the end of each branch, and puts it at the start.
func (p *piece) moveRight(indent string) {
	for _, b := range p.branches() {
		i := len(b.pieces)
		for ; i > 0 && b.texts[i] == ""; i-- {
			b.pieces[i-1].moveRight(indent)
		}
		b.texts[0] = indent + b.texts[0]
		b.texts[i] = strings.TrimSuffix(b.texts[i], indent)
	}
}
