package escape

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file reads SQL by its tokens, as SQLite, PostgreSQL, MySQL and SQL Server have them.
// Outside quotes, the token before a hole and the parentheses around it tell whether a string is a literal or a name.

type sqlScanner struct {
	out *document
	// end is what closes the open quotes or comment. It is empty in code.
	end string
	// outerEnd closes the code that is itself inside something: a function's body in $$…$$, or MySQL's /*!…*/.
	outerEnd   string
	hasEscapes bool   // the open quotes are E'…'
	unfinished string // an escape at the end of the text, of which a value would become a part
	tail       []byte // at least the last bytes that were written, as many as an end has

	isMySQL bool // backquotes have shown that
	// Dialects disagree on whether \' ends a literal. So from the first backslash in quotes on,
	// a second scanner follows the text in the other way, and a hole must have the same place in both.
	backslashEscapes, hasForked bool
	other                       *sqlScanner

	previous, earlier string // the last two tokens, with words in upper case
	wantsValue        bool   // a string here is a literal
	wordIsValue       bool   // the last word stands where a value does, as lower does in "a = lower("
	levels            []sqlLevel
	copies            string // what follows COPY … FROM in this statement, such as "STDIN"
}

// A sqlLevel is a statement, or a pair of parentheses in it.
type sqlLevel struct {
	hasValues  bool // its items are values, as in IN (…)
	hasRows    bool // VALUES has come, and no other word since
	hasBetween bool // BETWEEN has come, but not its AND
}

func newSQLScanner(string) scanner {
	return &sqlScanner{levels: make([]sqlLevel, 1, 4), tail: make([]byte, 0, 512)}
}

// endOfRows is the line after the rows that follow COPY … FROM stdin in PostgreSQL's dumps.
const endOfRows = `\.`

var (
	// sqlPairs are the comparisons of two words.
	sqlPairs = [][2]string{{"IS", "NOT"}, {"DISTINCT", "FROM"}, {"SIMILAR", "TO"}, {"BETWEEN", "SYMMETRIC"}}

	dollarQuote = lazyPattern(`^\$([\pL_][\pL\d_]*)?\$`)
	sqlName     = lazyPattern(`^([\pL_][\pL\pM\d_]*(\.[\pL_][\pL\pM\d_]*)*|\d+)$`)
	rowEscapes  = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)
)

func (s *sqlScanner) scan(out *document, line string, values []Value) {
	s.out = out
	for r := s; r != nil; r = r.other {
		if r.end == endOfRows && strings.TrimSpace(line) == endOfRows {
			r.end, r.copies = "", ""
		}
	}
	for i := range values {
		var before string
		before, line, _ = strings.Cut(line, Mark)
		s.read(before)
		s.writeValue(&values[i], line)
	}
	s.read(line)
	for r := s; r != nil; r = r.other {
		if r.copies != "" && r.previous == ";" && r.end == "" {
			r.end = endOfRows
		}
	}
}

func (s *sqlScanner) write(text string) {
	s.out.write(text)
	keep := max(len(s.end), len(s.outerEnd), 64)
	s.tail = append(s.tail, text[max(0, len(text)-keep):]...)
	if len(s.tail) > 4*keep {
		s.tail = append(s.tail[:0], s.tail[len(s.tail)-keep:]...)
	}
}

// written returns the last n bytes that were written.
func (s *sqlScanner) written(n int) string { return string(s.tail[max(0, len(s.tail)-n):]) }

// read writes the template's own text and follows it.
func (s *sqlScanner) read(text string) {
	s.write(text)
	if s.other != nil {
		s.other.follow(text)
	}
	s.follow(text)
}

// fork starts the other reading with the text that is left.
func (s *sqlScanner) fork(text string) {
	s.hasForked = true
	other := *s
	other.backslashEscapes, other.levels = !s.backslashEscapes, slices.Clone(s.levels)
	other.follow(text)
	s.other = &other
}

// isInDoubt reports whether the two readings are at different places.
func (s *sqlScanner) isInDoubt() bool {
	o := s.other
	return o != nil && (o.end != s.end || o.outerEnd != s.outerEnd || o.hasEscapes != s.hasEscapes ||
		s.end == "" && o.wantsValue != s.wantsValue)
}

