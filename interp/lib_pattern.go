package interp

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/pattern"
	"github.com/sscript-lang/sscript/internal/wording"
)

var patternFunctions = map[string]function{
	"matches": func(r *run, x value, args []value) value {
		for range r.pattern(args[0]).Matches(x.string(), r.Step) {
			return answer(true)
		}
		return answer(false)
	},
	"extract": func(r *run, x value, args []value) value {
		for m := range r.pattern(args[0]).Matches(x.string(), r.Step) {
			if len(m) > 2 {
				m = m[2:]
			}
			if m[0] < 0 {
				break
			}
			return text(x.string()[m[0]:m[1]])
		}
		return trivial
	},
	"replaceMatches": func(r *run, x value, args []value) value {
		p, s := r.pattern(args[0]), x.string()
		start, done := r.hold(), 0
		for m := range p.Matches(s, r.Step) {
			r.write(s[done:m[0]])
			r.writeReplacement(args[1].string(), s, m, p.Names())
			done = m[1]
		}
		r.write(s[done:])
		return text(r.capture(start))
	},
}

// patterns holds compiled patterns by their source.
type patterns map[string]*pattern.Pattern

// mostPatternSteps bounds the work, and so the memory, that a program spends on patterns before any run.
const mostPatternSteps = 5_000_000

// literalPattern compiles a pattern for all runs, if it is a literal. Each run compiles those that are left out.
func (c *compiler) literalPattern(arg ast.Expr) {
	literal, ok := arg.(*ast.StringLit)
	if !ok || c.shared.patterns[literal.Value] != nil || c.patternSteps > mostPatternSteps {
		return
	}
	if c.shared.patterns == nil {
		c.shared.patterns = patterns{}
	}
	// The resolver has reported a wrong one.
	c.shared.patterns[literal.Value], _ = pattern.Compile(literal.Value, func(steps int) { c.patternSteps += steps })
}

func (r *run) pattern(source value) *pattern.Pattern {
	src := source.string()
	r.Step(2 + len(src)/16)
	if p := r.unit.shared.patterns[src]; p != nil {
		return p
	}
	if p := r.patterns[src]; p != nil {
		return p
	}
	p, err := pattern.Compile(src, func(steps int) {
		r.Step(steps)
		r.Alloc(steps+64, 8)
	})
	r.Check(err)
	if r.patterns == nil {
		r.patterns = patterns{}
	}
	r.patterns[src] = p
	return p
}

// writeReplacement writes what takes the place of the match m in s. Names are those of the pattern's groups.
func (r *run) writeReplacement(replacement, s string, m pattern.Match, names []string) {
	for {
		i := r.index(replacement, "$")
		if i < 0 {
			r.write(replacement)
			return
		}
		r.write(replacement[:i])
		r.Step(2 + len(names)/2)
		name, rest := r.groupName(replacement[i+1:])
		replacement = rest
		if name == "" {
			r.write("$")
			replacement = strings.TrimPrefix(rest, "$")
			continue
		}
		r.writeGroup(name, s, m, names)
	}
}

// writeGroup writes the first group of that name or number that has a part in the match.
func (r *run) writeGroup(name, s string, m pattern.Match, names []string) {
	exists := false
	for group, own := range names {
		if name != own && name != strconv.Itoa(group) {
			continue
		}
		if m[2*group] >= 0 {
			r.write(s[m[2*group]:m[2*group+1]])
			return
		}
		exists = true
	}
	if !exists {
		r.Fail("the replacement asks for the group %s, which the pattern does not have; for a dollar sign write $$",
			wording.Quote(name))
	}
}

// groupName reads the 1, {1}, name or {name} after a $. The name is "" if there is none.
// A number ends at its last digit, so $1st is group 1 and "st", where Go would look for a group named 1st.
func (r *run) groupName(s string) (name, rest string) {
	inside, braced := strings.CutPrefix(s, "{")
	isNumber := !braced && s != "" && '0' <= s[0] && s[0] <= '9'
	rest = strings.TrimLeftFunc(inside, func(c rune) bool {
		r.Step(1)
		return unicode.IsDigit(c) || !isNumber && (c == '_' || unicode.IsLetter(c))
	})
	name = inside[:len(inside)-len(rest)]
	if !braced {
		return name, rest
	}
	if rest, closed := strings.CutPrefix(rest, "}"); closed && name != "" {
		return name, rest
	}
	return "", s
}
