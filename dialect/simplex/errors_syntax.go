package simplex

import "github.com/sscript-lang/sscript/internal/syntax"

// syntaxAdvice words the syntax errors that are simplex's own.
var syntaxAdvice = []syntax.Advice{
	{When: "• **", Fix: "^"},
	{When: "• /*", Say: "there are no /* comments; write //, which runs to the end of the line"},
	{When: "• ${",
		Say: "${ only starts a hole in a template, such as a .simplext file; an expression stands without it"},
	{When: "• ?", Say: "there is no ? operator; to choose, write {'true': a, 'false': b}[[condition].join('')]"},
	{When: "¬Operand|. • +", Say: "+ needs a value before it; a positive number has no sign"},
	{When: "Number «.» •", Say: "a digit must follow the point of a number, as in 4.0"},
	{When: "None … String • String", Say: "strings side by side are not joined; write + between them"},
	{When: "{|, «…» • ,|}", Stop: ":", If: endsKey, Say: "a colon and a value must follow a key, as in {'size': 3}"},
	{When: "[ … • :", If: afterOperand,
		Say: "a colon only follows a key in { }; for a part of a string, write s.substring(a, b)"},
}

func afterOperand(m *syntax.Mismatch) bool { return m.Matches("Operand •") }
func endsKey(m *syntax.Mismatch) bool      { return afterOperand(m) && m.Inside().Is("{") }

func reportUnclosedString(e *syntax.Errors, t syntax.Token) {
	d := e.Add(syntax.SpanOf(t.Span.Start, 1), `this string is never closed; add its %s on the same line, `+
		`and write \n for a line break`, t.Text[:1])
	if e.File.Text()[t.Span.End:] == `\` {
		d.Err = syntax.ErrUnfinished
	}
}
