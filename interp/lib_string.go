package interp

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/wording"
)

var stringFunctions = map[string]function{
	"upper": func(r *run, x value, _ []value) value { return r.mapCase(x.string(), &upperCase) },
	"lower": func(r *run, x value, _ []value) value { return r.mapCase(x.string(), &lowerCase) },
	"trim": func(r *run, x value, _ []value) value {
		from, to := r.trimmed(x.string())
		return r.cut(x, from, to).with(x.kind & (formatBits | isIndented | indentBits))
	},
	"trimPrefix": func(r *run, x value, args []value) value {
		from, prefix := 0, r.readAs(args[0]).string()
		if r.hasPrefix(r.readAs(x).string(), prefix) {
			from = r.offsetIn(x, 0, len(prefix))
		}
		return r.cut(x, from, x.size())
	},
	"trimSuffix": func(r *run, x value, args []value) value {
		to, s, suffix := x.size(), r.readAs(x).string(), r.readAs(args[0]).string()
		if r.hasSuffix(s, suffix) {
			to = r.offsetIn(x, 0, len(s)-len(suffix))
		}
		return r.cut(x, 0, to)
	},
	"startsWith": func(r *run, x value, args []value) value { return answer(r.hasPrefix(x.string(), args[0].string())) },
	"endsWith":   func(r *run, x value, args []value) value { return answer(r.hasSuffix(x.string(), args[0].string())) },
	"compare": func(r *run, x value, args []value) value {
		return number(float64(r.compareStrings(x.string(), args[0].string())))
	},
	"replace": func(r *run, x value, args []value) value {
		if r.joinsScanned(x, 0) || r.joinsScanned(args[1], 0) {
			return r.replaceMarked(x, args[0].string(), args[1])
		}
		bits, h := r.joined(x, args[1])
		old, replacement := r.readAs(args[0]).string(), r.part(args[1], h).string()
		s, offset := r.readAs(x).string(), 0
		start, first := r.hold(), old != "" // the empty string also occurs at both ends
		for part := range r.split(s, old) {
			if !first {
				r.write(replacement)
				offset = r.offsetIn(x, offset, len(old))
			}
			end := r.offsetIn(x, offset, len(part))
			r.writeValue(r.cut(x, offset, end), h, 0)
			first, offset = false, end
		}
		if old == "" {
			r.write(replacement)
		}
		return text(r.capture(start)).with(bits)
	},
	"repeat": func(r *run, x value, args []value) value {
		n := toInt(args[0].num)
		if n < 0 {
			r.Fail("a string cannot be repeated %s times", showNumber(args[0].num))
		}
		return r.repeated("", x.string(), n, "").with(x.kind & isLiteral)
	},
	"split": func(r *run, x value, args []value) value {
		vec := r.newVector(r.mostParts(x.string(), args[0].string()))
		for part := range r.split(x.string(), args[0].string()) {
			vec.items = append(vec.items, text(part))
		}
		return vec.value()
	},
	"fail": func(r *run, x value, _ []value) value {
		r.Check(engine.OwnWords(wording.Message(x.string())))
		return value{}
	},
	"number":   (*run).readNumber,
	"padLeft":  func(r *run, x value, args []value) value { return r.pad(x, args, true) },
	"padRight": func(r *run, x value, args []value) value { return r.pad(x, args, false) },
	"safeUrl": func(r *run, x value, args []value) value {
		r.Walk(x.size())
		if escape.IsSafeURL(x.string()) {
			return text(x.string())
		}
		return text(args[0].string())
	},
	"url":    func(r *run, x value, _ []value) value { return r.encoded(x.string(), urlTable()).with(isURL) },
	"base64": (*run).base64,
	"sha256": (*run).sha256,
}

func (r *run) hasPrefix(s, part string) bool {
	return len(part) <= len(s) && r.compareStrings(s[:len(part)], part) == 0
}

func (r *run) hasSuffix(s, part string) bool {
	return len(part) <= len(s) && r.compareStrings(s[len(s)-len(part):], part) == 0
}

// A letterCase is upper or lower case.
type letterCase struct {
	first  byte // of the 26 ASCII letters that change
	simple func(rune) rune
	full   func(language.Tag, ...cases.Option) cases.Caser
}

var (
	upperCase = letterCase{'a', unicode.ToUpper, cases.Upper}
	lowerCase = letterCase{'A', unicode.ToLower, cases.Lower}
)

func (r *run) mapCase(s string, to *letterCase) value {
	start := r.hold()
	r.writeInCase(s, to)
	return text(r.capture(start))
}

