package esc

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A fault is where the parser got stuck.
type fault struct{ *syntax.Mismatch }

// mend reports the syntax error and recovers from it. It returns the tokens to parse in search of
// further errors: the same ones with a missing ; put in, or those after the broken statement.
func (f fault) mend() []syntax.Token {
	if f.slip() || f.reservedWord() || f.missingPart() {
		return f.nextStatement()
	}
	switch inside := f.inside(); {
	case !endsOperand(f.Prev) || f.Prev.Is("++", "--") && !endsOperand(f.Token(-2)):
		f.missingOperand()
	case f.Bracket():
	case inside.Is("(", "[") || inside.Text == "{" && !f.inBlock():
		f.insideBrackets(inside)
	case f.This.Text == ":":
		f.Report(f.This.Span, "this : has no ? or case before it; a { that starts a statement opens a block, not a map")
	case f.This.Is(",", "...", "++", "--"):
		f.Stray()
	default:
		end := source.Span{Start: f.Prev.Span.End, End: f.Prev.Span.End}
		d := f.Report(f.Prev.Span, "the statement needs a ; after %s", wording.Shorten(f.Prev.Text))
		if f.AtEnd() || f.This.Closes() || f.startsLine() {
			d.Fix = &source.Fix{Title: "Add the ;", Edits: []source.Edit{{Span: end, NewText: ";"}}}
			return slices.Concat(f.Tokens[:f.At], []syntax.Token{{Text: ";", Span: end}}, f.Tokens[f.At:])
		}
	}
	return f.nextStatement()
}

// nextStatement returns the tokens after the top-level statement that holds the fault.
func (f fault) nextStatement() []syntax.Token {
	depth, heads := 0, 0 // only braces and the heads of for loops may hold a semicolon
	for i, t := range f.Tokens[:len(f.Tokens)-1] {
		switch {
		case t.Text == "{":
			depth++
		case t.Text == "}":
			depth--
		case t.Text == "(" && (heads > 0 || i > 0 && isKeyword(f.Tokens[i-1], "for")):
			heads++
		case t.Text == ")" && heads > 0:
			heads--
		}
		ends := endsStatement(t, f.Tokens[i+1]) && !f.Tokens[i+1].Is("else", "while")
		if i >= f.At && depth == 0 && heads == 0 && ends {
			return f.Tokens[i+1:]
		}
	}
	return nil
}

// from returns the fault as if it were at another token.
func (f fault) from(at int) fault { return fault{syntax.NewMismatch(f.Errors, f.Tokens, at)} }

// inside returns the innermost open bracket, or the zero token.
func (f fault) inside() syntax.Token { return f.Token(f.Inside() - f.At) }

// inBlock reports whether the fault is among statements.
func (f fault) inBlock() bool {
	if f.Inside() < 0 {
		return true
	}
	open := f.from(f.Inside())
	return open.This.Text == "{" && (open.At == 0 || open.Prev.Is(")", ";", "{", "}", "else", "do") || open.endsLabel())
}

// endsLabel reports whether the token before the fault is the colon of a label.
func (f fault) endsLabel() bool {
	return f.Prev.Text == ":" && isKeyword(f.statementStart(), "case", "default")
}

// statementStart returns the nearest keyword before the fault, or else the token that ends the statement before.
func (f fault) statementStart() syntax.Token {
	for _, t := range slices.Backward(f.Tokens[:f.At]) {
		if t.Is(";", "{", "}") || t.Kind == kindKeyword && !isAtom(t) {
			return t
		}
	}
	return syntax.Token{}
}

func (f fault) startsLine() bool {
	return strings.ContainsAny(f.File.Slice(source.Span{Start: f.Prev.Span.End, End: f.This.Span.Start}), "\r\n")
}

// closesHead reports whether tokens[i] is the ) after the head of an if, a loop or a switch.
func closesHead(tokens []syntax.Token, i int) bool {
	open := syntax.NewMismatch(nil, tokens, i).Inside()
	return tokens[i].Text == ")" && open > 0 && isKeyword(tokens[open-1], "if", "while", "for", "switch")
}

// opensParams reports whether the fault is at the ( of a function.
func (f fault) opensParams() bool {
	return f.Prev.Text == "@" || f.Token(-2).Text == "#" || f.Token(-3).Text == "#" && f.Token(-2).Is(".", ":")
}

// elseIfs are other languages' words for "else if", which would otherwise define a function in silence.
var elseIfs = []string{"elseif", "elsif", "elif"}

