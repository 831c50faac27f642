package escape

import (
	"bytes"
	"slices"
	"strings"
)

// This file follows a script as bash and the POSIX shell read it, and shell_value.go writes values into it.
// One stack has the constructs that are open, such as quotes and $(…). Another has the command that is being read
// in each $(…), since a word may be a keyword, an assignment or an argument according to the words before it.

type shellConstruct uint8

const (
	shellCommands shellConstruct = iota // the script, (…), $(…) or `…`
	shellComment
	shellSingle     // '…'
	shellDouble     // "…"
	shellANSI       // $'…'
	shellArithmetic // $((…)), ((…)) or $[…]
	shellName       // ${…} before its operator
	shellOffset     // ${x:…}
	shellDefault    // ${x:-…}, or the same with = ? +
	shellPattern    // ${x#…}, ${x/…/…} and the like
	shellHere       // a here-document
	shellQuotedHere // one whose end word is quoted, so that it expands nothing
)

type shellFrame struct {
	construct    shellConstruct
	inDouble     bool // it is a ${…} in double quotes or in a here-document
	isArithmetic bool
	brackets     int // how many subscripts are open, here and in the word around
	parentheses  int // how many are open in arithmetic
}

type shellCommand struct {
	word      []byte // as far as it is written, with its quotes
	data      Value  // the last in the word, for a refusal that only later text brings about
	hasData   bool
	hasEquals bool
	isSetting bool // the word is NAME=…
	hasBraces bool // the word has a { or a [, in which commas and dashes mean something

	previous    []byte // the word before
	operand     *Value // in [[ … ]], a value in the word before that is no number
	name        string // the command's own; empty until it has come
	redirection string // the operator before the word, such as > or <<-
	removes     bool   // one of the words is rm
	hasRegexp   bool   // =~ has come in [[ … ]]
	isArray     bool   // the words are those of NAME=(…)
	isPattern   bool   // the words are the patterns of a case
	cases       int    // how many are open
}

type hereDocument struct {
	end                  string
	isQuoted, stripsTabs bool
	frame                int            // its position in the stack
	later                []hereDocument // those that were announced on the same line
}

type shellScanner struct {
	out      *document
	frames   []shellFrame
	commands []shellCommand

	// unfinished is the end of the text if what follows would become a part of it: \, $, $NAME, or \x4 in $'…'.
	unfinished string
	last       byte // the last that was written
	backquote  int  // the position of the open `…` in the stack, or 0
	isUnclear  bool // shells disagree on the quotes that are open

	announced, open []hereDocument
	hereLine        []byte // the line of an open here-document, as far as it is written
	hereData        Value  // the last value in it
	hasHereData     bool
}

func newShellScanner(extension string) scanner {
	s := &shellScanner{}
	s.push(shellCommands)
	if extension == ".env" {
		return envScanner{s}
	}
	return s
}

var (
	shellKeywords = strings.Fields(
		"if then elif else fi while until do done for select in case esac function time coproc ! { }")
	shellDeclarations = strings.Fields("export readonly local declare typeset")
	shellComparisons  = strings.Fields("-eq -ne -lt -le -gt -ge")

	shellSettingName = lazyPattern(`^"?[A-Za-z_]\w*(?s:\[.*\])?\+?$`)
	// openEscape matches an escape of C at the end of a text, if a further digit would belong to it.
	openEscape = lazyPattern(`^\\([0-7]{1,2}|x[[:xdigit:]]?|u[[:xdigit:]]{0,3}|U[[:xdigit:]]{0,7}|c)?$`)
)

const (
	shellWordEnds = " \t\r\n;&|<>()"
	nameBytes     = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
)

var inName, endsShellWord, plainInShell = setOf(nameBytes), setOf(shellWordEnds), setOf(nameBytes + "-./:,+@%=")

func (s *shellScanner) frame() *shellFrame     { return &s.frames[len(s.frames)-1] }
func (s *shellScanner) command() *shellCommand { return &s.commands[len(s.commands)-1] }

