package yasl

import (
	"math/rand/v2"
	"strings"

	"pgregory.net/rapid"
)

// productions is a grammar of programs over few names, so that they share and overwrite one
// another's tables. A capital letter after @ is a symbol; → and ← open and close a block.
// Alternatives that start with ! mostly fail when they run, and are drawn only if asked for.
var productions = map[byte][]string{
	'V': {"a", "b", "t", "a", "b", "t", "@Z"},
	'A': {"x", "y", "x", "y", "end", "k{i.$r}"},
	'I': {"1", "2", "3", "1", "2", "(@M.$nrow + 1)", "!0", "!-1", "!1.5", "!@N"},
	'M': {"@V", "@V", "@V", "@V", "@M.@A", "@M[@I].@A", "v{i.$r}"},
	'R': {"@M[@I]", "@M.$v", "@M[@I].$v"},
	'C': {"@M[]", "@M[]", "@M[].$v", "@M[].@A"},
	'N': {"0", "7", "2.50", "007", "(-3)", "@M.$nrow", "@M.$ncol", "(@N + @N)", "@N * @N", "(@N - @N)", "@N / 3", "<floor @N>",
		"99999999999999999999.5", "i", "!@M", "!@R.$r", "!@N / 0", "!@T", "!@S", "!n"},
	'B': {"true", "false", "(@N lt? @N)", "(@E in? @E)", "(@E slt? @E)", "(@N ge? @N seq? @B)", "!@M", "!@M.$b", "!(@E eq? @E)", "!(@E @G? @E)", "!n"},
	'T': {"@N", "@N", "@B", "@M", "@M", "@R", "@M.$s", "@R.$s", `"word"`, `""`, `"\{{i}\t{@V}"`, "@V[0].x", "<@G @E>", "<@G @E>[@I].@A", "n", "!@S", "!@F"},
	'S': {"@C", "@C", "@M.[]", "@M[0].[]", "[]", "[@T, @T]", "[@C, @T]", "[1...3]", "[2..-0.5..1, @S]", "[$fun @G: @S]", "<@G @E>[]", "![1..@N..2]", "!@T"},
	'F': {"@G.$f", "@M.$f"},
	'E': {"@M", "@M", "@R", "@T", "@S", "@F"},
	'L': {"@M := @T", "@R := @T", "@M.$s := @T", "@R.$s := @T", "@M.$r := @N", "@R.$b := @B", "@M.$nrow := @I", "@M.$nrow := 0",
		"@C := @S", "a[] := [a[], @T]", "t[].x := [t[].x, @S]", "b.x[] := [b.x[], @T, @T]", "@Z[] := [@Z[], @T]", "t[2].[] := t[0].[]",
		"set @M = @E", "set @M = @M", "set @M = @M", "set @R = @E", "@T -> @M, @R", "[@T, @T] -> @R, @M", "<@G @E>", "print @T @S",
		"a.x := floor.$f", "b.$f := @F", "n := @T", "n := @N", "!<@M @E>", "!<@G>", "!@E -> @C", "!@S -> @M", "!@M.$f := @E", "!set n = @E"},
	'X': {"@L\n", "@L\n", "begin→@Y@Yend←"},
	'Y': {"@L\n", "@L\n", "@L\n", "@L\n", "@L\n", "@L\n", "@B => @X", "@B => @X@B => @Xelse => @X",
		"loop j = @S→@Y@Yend loop←", "loop i = [1...2]; select i @N→lt? => @Xelse => @Xend loop←", "select @E→in? @S => @Xsgt? @T => @Xend select←"},
}

type generator struct {
	*rand.Rand
	faulty    bool
	self      string // what @Z is
	functions []string
}

func (g *generator) expand(text string, depth int) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, "@")
		if out.WriteString(before); !found {
			return out.String()
		}
		out.WriteString(g.symbol(after[0], depth))
		text = after[1:]
	}
}

func (g *generator) symbol(name byte, depth int) string {
	switch name {
	case 'Z':
		return g.self
	case 'G':
		return g.functions[g.IntN(len(g.functions))]
	}
	for {
		choice, fails := strings.CutPrefix(productions[name][g.IntN(len(productions[name]))], "!")
		if (!fails || g.faulty && g.IntN(4) == 0) && g.IntN(1+max(0, depth-2)*strings.Count(choice, "@")*2) == 0 {
			return g.expand(choice, depth+1)
		}
	}
}

// generate returns a program that ends by printing its tables. A function invokes only those before it.
func generate(t *rapid.T, faulty bool) string {
	g := &generator{Rand: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0)), faulty: faulty, self: "$", functions: []string{"idle"}}
	var src strings.Builder
	for _, name := range []string{"f", "g"} {
		src.WriteString(g.expand("function "+name+" t→@Y@Yend "+name+"←", 0))
		g.functions = append(g.functions, name, name)
	}
	g.self = "t"
	src.WriteString(g.expand(strings.Repeat("@Y", 1+g.IntN(15)), 0))
	for _, v := range []string{"a", "b", "t", "f", "g", "b.x"} {
		src.WriteString(strings.ReplaceAll("print V V[] V[0].[] V.[] V[].x V[].y\n", "V", v))
	}

	var out strings.Builder
	depth := 0
	for text := range strings.Lines(strings.NewReplacer("→", "→\n", "←", "←\n").Replace(src.String())) {
		out.WriteString(strings.Repeat("  ", depth) + strings.TrimRight(text, "→←\n") + "\n")
		depth += strings.Count(text, "→") - strings.Count(text, "←")
	}
	return out.String()
}
