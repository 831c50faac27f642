package layout

import (
	"strings"
	"unicode/utf8"
)

// A document is a flat list of ops, so that no pass over it recurses.
type document []op

type op struct {
	kind   opKind
	forced bool   // for a group: it holds a line break, so it cannot be flat
	empty  bool   // for a break: it leaves an empty line
	deeper bool   // for a break: it indents one level more
	text   string // what is written; for a break, what is written if it is not taken
	eol    string // the line end of a break
	width  int    // columns of text; of its first line if it has several
	end    int    // index of the opEnd of a group; for opMark, the blanks that it writes
}

type opKind uint8

const (
	opText  opKind = iota
	opLines        // a token or comment with a line end in it
	opOuter        // a template's text, which sets the indentation of its last line
	opMark         // a place to line up

	opBreak // taken if its group does not fit
	opFill  // taken if what follows does not fit
	opHard  // always taken

	opGroup
	opTag // a group that is measured from its own start, and without what follows it
	opIndent
	opHang  // an indent that adds nothing inside another of its kind
	opPlain // an indent that a text block has cut short
	opAlign
	opEnd // of the innermost of the six above
)

func (k opKind) isBreak() bool { return k >= opBreak && k <= opHard }
func (k opKind) opens() bool   { return k >= opGroup && k <= opAlign }

const tabWidth = 4

func columns(s string) int {
	return utf8.RuneCountInString(s) + (tabWidth-1)*strings.Count(s, "\t")
}

func lastLine(s string) string { return s[strings.LastIndexAny(s, "\r\n")+1:] }

// A layout is a document with the measures that decide each break in constant time.
type layout struct {
	doc  document
	at   []int // the column of each op if no break were taken
	stop []int // the column at which the line can next end, from each op on
}

func measure(doc document) layout {
	l := layout{doc, make([]int, len(doc)+1), make([]int, len(doc)+1)}
	for i, o := range doc {
		l.at[i+1] = l.at[i] + o.width
	}
	l.stop[len(doc)] = l.at[len(doc)]
	for i := len(doc) - 1; i >= 0; i-- {
		switch kind := doc[i].kind; {
		case kind.isBreak():
			l.stop[i] = l.at[i]
		case kind == opLines:
			l.stop[i] = l.at[i+1]
		default:
			l.stop[i] = l.stop[i+1]
		}
	}
	l.align()
	return l
}

// align pads each mark to the rightmost one of its scope.
func (l layout) align() {
	type scope struct {
		end, widest int
		marks       []int
	}
	var scopes []scope
	lineStart := 0
	for i, o := range l.doc {
		n := len(scopes) - 1
		switch {
		case o.kind == opHard:
			lineStart = l.at[i+1]
		case o.kind == opAlign:
			scopes = append(scopes, scope{end: o.end})
		case n >= 0 && o.kind == opMark:
			l.doc[i].end = lineStart - l.at[i]
			scopes[n].widest = max(scopes[n].widest, l.at[i]-lineStart)
			scopes[n].marks = append(scopes[n].marks, i)
		case n >= 0 && i == scopes[n].end:
			for _, mark := range scopes[n].marks {
				l.doc[mark].end += scopes[n].widest
			}
			scopes = scopes[:n]
		}
	}
}

// piece returns the width of what follows the fill at i, up to the next break
// beside it. A group that must break counts only up to its first chance to.
func (l layout) piece(i int) int {
	j := i + 1
	for j < len(l.doc) {
		o := l.doc[j]
		if o.kind.opens() && !o.forced {
			j = o.end
		} else if o.kind != opText {
			break
		}
		j++
	}
	return l.stop[j] - l.at[i]
}

// A margin is what starts a line. It is spelled out only when it is written.
type margin struct {
	outer  string // from a template's text
	levels int
}

// A level is the state inside a group or indent.
type level struct {
	margin margin // of a new line
	flat   bool
	hang   margin // the margin of the enclosing opHang; zero if there is none, or an opIndent lies between
}

// print lays the document out. It gives up, with false, once it has written more than most bytes.
func (l layout) print(style Style, most int) ([]byte, bool) {
	var (
		out     []byte
		column  int
		current margin // of this line
		levels  = []level{{}}
	)
	for i, o := range l.doc {
		in := levels[len(levels)-1]
		switch o.kind {
		case opGroup:
			fits := column+l.stop[o.end]-l.at[i] <= style.Width
			levels = append(levels, level{current, in.flat || !o.forced && fits, in.hang})
		case opTag:
			levels = append(levels, level{margin: current, flat: !o.forced && l.at[o.end]-l.at[i] <= style.Width})
		case opIndent:
			in.margin.levels++
			levels = append(levels, level{margin: in.margin, flat: in.flat})
		case opHang:
			if in.hang.levels == 0 {
				in.hang = margin{in.margin.outer, in.margin.levels + 1}
			}
			levels = append(levels, level{in.hang, in.flat, in.hang})
		case opPlain, opAlign:
			levels = append(levels, in)
		case opEnd:
			levels = levels[:len(levels)-1]
		case opMark:
			out = append(out, strings.Repeat(" ", o.end)...)
			column += o.end
		case opLines, opOuter:
			out = append(out, o.text...)
			line := lastLine(o.text)
			if len(line) < len(o.text) {
				column = 0
			}
			if o.kind == opOuter && column == 0 {
				current = margin{outer: line[:len(line)-len(strings.TrimLeft(line, " \t"))]}
			}
			column += columns(line)
		default:
			taken := o.kind == opHard ||
				!in.flat && (o.kind == opBreak || o.kind == opFill && column+l.piece(i) > style.Width)
			if !taken {
				out = append(out, o.text...)
				column += o.width
				continue
			}
			current = in.margin
			if o.deeper {
				current.levels++
			}
			if o.empty {
				out = append(out, o.eol...)
			}
			blanks := current.outer + strings.Repeat(style.Indent, current.levels)
			out = append(append(out, o.eol...), blanks...)
			column = columns(blanks)
		}
		if len(out) > most {
			return nil, false
		}
	}
	return out, len(out) <= most
}
