package assist

import (
	"slices"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/source"
)

// A Completion is something that may be typed at a place.
type Completion struct {
	Name   string
	Class  Class
	Detail string // a type, or a function's signature
	Doc    string // Markdown; may be empty
	// Insert and then After take the place of what was typed. The cursor belongs between them.
	Insert, After string
}

// Complete returns what fits at a place, the likeliest first, and the start of the
// word that was typed so far. The editor filters the list by that word.
func (t *Template) Complete(at source.Pos) (found []Completion, from source.Pos) {
	// With a letter in place of the word, the lexer tells whether the cursor is in code, a string, a comment or text.
	from = source.Pos(len(strings.TrimRightFunc(t.src[:at], isWordPart)))
	tokens := lex(t.src[:from] + "x" + delimiters(t.src).Close)
	i := slices.IndexFunc(tokens, func(t token) bool { return t.Span.End > from })
	if i < 1 {
		return nil, at
	}
	here, before := tokens[i], withoutComments(tokens[:i])
	last := before[len(before)-1]
	switch {
	case here.Kind == grammar.String && last.is("["):
		from = here.Span.Start + 1
		if strings.ContainsAny(t.src[from:at], "\r\n") {
			return nil, at
		}
		return t.keys(before[:len(before)-1], at), from
	case here.Kind != grammar.Name, last.is("for"):
		return nil, at
	case last.Kind == grammar.Number && last.Span.End == from, from < at && unicode.IsDigit(rune(t.src[from])):
		return nil, at // a number is being typed
	case last.is("."):
		return t.members(before[:len(before)-1], at), from
	}
	return append(t.variables(before, at), keywords(before)...), from
}

func isWordPart(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) || c == '_' }

func (t *Template) variables(before []token, at source.Pos) (found []Completion) {
	for _, v := range t.finished(before, "0", at).VariablesAt(before[len(before)-1].Span.End + 1) {
		if !lexicon.IsReserved(v.Name) {
			found = append(found, Completion{Name: v.Name, Class: Variable, Detail: v.Type.String(), Insert: v.Name})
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
	}
	for _, word := range words {
		found = append(found, Completion{Name: word, Class: Keyword, Insert: word})
	}
	return found
}

// members returns the fields and functions of the operand that the tokens end in.
func (t *Template) members(before []token, at source.Pos) (found []Completion) {
	receiver, ok := t.lastOperand(before, at)
	if !ok {
		return nil
	}
	found = fields(receiver)
	found = slices.DeleteFunc(found, func(c Completion) bool { return !lexicon.IsWord(c.Name) })
	hasParens := strings.HasPrefix(strings.TrimLeftFunc(t.src[at:], isWordPart), "(")
	add := func(name string, about Description, takesArguments bool) {
		c := Completion{Name: name, Class: Function, Detail: strings.Join(about.Code, "; "), Doc: about.Doc, Insert: name}
		switch {
		case hasParens:
		case takesArguments:
			c.Insert, c.After = name+"(", ")"
		default:
			c.Insert = name + "()"
		}
		found = append(found, c)
	}
	for _, name := range builtin.Names() {
		if forms := formsFor(name, receiver.Kinds()); len(forms) > 0 && !slices.Contains(t.config.Functions, name) {
			add(name, describeForms(forms), slices.ContainsFunc(forms, func(f *builtin.Func) bool { return len(f.Params) > 0 }))
		}
	}
	for _, name := range t.config.Functions {
		add(name, describeHosts(name), true)
	}
	return found
}

// keys returns the fields of the operand that the tokens end in, as they are written inside ["…"].
func (t *Template) keys(before []token, at source.Pos) []Completion {
	receiver, _ := t.lastOperand(before, at)
	found := fields(receiver)
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`, "\r", `\u000D`)
	for i := range found {
		found[i].Insert = escape.Replace(found[i].Name)
	}
	return found
}

func fields(record infer.Type) (found []Completion) {
	for _, name := range record.Fields() {
		found = append(found, Completion{Name: name, Class: Field, Detail: record.Field(name).String(), Insert: name})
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
	return t.finished(tokens, "", at).TypeAt(span.Start, tree.Items[0].(*ast.Hole).X), true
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
		case step.Move == lexicon.Opens && step.Stage.IsSuffix(), before.is("."), t.is(".") && lexicon.EndsOperand(before.word()):
			// The operand goes on.
		default:
			start = i
		}
		open.Apply(step, start)
	}
	return start, start > 0 && lexicon.EndsOperand(tokens[len(tokens)-1].word())
}