func (s *shellScanner) push(construct shellConstruct) {
	f := shellFrame{construct: construct, isArithmetic: construct == shellArithmetic}
	if construct == shellCommands {
		s.commands = append(s.commands, shellCommand{})
	} else if construct != shellComment {
		outer := s.frame()
		f.inDouble = outer.inDouble || outer.construct == shellDouble || outer.construct == shellHere
		f.isArithmetic, f.brackets = f.isArithmetic || outer.isArithmetic, outer.brackets
	}
	s.frames = append(s.frames, f)
}

// popTo closes all but the first n constructs.
func (s *shellScanner) popTo(n int) {
	for ; len(s.frames) > n; s.frames = s.frames[:len(s.frames)-1] {
		switch s.frame().construct {
		case shellCommands:
			s.commands = s.commands[:len(s.commands)-1]
		case shellHere, shellQuotedHere:
			s.open = s.open[:len(s.open)-1]
		}
	}
	if n <= s.backquote {
		s.backquote = 0
	}
	s.isUnclear = s.isUnclear && (s.backquote > 0 || s.frame().construct == shellDefault)
}

func (s *shellScanner) pop() { s.popTo(max(1, len(s.frames)-1)) }

func (s *shellScanner) scan(out *document, line string, values []Value) {
	s.out = out
	line = s.endHereDocument(line, values)
	if line == "" {
		return
	}
	for i := range values {
		var before string
		before, line, _ = strings.Cut(line, Mark)
		s.read(before)
		s.writeValue(&values[i], line)
	}
	s.read(line)
	if !strings.HasSuffix(line, "\n") {
		s.checkHereLine()
	} else if len(s.hereLine) == 0 {
		s.hasHereData = false
	}
}

// read writes the template's own text, and follows it.
func (s *shellScanner) read(text string) {
	s.emit(text)
	if s.unfinished != "" {
		text, s.unfinished = s.unfinished+text, ""
	}
	for text != "" {
		text = text[s.step(text):]
	}
}

// step follows the start of text, and returns how many bytes that was.
func (s *shellScanner) step(text string) int {
	f, c := s.frame(), text[0]
	switch {
	case s.backquote > 0 && c == '`':
		s.popTo(s.backquote)
		return 1
	case s.backquote > 0 && c == '\\' && (len(text) == 1 || isOneOf(text[1], "\\`$\"")):
		s.isUnclear = true // Backquotes take one backslash away before the command is read.
		return min(2, len(text))
	case f.construct == shellComment && c == '\n':
		s.pop()
		return 0
	case f.construct == shellComment || f.construct == shellQuotedHere:
		return 1 + lengthBefore(text[1:], "\n`\\")
	case c == '\\' && f.construct != shellSingle:
		if len(text) == 1 || f.construct == shellANSI && openEscape().MatchString(text) {
			s.unfinished = text
			return len(text)
		}
		if text[1] == '\n' {
			return 2
		}
		return s.take(text, 2)
	case f.construct == shellSingle || f.construct == shellANSI:
		if c == '\'' {
			s.pop()
		}
		return s.take(text, 1)
	case c == '$':
		return s.dollar(text)
	case c == '`':
		s.take(text, 1)
		s.backquote = len(s.frames)
		s.push(shellCommands)
		return 1
	case f.construct == shellHere:
		return lengthBefore(text, "\\$`")
	case c == '"' && f.construct == shellDouble:
		s.pop()
	case f.construct == shellDouble:
		if c == '=' && slices.Contains(shellDeclarations, s.command().name) {
			s.equals()
		}
	case c == '"':
		s.push(shellDouble)
	case c == '\'' && f.construct == shellDefault && f.inDouble:
		s.isUnclear = true
	case c == '\'':
		s.push(shellSingle)
	case f.construct == shellCommands:
		return s.stepInCommand(text)
	case f.construct == shellArithmetic:
		return s.stepInArithmetic(text)
	default:
		s.stepInParameter(text)
	}
	return s.take(text, 1)
}

// take adds the first n bytes of text to the word, and returns n.
func (s *shellScanner) take(text string, n int) int {
	if !s.isInHere() && s.frame().construct != shellComment {
		c := s.command()
		c.word = append(c.word, text[:n]...)
	}
	return n
}

