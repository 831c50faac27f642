package yasl

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A text is YASL's one kind of plain value. A number or boolean in normal form is n with a
// form that all such texts share, so it costs no allocation and is spelled only when
// needed. The zero text is no text: an unset aspect.
type text struct {
	n    int64
	form *form
}

// A form is what a text has beside its n. It never changes.
type form struct {
	class   class
	scale   int              // a number is n, or big, divided by ten to this power
	s       string           // the spelling; empty for a number in normal form
	big     *big.Int         // of classBig
	aspects *aspects         // of classMixed
	buffer  *strings.Builder // what s was built in, and can be extended in; may be nil
}

type class uint8

const (
	classWord    class = iota // neither numeric nor boolean
	classBoolean              // n is 0 or 1
	classSmall                // a number whose digits fit n
	classLong                 // a number with too many digits for n, kept as its spelling
	classBig                  // a computed number with too many digits for n
	classBlank                // only of a row
	classMixed                // only of a row
)

const (
	places      = 12 // of the normal form
	smallDigits = 18 // always fit an int64
	formSize    = 64
)

// The shared forms. smallForms has one for each scale.
var (
	emptyForm   = form{class: classWord}
	booleanForm = form{class: classBoolean}
	blankForm   = form{class: classBlank}
	smallForms  = [places + 1]form{
		{class: classSmall, scale: 0}, {class: classSmall, scale: 1}, {class: classSmall, scale: 2},
		{class: classSmall, scale: 3}, {class: classSmall, scale: 4}, {class: classSmall, scale: 5},
		{class: classSmall, scale: 6}, {class: classSmall, scale: 7}, {class: classSmall, scale: 8},
		{class: classSmall, scale: 9}, {class: classSmall, scale: 10}, {class: classSmall, scale: 11},
		{class: classSmall, scale: 12},
	}
)

func emptyText() text      { return text{0, &emptyForm} }
func integer(n int64) text { return text{n, &smallForms[0]} }

func boolean(b bool) text {
	if b {
		return text{1, &booleanForm}
	}
	return text{0, &booleanForm}
}

func (t text) isSet() bool     { return t.form != nil }
func (t text) isInteger() bool { return t.form == &smallForms[0] }
func (t text) isBoolean() bool { return t.form == &booleanForm }
func (t text) isSmall() bool   { return t.form.class == classSmall }
func (t text) isNumeric() bool { return t.form.class >= classSmall && t.form.class <= classBig }

// newText returns the text that s spells.
func newText(s string) text {
	switch s {
	case "":
		return emptyText()
	case "true", "false":
		return boolean(s == "true")
	}
	unsigned, negative := strings.CutPrefix(s, "-")
	whole, scale := leadingDigits(unsigned), 0
	if whole < len(unsigned) && unsigned[whole] == '.' {
		scale = leadingDigits(unsigned[whole+1:])
	}
	switch {
	case whole == 0 || len(unsigned) != whole+min(scale, 1)+scale:
		return text{0, &form{class: classWord, s: s}}
	case whole+scale > smallDigits:
		return text{0, &form{class: classLong, scale: scale, s: s}}
	}
	var n int64
	for _, c := range []byte(unsigned) {
		if c != '.' {
			n = n*10 + int64(c-'0')
		}
	}
	if negative {
		n = -n
	}
	if scale > places || scale > 0 && n%10 == 0 || whole > 1 && unsigned[0] == '0' || negative && n == 0 {
		return text{n, &form{class: classSmall, scale: scale, s: s}}
	}
	return text{n, &smallForms[scale]}
}

func leadingDigits(s string) (n int) {
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}

// newText returns the text that s spells, and charges the run for it. The caller has paid for s
// itself.
func (r *run) newText(s string) text {
	r.Step(1 + len(s)/32)
	return r.paid(newText(s))
}

// paid charges for the form of a new text, if it has its own.
func (r *run) paid(t text) text {
	if t.form.s != "" {
		r.Alloc(1, formSize)
	}
	return t
}

// appendTo appends the spelling of a text that is not of classBig.
func (t text) appendTo(b []byte) []byte {
	switch {
	case t.isBoolean():
		return strconv.AppendBool(b, t.n != 0)
	case t.isInteger():
		return strconv.AppendInt(b, t.n, 10)
	case !t.isSmall() || t.form.s != "":
		return append(b, t.form.s...)
	}
	return withPoint(strconv.AppendInt(b, t.n, 10), len(b), t.form.scale)
}

