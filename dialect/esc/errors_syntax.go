package esc

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

var classes = syntax.Classes{
	"Atom":    isAtom,
	"Operand": endsOperand,
	"Assign":  isAssignment,
	"Bitwise": func(t syntax.Token) bool { return t.Is("|", "&", "^", "<<", ">>") },
}

// habits is the advice for what people bring from other languages.
var habits = []syntax.Advice{
	{When: "• :=", Fix: "="},
	{When: "• =>", Fix: ">="},
	{When: "• **", Say: "this language has no **; write pow(x, y)"},
	{When: "«Bitwise • =»", If: syntax.Touching, Say: "this language has no $0; write x = x $1 y"},
	{When: "¬Operand «. • Number»", If: syntax.Touching, Say: "a number needs a digit before its point", Fix: "0$0"},
	{When: "«Number • Number|Name»", If: syntax.Touching,
		Say: "$0 is not a number; one that starts with 0 is octal, with 0x hexadecimal and with 0b binary"},
	{When: "«var|let|const|local|int|double» • Name", If: sameLine,
		Say: "variables are not declared; drop $0 and just assign"},
	{When: "«fn|func|function|def» • Name", If: sameLine,
		Say: "this language has no $0; define a function as #:$2(…) { … }"},
	{When: "«macro|ctrl» • Atom", If: sameLine,
		Say: "$0 belongs to the .usc files of the U++ IDE; only the function bodies inside those are Esc"},
	{When: "None|;|{|} «elseif|elsif|elif» ( … ) • {", Fix: "else if"},
	{When: "None|;|{|} «Name» ( … ) • {",
		Say: "only at the top level is a function defined without #; here write #$0(…) { … }"},
	{When: "¬Operand|# • #", Say: "# starts a statement that defines a function; as a value, write @(…) { … }"},
}

const (
	reservedName   = "$0 is a reserved word and cannot be a name; use another, such as $0_"
	definitionForm = "a function is defined as #name(…) { … }; a comment starts with //"
)

// missingParts is the advice for a statement or function that lacks one of its fixed parts.
var missingParts = []syntax.Advice{
	{When: "«Keyword» • Assign", Say: reservedName, Rule: syntax.RuleReserved},
	{When: "#|& • Keyword", Say: reservedName, Rule: syntax.RuleReserved},
	{When: "# : • Keyword", Say: reservedName, Rule: syntax.RuleReserved},
	{When: "¬Operand • Keyword =|,|)|]|;|+|*|-|/", If: sameLine, Say: reservedName, Rule: syntax.RuleReserved},

	{When: "«if|while|for|switch» •", Say: "$0 needs parentheses after it, as in $0 (…)"},
	{When: "«break|continue» •", Say: "$0 needs a ; after it"},
	{When: "«return» • None|Closer", Say: "$0 needs a ; after it"},
	{When: "«default» •", Say: "default needs a : after it"},
	{When: "«.» •", Say: ". needs a name after it"},
	{When: "¬Operand|[|default «:» •", Say: ": needs a name after it"},
	{When: "«#» •", Say: definitionForm},
	{When: "«@» •", Say: "@ needs its parameters after it, as in @(x) { … }"},
	{When: "«Name» •", If: inFunctionHead("•"), Say: definitionForm},
	{When: "«)» •", If: inFunctionHead("( … ) •"), Say: "the body of a function must follow here, between { and }"},
	{When: "¬= • ¬None|]|}", If: inFunctionHead("( … •"),
		Say: "$0 cannot stand here; parameters are written as (a, &b, c = 1, ...)"},

	{When: "«do» … •", Stop: "while", If: afterStatement, Say: "this do needs while (…) after its body"},
	{When: "«else|do» •", Say: "a statement must follow this $0"},
	{When: "if|while|for|switch ( … «)» •", Say: "a statement must follow this )"},
	{When: "None|;|{|} • else", Say: "this else has no if just before it; several statements under an if need { and }"},
	{When: "? … • Assign", Stop: ":|;", If: afterOperand, Say: "an assignment after ? needs parentheses around it"},
	{When: "«?» … •", Stop: ":|;", If: afterOperand, Say: "this ? needs its : and a second value"},
	{When: "case «…» •", Stop: ":|;", If: afterOperand, Say: "the case needs a : after its value"},
}