func (s *shellScanner) dollar(text string) int {
	f := s.frame()
	isQuoted := f.construct == shellDouble || f.construct == shellHere
	name := 1 + nameLength(text[1:])
	switch {
	case name > 1 && isOneOf(text[1], "0123456789"), len(text) > 1 && isOneOf(text[1], "$#?!*@-"):
		return s.take(text, 2)
	case name == len(text):
		s.unfinished = text
		return name
	case strings.HasPrefix(text, "$(("):
		s.take(text, 3)
		s.push(shellArithmetic)
		return 3
	case text[1] == '(':
		s.take(text, 2)
		s.push(shellCommands)
	case text[1] == '[':
		s.take(text, 2)
		s.push(shellArithmetic)
		s.frame().parentheses = -1
	case text[1] == '{':
		s.take(text, 2)
		s.push(shellName)
		if len(text) > 2 && isOneOf(text[2], "#!?-@*") {
			return 3
		}
	case text[1] == '\'' && !isQuoted:
		s.take(text, 2)
		s.push(shellANSI)
	default:
		return s.take(text, name)
	}
	return 2
}

func (s *shellScanner) stepInParameter(text string) {
	f, c := s.frame(), text[0]
	switch {
	case c == '}':
		s.pop()
	case f.construct != shellName:
	case c == '[':
		f.brackets++
	case c == ']':
		f.brackets = max(0, f.brackets-1)
	case f.brackets > s.frames[len(s.frames)-2].brackets:
	case isOneOf(c, "-=?+"):
		f.construct = shellDefault
	case c == ':' && (len(text) == 1 || !isOneOf(text[1], "-=?+")):
		f.construct, f.isArithmetic = shellOffset, true
	case isOneOf(c, "#%/^,@"):
		f.construct = shellPattern
	}
}

// stepInArithmetic counts parentheses. In $[…] their number starts at -1, so that only the bracket ends it.
func (s *shellScanner) stepInArithmetic(text string) int {
	f := s.frame()
	switch {
	case f.parentheses < 0 && text[0] == '[':
		f.parentheses--
	case f.parentheses == -1 && text[0] == ']':
		s.pop()
	case f.parentheses < 0 && text[0] == ']', f.parentheses >= 0 && text[0] == '(':
		f.parentheses++
	case f.parentheses < 0 || text[0] != ')':
	case f.parentheses > 0:
		f.parentheses--
	case strings.HasPrefix(text, "))"):
		s.pop()
		return 2
	default: // These were two parentheses around commands, as in ((a); b).
		s.pop()
		s.push(shellCommands)
	}
	return 1
}

func (s *shellScanner) stepInCommand(text string) int {
	f, c := s.frame(), s.command()
	switch text[0] {
	case '#':
		if len(c.word) == 0 {
			s.push(shellComment)
			return 1
		}
	case '=':
		s.equals()
	case '{':
		c.hasBraces = true
	case '[':
		if len(c.word) == 0 && c.isArray || !c.hasBraces && isShellName(string(c.word)) || f.brackets > 0 {
			f.brackets++
		}
		c.hasBraces = true
	case ']':
		f.brackets = max(0, f.brackets-1)
	}
	if !endsShellWord[text[0]] {
		return s.take(text, max(1, nameLength(text)))
	}
	if text[0] == ' ' { // the commonest, which does nothing else
		s.endWord()
		return 1
	}
	opensArray := c.isSetting && bytes.HasSuffix(c.word, []byte("="))
	if isOneOf(text[0], "<>") && len(bytes.TrimLeft(c.word, "0123456789")) == 0 {
		c.word = c.word[:0] // It is the number of a file, as in 2>log.
	}
	isInWord := len(c.word) > 0
	s.endWord()
	switch {
	case text[0] == '\n' && len(s.announced) > 0:
		s.beginHereDocument(s.announced)
		s.announced = nil
	case isOneOf(text[0], "\t\r"), c.name == "[[":
		return 1
	case isOneOf(text[0], "<>") || strings.HasPrefix(text, "&>"):
		n := 1 + len(text[1:]) - len(strings.TrimLeft(text[1:], "<>&|"))
		if text[:n] == "<<" && strings.HasPrefix(text[n:], "-") {
			n++
		}
		c.redirection = text[:n]
		return n
	case text[0] == '(' && c.isPattern && !isInWord:
		return 1
	case strings.HasPrefix(text, "((") && c.redirection == "":
		c.name = ""
		s.push(shellArithmetic)
		return 2
	case text[0] == '(':
		if strings.HasPrefix(text, "()") && !opensArray {
			c.name = "" // The body of a function follows.
		} else if opensArray || isInWord && c.name != "" || c.redirection != "" {
			s.take(text, 1) // The word goes on after the parentheses.
		}
		s.push(shellCommands)
		s.command().isArray = opensArray
		return 1
	case text[0] == ')' && !c.isPattern:
		s.pop()
		return 1
	case text[0] == ')':
		c.isPattern = false
	case c.cases > 0 && (strings.HasPrefix(text, ";;") || strings.HasPrefix(text, ";&")):
		c.isPattern = true
	}
	if c.name != "case" && c.name != "[[" { // Those two go on over line ends.
		c.name, c.redirection, c.removes, f.brackets = "", "", false, 0
	}
	return 1
}