// withPoint puts a decimal point before the last scale digits of the integer at b[start:].
func withPoint(b []byte, start, scale int) []byte {
	if scale == 0 {
		return b
	}
	if b[start] == '-' {
		start++
	}
	insert := func(at int, c byte) {
		b = append(b, 0)
		copy(b[at+1:], b[at:])
		b[at] = c
	}
	for len(b)-start <= scale {
		insert(start, '0')
	}
	insert(len(b)-scale, '.')
	return b
}

// isSpelled reports whether form.s is the spelling.
func (t text) isSpelled() bool { return t.form.s != "" || t.form.class == classWord }

// spell returns the spelling of t.
func (r *run) spell(t text) string {
	switch {
	case t.isSpelled():
		return t.form.s
	case t.form.class == classBig:
		return r.spellBig(t.form)
	}
	r.Step(1)
	r.scratch = t.appendTo(r.scratch[:0])
	return string(r.scratch)
}

// String returns t as a message shows it.
func (t text) String() string {
	switch {
	case t.form.class == classWord:
		return wording.Quote(t.form.s)
	case t.isSpelled():
		return wording.Shorten(t.form.s)
	case t.form.class != classBig:
		return string(t.appendTo(nil))
	case t.form.big.BitLen() > 1000:
		return "a number of over 250 digits"
	}
	return wording.Shorten(string(withPoint(t.form.big.Append(nil, 10), 0, t.form.scale)))
}

// A row is the three aspects of one row of a morph. Nearly always they come from storing one
// text, and then the row is that text: it is plain. The zero row is no row.
type row text

// aspects are those of a row of classMixed.
type aspects struct {
	shown         *form // with the row's n, the string aspect
	number, truth text
	stored        bool // the string aspect was stored, so it stands for number or truth if it can
}

const aspectsSize = 48

func blankRow() row { return row{0, &blankForm} }

func (c row) isPlain() bool { return c.form.class < classBlank }

// isSettled reports whether storing the row's own text in it would change nothing.
func (c row) isSettled() bool {
	return c.form != nil && (c.isPlain() || c.form.class == classMixed && c.form.aspects.stored)
}

// text returns the string aspect, or the empty text.
func (c row) text() text {
	switch {
	case c.form == nil || c.form.class == classBlank:
		return emptyText()
	case c.form.class == classMixed:
		return text{c.n, c.form.aspects.shown}
	}
	return text(c)
}

// others returns the number aspect and the boolean aspect.
func (c row) others() (number, truth text) {
	if c.form != nil && c.form.class == classMixed {
		a := c.form.aspects
		if number, truth = a.number, a.truth; !a.stored {
			return number, truth
		}
	}
	return c.text().over(number, truth)
}

// over returns the number and boolean aspects of a row after t is stored in it, given those before.
func (t text) over(number, truth text) (_, _ text) {
	if t.isNumeric() {
		return t, truth
	} else if t.isBoolean() {
		return number, t
	}
	return number, truth
}

func (c row) isUnset() bool { return c.form == nil || c.form.class == classBlank }

// number returns the row taken as a number, or no text if it cannot be.
func (c row) number() text {
	if c.isUnset() {
		return integer(0)
	}
	number, _ := c.others()
	return number
}

// truth returns the row taken as a boolean, or no text if it cannot be.
func (c row) truth() text {
	if c.isUnset() {
		return boolean(false)
	}
	_, truth := c.others()
	return truth
}

// stored returns c after storing t in it.
func (r *run) stored(c row, t text) row {
	switch {
	case c.isUnset() || c.form.class == t.form.class || c.form.class == classWord:
		return row(t)
	case c.form.class == classMixed && c.form.aspects.stored && c.form.aspects.shown == t.form:
		return row{t.n, c.form}
	}
	number, truth := c.others()
	if t.isNumeric() && !truth.isSet() || t.isBoolean() && !number.isSet() || !number.isSet() && !truth.isSet() {
		return row(t)
	}
	return r.mixed(t, aspects{t.form, number, truth, true})
}

// relabelled returns c with only its string aspect set to t.
func (r *run) relabelled(c row, t text) row {
	number, truth := c.others()
	return r.mixed(t, aspects{t.form, number, truth, false})
}

func (r *run) mixed(t text, a aspects) row {
	r.Step(2)
	r.Alloc(1, formSize+aspectsSize)
	return row{t.n, &form{class: classMixed, aspects: &a}}
}