// slip reports a habit from another language, such as === or "and", and returns whether it found one.
func (f fault) slip() bool {
	touch := f.At > 0 && !f.AtEnd() && f.Prev.Span.End == f.This.Span.Start
	both := syntax.Token{Text: f.Prev.Text + f.This.Text, Span: f.Prev.Span.To(f.This.Span)}
	var called syntax.Token // the name in "name(…) {"
	if f.Prev.Text == ")" && f.This.Text == "{" {
		if open := f.from(f.from(f.At - 1).Inside()); open.Token(-2).Is(";", "{", "}", "") {
			called = open.Prev
		}
	}
	named := f.Prev.Kind == kindName && !f.Token(-2).Is(".", ":") && !f.AtEnd() && !f.startsLine()
	switch right := map[string]string{"===": "==", "!==": "!=", "<>": "!=", ":=": "=", "=<": "<=", "=>": ">="}[both.Text]; {
	case f.This.Kind == syntax.Foreign:
		f.Stray()
	case touch && right != "":
		f.Instead(both, right)
	case f.This.Text == ":" && f.Token(1).Text == "=":
		f.Instead(syntax.Token{Text: ":=", Span: f.This.Span.To(f.Token(1).Span)}, "=")
	case touch && both.Is("|=", "&=", "^=", "<<=", ">>="):
		f.Report(both.Span, "this language has no %s; write x = x %s y", both.Text, f.Prev.Text)
	case touch && both.Text == "**":
		f.Report(both.Span, "this language has no **; write pow(x, y)")
	case touch && f.Prev.Text == "." && f.This.Kind == kindNumber && !endsOperand(f.Token(-2)):
		f.Report(both.Span, "a number needs a digit before its point").Fix = f.File.Replace(both.Span, "0"+both.Text)
	case touch && f.Prev.Kind == kindNumber && (f.This.Kind == kindNumber || f.This.Kind == kindName):
		f.Report(both.Span, "%s is not a number; one that starts with 0 is octal, with 0x hexadecimal and with 0b binary", wording.Shorten(both.Text))
	case endsOperand(f.Prev) && f.This.Text == "and":
		f.Instead(f.This, "&&")
	case endsOperand(f.Prev) && f.This.Text == "or":
		f.Instead(f.This, "||")
	case named && f.Prev.Text == "not":
		f.Instead(f.Prev, "!")
	case named && f.Prev.Is("var", "let", "const", "local", "int", "double") && f.This.Kind == kindName:
		f.Report(f.Prev.Span, "variables are not declared; drop %s and just assign", f.Prev.Text)
	case named && f.Prev.Is("fn", "func", "function", "def") && f.This.Kind == kindName:
		f.Report(f.Prev.Span, "this language has no %s; define a function as #:%s(…) { … }", f.Prev.Text, wording.Shorten(f.This.Text))
	case named && f.Prev.Is("macro", "ctrl", "subctrl", "template", "enum_property", "namespace") && isAtom(f.This):
		f.Report(f.Prev.Span, "%s belongs to the .usc files of the U++ IDE; only the function bodies inside those are Esc", f.Prev.Text)
	case called.Is(elseIfs...):
		f.Instead(called, "else if")
	case called.Kind == kindName:
		f.Report(called.Span, "only at the top level is a function defined without #; here write #%s(…) { … }", wording.Shorten(called.Text))
	case f.This.Text == "#" && !f.Prev.Is("#") && !endsOperand(f.Prev):
		f.Report(f.This.Span, "# starts a statement that defines a function; as a value, write @(…) { … }")
	default:
		return false
	}
	return true
}

func (f fault) reservedWord() bool {
	word := f.This
	switch {
	case f.Prev.Kind == kindKeyword && (f.This.Is("=", "+=", "-=", "*=", "/=", "%=")):
		word = f.Prev
	case word.Kind != kindKeyword:
		return false
	case f.Prev.Is("#", "&") || f.Prev.Text == ":" && f.Token(-2).Text == "#":
	case endsOperand(f.Prev) || f.startsLine() || !f.Token(1).Is("=", ",", ")", "]", ";", "+", "*", "-", "/"):
		return false
	}
	f.Add(word.Span, "%s is a reserved word and cannot be a name; use another, such as %s_", word.Text, word.Text).Rule = syntax.RuleReserved
	return true
}

