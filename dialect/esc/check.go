package esc

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// The checker follows each function on its own, with a fact for every local. Facts are joined where
// paths meet, and the function is walked again until the heads of its loops no longer
// change; only that last walk reports. A call cannot touch its caller's locals except
// through & and the instance, so little is lost there. Of a global, something is known only
// if the source never writes it, or does so just once to define a function.

var (
	undefined = source.Rule{Name: lint.Undefined.Name, Severity: source.Warning,
		Doc: "A variable that is neither an input nor assigned anywhere in its function, and so reads as void."}
	misplaced = source.Rule{Name: "misplaced",
		Doc: "A break, continue, label or use of the instance where there can be none, " +
			"or a write to what is no variable."}
	suspect = source.Rule{Name: "suspect", Severity: source.Warning,
		Doc: "Code that runs, but hardly as it was meant: a comparison as a statement, a ; as a body, " +
			"a number compared with text, or the index of a for-in used as the item."}
	longComment = source.Rule{Name: "long-comment", Severity: source.Warning,
		Doc: "A // comment that hides further lines. Only LF ends one, so it runs through lines that end in CR alone."}
)

// rules returns the checker's rules, each with an example.
func rules() []source.Rule {
	return []source.Rule{
		lint.WithExample(lint.Syntax, "print(1 +);", ""),
		lint.WithExample(lint.ReservedWord, "default = 1;", ""),
		lint.WithExample(lint.Type, `say("Total: " + 12);`, ""),
		lint.WithExample(lint.Call, "print(cuont([]));", ""),
		lint.WithExample(lint.DivZero, "print(1 / (2 - 2));", ""),
		lint.WithExample(lint.Index, "a = [1, 2];\nprint(a[2]);", ""),
		lint.WithExample(misplaced, ".x = 1;", ""),
		lint.WithExample(undefined, "print(totl);", `{"total": 1}`),
		lint.WithExample(lint.Unused, "x = 1;", ""),
		lint.WithExample(suspect, "x = 1;\nx == 2;", ""),
		lint.WithExample(longComment, "// a note\rprint(1);", ""),
	}
}

// Check returns the findings in a program, syntax errors included, sorted by place. An error
// means that the run fails if the place is reached, whatever the inputs. It takes the
// program to be alone: name the functions of earlier ones in a session as the host's.
func Check(name string, src []byte, config CheckConfig) []source.Diagnostic {
	return lint.Stoppable(config, name, func() []source.Diagnostic {
		c, _ := check(name, src, config)
		return c.List()
	})
}

// A checker holds what is known of the whole source.
type checker struct {
	lint.Findings
	*survey
	data    *lint.Inputs[types]
	reads   map[source.Pos]*input // by where they are read
	seen    map[source.Pos]types  // for an editor, by where each variable ends
	allowed int                   // what is left of mostWork; without any, no further function is followed
}

// mostWork bounds the flow analysis, counted in facts copied or joined. It ends the check of a huge
// source within about a second.
const mostWork = 30_000_000

func check(name string, src []byte, config CheckConfig) (*checker, error) {
	r := syntax.NewReader(config.Context, name, string(src), config.Limits)
	tree := parse(r)
	err := r.List.Err()
	c := &checker{
		Findings: lint.Findings{File: tree.file, Config: config, Keywords: reserved},
		survey:   newSurvey(tree.body),
		data:     lint.NewInputs(lint.SampleOf(config), dataTypes, typeOfSample),
		reads:    map[source.Pos]*input{},
		seen:     map[source.Pos]types{},
		allowed:  mostWork,
	}
	c.AddErrors(err)
	for _, comment := range r.Comments {
		c.IgnoreLine(comment)
		if text := tree.file.Slice(comment); text[1] == '/' && strings.Contains(text, "\r") {
			c.Add(longComment, source.Span{Start: comment.Start, End: comment.Start + 2},
				"this comment hides the lines after it, as its line ends in CR alone; save the file with LF or CRLF")
		}
	}
	c.checkNeighbours(tree.body)
	inspectAll(tree.body, c.checkStatement)
	for _, fn := range c.functions {
		c.checkUnused(fn)
		c.follow(fn)
	}
	return c, err
}
