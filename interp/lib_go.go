package interp

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/wording"
)

// goFunctions give the same text as those of Go's templates.
var goFunctions = map[string]function{
	"printf": (*run).printf,
	"print":  (*run).print,
	"urlquery": func(r *run, x value, _ []value) value {
		table := *urlTable()
		table[' '] = "+"
		return r.encoded(r.stringOf(r.goText(x), 0), &table).with(isURL)
	},
	"html": func(r *run, x value, _ []value) value {
		table := escape.Table{0: "\uFFFD", '"': "&#34;", '\'': "&#39;", '&': "&amp;", '<': "&lt;", '>': "&gt;"}
		return r.encoded(r.stringOf(r.goText(x), 0), &table)
	},
	"js":   (*run).js,
	"call": (*run).callByName,
}

// repeatedArguments returns the values of a last parameter that takes any number of them.
func (r *run) repeatedArguments(args []value, param int) (values []value) {
	if !isGiven(args, param) {
		return nil
	}
	list := args[param]
	r.Alloc(list.length(), valueSize)
	values = make([]value, 0, list.length())
	for i := range list.length() {
		r.Step(1)
		values = append(values, r.item(list, i))
	}
	return values
}

func (r *run) print(x value, args []value) value {
	values, start := append([]value{x}, r.repeatedArguments(args, 0)...), r.hold()
	isString := func(v value) bool { return v.is(kindString) && !isLongInteger(v) }
	for i, v := range values {
		if i > 0 && !isString(values[i-1]) && !isString(v) {
			r.write(" ")
		}
		r.write(r.formatted(v, "%v"))
	}
	return text(r.capture(start))
}

// A verb is one of printf in its parts. The last three may start with an index such as [2].
type verb struct{ flags, width, precision, letter string }

