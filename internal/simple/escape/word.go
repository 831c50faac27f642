package escape

import "strings"

// In a Word document a run writes no XML, but a filling, from which package word makes the document.
// A filling is plain text in which LF ends a paragraph, with commands between a [Mark] and a [CommandEnd].

const (
	// CommandEnd is a byte that UTF-8 never has.
	CommandEnd = "\xfe"
	// LineBreak starts a new line in the same paragraph.
	LineBreak = "\u2028"
)

// A command starts with one of these letters.
const (
	PieceCommand     = "p" // and the number of a piece of the document, whose XML or formatting comes next
	CapturedCommand  = "c" // and the number of the tag that opens a definition or a block, whose text comes next
	ImageCommand     = "i" // and a width, a blank and a path
	LinkCommand      = "l" // and the URL of what comes next; without one it ends the link
	PageBreakCommand = "b"
)

// CommandText returns the text that stands for a command in the tree of a document.
// The kind of the command is [Formatting] or [Object].
func CommandText(kind Kind, command string) string { return Mark + string(rune(kind)) + command }

// CommandOf is the reverse of [CommandText].
func CommandOf(text string) Value { return Value{Kind: Kind(text[1]), Inline: text[2:]} }

type wordScanner struct {
	last Value // a fault in the text of an included file is shown at this value, as text has no place of its own
}

func newWordScanner(string) scanner { return &wordScanner{} }

const inWord = "in a Word document"

func (s *wordScanner) scan(out *document, line string, values []Value) {
	for text, v := range pieces(line, values) {
		if forbidden := notInXML(text); forbidden != "" {
			out.sink.Refuse(&s.last, "this text cannot be written "+inWord+": XML forbids "+forbidden)
		}
		if cut, ok := strings.CutSuffix(text, "\r\n"); ok {
			text = cut + "\n"
		}
		out.write(strings.ReplaceAll(text, "\r", "\n"))
		if v == nil {
			return
		}
		s.last.File, s.last.At = v.File, v.At
		if v.Kind == Formatting || v.Kind == Object {
			writeCommand(out, v)
		} else {
			writeWordText(out, v)
		}
	}
}

func writeCommand(out *document, v *Value) {
	if forbidden := notInXML(v.Inline); forbidden != "" {
		out.sink.Refuse(v, "this cannot be written "+inWord+": XML forbids "+forbidden)
	}
	out.write(Mark)
	out.write(v.Inline)
	out.write(CommandEnd)
}

func writeWordText(out *document, v *Value) {
	text := v.withoutOwnLineEnd(out.text(v, inWord))
	if forbidden := notInXML(text); forbidden != "" {
		out.refuse(v, inWord, "XML forbids "+forbidden+"; remove it with replace()")
	}
	out.writeEscaped(strings.ReplaceAll(text, "\r\n", "\n"), &lineBreaks)
}

var lineBreaks = Table{'\n': LineBreak, '\r': LineBreak}
