package assist

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// A completion may have these classes, beside those of package editor.
const File, Folder = "file", "folder"

// A Completion is something that may be typed at a place.
type Completion struct {
	Name   string
	Class  string
	Detail string // a type, or a function's signature
	Doc    string // plain text; may be empty
	// Insert replaces what was typed. After makes it a snippet, with a tab stop before each piece: "f(" and then ")".
	Insert string
	After  []string
}

// Complete returns what fits at a place, the likeliest first, and the start of the
// word that was typed so far. The editor filters the list by that word.
func (t *Template) Complete(at source.Pos) (found []Completion, from source.Pos) {
	c, inTag := t.cursorAt(at)
	if !inTag {
		return nil, at
	}
	switch last, from := c.back(1), c.word.Start; {
	case c.here.Kind == grammar.String:
		return t.inString(c)
	case c.here.Kind != grammar.Name:
		return nil, at
	case last.is("for", defKeyword), last.is(",") && c.back(3).is("for"), startsParameter(c.before, c.open()):
		return nil, at // a new name is being given
	case last.Kind == grammar.Number && last.Span.End == from, from < at && unicode.IsDigit(rune(t.src[from])):
		return nil, at // a number is being typed
	case last.is("."):
		return t.members(c), from
	case last.is("@"):
		return t.atCalls(c), from
	}
	found, onlyThose := t.namedArguments(c)
	if onlyThose {
		return found, c.word.Start
	}
	variables := t.variables(c.before, at)
	return slices.Concat(variables, found, keywords(c.before), constants(variables)), c.word.Start
}

func (t *Template) variables(before []token, at source.Pos) (found []Completion) {
	for _, v := range t.finished(before, "0", at).flow().VariablesAt(before[len(before)-1].Span.End + 1) {
		if !lexicon.IsReserved(v.Name) {
			found = append(found, typed(v.Name, editor.Variable, v.Type))
		}
	}
	return found
}

// typed returns the completion of a variable or a field.
func typed(name, class string, t infer.Type) Completion {
	return Completion{Name: name, Class: class, Detail: t.String(), Doc: t.Doc(), Insert: name}
}

// constants returns true, false and null, unless a variable has taken the name.
func constants(variables []Completion) (found []Completion) {
	for _, name := range slices.Sorted(maps.Keys(builtin.Constants)) {
		if !slices.ContainsFunc(variables, func(v Completion) bool { return v.Name == name }) {
			found = append(found, Completion{Name: name, Class: editor.Keyword, Insert: name})
		}
	}
	return found
}

// keywords returns the reserved words that may follow the tokens.
func keywords(before []token) (found []Completion) {
	words := lexicon.OperandStarters()
	switch last := before[len(before)-1]; {
	case last.Kind == grammar.Open && len(openHoles(before)) > 1:
		words = append(words, lexicon.BodyEnders()...)
	case lexicon.EndsOperand(last.word()) || last.is(";"):
		words = slices.Concat(words, lexicon.HeadEnders(), lexicon.BodyEnders())
	case last.is(":="):
		words = append(words, "do")
	}
	for _, word := range words {
		found = append(found, Completion{Name: word, Class: editor.Keyword, Insert: word})
	}
	return found
}

// members returns the fields and functions of the operand before the dot at the cursor.
func (t *Template) members(c cursor) []Completion {
	receiver, ok := t.lastOperand(c.before[:len(c.before)-1], c.at)
	if !ok {
		return nil
	}
	found := slices.DeleteFunc(fields(receiver), func(field Completion) bool { return !lexicon.IsWord(field.Name) })
	return append(found, t.dottedCalls(c, receiver.Kinds())...)
}

// quotedFields returns the fields of a record, as they are written between quotes.
func quotedFields(record infer.Type) []Completion {
	found := fields(record)
	for i := range found {
		found[i].Insert = escaped(found[i].Name)
	}
	return found
}

// escaped returns text as it is written between quotes.
func escaped(text string) string {
	return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`, "\r", `\u000D`).Replace(text)
}

func fields(record infer.Type) (found []Completion) {
	for _, name := range record.Fields() {
		found = append(found, typed(name, editor.Field, record.Field(name)))
	}
	return found
}

// lastOperand returns the type of the operand that the tokens end in, if they end in one.
func (t *Template) lastOperand(tokens []token, at source.Pos) (_ infer.Type, ok bool) {
	first, ok := operandStart(tokens)
	if !ok {
		return infer.Type{}, false
	}
	span := tokens[first].Span.To(tokens[len(tokens)-1].Span)
	tree, err := grammar.ParseExpr("", t.src[span.Start:span.End])
	if err != nil {
		return infer.Type{}, true
	}
	return t.finished(tokens, "", at).flow().TypeAt(span.Start, tree.Items[0].(*ast.Hole).X), true
}

// operandStart returns the index of the first token of the operand that the tokens end in.
// For 1 + a.f(b)[0] that is the index of a.
func operandStart(tokens []token) (start int, ok bool) {
	var open lexicon.Stack // each with the start of the operand that it is a part of
	for i := 1; i < len(tokens); i++ {
		t, before, step := tokens[i], tokens[i-1], stepAt(open, tokens, i)
		switch {
		case step.Move == lexicon.Closes && len(open) == 0:
			start = 0
		case step.Move == lexicon.Closes:
			start = open[len(open)-1].Start
		case step.Move == lexicon.Opens && step.Stage.IsSuffix(), before.is(".", "@"),
			t.is(".") && lexicon.EndsOperand(before.word()):
			// The operand goes on.
		default:
			start = i
		}
		open.Apply(step, start)
	}
	last := tokens[len(tokens)-1]
	return start, start > 0 && lexicon.EndsOperand(last.word()) && !last.is("?") // no step can follow a ?
}
