package interp

import (
	"iter"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// layoutFunctions work on lines, and on the columns of a terminal.
var layoutFunctions = map[string]function{
	"lines":    (*run).lines,
	"indent":   (*run).indent,
	"width":    func(r *run, x value, _ []value) value { return number(float64(r.width(x.string()))) },
	"align":    (*run).align,
	"truncate": (*run).truncate,
	"wrap":     (*run).wrap,
}

func (r *run) lines(x value, _ []value) value {
	vec := r.newVector(r.mostParts(x.string(), "\n"))
	for rest := x.string(); rest != ""; {
		line := rest
		rest = ""
		if i := r.index(line, "\n"); i >= 0 {
			line, rest = strings.TrimSuffix(line[:i], "\r"), line[i+1:]
		}
		vec.items = append(vec.items, text(line))
	}
	return vec.value()
}

// indentOf returns an argument that is a number of blanks.
func (r *run) indentOf(arg value) int {
	n := toInt(arg.num)
	if n < 0 {
		r.Fail("a line cannot be indented by %s blanks", showNumber(arg.num))
	}
	return n
}

// indent leaves markup and the text of a format what they are, as it only adds blanks after line ends.
func (r *run) indent(x value, args []value) value {
	s, n := x.string(), r.indentOf(args[0])
	if x.is(hasData) {
		m, blanks := x.marked(), r.repeated("", " ", n, "").string()
		return r.markedBy(func() {
			r.enqueueAll(m.values())
			if r.writesText() { // In the other formats the scanner indents the lines of a value.
				r.indentValues(r.queue[len(r.queue)-m.n:], blanks)
			}
			r.writeIndented(m.text.string(), blanks)
		})
	}
	counted := min(n, math.MaxUint8-int(x.indent()))
	if r.scannedAs == escape.YAML && x.format() == escape.YAML {
		n = counted // The scanner must be able to take them all off again.
	}
	if r.containsAny(s, "\r\n") {
		blanks, start := r.repeated("", " ", n, ""), r.hold()
		r.writeIndented(s, blanks.string())
		s = r.capture(start)
	}
	added := kind(int(x.indent())+counted) << indentShift
	return text(s).with(x.markupBits() | x.kind&(isJSON|formatBits) | isIndented | added)
}

// clusters yields the grapheme clusters of s, each with its columns. A cluster is what
// a reader sees as one character, such as a letter with its accents or an emoji.
func (r *run) clusters(s string) iter.Seq2[string, int] {
	const (
		longest   = 1 << 10 // a letter with more accents than fit here goes in several parts
		firstMark = 0xcc    // the first byte of U+0300; no character before that joins the one before it
		keycap    = "\ufe0f\u20e3"
	)
	return func(yield func(string, int) bool) {
		for rest := s; rest != ""; {
			cluster, columns := rest[:1], 1
			if '\xc3' <= rest[0] && rest[0] < firstMark && len(rest) > 1 && !utf8.RuneStart(rest[1]) {
				cluster = rest[:2] // a Latin letter such as é
			}
			isPlain := len(cluster) == 2 || ' ' <= rest[0] && rest[0] <= '~'
			if !isPlain || len(rest) > len(cluster) && rest[len(cluster)] >= firstMark {
				cluster, _, columns, _ = uniseg.FirstGraphemeClusterInString(rest[:min(len(rest), longest)], -1)
				r.Step(2 + len(cluster))
				if strings.HasSuffix(cluster, keycap) {
					columns = 2 // an emoji, which uniseg takes for its digit
				}
			} else if len(rest)%4 < len(cluster) {
				r.Step(1)
			}
			if !yield(cluster, columns) {
				return
			}
			rest = rest[len(cluster):]
		}
	}
}

func (r *run) width(s string) (width int) {
	for _, columns := range r.clusters(s) {
		width += columns
	}
	return width
}

// fitting returns the longest start of s that fits in a width.
func (r *run) fitting(s string, width int) string {
	end := 0
	for cluster, columns := range r.clusters(s) {
		width -= columns
		if width < 0 {
			break
		}
		end += len(cluster)
	}
	return s[:end]
}

func (r *run) align(x value, args []value) value {
	side, err := builtin.ParseSide(args[1].string())
	r.Check(err)
	missing := max(0, toInt(args[0].num)-r.width(x.string()))
	before := missing * int(side) / 2
	start := r.hold()
	r.writeBlanks(before)
	r.write(x.string())
	r.writeBlanks(missing - before)
	return text(r.capture(start))
}

func (r *run) writeBlanks(n int) {
	const blanks = "                                                                "
	if !r.Budget.Affords(n, 1) {
		r.Alloc(n, 1) // fails at once, and not after it has filled the memory
	}
	for ; n > 0; n -= len(blanks) {
		r.Step(1)
		r.write(blanks[:min(n, len(blanks))])
	}
}

func (r *run) truncate(x value, args []value) value {
	s, width, mark := x.string(), max(0, toInt(args[0].num)), "…"
	if len(r.fitting(s, width)) == len(s) {
		return text(s)
	}
	if len(args) > 1 {
		mark = args[1].string()
	}
	room := width - r.width(mark)
	if room < 0 {
		return text(r.fitting(mark, width))
	}
	return r.appendString(text(r.fitting(s, room)), mark)
}

// wrap only turns blanks into line ends. The blanks that indent a line stay, as breaking there would leave it empty.
func (r *run) wrap(x value, args []value) value {
	s, width := x.string(), toInt(args[0].num)
	start, done, offset := r.hold(), 0, 0
	line, word := 0, 0          // their columns so far
	hasWord, blank := false, -1 // blank is the offset at which the line can be broken
	for cluster, columns := range r.clusters(s) {
		line, word = line+columns, word+columns
		switch {
		case isLineEnd(cluster[0]):
			line, word, hasWord, blank = 0, 0, false, -1
		case cluster == " " || cluster == "\t" && !hasWord:
			word = 0
			if hasWord {
				blank = offset
			}
		case line > width && blank >= 0:
			r.Step(1)
			r.write(s[done:blank])
			r.write("\n")
			done, line, blank = blank+1, word, -1
		default:
			hasWord = true
		}
		offset += len(cluster)
	}
	r.write(s[done:])
	return text(r.capture(start))
}