func (s *sqlScanner) follow(text string) {
	text, s.unfinished = s.unfinished+text, ""
	for text != "" && s.end != endOfRows {
		switch {
		case s.outerEnd != "" && strings.HasPrefix(text, s.outerEnd) && (s.end == "" || s.outerEnd != "*/"):
			text, s.end, s.outerEnd = text[len(s.outerEnd):], "", ""
		case s.end == "":
			text = text[s.stepInCode(text):]
		default:
			text = text[s.stepInText(text):]
		}
	}
}

// stepInText follows the start of text in quotes or a comment, and returns how many bytes that was.
func (s *sqlScanner) stepInText(text string) int {
	n := len(s.end)
	switch {
	case text[0] == '\\' && (s.end == "'" || s.end == `"`):
		if len(text) == 1 || s.hasEscapes && openEscape().MatchString(text) {
			s.unfinished = text
			return len(text)
		}
		if !s.hasForked && !s.hasEscapes {
			s.fork(text)
		}
		if s.hasEscapes || s.backslashEscapes {
			return 2
		}
	case isOneOf(s.end[0], "'\"`]") && text[0] == s.end[0] && strings.HasPrefix(text[1:], s.end):
		return 2
	case strings.HasPrefix(text, s.end):
		s.end, s.hasEscapes = "", false
		return n
	case s.end == "*/" && strings.HasPrefix(text, "/*") && s.outerEnd == "":
		s.outerEnd = "*/" // PostgreSQL nests comments, so what follows this one may still be in one.
	}
	return 1
}

// stepInCode follows the token at the start of text, and returns its length.
func (s *sqlScanner) stepInCode(text string) int {
	if isSpace(text[0]) {
		return 1
	}
	c, n := text[0], max(1, sqlWordLength(text))
	switch {
	case c == ',' || c == '(' || c == ')': // the commonest
		s.token(text[:1])
		return 1
	case strings.HasPrefix(text, "--"), c == '#' && s.startsComment(text):
		s.end = "\n"
		return 1
	case strings.HasPrefix(text, "/*!") && s.outerEnd == "":
		s.outerEnd = "*/"
		return len("/*!")
	case strings.HasPrefix(text, "/*"):
		s.end = "*/"
		return len("/*")
	case c == '$' && dollarQuote().MatchString(text):
		tag := dollarQuote().FindString(text)
		if s.outerEnd == "" && (s.previous == "AS" || s.previous == "DO" || s.earlier == "LANGUAGE") {
			s.outerEnd = tag
		} else {
			s.end = tag
		}
		s.token("'")
		return len(tag)
	case (c == 'E' || c == 'e') && strings.HasPrefix(text[1:], "'"):
		s.end, s.hasEscapes, n = "'", true, 2
	case c == '\'' || c == '"' || c == '`':
		s.end = text[:1]
		if c == '`' && !s.hasForked {
			s.isMySQL, s.backslashEscapes = true, true
		}
	case strings.HasPrefix(text, "||"), strings.HasPrefix(text, "~*"):
		n = 2
	case c == '[' && s.previous != "ARRAY" && !s.level().hasValues:
		s.end = "]"
		s.token(`"`)
		return 1
	}
	s.token(strings.ToUpper(text[:n]))
	return n
}

// startsComment reports whether a # starts one of MySQL's comments. Elsewhere it is an operator, or starts a name.
func (s *sqlScanner) startsComment(text string) bool {
	isApart := len(text) > 1 && isOneOf(text[1], " \t#")
	return s.isMySQL || s.previous == "" || s.previous == ";" || isApart && isOneOf(s.previous[0], ",(")
}

func (s *sqlScanner) level() *sqlLevel { return &s.levels[len(s.levels)-1] }