// equals follows a = of the template. If that makes an assignment, data before it has to make a name.
func (s *shellScanner) equals() {
	c := s.command()
	if c.hasEquals || c.redirection != "" {
		return
	}
	c.hasEquals = true
	if c.isArray || c.isPattern || c.name != "" && !slices.Contains(shellDeclarations, c.name) {
		c.isSetting = c.isArray && bytes.HasPrefix(c.word, []byte("["))
		return
	}
	c.isSetting = shellSettingName().Match(c.word)
	if !c.isSetting && c.hasData {
		s.out.refuse(&c.data, asVariable.where, asVariable.rule)
	}
}

func (s *shellScanner) endWord() {
	c := s.command()
	if len(c.word) == 0 {
		return
	}
	word := string(c.word) // which needs no allocation, as long as it is not kept
	// Bash works out the operands of these as arithmetic, and runs a $(…) there even if it was in quotes.
	if c.operand != nil && slices.Contains(shellComparisons, word) {
		s.out.refuse(c.operand, inArithmetic.where, inArithmetic.rule)
	}
	switch {
	case c.redirection == "<<" || c.redirection == "<<-":
		s.announced = append(s.announced, newHereDocument(string(c.word), c.redirection))
	case c.redirection != "", c.isArray:
	case word == "esac" && c.name == "" && c.cases > 0:
		c.cases, c.isPattern = c.cases-1, false
	case c.isPattern:
	case word == "in" && c.name == "case" && string(c.previous) != "case":
		c.name, c.cases, c.isPattern = "", c.cases+1, true
	case word == "]]" && c.name == "[[", c.name == "function",
		word == "do" && c.name == "for" && string(c.previous) != "in":
		c.name = ""
	case c.name != "", c.isSetting:
	case !slices.Contains(shellKeywords, word), word == "case", word == "for", word == "select", word == "function":
		c.name = string(c.word)
	}
	c.removes = c.removes || word == "rm" || strings.HasSuffix(word, "/rm")
	c.hasRegexp = c.name == "[[" && (c.hasRegexp || word == "=~")
	c.previous, c.operand, c.redirection = append(c.previous[:0], word...), nil, ""
	if c.name == "[[" && c.hasData {
		c.operand = new(c.data)
	}
	c.word, c.hasData, c.hasEquals, c.isSetting, c.hasBraces = c.word[:0], false, false, false, false
}

func isShellName(s string) bool {
	return s != "" && nameLength(s) == len(s) && !isOneOf(s[0], "0123456789")
}

// nameLength returns how many ASCII letters, digits and _ there are at the start of s.
func nameLength(s string) int {
	for i := range len(s) {
		if !inName[s[i]] {
			return i
		}
	}
	return len(s)
}