// cutVerb reads a verb after its percent sign. The precision includes its point.
func cutVerb(s string) (v verb, rest string, ok bool) {
	end := 0
	skip := func(chars string, most int) bool {
		start := end
		for end < min(len(s), shortString-1, start+most) && strings.IndexByte(chars, s[end]) >= 0 {
			end++
		}
		return end > start
	}
	// indexed skips one of chars with the index before it, if any, or else nothing.
	indexed := func(chars string) bool {
		start := end
		found := (!skip("[", 1) || skip("0123456789", 9) && skip("]", 1)) && skip(chars, 1)
		if !found {
			end = start
		}
		return found
	}
	size := func() {
		if !indexed("*") {
			skip("0123456789", len(s))
		}
	}
	skip("-+# 0", len(s))
	flags := end
	size()
	width := end
	if skip(".", 1) {
		size()
	}
	precision := end
	ok = indexed("sdfv%abceghijklmnopqrtuwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
	return verb{s[:flags], s[flags:width], s[width:precision], s[precision:end]}, s[end:], ok
}

// mostWidth is the largest width or precision that Go takes.
const mostWidth = 1_000_000

func (r *run) printf(x value, args []value) value {
	values, next, hasIndex := r.repeatedArguments(args, 0), 0, false
	// take returns the value for a part of a verb, which may start with an index such as [2].
	take := func(part string) value {
		if digits, _, ok := strings.Cut(part[1:], "]"); ok {
			next, _ = strconv.Atoi(digits)
			next, hasIndex = next-1, true
		}
		if next < 0 || next >= len(values) {
			r.Fail("printf() has no value for a verb of %s; give one for each, and write %%%% for a percent sign",
				wording.Quote(x.string()))
		}
		next++
		return values[next-1]
	}
	// size returns a width or a precision.
	size := func(part string) int {
		n := 0
		if strings.HasSuffix(part, "*") {
			v := take(part)
			if !v.is(kindNumber) {
				r.Fail("printf() needs a number for *, but is given %s", v.describe())
			}
			n = toInt(v.num)
		} else if part != "" {
			n, _ = strconv.Atoi(part) // too many digits give the largest int
		}
		if n > mostWidth || n < -mostWidth {
			r.Fail("printf() takes a width or a precision of at most a million; write a smaller one")
		}
		r.Alloc(max(n, -n), 1)
		return n
	}
	var room [16]byte
	rest, start := x.string(), r.hold()
	r.Walk(len(rest))
	for i := strings.IndexByte(rest, '%'); i >= 0; i = strings.IndexByte(rest, '%') {
		r.write(rest[:i])
		r.Step(decimalSteps)
		v, after, ok := cutVerb(rest[i+1:])
		if !ok {
			r.Fail("%s starts with no verb of printf(); write %%%% for a percent sign", wording.Quote(rest[i:]))
		}
		rest = after
		form, letter := append(append(room[:0], '%'), v.flags...), v.letter[len(v.letter)-1]
		if width := size(v.width); width != 0 {
			form = strconv.AppendInt(form, int64(width), 10)
		}
		if v.precision != "" {
			if precision := size(v.precision[1:]); precision >= 0 {
				form = strconv.AppendInt(append(form, '.'), int64(precision), 10)
			}
		}
		if letter == '%' {
			r.write("%")
		} else {
			r.write(r.formatted(take(v.letter), temporaryString(append(form, letter))))
		}
	}
	if next < len(values) && !hasIndex {
		r.Fail("printf() is given more values than %s has verbs; add one such as %%v for each",
			wording.Quote(x.string()))
	}
	r.write(rest)
	return text(r.capture(start))
}

// formatted returns v by one verb, as a temporary string.
// There is only one type of number, so the verb picks an integer or a float.
func (r *run) formatted(v value, form string) string {
	letter := form[len(form)-1]
	takes := func(letters string) bool { return strings.IndexByte(letters, letter) >= 0 }
	var operand any
	switch isPlain := v.is(kindNumber) && !(v.is(isNamed) && takes("vsqxX")); {
	case v.is(isBoolean|isAnswer) && takes("vt"):
		operand = builtin.IsTrue(v.num)
	case isPlain && isWhole(v.num) && math.Abs(v.num) < math.MaxInt64 && takes("vdbcoOqxXU"):
		operand = int64(v.num)
	case isPlain && takes("veEfFgGxX"):
		operand = v.num
	case isLongInteger(v) && takes("dboOxX"):
		operand, _ = new(big.Int).SetString(v.string(), 10)
	case takes("vsqxX") && (!v.is(kindVector|kindRecord) || v.hasText()):
		s := r.stringOf(r.goText(v), 0)
		if !takes("vs") || strings.Contains(form, "#") {
			r.Step(len(s) / 4)
			r.Alloc(len(s), len("0x00 ")) // the most that a byte can become
		}
		operand = s
	default:
		r.Fail("the verb %%%c cannot write %s; give it a value that fits, or use another verb", letter, v.describe())
	}
	r.digits = fmt.Appendf(r.digits[:0], form, operand)
	r.Walk(len(r.digits))
	return temporaryString(r.digits)
}

func (r *run) js(x value, _ []value) value {
	s, start := r.stringOf(r.goText(x), 0), r.hold()
	for s != "" {
		r.Step(1)
		c, n := utf8.DecodeRuneInString(s)
		switch {
		case strings.ContainsRune(`\'"`, c):
			r.write(`\` + s[:n])
		case strings.ContainsRune("<>&=", c) || !unicode.IsPrint(c) && c != '\x7f':
			r.write(fmt.Sprintf(`\u%04X`, c))
		default:
			r.write(s[:n])
		}
		s = s[n:]
	}
	return text(r.capture(start))
}

// callByName calls the func in a field of a record, or the host's function that a string names.
func (r *run) callByName(x value, args []value) value {
	values := r.repeatedArguments(args, 0)
	var f *host.Func
	if x.is(kindString) {
		f = r.unit.shared.funcs[x.string()]
		if f == nil {
			r.Fail("the Go program has no function %s", wording.Quote(x.string()))
		}
	} else if len(values) == 0 || !values[0].is(kindString) {
		r.Fail("call() on a record needs the name of a field first, as in x.call(\"Link\", 1)")
	} else {
		f, x, values = r.funcIn(x, values[0].string()), values[0], values[1:]
	}
	if wrong := fault.WrongCount(x.string(), f, len(values), false); wrong != "" {
		r.Fail("%s", wrong)
	}
	call := hostCall{name: x.string(), result: r.site, sites: slices.Repeat([]*errorSite{r.site}, len(values))}
	v, err := call.invoke(r, f, nil, values)
	call.check(r, err)
	return r.writable(v)
}

func (r *run) funcIn(x value, name string) *host.Func {
	if !r.Unit.Reader.GoAccess {
		r.Fail("a func of the data can only be called with the option interp.WithGoAccess")
	}
	field, _ := r.hostField(x, name)
	fn, ok := field.Func()
	if !ok {
		r.Fail("the record has no func in a field %s", wording.Quote(name))
	}
	f, _ := host.NewFunc(host.IfUsed{Fn: fn}) // It says itself if it cannot be used.
	return f
}
