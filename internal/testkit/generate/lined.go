package generate

import (
	"fmt"
	"strings"
)

// Lined returns a short template in parts that has little but line ends, blanks and calls,
// and so meets the rules for lines and for markup far more often than [Parts] does. It cannot fail.
func Lined(seed uint64) Case {
	g := newGenerator(seed)
	extension := pick(g, ".sscript", ".sscript", ".html.sscript")
	c := Case{Name: "t" + extension, Files: map[string]string{}, Data: map[string]any{"content": pick(g, "", "<", "a\nb", "a\r\n", "\r")}}
	calls := []string{"@def0()"} // each part can call those before it
	c.Source = "{@def def0(content: content) do content end}\n"
	for i := 1; i <= 3; i++ {
		name := fmt.Sprint("def", i)
		if g.oneIn(3) {
			name += pick(g, extension, extension, ".sscript")
			c.Files[name] = fmt.Sprintf("{@import(%q)}%s", c.Name, g.expand("T", calls))
			calls = append(calls, fmt.Sprintf("@include(%q)", name))
			continue
		}
		c.Source += "{@def " + name + "(content: content) do" + g.expand(pick(g, linedBodies...), calls) + "end}\n"
		calls = append(calls, "@"+name+"()")
	}
	c.Source += g.expand("TT", calls[1:])
	return c
}

// In these T stands for text with holes, C for a call, B for blanks and N for a line end.
var (
	linedBodies = []string{"}T{", "}NT{", "}NTN{", "}NTNB{", " C ", ` "<br>".raw() ++ C `, " [if 1 then}T{end, C] "}
	linedTexts  = []string{"", "a", "&amp;", "N", "B", "{content}"}
	linedCalls  = []string{
		"{C}", "B{C}", "NB{C}N", "NB{C}BN", "NB{C -}N", "NB{C do}NTNB{end}N", "{C do}T{end}", "{x := do}NTN{end}{x}",
		"{C.json()}", `<i title="{C}">`, `<i title="{C ++ "&"}">`, "N{for i in 0,..2 do}NTN{end}N",
	}
)

func (g *generator) expand(form string, calls []string) string {
	var b strings.Builder
	for _, c := range form {
		switch c {
		case 'T':
			choices := linedTexts
			if g.blocks++; g.blocks < mostBlocks {
				choices = pick(g, linedTexts, linedCalls)
			}
			b.WriteString(g.several(3, "", func() string { return g.expand(pick(g, choices...), calls) }))
			g.blocks--
		case 'C':
			b.WriteString(pick(g, calls...))
		case 'B':
			b.WriteString(pick(g, "", " ", "\t  "))
		case 'N':
			b.WriteString(pick(g, "\n", "\r\n"))
		default:
			b.WriteRune(c)
		}
	}
	return b.String()
}
