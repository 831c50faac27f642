// Package secret keeps passwords and their like out of messages.
//
// No value carries a mark, as every run would pay for that. Once a run has failed, the values that its message
// shows are compared with the data. One is hidden if it is a secret or holds one. It is also hidden if it may have
// been made from a secret, unless the source or the other data has that very value.
package secret

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Run is what is known of a run that has failed.
type Run struct {
	Reader    *host.Reader
	Data      host.Value
	Files     []*source.File
	InSession bool // any variable may have been read, whether or not the files mention it
}

// Hide returns d, or a copy of it whose message and cause show no secret.
func (r Run) Hide(d *source.Diagnostic) *source.Diagnostic {
	s := &search{message: d.Message, shown: valuesIn(d.Message), words: wordsOf(r.Files), secretNames: words{}}
	s.used = usedIn(r.Files, d.File, d.Span)
	ended := r.Reader.Leaves(r.Data, s.words.mention, r.InSession || s.words["data"], s.compare)
	// An earlier entry of a session may have made any variable from a secret.
	inDoubt := !ended || r.InSession && s.hasSecret ||
		len(s.secretNames) > 0 && hasParts(r.Files) || s.secretNames.reach(d.File, d.Span)
	for _, v := range s.shown {
		v.isSuspect = v.isSuspect || v.isSubject && (inDoubt || hasSecretField(v.text))
		if v.isSecret || v.isSuspect && !v.isOrdinary && !r.spells(s.words, v) {
			s.hide(v)
		}
	}
	if len(s.hidden) == 0 {
		return d
	}
	d = new(*d)
	d.Message = replace(d.Message, s.hidden, wording.Hidden)
	d.Err = reworded{d.Message, d.Err}
	return d
}

// reworded lets errors.Is and errors.As find a cause whose own words may show the secret.
type reworded struct {
	message string
	cause   error
}

func (e reworded) Error() string { return e.message }
func (e reworded) Unwrap() error { return e.cause }

// spells reports whether v is a literal or a name in the source, which the message shows anyway.
func (r Run) spells(w words, v *shown) bool {
	if !v.isQuoted {
		return w.mention(v.text)
	}
	return slices.ContainsFunc(r.Files, func(f *source.File) bool {
		text := strings.ToLower(f.Text())
		return strings.Contains(text, `"`+v.text+`"`) || strings.Contains(text, "'"+v.text+"'")
	})
}

// A search compares the data with one message.
type search struct {
	message     string
	shown       []*shown
	words       words // of the source
	used        words // those whose values may have got to the message
	secretNames words
	hasSecret   bool
	hidden      []part
	note        string // the last of a column whose cells were hidden
}

// Chance makes short texts alike. These are the lengths from which it no longer does.
const (
	shortestPart  = 4
	shortestWhole = 6
	shortestWord  = 8
)

// longestCompared is how many bytes of a value are looked at.
const longestCompared = 1 << 16

func (s *search) compare(leaf host.Leaf) {
	if leaf.IsSecret && leaf.Kind == host.String { // A column's note quotes the cell of another row.
		s.hideCells(leaf.Note())
	}
	text := textOf(leaf.Value)
	text = strings.TrimSpace(text[:min(len(text), longestCompared)])
	if text == "" {
		return
	}
	if !leaf.IsSecret {
		for _, v := range s.shown {
			v.isOrdinary = v.isOrdinary || v.is(text, leaf.Value)
		}
		return
	}
	s.hasSecret = true
	isUsed, folded := s.used.mention(leaf.Name), strings.ToLower(text)
	if s.words.mention(leaf.Name) {
		s.secretNames[fold(leaf.Name)] = true
	}
	for _, v := range s.shown {
		switch same := v.is(text, leaf.Value) || v.isNear(text, leaf.Value); {
		case !v.isQuoted && !v.isNumber && s.words.mention(v.text): // It is the name of a field, as written.
		case len(text) >= shortestWhole && strings.Contains(v.text, folded):
			v.isSecret = true
		case v.isAdvice:
		case same && isUsed:
			v.isSecret = true
		case same || v.overlaps(folded, isUsed):
			v.isSuspect = true
		}
	}
	// A host function's error may have the secret anywhere. A short word is more likely one of ours.
	isWord := !strings.ContainsFunc(text, func(c rune) bool { return c < 'a' || c > 'z' })
	if len(text) >= shortestWord && !s.words[text] || len(text) >= shortestWhole && !isWord {
		s.hideAll(strings.TrimSuffix(wording.Shorten(text), "…"), text)
	}
}

// hideAll hides each place where the message has a text, or only its start.
func (s *search) hideAll(start, text string) {
	for at := 0; ; {
		i := strings.Index(s.message[at:], start)
		if i < 0 {
			return
		}
		from := at + i
		at = from + len(start)
		for at < len(s.message) && at-from < len(text) && s.message[at] == text[at-from] {
			at++
		}
		s.hidden = append(s.hidden, part{from, at})
	}
}

func (s *search) hideCells(note string) {
	if at := strings.Index(s.message, note); note != s.note && note != "" && at >= 0 {
		s.note = note
		for _, p := range cellsIn(note) {
			s.hidden = append(s.hidden, part{at + p.start, at + p.end})
		}
	}
}

// hide hides v, and the numbers in it that the message repeats, as in "there is no month 13".
func (s *search) hide(v *shown) {
	s.hidden = append(s.hidden, v.part)
	for digits := range strings.FieldsFuncSeq(v.text, func(c rune) bool { return c < '0' || c > '9' }) {
		n, _ := strconv.ParseFloat(digits, 64)
		for _, other := range s.shown {
			if v.isQuoted && other.isNumber && !other.isAdvice && !other.isSubject && other.number == n {
				s.hidden = append(s.hidden, other.part)
			}
		}
	}
}

func textOf(v host.Value) string {
	switch v.Kind {
	case host.String, host.BigInt:
		return v.Text()
	case host.Bool:
		return strconv.FormatBool(v.Bool())
	case host.Int, host.Float:
		if v.Written() != nil {
			return *v.Written()
		}
		if v.Kind == host.Int {
			return strconv.FormatInt(v.Int(), 10)
		}
		return strconv.FormatFloat(v.Float(), 'f', -1, 64)
	}
	return ""
}

// is reports whether v shows a value of the data, which has that text.
func (v *shown) is(text string, data host.Value) bool {
	if v.isCut {
		text = text[:min(len(text), len(v.text))]
	}
	return strings.EqualFold(v.text, text) || v.isNumber && data.Kind == host.Float && v.number == data.Float()
}

// isNear reports whether v is a number of the data that has been rounded, negated, or cut to an index.
func (v *shown) isNear(text string, data host.Value) bool {
	if !v.isNumber {
		return false
	}
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case data.Kind == host.Float:
		x = data.Float()
	case data.Kind == host.Int:
		x = float64(data.Int())
	case err != nil:
		return false
	}
	x, n := math.Abs(x), math.Abs(v.number)
	return math.Abs(x-n) <= n*1e-14 || n >= 1 && n == math.Trunc(x)
}

// overlaps reports whether v may have been cut from a secret, or joined from one.
func (v *shown) overlaps(secret string, isUsed bool) bool {
	switch {
	case v.text == "" || v.isNumber && (len(v.text) < shortestPart || !v.isSubject):
		return false
	case strings.Contains(secret, v.text):
		return true
	case isUsed || len(secret) >= shortestPart:
		n := min(len(secret), shortestPart+1)
		for i := 0; i+n <= len(v.text); i++ {
			if strings.Contains(secret, v.text[i:i+n]) {
				return true
			}
		}
	}
	return false
}
