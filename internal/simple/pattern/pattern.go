// Package pattern runs Go's regular expressions under a run's limits.
//
// Package regexp cannot be stopped while it compiles, so a pattern that would take long is refused. Nor
// can it be stopped while it searches a string, so it gets a reader, which charges for each character.
package pattern

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/wording"
)

const (
	mostParseSteps   = 250_000
	mostInstructions = 10_000
	mostGroups       = 100
)

var errTooLarge = errors.New("this pattern is too large; use several smaller ones, or lower counts in {…}")

// A Pattern is a compiled regular expression. It is safe for concurrent use.
type Pattern struct {
	// A reader cannot start in the middle of a text, but ^ and \b must see what came before. So later takes one
	// character before the pattern. In both the pattern is group 1, which also spares regexp's slowest analysis.
	first, later *regexp.Regexp
	charSteps    int    // the most that one character of a text can cost
	prefix       string // that every match starts with
}

// A Match is the start and the end of a match, and then of each group; -1 for a group that took no part.
type Match []int

// Check says what is wrong with a pattern.
func Check(src string) error {
	_, _, err := measure(src, func(int) {})
	return err
}

// Compile compiles a pattern. It calls charge with the steps of each stage, before that stage.
func Compile(src string, charge func(steps int)) (*Pattern, error) {
	instructions, parsing, err := measure(src, charge)
	if err != nil {
		return nil, err
	}
	compile := func(before string) (*regexp.Regexp, error) {
		charge(parsing + 8*instructions)
		if re, err := regexp.Compile(before + "(" + src + ")"); err == nil {
			return re, nil
		}
		return regexp.Compile(before + "(" + src + `\E)`) // a \Q may run to the pattern's end
	}
	p := &Pattern{}
	p.first, err = compile("")
	if err == nil {
		p.later, err = compile("(?s:.)")
	}
	if err != nil {
		return nil, errTooLarge // it was nested to the very limit
	}
	p.prefix, _ = p.first.LiteralPrefix()
	p.charSteps = 2 + instructions*(16+p.first.NumSubexp())/64
	return p, nil
}

// measure parses a pattern, and returns the size of its program and the steps that parsing takes.
func measure(src string, charge func(steps int)) (instructions, parsing int, err error) {
	parsing = parseSteps(src)
	if parsing > mostParseSteps {
		return 0, 0, errTooLarge
	}
	charge(parsing)
	tree, err := syntax.Parse(src, syntax.Perl)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return 0, 0, fmt.Errorf("%s is not a regular expression of Go: %s%s",
			wording.Quote(src), fault.Code, detail(fault, src))
	}
	if tree.MaxCap() > mostGroups {
		return 0, 0, fmt.Errorf("a pattern may have %d groups; write (?:…) for one whose text is not needed",
			mostGroups)
	}
	instructions = size(tree)
	if instructions > mostInstructions {
		return 0, 0, errTooLarge
	}
	return instructions, parsing, nil
}

func detail(fault *syntax.Error, src string) string {
	for _, start := range []string{"(?=", "(?!", "(?<=", "(?<!"} {
		if strings.HasPrefix(fault.Expr, start) {
			return "; there is no lookahead or lookbehind"
		}
	}
	if fault.Expr == src {
		return ""
	}
	return " at " + wording.Quote(fault.Expr)
}

// parseSteps is an upper estimate of what parsing costs. Two things take far longer than their length
// suggests: a Unicode class, and a range where case is ignored, whose characters are folded one by one.
func parseSteps(src string) int {
	const byteSteps, classSteps, lastWithCase = 12, 4000, 0x1E943
	if len(src) > mostParseSteps/byteSteps {
		return mostParseSteps + 1
	}
	steps := byteSteps*len(src) + classSteps*(strings.Count(src, `\p`)+strings.Count(src, `\P`))
	if !mayIgnoreCase(src) {
		return steps
	}
	for _, rest := range strings.Split(src, "-")[1:] {
		last, _ := utf8.DecodeRuneInString(rest)
		if digits, ok := strings.CutPrefix(rest, `\x{`); ok {
			digits, _, _ = strings.Cut(digits, "}")
			n, _ := strconv.ParseUint(digits, 16, 31)
			last = rune(n)
		}
		if rest != "" {
			steps += int(min(last, lastWithCase)) / 2
		}
	}
	return steps
}

func mayIgnoreCase(src string) bool {
	for _, flags := range strings.Split(src, "(?")[1:] {
		if strings.HasPrefix(strings.TrimLeft(flags, "msU"), "i") {
			return true
		}
	}
	return false
}

// size is about the number of instructions that a tree compiles to. The parser has made sure that it cannot overflow.
func size(tree *syntax.Regexp) (n int) {
	for _, sub := range tree.Sub {
		n += size(sub)
	}
	switch tree.Op {
	case syntax.OpLiteral:
		return len(tree.Rune)
	case syntax.OpConcat:
		return n
	case syntax.OpRepeat:
		return max(tree.Min, tree.Max, 1)*n + max(tree.Max-tree.Min, 1)
	}
	return n + len(tree.Sub) + 1
}

// Names returns the name of each group, with "" for the whole match and for a group that has none.
// The caller must not change them.
func (p *Pattern) Names() []string { return p.first.SubexpNames()[1:] }

// Matches yields the matches in s that [regexp.Regexp.ReplaceAllString] replaces, and charges for
// each character that it reads. Some patterns read the rest of s for every match, and pay for that.
func (p *Pattern) Matches(s string, charge func(steps int)) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		for from, lastEnd := 0, -1; from <= len(s); {
			from = p.skip(s, from, charge)
			if from+len(p.prefix) > len(s) {
				return
			}
			re := p.later
			if from == 0 {
				re = p.first
			}
			_, before := utf8.DecodeLastRuneInString(s[:from])
			found := p.find(re, s[from-before:], charge)
			if found == nil {
				return
			}
			m := Match(found[2:])
			for i := range m {
				if m[i] >= 0 {
					m[i] += from - before
				}
			}
			if m[1] > lastEnd && !yield(m) { // an empty match right after another does not count
				return
			}
			_, next := utf8.DecodeRuneInString(s[from:])
			from, lastEnd = max(m[1], from+max(next, 1)), m[1]
		}
	}
}

// skip returns the first offset from the given one on at which the prefix stands, or else the end of s.
func (p *Pattern) skip(s string, from int, charge func(steps int)) int {
	const piece = 16 << 10
	for p.prefix != "" && from < len(s) {
		text := s[from:min(len(s), from+piece+len(p.prefix))]
		if i := strings.Index(text, p.prefix); i >= 0 {
			charge(1 + (i+len(p.prefix))/16)
			return from + i
		}
		charge(1 + len(text)/16)
		from = min(len(s), from+piece)
	}
	return from
}

// shortText is the length up to which a text is paid for as a whole. Regexp searches a string several
// times as fast as a reader.
const shortText = 64

func (p *Pattern) find(re *regexp.Regexp, s string, charge func(steps int)) []int {
	if len(s) <= shortText {
		charge(p.charSteps * (1 + len(s)/4))
		return re.FindStringSubmatchIndex(s)
	}
	return re.FindReaderSubmatchIndex(&reader{s, p.charSteps, charge})
}

type reader struct {
	rest   string
	steps  int
	charge func(steps int)
}

func (r *reader) ReadRune() (c rune, size int, err error) {
	r.charge(r.steps)
	if r.rest == "" {
		return 0, 0, io.EOF
	}
	c, size = utf8.DecodeRuneInString(r.rest)
	r.rest = r.rest[size:]
	return c, size, nil
}