// inBrackets is the advice for what follows an operand in a list, a subscript or the head of a statement.
var inBrackets = []syntax.Advice{
	{When: "«for» ( … • )|;|,", Say: "for is written as for (start; condition; step) or for (key in value)"},
	{When: "[ «:» … • :|,", Say: "this : starts a slice; put a global in parentheses here, as in a[(:n):]"},
	{When: "{ «…» • }|,|=", Say: `a key needs : and a value after it, as in {"a": 1}`},
	{When: "• Atom", Say: "a comma or an operator is missing before $0"},
}

func afterOperand(m *syntax.Mismatch) bool   { return endsOperand(m.Prev) }
func afterStatement(m *syntax.Mismatch) bool { return m.Prev.Is(";", "}") }

func sameLine(m *syntax.Mismatch) bool {
	return !strings.ContainsAny(m.File.Slice(source.Span{Start: m.Prev.Span.End, End: m.This.Span.Start}), "\r\n")
}

// inFunctionHead returns the condition that a pattern follows the @ or the name of a function that is being defined.
func inFunctionHead(pattern string) func(*syntax.Mismatch) bool {
	return func(m *syntax.Mismatch) bool {
		return m.Matches("@ "+pattern) || m.Matches("# Name "+pattern) || m.Matches("# .|: Name "+pattern)
	}
}

// amongStatements reports whether the mismatch lies directly in a block or at the top level.
func amongStatements(m *syntax.Mismatch) bool {
	return m.Matches("None … •") || m.Matches("None|)|;|{|}|else|do { … •") || m.Matches("case|default … : { … •")
}

// mend reports the syntax error and recovers from it. It returns the tokens to parse in search of
// further errors: the same ones with a missing ; put in, or those after the broken statement.
func mend(m *syntax.Mismatch) []syntax.Token {
	switch inBlock := amongStatements(m); {
	case m.Advise(syntax.OperatorAdvice), m.Advise(habits):
	case m.This.Kind == syntax.Foreign:
		m.Stray()
	case m.Advise(missingParts), m.Matches("case|default … : •") && m.Bracket():
	case !inBlock && m.Matches("(|[|, • ;"):
		m.Unclosed()
	case m.Matches("None|; • ,|..."), m.Matches("¬Operand • Keyword") && sameLine(m):
		m.Stray()
	case !afterOperand(m), m.Matches("¬Operand ++|-- •"):
		m.MissingOperand()
	case m.Bracket(), !inBlock && m.Advise(inBrackets):
	case !inBlock && (m.Matches("• ;|Keyword") || m.Matches("Keyword ( … • {")):
		m.Unclosed()
	case !inBlock, m.This.Is(",", "...", "++", "--"):
		m.Stray()
	case m.This.Is(":"):
		m.Report(m.This.Span, "this : has no ? or case before it; a { that starts a statement opens a block, not a map")
	default:
		d := m.Report(m.Prev.Span, "the statement needs a ; after %s", wording.Shorten(m.Prev.Text))
		if m.AtEnd() || m.This.Closes() || !sameLine(m) {
			semicolon := mark(";", m.Prev.Span.End)
			d.Fix = &source.Fix{Title: "Add the ;", Edits: []source.Edit{{Span: semicolon[0].Span, NewText: ";"}}}
			return slices.Concat(m.Tokens[:m.At], semicolon, m.Tokens[m.At:])
		}
	}
	return nextStatement(m.Tokens, m.At)
}

// nextStatement returns the tokens after the top-level statement that holds tokens[at].
func nextStatement(tokens []syntax.Token, at int) []syntax.Token {
	depth, heads := 0, 0 // only braces and the heads of for loops may hold a semicolon
	for i, t := range tokens[:len(tokens)-1] {
		switch {
		case t.Text == "{":
			depth++
		case t.Text == "}":
			depth--
		case t.Text == "(" && (heads > 0 || i > 0 && isKeyword(tokens[i-1], "for")):
			heads++
		case t.Text == ")" && heads > 0:
			heads--
		}
		ends := endsStatement(t, tokens[i+1]) && !tokens[i+1].Is("else", "while")
		if i >= at && depth == 0 && heads == 0 && ends {
			return tokens[i+1:]
		}
	}
	return nil
}
