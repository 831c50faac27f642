package esc

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/source"
)

// The checker follows each function on its own, with a fact for every local. Facts are joined where
// paths meet, and the function is walked again until the heads of its loops no longer
// change; only that last walk reports. A call cannot touch its caller's locals except
// through & and the instance, so little is lost there. Of a global, something is known only
// if the source never writes it, or does so just once to define a function.

type (
	// CheckConfig is what a check knows beside the source. See [source.CheckConfig] for its fields.
	CheckConfig = source.CheckConfig
	// A Rule is one kind of fault that a check looks for. See [source.Rule] for its fields.
	Rule = source.Rule
	// An Input is a variable that a program expects, or a part of one. See [source.Input] for its fields.
	Input = source.Input
)

// undefined is only a warning, as reading such a variable gives void.
func undefined() Rule {
	r := lint.Undefined
	r.Severity = source.Warning
	r.Doc = "A variable that is neither an input nor assigned anywhere in its function, and so reads as void."
	return r
}

func misplaced() Rule {
	return Rule{Name: "misplaced", Doc: "A break, continue, label or use of the instance where there can be none, or a write to what is no variable."}
}

func suspect() Rule {
	return Rule{Name: "suspect", Severity: source.Warning,
		Doc: "Code that runs, but hardly as it was meant: a comparison as a statement, a ; as a body, a number compared with text, or the index of a for-in used as the item."}
}

func longComment() Rule {
	return Rule{Name: "long-comment", Severity: source.Warning,
		Doc: "A // comment that hides further lines. Only LF ends one, so it runs through lines that end in CR alone."}
}

// Rules returns the checker's rules, each with an example.
func Rules() []Rule {
	return []Rule{
		lint.WithExample(lint.Syntax, "print(1 +);", ""),
		lint.WithExample(lint.ReservedWord, "default = 1;", ""),
		lint.WithExample(lint.Type, `say("Total: " + 12);`, ""),
		lint.WithExample(lint.Call, "print(cuont([]));", ""),
		lint.WithExample(lint.DivZero, "print(1 / (2 - 2));", ""),
		lint.WithExample(lint.Index, "a = [1, 2];\nprint(a[2]);", ""),
		lint.WithExample(misplaced(), ".x = 1;", ""),
		lint.WithExample(undefined(), "print(totl);", `{"total": 1}`),
		lint.WithExample(lint.Unused, "x = 1;", ""),
		lint.WithExample(suspect(), "x = 1;\nx == 2;", ""),
		lint.WithExample(longComment(), "// a note\rprint(1);", ""),
	}
}

// Check returns the findings in a program, syntax errors included, sorted by place. An error
// means that the run fails if the place is reached, whatever the inputs. It takes the
// program to be alone: name the functions of earlier ones in a session as the host's.
func Check(name string, src []byte, config CheckConfig) []source.Diagnostic {
	return lint.Stoppable(config, name, func() []source.Diagnostic {
		c, _ := check(name, src, config)
		return c.findings.List()
	})
}

// Inputs returns the variables that a program expects from its caller, in the order
// of their first use. A syntax error is a source.ErrorList.
func Inputs(name string, src []byte, config CheckConfig) (_ []Input, err error) {
	defer budget.Stopped("checking", name, &err)
	config.Samples = nil
	c, err := check(name, src, config)
	slices.SortStableFunc(c.needs, func(a, b *need) int { return cmp.Compare(a.at, b.at) })
	var inputs []Input
	for _, n := range c.needs {
		words := "any"
		if n.types != dataTypes {
			words = cmp.Or((n.types&^voidType).words("", "number", "array", "map"), words)
		}
		inputs = append(inputs, Input{Name: n.path, Type: words, Optional: n.optional})
	}
	return inputs, err
}

// A checker holds what is known of the whole source.
type checker struct {
	findings lint.Findings
	*survey
	sample  *lint.Sample // may be nil
	inputs  map[string]fact
	needs   []*need
	needOf  map[string]*need
	seen    map[source.Pos]types // for an editor, by where each variable ends; otherwise nil
	allowed int                  // the work left; once it is used up, functions get only the findings that need no flow analysis
	hints   int                  // how many more names or nodes may be looked at in search of advice
}

// mostWork bounds the flow analysis, counted in facts copied or joined. It ends the check of a huge
// source within about a second.
const mostWork = 30_000_000

func check(name string, src []byte, config CheckConfig) (*checker, error) {
	tree, err := parse(config.Context, name, string(src), config.Limits)
	c := &checker{
		findings: lint.Findings{File: tree.file, Config: config}, survey: newSurvey(tree.body),
		sample: lint.SampleOf(config), inputs: map[string]fact{}, needOf: map[string]*need{}, allowed: mostWork, hints: mostWork / 30,
	}
	c.findings.AddErrors(err)
	for _, comment := range tree.comments {
		c.findings.IgnoreLine(comment)
		if text := tree.file.Slice(comment); text[1] == '/' && strings.Contains(text, "\r") {
			c.findings.Add(longComment(), source.Span{Start: comment.Start, End: comment.Start + 2},
				"this comment hides the lines after it, as its line ends in CR alone; save the file with LF or CRLF")
		}
	}
	c.judgeNeighbours(tree.body)
	inspectAll(tree.body, c.judgeStatement)
	for _, fn := range c.functions {
		c.unused(fn)
		c.follow(fn)
	}
	return c, err
}

func (c *checker) unused(fn *outline) {
	for _, u := range fn.uses {
		// The host may call a function of the top level.
		if u.assigned != nil && !u.read && !u.isParam && u.name[0] != '_' && !(fn.lambda == nil && u.defines != nil) {
			d := c.findings.Add(lint.Unused, u.assigned.At, "%s is assigned but never read", u.name)
			if fn.lambda != nil && c.globals[u.name] != nil {
				d.Message += "; the global is written :" + u.name
				continue
			}
			c.suggest(d, u.name, func() []string {
				return c.names(fn.uses, func(o *use) bool { return o.asValue && o.isSet() && isSlip(u.name, o.name) })
			})
		}
	}
}