func (r *run) writeInCase(s string, to *letterCase) {
	done, end := 0, 0
	for piece := range r.pieces(s) {
		end += len(piece)
		words := s[done:end]
		if end < len(s) {
			if i := strings.LastIndexAny(piece, " \n"); i >= 0 {
				words = s[done : end-len(piece)+i] // the last word goes with the next piece
			}
		}
		done += len(words)
		r.Walk(len(words))
		r.write(r.inCase(words, to))
	}
}

// inCase returns a temporary string. Most letters of Europe change one by one. The others need Unicode's
// full mapping, in which ß becomes SS, and a Σ depends on whether it ends its word.
func (r *run) inCase(s string, to *letterCase) string {
	buf := r.digits[:0]
	for _, c := range s {
		switch {
		case c < utf8.RuneSelf && byte(c)-to.first < 26:
			buf = append(buf, byte(c)^('a'-'A'))
		case c < utf8.RuneSelf:
			buf = append(buf, byte(c))
		case hasSimpleCase(c):
			r.Step(1)
			buf = utf8.AppendRune(buf, to.simple(c))
		default:
			r.Step(8 + len(s)/2)
			return temporaryString(to.full(language.Und).Bytes([]byte(s)))
		}
	}
	r.digits = buf
	return temporaryString(buf)
}

// hasSimpleCase reports whether c is one of the Latin or Cyrillic characters for which package unicode is enough.
func hasSimpleCase(c rune) bool {
	return c <= 'ž' && c != 'ß' && c != 'İ' && c != 'ŉ' || 'Ѐ' <= c && c <= 'ӿ'
}

func (r *run) trim(s string) string {
	from, to := r.trimmed(s)
	return s[from:to]
}

// trimmed returns where s starts and ends without its white space.
func (r *run) trimmed(s string) (from, to int) {
	blanks := 0
	isBlank := func(c rune) bool {
		blanks++
		if blanks%8 == 0 {
			r.Step(1)
		}
		return unicode.IsSpace(c)
	}
	from = len(s) - len(strings.TrimLeftFunc(s, isBlank))
	return from, from + len(strings.TrimRightFunc(s[from:], isBlank))
}

// longestNumber keeps number() quick; no float64 needs a tenth as many digits.
const longestNumber = 16 << 10

func (r *run) readNumber(x value, _ []value) value {
	s := r.trim(x.string())
	r.Step(decimalSteps + min(len(s), longestNumber))
	// With only these characters, Go's syntax for a float is ours.
	if len(s) <= longestNumber && strings.Trim(s, "0123456789.+-eE") == "" {
		n, err := strconv.ParseFloat(s, 64)
		if !isFinite(n) {
			r.Fail("%s is too large for a number", wording.Quote(s))
		}
		if err == nil {
			return number(n)
		}
	}
	r.Fail("%s is not a number; one is written like -12, 1.5 or 2e3", wording.Quote(x.string()))
	return value{}
}

func (r *run) pad(x value, args []value, left bool) value {
	fill := " "
	if len(args) > 1 {
		fill = args[1].string()
		if _, n := utf8.DecodeRuneInString(fill); n == 0 || n < len(fill) {
			r.Fail("the fill must be one character, not %s", wording.Quote(fill))
		}
	}
	s := r.stringOf(x, 0)
	missing := toInt(args[0].num) - r.countChars(s)
	if missing <= 0 {
		return text(s)
	}
	if left {
		return r.repeated("", fill, missing, s)
	}
	return r.repeated(s, fill, missing, "")
}

func (r *run) sliceString(x value, args []value) value {
	s := x.string()
	if r.isFromGo() {
		from, to := sliceBounds(args, len(s))
		return text(s[from:to])
	}
	length := len(s) // as good as the number of characters, unless a position counts from the end
	if toInt(args[0].num) < 0 || toInt(args[len(args)-1].num) < 0 {
		length = r.charsOf(x)
	}
	from, to := sliceBounds(args, length)
	s = s[r.offsetOf(s, from):]
	if to < length {
		s = s[:r.skipChars(s, to-from)]
	}
	return text(s)
}

func sliceBounds(args []value, length int) (from, to int) {
	position := func(v value) int {
		i := toInt(v.num)
		if i < 0 {
			i += length
		}
		return min(max(i, 0), length)
	}
	from, to = position(args[0]), length
	if len(args) > 1 {
		to = max(from, position(args[1]))
	}
	return from, to
}
