package escape

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file finds where a here-document ends. The shell does that by whole lines, before it reads what is in them.

var shellQuoting = lazyPattern(`'([^']*)'|"([^"]*)"|\\(.)`)

func newHereDocument(word, operator string) hereDocument {
	end := shellQuoting().ReplaceAllString(word, "$1$2$3")
	return hereDocument{end: end, isQuoted: end != word, stripsTabs: operator == "<<-"}
}

func (s *shellScanner) beginHereDocument(announced []hereDocument) {
	h := announced[0]
	h.frame, h.later = len(s.frames), announced[1:]
	s.open, s.hereLine = append(s.open, h), s.hereLine[:0]
	s.frames = append(s.frames, shellFrame{construct: shellHere})
	if h.isQuoted {
		s.frame().construct = shellQuotedHere
	}
}

// isInHere reports whether the place is the text of a here-document, and not a $(…) or the like in it.
func (s *shellScanner) isInHere() bool {
	return s.frame().construct == shellHere || s.frame().construct == shellQuotedHere
}

// endedBy returns the open here-document that a line ends, if any, and the part of the line after the end word.
func (s *shellScanner) endedBy(line string) (*hereDocument, string) {
	for i := range s.open {
		h, text := &s.open[i], line
		if h.stripsTabs {
			text = strings.TrimLeft(line, "\t")
		}
		rest, ok := strings.CutPrefix(text, h.end)
		if ok && strings.TrimRight(rest, "\r\n") == "" {
			return h, ""
		}
		// Inside $(…), bash also stops at a line such as "EOF)".
		if ok && h.frame > 1 && strings.Contains(rest, ")") {
			return h, rest
		}
	}
	return nil, ""
}

// endHereDocument writes the end word of a here-document, if the line starts with it. It returns the rest.
func (s *shellScanner) endHereDocument(line string, values []Value) string {
	if len(s.open) == 0 || len(s.hereLine) > 0 || len(values) > 1 || len(values) == 1 && !values[0].IsLiteral {
		return line
	}
	text := line
	if len(values) == 1 {
		text = strings.Replace(line, Mark, values[0].Text, 1)
	}
	h, rest := s.endedBy(text)
	if h == nil || rest != "" && (len(values) > 0 || !strings.HasPrefix(strings.TrimSpace(rest), ")")) {
		return line
	}
	s.out.write(text[:len(text)-len(rest)])
	later := h.later
	s.popTo(h.frame)
	s.command().word = s.command().word[:0]
	if len(later) > 0 {
		s.beginHereDocument(later)
	}
	return rest
}

// emit writes text. In a here-document it keeps the line, so that data cannot make an end word out of it.
func (s *shellScanner) emit(text string) {
	if text == "" {
		return
	}
	s.out.write(text)
	s.last = text[len(text)-1]
	if len(s.open) == 0 {
		return
	}
	for line := range strings.Lines(text) {
		body, isWhole := strings.CutSuffix(line, "\n")
		backslashes := len(body) - len(strings.TrimRight(body, `\`))
		if isWhole && backslashes%2 == 1 && !s.open[0].isQuoted { // The next line is joined to this one.
			s.hereLine = append(s.hereLine, body[:len(body)-1]...)
			continue
		}
		s.hereLine = append(s.hereLine, body...)
		if isWhole {
			s.checkHereLine()
			s.hereLine = s.hereLine[:0]
		}
	}
}

func (s *shellScanner) checkHereLine() {
	if !s.hasHereData {
		return
	}
	if h, _ := s.endedBy(string(s.hereLine)); h != nil {
		s.out.refuse(&s.hereData, "in this here-document",
			"a line would be taken for its end, "+wording.Quote(h.end)+"; choose another end word")
	}
}
