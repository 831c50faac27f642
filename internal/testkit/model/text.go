package model

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/rivo/uniseg"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// The walker's functions on words, lines and patterns, and its JSON and YAML.

func (w *walker) callOnText(name string, x str, args []any, at source.Span) any {
	switch name {
	case "capitalize", "title", "snake", "kebab", "camel", "pascal":
		return str{s: recased(name, x.s)}
	case "matches", "extract", "replaceMatches":
		return callWithPattern(name, x.s, args, at)
	case "trimPrefix":
		s := w.reading(x, false).s
		return w.between(x, len(s)-len(strings.TrimPrefix(s, w.reading(args[0].(str), false).s)), len(s))
	case "trimSuffix":
		return w.between(x, 0, len(strings.TrimSuffix(w.reading(x, false).s, w.reading(args[0].(str), false).s)))
	case "compare":
		return float64(strings.Compare(x.s, stringArg(args, 0, "")))
	case "base64":
		return str{s: base64.StdEncoding.EncodeToString([]byte(x.s))}
	case "sha256":
		return str{s: fmt.Sprintf("%x", sha256.Sum256([]byte(x.s)))}
	case "lines":
		var lines []string
		for line := range strings.Lines(strings.ReplaceAll(x.s, "\r\n", "\n")) {
			lines = append(lines, strings.TrimSuffix(line, "\n"))
		}
		return stringsVector(lines)
	case "width":
		return float64(columns(x.s))
	}
	n := integer(args[0].(float64))
	switch name {
	case "indent":
		demand(n >= 0, at)
		if laterLine.MatchString(x.s) {
			x.s = laterLine.ReplaceAllString(x.s, "${1}"+strings.Repeat(" ", n)+"${2}")
		}
		return x
	case "align":
		blanks := strings.Repeat(" ", max(0, n-columns(x.s)))
		before, ok := map[string]int{"left": 0, "center": len(blanks) / 2, "right": len(blanks)}[stringArg(args, 1, "")]
		demand(ok, at)
		return str{s: blanks[:before] + x.s + blanks[before:]}
	case "truncate":
		return str{s: truncated(x.s, max(0, n), stringArg(args, 1, "…"))}
	case "wrap":
		return str{s: anyLine.ReplaceAllStringFunc(x.s, func(line string) string { return wrapped(line, n) })}
	}
	panic("the walker has no function " + name)
}

var (
	anyLine     = regexp.MustCompile(`[^\r\n]+`)
	spokenWord  = regexp.MustCompile(`([\pL\p{Nd}]\pM*(['’\x{AD}]\pM*)?)+`)
	nameWord    = regexp.MustCompile(`[\pL\p{Nd}][\pL\p{Nd}\pM]*`)
	smallToCaps = regexp.MustCompile(`(\p{Ll}[\p{Ll}\p{Lm}\p{Lo}\p{Nd}\pM]*)([\p{Lu}\p{Lt}])`)
	capsToSmall = regexp.MustCompile(`[\p{Lu}\p{Lt}]\pM*\p{Ll}`)
)

func recased(name, s string) string {
	first := func(word string) string { return string([]rune(word)[0]) }
	capital, lower := cases.Title(language.Und, cases.NoLower).String, cases.Lower(language.Und).String
	if name == "title" || name == "capitalize" {
		done := false
		return spokenWord.ReplaceAllStringFunc(s, func(word string) string {
			if done {
				return word
			}
			done = name == "capitalize"
			return capital(first(word)) + word[len(first(word)):]
		})
	}
	words := nameWord.FindAllString(capsToSmall.ReplaceAllString(smallToCaps.ReplaceAllString(s, "$1 $2"), " $0"), -1)
	for i, word := range words {
		if words[i] = lower(word); name == "pascal" || name == "camel" && i > 0 {
			words[i] = capital(first(word)) + words[i][len(lower(first(word))):]
		}
	}
	return strings.Join(words, map[string]string{"snake": "_", "kebab": "-"}[name])
}

func callWithPattern(name, s string, args []any, at source.Span) any {
	re, err := regexp.Compile(stringArg(args, 0, ""))
	demand(err == nil, at)
	m, group := re.FindStringSubmatchIndex(s), min(1, re.NumSubexp())
	switch {
	case name == "matches":
		return answer(m != nil)
	case name == "replaceMatches":
		braced := regexp.MustCompile(`\$\$|\$\d+`).ReplaceAllStringFunc(stringArg(args, 1, ""), func(ref string) string {
			return strings.Replace("${"+ref[1:]+"}", "${$}", "$$", 1)
		})
		return str{s: re.ReplaceAllString(s, braced)}
	case m == nil || m[2*group] < 0:
		return nil
	}
	return str{s: s[m[2*group]:m[2*group+1]]}
}