// missingPart reports a statement or function that lacks one of its fixed parts.
func (f fault) missingPart() bool {
	var open fault // at the bracket that Prev closes
	if f.Prev.Text == ")" {
		open = f.from(f.from(f.At - 1).Inside())
	}
	switch inside := f.Inside(); {
	case isKeyword(f.Prev, "if", "while", "for", "switch"):
		f.Report(f.Prev.Span, "%s needs parentheses after it, as in %s (…)", f.Prev.Text, f.Prev.Text)
	case isKeyword(f.Prev, "break", "continue"), isKeyword(f.Prev, "return") && (f.AtEnd() || f.This.Closes()):
		f.Report(f.Prev.Span, "%s needs a ; after it", f.Prev.Text)
	case isKeyword(f.Prev, "default"):
		f.Report(f.Prev.Span, "default needs a : after it")
	case f.Prev.Text == "." || f.Prev.Text == ":" && (f.At == 1 || !endsOperand(f.Token(-2)) && !f.Token(-2).Is("[", "default")):
		f.Report(f.Prev.Span, "%s needs a name after it", f.Prev.Text)
	case f.Prev.Text == "#" || f.opensParams() && f.Prev.Text != "@":
		f.Report(f.Prev.Span, "a function is defined as #name(…) { … }; a comment starts with //")
	case f.Prev.Text == "@":
		f.Report(f.Prev.Span, "@ needs its parameters after it, as in @(x) { … }")
	case open.Mismatch != nil && open.opensParams():
		f.Report(f.Prev.Span, "the body of a function must follow here, between { and }")
	case inside >= 0 && f.Tokens[inside].Text == "(" && f.from(inside).opensParams() && f.Prev.Text != "=":
		if !f.Bracket() {
			f.Report(f.This.Span, "%s cannot stand here; parameters are written as (a, &b, c = 1, ...)", wording.Shorten(f.This.Text))
		}
	case f.unfinishedDo():
	case isKeyword(f.Prev, "else", "do") || open.Mismatch != nil && closesHead(f.Tokens, f.At-1):
		f.Report(f.Prev.Span, "a statement must follow this %s", f.Prev.Text)
	case isKeyword(f.This, "else") && (f.At == 0 || f.Prev.Is(";", "{", "}")):
		f.Report(f.This.Span, "this else has no if just before it; several statements under an if need { and }")
	case f.unfinishedConditional():
	case isKeyword(f.statementStart(), "case") && endsOperand(f.Prev) && f.inBlock() && !f.labelEnded():
		f.Report(f.Prev.Span, "the case needs a : after its value")
	default:
		return false
	}
	return true
}

// level returns the tokens before the fault that stand in the same brackets, the nearest first.
func (f fault) level() (tokens []syntax.Token) {
	depth := 0
	for _, t := range slices.Backward(f.Tokens[f.Inside()+1 : f.At]) {
		if t.Closes() {
			depth++
		} else if t.Opens() {
			depth--
		} else if depth == 0 {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

func (f fault) labelEnded() bool {
	level := f.level()
	i := slices.IndexFunc(level, func(t syntax.Token) bool { return t.Is(":", "case") })
	return i < 0 || level[i].Text == ":"
}

// unfinishedDo reports a do whose body has ended with no while after it.
func (f fault) unfinishedDo() bool {
	for _, t := range f.level() {
		if isKeyword(t, "while") || !f.Prev.Is(";", "}") {
			break
		}
		if isKeyword(t, "do") {
			f.Report(t.Span, "this do needs while (…) after its body")
			return true
		}
	}
	return false
}

func (f fault) unfinishedConditional() bool {
	for _, t := range f.level() {
		if t.Is(":", ";") || !endsOperand(f.Prev) {
			break
		}
		if t.Text == "?" && f.This.Is("=", "+=", "-=", "*=", "/=", "%=") {
			f.Report(f.This.Span, "an assignment after ? needs parentheses around it")
			return true
		} else if t.Text == "?" {
			f.Report(t.Span, "this ? needs its : and a second value")
			return true
		}
	}
	return false
}

func (f fault) missingOperand() {
	switch {
	case f.Prev.Text == "," && f.This.Closes():
		d := f.Report(f.Prev.Span, "a list cannot end in a comma")
		d.Fix = &source.Fix{Title: "Remove the comma", Edits: []source.Edit{{Span: f.Prev.Span}}}
	case f.endsLabel() && f.Bracket():
	case f.This.Text == ";" && f.Prev.Is("(", "[", ",") && f.Inside() >= 0 && !f.inBlock():
		f.Unclosed(f.inside())
	case f.This.Is(",", "...") && f.Prev.Is(";", ""), f.This.Kind == kindKeyword && !f.startsLine():
		f.Stray()
	default:
		f.MissingOperand()
	}
}

// insideBrackets reports an unexpected token after an operand in a list, a subscript or the head of a
// statement.
func (f fault) insideBrackets(open syntax.Token) {
	at := f.from(f.Inside())
	switch {
	case isKeyword(at.Prev, "for") && f.This.Is(")", ";", ","):
		f.Report(at.Prev.Span, "for is written as for (start; condition; step) or for (key in value)")
	case open.Text == "[" && at.Token(1).Text == ":" && f.This.Is(":", ","):
		f.Report(at.Token(1).Span, "this : starts a slice; put a global in parentheses here, as in a[(:n):]")
	case open.Text == "{" && f.This.Is("}", ",", "="):
		f.Report(f.Prev.Span, "a key needs : and a value after it, as in {\"a\": 1}")
	case f.This.Text == ";" || f.This.Kind == kindKeyword && !isAtom(f.This) || f.This.Text == "{" && at.Prev.Kind == kindKeyword:
		f.Unclosed(open)
	case isAtom(f.This):
		f.Report(f.This.Span, "%s needs an operator or a comma before it", wording.Shorten(f.This.Text))
	default:
		f.Stray()
	}
}
