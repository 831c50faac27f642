package interp

import (
	"math"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// A value is four words that travel in registers, so no number or string is ever
// boxed. Only this file knows what the words mean for each kind.
type value struct {
	kind kind
	num  float64      // a number; otherwise the bits of a length
	ptr  host.Pointer // a string's bytes; a *vector; an *arrow; a number's spelling; the Ptr of a host.Value
	aux  host.Pointer // a growable string's *buffer; a *marked; the Aux of a host.Value
}

// valueSize is what one item of a vector is charged, in bytes.
const valueSize = 32

// A kind is one bit for the type, and bits that say more.
type kind uint64

const (
	unset       kind = 0 // a variable or item that has not been read from the host yet
	kindNumber       = kind(builtin.Number)
	kindString       = kind(builtin.String)
	kindVector       = kind(builtin.Vector)
	kindRecord       = kind(builtin.Record)
	kindTrivial      = kind(builtin.Trivial)

	kindArrow kind = 1 << 8 // the argument for a key, which is never a template's value

	growable kind = 1 << 9  // a string at the start of a buffer
	readOnly kind = 1 << 10 // a vector that is a view of host data
	isJSON   kind = 1 << 11 // a string from json(), which a script takes as code

	isAnswer kind = 1 << 12 // the 1 or 0 of a test, which is true or false wherever types show, as in JSON
	// allDigits marks a number of the data, which JSON writes in full and not with 15 digits.
	// On a string it says that the data has an integer there, which is too large for a number.
	allDigits kind = 1 << 13

	// A string with one of these is written without escaping under that mode; see value_markup.go.
	plainMarkup   kind = 1 << 14
	xmlMarkup     kind = 1 << 15
	htmlMarkup    kind = 1 << 16
	latexMarkup   kind = 1 << 17
	scannedMarkup kind = 1 << 22
	scriptMarkup  kind = 1 << 31
	styleMarkup   kind = 1 << 32
	codeMarkup         = scriptMarkup | styleMarkup
	// These are written as they are at any place: the value of raw(), and text that was rendered for its own hole.
	isRaw       kind = 1 << 33
	madeInPlace kind = 1 << 34

	hostMarkup = plainMarkup | xmlMarkup | htmlMarkup | latexMarkup | scannedMarkup | fragment // that of a [Markup]
	rawMarkup  = hostMarkup&^fragment | isRaw
	markup     = rawMarkup | codeMarkup | madeInPlace
	// hasData takes the place of scannedMarkup if values have been written into the text; see value_marked.go.
	hasData     kind = 1 << 23
	scannedText      = scannedMarkup | hasData
	holdsText   kind = 1 << 35 // an empty vector whose items would have been such text; see textBits
	// A fragment is HTML that is markup only in text. Anywhere else it is the plain string that it reads as.
	fragment kind = 1 << 18
	isFixed  kind = 1 << 37 // a fragment that no hole has written data into
	// escapedData marks what raw() has made of any other fragment. Its data is escaped only for HTML's text.
	escapedData kind = 1 << 38

	// hasOrigin marks a number whose aux leads to the Go value that it was read from. A string needs no such mark.
	hasOrigin kind = 1 << 19

	// isResult takes the place of allDigits on what a host function returns.
	// A whole float64 thus stays a float64 for a parameter of type any.
	isResult kind = 1 << 45

	isBoolean kind = 1 << 20 // a 1 or 0 that is always written as true or false
	isSpelled kind = 1 << 21 // a number whose ptr leads to the string that the data has for it
	// A number with none of these bits is written the same everywhere.
	ownForm = isAnswer | isBoolean | isSpelled

	isLiteral  kind = 1 << 24 // a string of the template's own source, in a scanned mode or in code
	isIndented kind = 1 << 25 // a string from indent()
	isFigure   kind = 1 << 36 // a string from fixed(places), which is a number where it stands without quotes
	isURL      kind = 1 << 26 // a string from url()
	// formatBits have the number of the mode whose format a string is in, as that of yaml() is.
	formatBits  kind = 15 << formatShift
	formatShift      = 27

	// indentBits have the blanks that indent() has added, so that the YAML scanner can correct them.
	indentBits  kind = math.MaxUint8 << indentShift
	indentShift      = 56

	isEncoded kind = 1 << 39 // it is to be written in JSON as it is, whatever its Go type; see value_go.go

	isDate kind = 1 << 44 // a string that is not written yet, whose aux leads to its date; see takesDate

	// These are the [host.Marks].
	marksShift  = 48
	trustedHTML = kind(host.TrustedHTML) << marksShift
	trustedURL  = kind(host.TrustedURL) << marksShift
	trustedJS   = kind(host.TrustedJS) << marksShift
	trustedCSS  = kind(host.TrustedCSS) << marksShift
	trustedAttr = kind(host.TrustedAttr) << marksShift
	isZeroTime  = kind(host.ZeroTime) << marksShift
	isNamed     = kind(host.Named) << marksShift // a spelled number whose spelling is from a String method
	trustedCode = trustedURL | trustedJS | trustedCSS | trustedAttr
)

var trivial = value{kind: kindTrivial}

// A vector is the part of a vector value that its aliases share.
type vector struct {
	items []value

	// A vector from the host is copy-on-write: it reads from source, and has no items until it is
	// assigned into. Nested caches the vectors read from it, so that each keeps its identity.
	source value
	nested map[int]*vector
}

// A buffer lets "s := s ++ x" append in place. Every string in it is a prefix
// of its bytes, so appending changes none of them.
type buffer struct {
	strings.Builder
	counted, chars int // the first counted bytes have chars characters
}

func number(x float64) value { return value{kind: kindNumber, num: x} }

func oneIf(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func answer(b bool) value  { return value{kind: kindNumber | isAnswer, num: oneIf(b)} }
func boolean(b bool) value { return value{kind: kindNumber | isBoolean, num: oneIf(b)} }

// spelled returns the number v with a spelling, which may be nil.
func (v value) spelled(s *string) value {
	if s != nil {
		v.kind, v.ptr = v.kind|isSpelled, host.Pointer(s)
	}
	return v
}

// sized stores a length in the bits of a value's num.
func sized(n int) float64 { return math.Float64frombits(uint64(n)) }

func text(s string) value {
	return value{kind: kindString, num: sized(len(s)), ptr: host.StringData(s)}
}

// hostText returns a string of the data. It remembers where that comes from, for messages and host functions.
func hostText(h host.Value) value {
	return value{kindString, math.Float64frombits(h.Bits), h.Ptr, h.Aux}
}

// hostNull is the trivial value, but remembers the type of a nil pointer, or what a converter turned into null.
func hostNull(h host.Value) value { return value{kind: kindTrivial, ptr: h.Ptr, aux: h.Aux} }

func (b *buffer) value() value {
	return value{kindString | growable, sized(b.Len()), host.StringData(b.String()), host.Pointer(b)}
}

// identical reports whether two strings are the same bytes in memory.
func identical(a, b string) bool { return len(a) == len(b) && host.StringData(a) == host.StringData(b) }

// temporaryString returns bytes as a string that must not be kept, as they are going to change.
func temporaryString(bytes []byte) string { return host.Freeze(bytes) }

func (vec *vector) value() value { return value{kind: kindVector, ptr: host.Pointer(vec)} }

func view(h host.Value) value {
	return value{kindVector | readOnly, math.Float64frombits(h.Bits), h.Ptr, h.Aux}
}

func (a *arrow) value() value { return value{kind: kindArrow, ptr: host.Pointer(a)} }

func waitingDate(d *date.Date) value { return value{kind: kindString | isDate, aux: host.Pointer(d)} }

func record(h host.Value) value { return value{kind: kindRecord, ptr: h.Ptr, aux: h.Aux} }

// is reports whether v has any of the bits of k.
func (v value) is(k kind) bool { return v.kind&k != 0 }

func (v value) typ() builtin.Type { return builtin.Type(v.kind) }

func (v value) with(bits kind) value {
	v.kind |= bits
	return v
}

// in marks a string as a finished text in the format of a mode.
func (v value) in(mode escape.Mode) value { return v.with(kind(mode.Number()) << formatShift) }

func (v value) format() escape.Mode { return escape.Numbered(int(v.kind & formatBits >> formatShift)) }

func (v value) indent() uint8 { return uint8(v.kind >> indentShift) }

// markupBits returns the bits that say where v is markup.
func (v value) markupBits() kind { return v.kind & (markup | fragment | isFixed | escapedData) }

// The methods below each hold for one kind, which the caller has checked.

func (v value) size() int        { return int(math.Float64bits(v.num)) }
func (v value) string() string   { return host.StringAt(v.ptr, v.size()) }
func (v value) spelling() string { return *(*string)(v.ptr) }
func (v value) buffer() *buffer  { return (*buffer)(v.aux) }
func (v value) marked() *marked  { return (*marked)(v.aux) }
func (v value) vector() *vector  { return (*vector)(v.ptr) }
func (v value) date() *date.Date { return (*date.Date)(v.aux) }
func (v value) arrow() *arrow    { return (*arrow)(v.ptr) }

func (v value) list() host.Value {
	return host.Value{Kind: host.List, Bits: math.Float64bits(v.num), Ptr: v.ptr, Aux: v.aux}
}

func (v value) fields() host.Value { return host.Value{Kind: host.Fields, Ptr: v.ptr, Aux: v.aux} }

// origin returns enough of the host.Value that v was read from to find its methods and its [host.Value.Original].
func (v value) origin() host.Value {
	switch {
	case v.is(kindRecord):
		return v.fields()
	case v.is(readOnly):
		return v.list()
	case v.is(kindTrivial):
		return host.Value{Ptr: v.ptr, Aux: v.aux}
	case v.is(kindVector) && v.vector().items == nil && v.vector().nested == nil: // still as it was given
		return v.vector().source.origin()
	case v.is(kindString) && !v.is(growable|hasData):
		return host.Value{Kind: host.String, Bits: math.Float64bits(v.num), Ptr: v.ptr, Aux: v.aux}
	case v.is(kindNumber) && v.is(hasOrigin):
		return host.Value{Kind: host.Float, Bits: math.Float64bits(v.num), Aux: v.aux}
	}
	return host.Value{}
}

func (v value) withOrigin(h host.Value) value {
	v.aux = h.Aux
	if h.Aux != nil {
		v.kind |= hasOrigin
	}
	return v
}

// note says, of a string from a table, why its column is text.
func (v value) note() string {
	if v.is(growable | hasData) {
		return ""
	}
	return host.Value{Kind: host.String, Aux: v.aux}.Note()
}

// length is the number of items of a vector.
func (v value) length() int {
	if v.is(readOnly) {
		return v.size()
	}
	return max(len(v.vector().items), v.vector().source.size())
}

// toInt is [builtin.Whole], clamped to what no length or limit reaches.
func toInt(x float64) int {
	const most = math.MaxInt / 2
	return int(min(max(builtin.Whole(x), -most), most))
}