func columns(s string) int { return uniseg.StringWidth(s) + strings.Count(s, "\ufe0f\u20e3") }

func truncated(s string, width int, mark string) string {
	if columns(s) <= width {
		return s
	}
	if columns(mark) > width {
		return truncated(mark, width, "")
	}
	kept := ""
	for g := uniseg.NewGraphemes(s); g.Next() && columns(kept+g.Str())+columns(mark) <= width; {
		kept += g.Str()
	}
	return kept + mark
}

func wrapped(text string, width int) (done string) {
	words := strings.Split(text, " ")
	line := words[0]
	for _, word := range words[1:] {
		if word != "" && strings.Trim(line, " \t") != "" && columns(line)+1+columns(word) > width {
			done, line = done+line+"\n", word
		} else {
			line += " " + word
		}
	}
	return done + line
}

// withTags undoes the escapes of < > and & in JSON.
var withTags = strings.NewReplacer(`\\`, `\\`, `\u003c`, "<", `\u003e`, ">", `\u0026`, "&").Replace

func compactJSON(x any, at source.Span, depth int) string {
	text, _ := json.Marshal(forJSON(x, at, depth))
	return string(text)
}

func (w *walker) json(x any, args []any, at source.Span) str {
	if len(args) == 0 {
		return str{s: compactJSON(x, at, 0), json: true}
	}
	indent := integer(args[0].(float64))
	demand(indent >= 0, at)
	text := compactJSON(x, at, 0)
	if indent > 0 && isBlock(x) {
		var b bytes.Buffer
		_ = json.Indent(&b, []byte(text), "", strings.Repeat(" ", indent))
		text = b.String()
	}
	if w.mode == escape.HTML || w.mode == escape.XML {
		return str{s: text, json: true}
	}
	return str{s: withTags(text)}
}

func isBlock(x any) bool {
	v, isVector := x.(*vec)
	r, _ := x.(rec)
	return isVector && len(v.items) > 0 || len(r.names) > 0
}

var (
	yamlUnprintable = regexp.MustCompile(`[\x7f-\x9f\x{FEFF}\x{FFFE}\x{FFFF}]`)
	yamlSyntax      = regexp.MustCompile("^([] ?:,[{}#&*!|>'\"%@`]|- |---|\\.\\.\\.)|[ :]$|: | #|[\\p{Cc}\u2028\u2029\ufeff\ufffd-\uffff]|^[-+.0-9].{200}")
	yamlOtherType   = regexp.MustCompile(`(?i)^(~|null|true|false|y|n|yes|no|on|off|=|<<)$`)
	yamlNumber      = regexp.MustCompile(`(?i)^[-+]?(0[box][-+]?[\da-f,]*|[\d.,:]*(e[-+]?\d+)?|\.inf|\.nan|\d{4}-\d\d?-\d\d?([t ].*)?)$`)
)

// quoted returns a string as YAML and TOML write it in quotes.
func quoted(s str, at source.Span) string {
	escaped := func(c string) string { return fmt.Sprintf(`\u%04x`, []rune(c)[0]) }
	return yamlUnprintable.ReplaceAllStringFunc(withTags(compactJSON(s, at, 0)), escaped)
}

func yamlOf(x any, at source.Span, depth int) string {
	if s, ok := x.(str); ok {
		isNumber := s.s == "" || strings.Contains("+-.0123456789", s.s[:1]) && yamlNumber.MatchString(strings.ReplaceAll(s.s, "_", ""))
		if !isNumber && !yamlSyntax.MatchString(s.s) && !yamlOtherType.MatchString(s.s) {
			return s.s
		}
		return quoted(s, at)
	}
	if !isBlock(x) {
		return compactJSON(x, at, depth)
	}
	demand(depth < 1000, at)
	nested := func(v any) string { return strings.ReplaceAll(yamlOf(v, at, depth+1), "\n", "\n  ") }
	var lines []string
	if v, ok := x.(*vec); ok {
		for _, item := range v.items {
			lines = append(lines, "- "+nested(item))
		}
	}
	r, _ := x.(rec)
	for _, name := range r.names {
		key := nested(str{s: name})
		if len(key) > 1000 {
			key = "? " + key + "\n"
		}
		lines = append(lines, key+map[bool]string{true: ":\n  ", false: ": "}[isBlock(r.get(name))]+nested(r.get(name)))
	}
	return strings.Join(lines, "\n")
}
