package adam

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/syntax"
)

const (
	reservedKey = "$0 is a reserved word, so it cannot be a key; " +
		"choose another, such as is_$0, or read the entry with x[@$0]"
	mixedArguments = "the arguments of a call are all named or none is"
)

// syntaxAdvice words the syntax errors that are Adam's own.
var syntaxAdvice = []syntax.Advice{
	{When: "• **", Say: "there is no operator for powers; write x * x"},
	{When: "«@» • ¬Foreign", Say: "a word must follow the @, as in @width"},
	{When: "«Number • Name»", If: isExponent, Say: "a number has no exponent; write all its digits, as in 2000"},
	{When: "«Number . • Number»", Say: "a number has only one point"},
	{When: "• «. Number»", Say: "a number starts with a digit; write 0.$2", Fix: "0.$2"},
	{When: ". «Name» • (", Say: "a function is not called after a dot; write $0(x)"},

	{When: ". • Keyword", Say: reservedKey, Rule: syntax.RuleReserved},
	{When: "{|, • Keyword :", Say: reservedKey, Rule: syntax.RuleReserved},
	{When: "(|, «Keyword» • :", If: inCall, Say: reservedKey, Rule: syntax.RuleReserved},
	{When: "(|, «Name» • :", If: inCall, Say: mixedArguments},
	{When: ", • ¬None|Closer|Foreign", If: inNamedArguments, Say: mixedArguments},
	{When: "{|, • ¬None|Closer|Foreign", If: inDictionary,
		Say: "a key is a plain word, without quotes or @, as in {width: 3}"},
	{When: "{|, «Name» • ¬None|Foreign", If: inEntries, Say: "a colon and a value must follow the key $0"},

	{When: "Operand • :", Say: "this : has no ? before it"},
	{When: "«?» … • None|Closer|,", Stop: ":|,", If: afterOperand, Say: "this ? has no colon; write condition ? a : b"},
}

func isExponent(m *syntax.Mismatch) bool {
	return syntax.Touching(m) && strings.EqualFold(strings.TrimRight(m.This.Text, "0123456789"), "e")
}

func afterOperand(m *syntax.Mismatch) bool     { return m.Matches("Operand •") }
func inCall(m *syntax.Mismatch) bool           { return m.Matches("Operand ( … •") }
func inNamedArguments(m *syntax.Mismatch) bool { return m.Matches("Operand ( Name : … •") }
func inDictionary(m *syntax.Mismatch) bool     { return m.Matches("{ … •") }
func inEntries(m *syntax.Mismatch) bool        { return inDictionary(m) || inNamedArguments(m) }