// token follows a token outside quotes.
func (s *sqlScanner) token(token string) {
	first, _ := utf8.DecodeRuneInString(token)
	level, isWord, wantsValue := s.level(), isInSQLWord(first), false
	switch token {
	case "=", "<", ">", "~", "~*", "||", "LIKE", "ILIKE", "RLIKE", "GLOB", "REGEXP", "MATCH", "IS", "ESCAPE":
		wantsValue = true
	case "NOT", "FROM", "TO", "SYMMETRIC":
		wantsValue = slices.Contains(sqlPairs, [2]string{s.previous, token})
	case "(", "[":
		wantsValue = s.wantsValue || s.wordIsValue || level.hasRows || s.previous == "IN" || s.previous == "ARRAY"
		s.levels = append(s.levels, sqlLevel{hasValues: wantsValue})
	case ")", "]":
		s.levels = s.levels[:max(1, len(s.levels)-1)]
	case ";":
		s.levels = append(s.levels[:0], sqlLevel{})
	case ",", "WHEN", "THEN", "ELSE":
		wantsValue = level.hasValues
	case "SELECT":
		level.hasValues = false
	case "BETWEEN":
		wantsValue, level.hasBetween = true, true
	case "AND":
		wantsValue, level.hasBetween = level.hasBetween, false
	}
	// In MySQL's "a = VALUES(a)" the word is a function that takes a name.
	if isWord && token != "ROW" {
		level.hasRows = token == "VALUES" && !s.wantsValue
	}
	if token == "STDIN" && s.previous == "FROM" || s.copies != "" && token != ";" {
		s.copies = token
	}
	s.wordIsValue = isWord && s.wantsValue && token != "VALUES"
	s.earlier, s.previous, s.wantsValue = s.previous, token, wantsValue
}

func sqlWordLength(text string) int {
	for i, c := range text {
		if !isInSQLWord(c) && (c != '$' || i == 0) {
			return i
		}
	}
	return len(text)
}

func isInSQLWord(c rune) bool {
	if c < utf8.RuneSelf {
		return inName[c]
	}
	return unicode.In(c, unicode.L, unicode.M, unicode.Nd)
}

// writeValue writes v, after which the line goes on with next.
func (s *sqlScanner) writeValue(v *Value, next string) {
	text := s.out.text(v, "in SQL")
	var r refusal
	if s.end == "" {
		text, r = s.inCode(v, next)
	} else {
		text, r = s.inText(v, v.withoutOwnLineEnd(text), next)
	}
	for _, end := range [...]string{s.outerEnd, s.end} {
		if len(end) > 1 && end != endOfRows && s.makes(end, text, next) || end == "*/" && s.makes("/*", text, next) {
			r = refusal{"before " + wording.Quote(end), "it would move that end; take the sign out with replace()"}
		}
	}
	if strings.Contains(text, "\x00") {
		r = refusal{"in SQL", "databases cannot read the character U+0000; take it out with replace()"}
	}
	if s.isInDoubt() && (v.Kind != Number || v.Text != v.Inline || strings.HasPrefix(v.Text, "-")) {
		r = refusal{`after the template's own \' or \"`, "databases disagree on whether that ends the quotes; " +
			`write a quote twice, as in 'it''s', and a last backslash as char(92), or in PostgreSQL as E'\\'`}
	}
	switch {
	case r != refusal{} && !v.IsLiteral:
		s.out.refuse(v, r.where, r.rule)
	case r != refusal{}:
		s.read(v.Text)
	case s.end == "" && v.Kind == String && !strings.HasPrefix(text, "'"):
		s.read(text) // A name may be a keyword, such as LIKE.
	default:
		s.write(text)
		for r := s; r != nil; r = r.other {
			r.unfinished = ""
			if r.end == "" {
				r.token("'")
			}
		}
	}
}

// makes reports whether text has a token, or makes one with the text around it.
func (s *sqlScanner) makes(token, text, next string) bool {
	n := len(token) - 1
	return strings.Contains(s.written(n)+text+next[:min(n, len(next))], token)
}

var backslashInSQL = refusal{"in SQL", `databases disagree on what its backslash means; in PostgreSQL put the hole ` +
	`in E'…', and elsewhere write another sign with replace(), and turn that into char(92) in the SQL`}

