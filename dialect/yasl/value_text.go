package yasl

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A text is YASL's one kind of scalar: a string, which may spell a number or a boolean. A number
// is in normal form if it is spelled as arithmetic gives it, as 2.5 is and 02.50 is not. A boolean,
// or a small number in normal form, is n with a shared form, so it costs no allocation and
// is spelled only when needed. The zero text is called unset, and stands for a missing aspect.
type text struct {
	n    int64
	form *form
}

// A form says how to read the n of a text, and holds whatever does not fit there. It never changes.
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
	classBlank                // a row in which nothing was stored
	classMixed                // a row whose aspects come from different texts
)

const (
	places      = 12 // the most decimal places of a number in normal form
	smallDigits = 18 // the most digits that always fit an int64
	formSize    = 64
)

// These forms are shared by all texts. smallForms has one for each scale.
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
	whole, scale := leading(unsigned, '0', '9'), 0
	if whole < len(unsigned) && unsigned[whole] == '.' {
		scale = leading(unsigned[whole+1:], '0', '9')
	}
	switch {
	case whole == 0 || len(unsigned) != whole+min(scale, 1)+scale:
		return text{0, &form{class: classWord, s: s}}
	case whole+scale > smallDigits:
		return text{0, &form{class: classLong, scale: scale, s: s}}
	}
	n, _ := strconv.ParseInt(strings.Replace(s, ".", "", 1), 10, 64) // The digits are known to fit.
	padded := scale > 0 && n%10 == 0 || whole > 1 && unsigned[0] == '0'
	if padded || scale > places || negative && n == 0 { // It is not in normal form, so it keeps its spelling.
		return text{n, &form{class: classSmall, scale: scale, s: s}}
	}
	return text{n, &smallForms[scale]}
}

// leading returns how many bytes at the start of s are between first and last.
func leading(s string, first, last byte) (n int) {
	for n < len(s) && first <= s[n] && s[n] <= last {
		n++
	}
	return n
}

// newText returns the text that s spells, and charges for it. The caller has charged for the bytes of s.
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

// spelling returns t as print writes it. A run calls [run.spell], which charges for the work.
func (t text) spelling() string {
	switch {
	case t.isSpelled():
		return t.form.s
	case t.isBoolean():
		return strconv.FormatBool(t.n != 0)
	case t.isSmall():
		return withPoint(strconv.FormatInt(t.n, 10), t.form.scale)
	}
	return withPoint(t.form.big.String(), t.form.scale)
}

// withPoint puts a decimal point before the last scale digits of an integer.
func withPoint(integer string, scale int) string {
	if scale == 0 {
		return integer
	}
	digits := strings.TrimPrefix(integer, "-")
	sign := strings.TrimSuffix(integer, digits)
	digits = strings.Repeat("0", max(0, scale+1-len(digits))) + digits
	return sign + digits[:len(digits)-scale] + "." + digits[len(digits)-scale:]
}

// isSpelled reports whether form.s is the spelling.
func (t text) isSpelled() bool { return t.form.s != "" || t.form.class == classWord }

// spell returns the spelling of t, and charges for making it.
func (r *run) spell(t text) string {
	if t.form.class == classBig {
		size := words(t.form.big)
		r.Alloc(size, digitsPerWord+1)
		return heavy(r, 4*size+3*productSteps(size, size), t.spelling)
	}
	if !t.isSpelled() {
		r.Step(1)
	}
	return t.spelling()
}

// String returns t as a message shows it.
func (t text) String() string {
	switch {
	case t.form.class == classWord:
		return wording.Quote(t.form.s)
	case t.form.class == classBig && t.form.big.BitLen() > 1000:
		return "a number of over 250 digits"
	}
	return wording.Shorten(t.spelling())
}

// A row is the three aspects of one row of a morph. Nearly always they come from storing one
// text. Then the row is just that text, and is called plain. The zero row stands for a missing one.
type row text

// aspects are those of a row of classMixed.
type aspects struct {
	shown         *form // the form of the string aspect, whose n is that of the row
	number, truth text  // may be unset
	stored        bool  // The string aspect was not set with $s, so it overrides number or truth if it has that form.
}

const aspectsSize = 48

func blankRow() row { return row{0, &blankForm} }

func (c row) orBlank() row {
	if c.form == nil {
		return blankRow()
	}
	return c
}

func (c row) isPlain() bool { return c.form.class < classBlank }

// isSettled reports whether storing the row's own text in it would change nothing.
func (c row) isSettled() bool {
	return c.isPlain() || c.form.class == classMixed && c.form.aspects.stored
}

// text returns the string aspect, or the empty text.
func (c row) text() text {
	switch {
	case c.isUnset():
		return emptyText()
	case c.form.class == classMixed:
		return text{c.n, c.form.aspects.shown}
	}
	return text(c)
}

// others returns the number aspect and the boolean aspect, each of which may be unset.
func (c row) others() (number, truth text) {
	if c.form != nil && c.form.class == classMixed {
		number, truth = c.form.aspects.number, c.form.aspects.truth
		if !c.form.aspects.stored {
			return number, truth
		}
	}
	if t := c.text(); t.isNumeric() {
		number = t
	} else if t.isBoolean() {
		truth = t
	}
	return number, truth
}

func (c row) isUnset() bool { return c.form == nil || c.form.class == classBlank }

// number returns the row taken as a number, or an unset text if it cannot be.
func (c row) number() text {
	if c.isUnset() {
		return integer(0)
	}
	number, _ := c.others()
	return number
}

// truth returns the row taken as a boolean, or an unset text if it cannot be.
func (c row) truth() text {
	if c.isUnset() {
		return boolean(false)
	}
	_, truth := c.others()
	return truth
}

// stored returns c after storing t in it. The row is plain unless an old aspect survives.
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

// withString returns c with only its string aspect set to t.
func (r *run) withString(c row, t text) row {
	number, truth := c.others()
	return r.mixed(t, aspects{t.form, number, truth, false})
}

func (r *run) mixed(t text, a aspects) row {
	r.Step(2)
	r.Alloc(1, formSize+aspectsSize)
	return row{t.n, &form{class: classMixed, aspects: &a}}
}
