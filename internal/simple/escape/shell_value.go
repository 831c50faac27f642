package escape

import (
	"slices"
	"strings"
	"unicode"
)

// This file writes values at the places that shell.go finds.

// ShellQuotes has the replacements for text between single quotes in a shell script.
var ShellQuotes = Table{'\'': `'\''`}

// shellExpanding has the characters that need a backslash between double quotes.
const shellExpanding = "\\$`\""

var wholeNumber = lazyPattern(`^-?(0|[1-9]\d*)$`)

// A refusal has the words for [document.refuse].
type refusal struct{ where, rule string }

var (
	asVariable       = refusal{"as the name of a variable", "use only A to Z, a to z, _ and, after the start, digits"}
	inArithmetic     = refusal{"in the shell's arithmetic", "only a number can stand there"}
	zeroInShell      = refusal{"in a shell script", "no shell can hold U+0000; take it out with replace()"}
	lineEndInComment = refusal{"in a comment", "its line end would end the comment; take that out with replace()"}
	nullInShell      = refusal{"outside quotes in a shell script", "it is no word; give it a value with default()"}
)

// writeValue writes v, after which the line goes on with next.
func (s *shellScanner) writeValue(v *Value, next string) {
	text := v.withoutOwnLineEnd(s.out.text(v, "in a shell script"))
	r := s.refusalOf(v, text, next)
	if v.IsLiteral && (r != refusal{} || isShellSyntax(text, next)) {
		s.read(text)
		return
	}
	if r != (refusal{}) {
		s.out.refuse(v, r.where, r.rule)
	}
	f, c := s.frame(), s.command()
	if len(s.open) > 0 {
		s.hereData, s.hasHereData = *v, true
		if v.IsAlone && s.isInHere() {
			text = indentedBy(text, string(s.hereLine))
		}
	}
	switch f.construct {
	case shellComment, shellQuotedHere:
		s.put(text)
		return
	case shellHere:
		s.put(withBackslashes(text, "\\$`"))
		return
	case shellSingle:
		s.put(strings.ReplaceAll(text, "'", ShellQuotes['\'']))
	case shellDouble:
		if s.continuesName(text, next) {
			s.put(`""`)
		}
		s.put(withBackslashes(text, shellExpanding))
	case shellANSI:
		if s.unfinished != "" {
			s.put(`'$'`)
		}
		// A shell that does not know $'…' would end the quotes at \'.
		s.put(strings.ReplaceAll(withBackslashes(text, `\`), "'", `\047`))
	case shellName:
		s.put(inSubscript(text))
	case shellArithmetic, shellOffset:
		if strings.HasPrefix(wordOf(v), "-") && isOneOf(s.last, "-:") || s.unfinished != "" {
			s.put(" ")
		}
		s.put(numberOf(v))
	default:
		s.writeWords(v, next)
		return
	}
	c.note(v)
}

// isShellSyntax reports whether a string of the template is there as syntax, as in {"{"} or {if more then "&&" end}.
func isShellSyntax(text, next string) bool {
	return slices.Contains([]string{"{", "}", "${", "{}", "&&", "||"}, strings.TrimSpace(text)) ||
		strings.HasSuffix(text, `\`) && next == "\n"
}

// note keeps v for a refusal that only the text after it can bring about.
func (c *shellCommand) note(v *Value) {
	if c.name != "[[" || !isNumber(v) {
		c.data, c.hasData = *v, true
	}
}

func (s *shellScanner) refusalOf(v *Value, text, next string) refusal {
	f, c := s.frame(), s.command()
	isHere := s.isInHere()
	isBare := !f.inDouble && slices.Contains([]shellConstruct{shellCommands, shellDefault, shellPattern}, f.construct)
	isOperand := c.name == "let" || c.name == "[[" && slices.Contains(shellComparisons, string(c.previous))
	switch {
	case strings.Contains(text, "\x00"):
		return zeroInShell
	case f.construct == shellComment && strings.ContainsAny(text, "\r\n"):
		return lineEndInComment
	case len(s.open) > 0 && (!isHere || len(s.open) > 1) &&
		(strings.Contains(text, "\n") || f.construct == shellComment && strings.Contains(text, `\`)):
		return refusal{"in a command inside a here-document", "its lines would be misread; set a variable to it first"}
	case f.construct == shellComment:
	case s.unfinished == "$":
		return refusal{"straight after $", `the shell would expand it; write \$ for a dollar sign`}
	case s.unfinished == `\` && !((isHere || f.construct == shellDouble) && nameLength(text) > 0), s.unfinished == `\c`:
		return refusal{"straight after a backslash", `that would escape its first character; write \\ for a backslash`}
	case isHere && s.continuesName(text, next):
		return refusal{"straight after " + s.unfinished, "it would become a part of that name; put the name in braces"}
	case isHere && s.open[len(s.open)-1].stripsTabs && (strings.Contains(text, "\n\t") ||
		strings.HasPrefix(text, "\t") && (s.last == '\n' || s.last == '\t' && s.isHereLineBlank())):
		return refusal{"after <<-", "the shell would drop the tab at the start of a line; write << instead"}
	case isHere:
	case c.redirection == "<<" || c.redirection == "<<-":
		return refusal{"as the end word of a here-document", "write that word in the template"}
	case (f.isArithmetic || isOperand) && !isNumber(v):
		return inArithmetic
	case (f.brackets > 0 || c.name == "[[" && string(c.previous) == "-v") &&
		strings.ContainsAny(text, "$`[]\\'\"\n"):
		return refusal{"as a subscript", "bash would expand it again; use a key without quotes, brackets, $ and \\"}
	case f.construct == shellName && f.brackets == 0 && (text == "" || nameLength(text) < len(text)):
		return asVariable
	case s.isUnclear && (text == "" || !isPlainWord(text)), s.isInNestedQuotes() && strings.Contains(text, "{"),
		f.inDouble && (f.construct == shellSingle || f.construct == shellANSI) && strings.ContainsAny(text, "$`\""):
		return refusal{"among these quotes", "some shells would misread it; set a variable to it first"}
	case isBare && hasNull(v):
		return nullInShell
	case c.removes && s.emptiesPath(v, next):
		return refusal{"as a part of a path after rm", "the folder above would be removed; test for it with if"}
	}
	return refusal{}
}

// isInNestedQuotes reports whether the place is in "${…}" or "`…`". Bash loses count of the quotes there
// when it expands {a,b}.
func (s *shellScanner) isInNestedQuotes() bool {
	outer := s.frames[max(0, s.backquote-1)]
	return s.frame().inDouble || outer.inDouble || outer.construct == shellDouble
}

func (s *shellScanner) isHereLineBlank() bool {
	return !slices.ContainsFunc(s.hereLine, func(c byte) bool { return c != '\t' })
}

// continuesName reports whether text would make a $NAME before it longer, or let the text after it do so.
func (s *shellScanner) continuesName(text, next string) bool {
	if text == "" {
		text = next
	}
	return strings.HasPrefix(s.unfinished, "$") && text != "" && isOneOf(text[0], nameBytes+Mark)
}

// emptiesPath reports whether v leaves nothing between two slashes, or between one and an end of the word.
func (s *shellScanner) emptiesPath(v *Value, next string) bool {
	first, last := v.Text, v.Text
	if len(v.Items) > 0 {
		first, last = v.Items[0].Text, v.Items[len(v.Items)-1].Text
	}
	if first != "" && last != "" {
		return false
	}
	word := s.command().word
	before := strings.TrimRight(string(word[max(0, len(word)-8):]), `"'`)
	next = strings.TrimLeft(next, `"'`)
	if strings.HasSuffix(before, "/") {
		return next == "" || isOneOf(next[0], shellWordEnds+"/*`")
	}
	return before == "" && next != "" && isOneOf(next[0], "/*")
}

func inSubscript(text string) string {
	if nameLength(text) == len(text) || wholeNumber().MatchString(text) {
		return text
	}
	return `"` + text + `"`
}

// writeWords writes v outside quotes.
func (s *shellScanner) writeWords(v *Value, next string) {
	c := s.command()
	isOneWord := c.isSetting || c.isPattern || c.redirection != "" || c.name == "case" || c.name == "[[" ||
		s.frame().construct != shellCommands || s.frame().brackets > 0
	switch {
	case v.Format == Shell && !s.frame().inDouble:
		if isOneWord && strings.Contains(strings.ReplaceAll(v.Text, ShellQuotes['\''], "_"), "' '") {
			s.out.refuse(v, "as one word", "it has several; leave out shell()")
		}
		c.note(v)
		if s.backquote > 0 {
			s.put(v.Text)
		} else {
			s.read(v.withoutOwnLineEnd(v.Text))
		}
	case v.Kind != List || isOneWord || len(v.Items) == 0 && (len(c.word) > 0 || !endsWord(next)):
		s.writeWord(v, wordOf(v), next)
	default:
		for i := range v.Items {
			if i > 0 {
				s.read(" ")
			}
			after := " "
			if i == len(v.Items)-1 {
				after = next
			}
			s.writeWord(&v.Items[i], wordOf(&v.Items[i]), after)
		}
	}
}

func (s *shellScanner) writeWord(v *Value, text, next string) {
	switch {
	case !s.needsQuotes(text, next):
		s.put(text)
	case s.frame().inDouble:
		s.put(`"` + withBackslashes(text, shellExpanding) + `"`)
	default:
		s.put("'")
		s.put(strings.ReplaceAll(text, "'", ShellQuotes['\'']))
		s.put("'")
	}
	s.command().note(v)
}

func (s *shellScanner) needsQuotes(text, next string) bool {
	f, c := s.frame(), s.command()
	isFirst := c.name == "" && !c.isSetting && !c.isArray
	switch {
	case !isPlainWord(text) || s.continuesName(text, next):
		return true
	case f.construct == shellDefault:
		return false
	case text == "" && len(c.word) == 0: // Without quotes there would be no word, or one with another start.
		startsWord := next != "" && (isOneOf(next[0], `/"'`) || !isFirst && isShellName(next[:1]))
		return !startsWord
	case text == "" && f.construct == shellPattern:
		return true
	case strings.HasPrefix(next, "~") || strings.HasPrefix(next, "("): // The text could give those a meaning.
		return text == "" || isOneOf(text[len(text)-1], ":=@+")
	case f.construct == shellPattern || c.hasRegexp || c.hasBraces && !c.isSetting:
		return nameLength(text) < len(text)
	case c.name == "[[": // The text must not be an operator, such as -f.
		return strings.HasPrefix(text, "-") && !wholeNumber().MatchString(text) || strings.Contains(text, "=")
	case isFirst && strings.Contains(text, "="):
		return true
	case len(c.word)+len(text) > len("function"):
		return false
	}
	// The whole word must not become a keyword, nor the number of a file before < or >.
	n := nameLength(next[:min(len(next), len("function"))])
	word, next := string(c.word)+text+next[:n], next[n:]
	if next != "" && isOneOf(next[0], "<>") && strings.Trim(word, "0123456789") == "" {
		return true
	}
	return (isFirst || c.name == "for" && word == "do") && endsWord(next) && slices.Contains(shellKeywords, word)
}

func endsWord(next string) bool { return next == "" || isOneOf(next[0], shellWordEnds+"`") }

// isPlainWord reports whether no character of text means anything to the shell.
func isPlainWord(text string) bool {
	for i, c := range text {
		isPlain := plainInShell[text[i]] || c > unicode.MaxASCII && unicode.In(c, unicode.L, unicode.M, unicode.N)
		if !isPlain && !((c == '#' || c == '~') && i > 0 && inName[text[i-1]]) {
			return false
		}
	}
	return true
}

// put writes what stands for a value.
func (s *shellScanner) put(text string) {
	s.take(text, len(text))
	if s.backquote > 0 {
		text = withBackslashes(text, "\\`")
	}
	s.emit(text)
	if text != "" || s.frame().construct != shellHere {
		s.unfinished = ""
	}
}

// wordOf returns v as one word.
func wordOf(v *Value) string {
	switch v.Kind {
	case Number, Boolean:
		return v.Inline
	case List:
		words := make([]string, len(v.Items))
		for i := range v.Items {
			words[i] = wordOf(&v.Items[i])
		}
		return strings.Join(words, " ")
	}
	return v.Text
}

func hasNull(v *Value) bool {
	return v.Kind == Null || slices.ContainsFunc(v.Items, func(item Value) bool { return item.Kind == Null })
}

func isNumber(v *Value) bool {
	return v.Kind == Number || v.Kind != List && wholeNumber().MatchString(v.Text)
}

// numberOf returns v for arithmetic, where the result of a test is 1 or 0.
func numberOf(v *Value) string {
	if v.Kind == Number {
		return v.Inline
	}
	return v.Text
}