// inText returns what stands for v in quotes or a comment.
func (s *sqlScanner) inText(v *Value, text, next string) (string, refusal) {
	switch {
	case (s.end == "\n" || s.end == "*/") && strings.ContainsAny(text, "\r\n"):
		return "", lineEndInComment
	case s.end == "\n" && s.written(2) == "--",
		s.end == "*/" && s.written(2) == "/*" && strings.ContainsAny(text, "!+"):
		return " " + text, refusal{} // MySQL needs a space after --, and runs what is in /*!…*/.
	case s.end == endOfRows && s.copies != "STDIN" && nameLength(text) < len(text):
		return "", refusal{"in the rows of a COPY with options", "leave out the options, or write INSERT"}
	case s.end == endOfRows && v.Kind == Null && isOneOf(s.written(1)[0], "\t\n") && lengthBefore(next, "\t\r\n") == 0:
		return `\N`, refusal{}
	case s.end == endOfRows:
		return rowEscapes.Replace(text), refusal{}
	case s.unfinished != "" && (s.hasEscapes || s.backslashEscapes || sqlWordLength(text) == 0):
		return "", refusal{"straight after a backslash", "it could become a part of an escape; join the two with ||"}
	case s.hasEscapes:
		text = strings.ReplaceAll(text, `\`, `\\`)
	case (s.end == "'" || s.end == `"`) && strings.Contains(text, `\`):
		return "", backslashInSQL
	case s.end == "]" && strings.ContainsAny(text, "]'();"): // PostgreSQL has code there, as in a[1].
		return "", refusal{"between [ and ]", "databases disagree on what it means there; put a name in double quotes"}
	}
	if isOneOf(s.end[0], "'\"`") {
		text = strings.ReplaceAll(text, s.end, s.end+s.end)
	}
	return text, refusal{}
}

// inCode returns what stands for v outside quotes.
func (s *sqlScanner) inCode(v *Value, next string) (string, refusal) {
	last, _ := utf8.DecodeLastRune(s.tail)
	continues := isInSQLWord(last) && !s.wantsValue || last == '.' || last == '@' || last == '$'
	switch {
	case last == '\'' || strings.HasPrefix(next, "'"):
		return "", refusal{"straight beside a literal", "put both between the same quotes"}
	case continues || sqlWordLength(next) > 0 && v.Kind != Number || strings.HasPrefix(next, ".") && v.Kind == String:
		isWord := sqlWordLength(v.Text) == len(v.Text) && !strings.Contains(v.Text, "$")
		if v.Kind == List || !isWord && !sqlName().MatchString(v.Text) || v.Text == "" && last == '$' {
			return "", notSQLName
		}
		return v.Text, refusal{}
	case v.Kind != List:
		text, r := sqlItem(v, s.wantsValue)
		if last == '-' && strings.HasPrefix(text, "-") {
			text = " " + text // Two dashes would start a comment.
		}
		return text, r
	case s.wantsValue && !s.level().hasValues || s.level().hasRows:
		return "", refusal{"as one value in SQL", "put it in IN (…) or VALUES (…), or join() it"}
	}
	items := make([]string, len(v.Items))
	for i := range v.Items {
		var r refusal
		items[i], r = sqlItem(&v.Items[i], s.wantsValue || s.previous == "IN")
		if r != (refusal{}) {
			s.out.refuse(&v.Items[i], r.where, r.rule)
		}
	}
	text := strings.Join(items, ", ")
	if s.previous == "IN" {
		return "(" + text + ")", refusal{}
	}
	if last == '-' || last == '/' {
		text = " " + text
	}
	return text, refusal{}
}

var notSQLName = refusal{"as a name in SQL",
	`it is not a plain name; put the hole in '…' if it is a value, or in "…" if it is a name`}

func sqlItem(v *Value, isValue bool) (string, refusal) {
	switch {
	case v.Kind == Null:
		return "NULL", refusal{}
	case v.Kind == Boolean:
		return strings.ToUpper(v.Inline), refusal{}
	case v.Kind == Number:
		return v.Inline, refusal{}
	case isValue && strings.Contains(v.Text, `\`):
		return "", backslashInSQL
	case isValue:
		return "'" + strings.ReplaceAll(v.Text, "'", "''") + "'", refusal{}
	case !sqlName().MatchString(v.Text):
		return "", notSQLName
	}
	return v.Text, refusal{}
}
