package resolve

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A Message is one call of the built-in @t.
type Message struct {
	message.Message
	File *load.File
	Call *ast.CallExpr
	Args []ast.NamedArg // in the order of their evaluation, without the context
}

// IsCount reports whether an argument is the number that picks the form.
func (m *Message) IsCount(arg ast.NamedArg) bool {
	return m.Plural != "" && arg.Name.Name == message.Count
}

// message resolves "@t(…)". It returns nil if the texts are refused.
func (n *Names) message(s *Scope, call *ast.CallExpr) *Message {
	const example = `as in @t("Dear {name},", name: customer.name)`
	if len(call.Args) == 0 || len(call.Args) > 2 || call.Block != nil {
		n.report(s, call.Name.At, "t takes a message, perhaps its plural, and then arguments by name, %s", example)
		return nil
	}
	var texts [2]string
	for i, arg := range call.Args {
		text, ok := arg.(*ast.StringLit)
		if !ok || text.Value == "" {
			n.report(s, arg.Span(), "a message must be written out in quotes, and not be empty; "+
				"give the parts that change by name, %s", example)
			return nil
		}
		if _, isSound := message.Parse(text.Value); !isSound {
			n.report(s, text.At, "this message has a { that starts no placeholder such as {name}; write {{ for a brace")
			return nil
		}
		texts[i] = text.Value
	}
	m := &Message{Message: message.Message{Singular: texts[0], Plural: texts[1]}, File: s.File, Call: call}
	given := map[string]bool{}
	for _, arg := range call.Named {
		text, isText := arg.Value.(*ast.StringLit)
		switch name := arg.Name.Name; {
		case given[name]:
			n.report(s, arg.Name.At, "the argument %s is given twice", wording.Shorten(name))
		case node.Is[*ast.ArrowExpr](arg.Value):
			n.report(s, arg.Value.Span(), "t takes no arrow; give a value, %s", example)
		case name != message.Context:
			m.Args = append(m.Args, arg)
		case isText:
			m.Context = text.Value
		default:
			n.report(s, arg.Value.Span(), `a context must be written out in quotes, as in context: "verb"`)
			return nil
		}
		given[arg.Name.Name] = true
	}
	n.matchPlaceholders(s, m, given)
	n.Messages = append(n.Messages, m)
	return m
}

// matchPlaceholders refuses the first argument without a placeholder, or else the first placeholder without an
// argument. So a misspelled name is one fault.
func (n *Names) matchPlaceholders(s *Scope, m *Message, given map[string]bool) {
	names := m.Names()
	missing := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return given[name] })
	for _, arg := range m.Args {
		name := arg.Name.Name
		if _, found := slices.BinarySearch(names, name); found {
			continue
		}
		advice := wording.Hint(name, missing)
		if advice == "" && len(missing) > 0 {
			advice = "; it needs the argument " + wording.Shorten(missing[0])
		} else if advice == "" {
			advice = "; add that, or leave the argument out"
		}
		n.report(s, arg.Name.At, "the message has no placeholder {%s}%s", wording.Shorten(name), advice)
		return
	}
	at := m.Call.Args[0].Span().To(m.Call.Args[len(m.Call.Args)-1].Span())
	switch {
	case slices.Contains(names, message.Context):
		n.report(s, at, "{context} cannot be a placeholder, as that argument tells messages apart; choose another name")
	case m.Plural != "" && !given[message.Count]:
		n.report(s, at, "a message with a plural needs the argument n, which picks the form; add n: and the number")
	case len(missing) > 0:
		n.report(s, at, "the placeholder {%[1]s} has no argument; add %[1]s: and its value, or write {{ for a brace",
			wording.Shorten(missing[0]))
	}
}

// sortMessages puts the messages of functions and of arguments in their turn.
func (n *Names) sortMessages(files []*load.File) {
	order := map[*load.File]int{}
	for i, f := range files {
		order[f] = i
	}
	slices.SortFunc(n.Messages, func(a, b *Message) int {
		return cmp.Or(order[a.File]-order[b.File], cmp.Compare(a.Call.At.Start, b.Call.At.Start))
	})
}
