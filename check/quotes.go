package check

import "strings"

// A quoting reads the text of a template in order, and knows whether it has got inside quotes.
type quoting interface {
	read(text string)
	inside() bool
	clone() quoting
}

type jsonQuotes struct{ open, escaped bool }

func (q *jsonQuotes) inside() bool { return q.open }

func (q *jsonQuotes) clone() quoting { return new(*q) }

func (q *jsonQuotes) read(text string) {
	for _, c := range []byte(text) {
		// A string cannot span lines, so a stray quote misleads only up to the line's end.
		q.open = q.open != (c == '"' && !q.escaped) && c != '\n'
		q.escaped = c == '\\' && !q.escaped
	}
}

// csvQuotes knows that a quote in the middle of a plain cell, as in 5" disk, is text.
type csvQuotes struct{ open, plain bool }

func (q *csvQuotes) inside() bool { return q.open }

func (q *csvQuotes) clone() quoting { return new(*q) }

func (q *csvQuotes) read(text string) {
	for _, c := range text {
		switch {
		case c == '"':
			q.open = !q.open && !q.plain
		case q.open || c == ' ':
		default:
			q.plain = !strings.ContainsRune(",;|\t\r\n", c)
		}
	}
}

// shellQuotes knows as much of the shell as it takes to tell a quote from an apostrophe.
type shellQuotes struct {
	open    *opening // the innermost; nil if nothing is open
	comment bool
	inWord  bool
	waiting string // the word that ends the here-document which starts on the next line
	ends    string // that of the here-document being read
}

// An opening is a quote, parenthesis or backtick. It never changes, so that clones can share it.
type opening struct {
	char  byte
	outer *opening
}

func (q *shellQuotes) clone() quoting { return new(*q) }

func (q *shellQuotes) innermost() byte {
	if q.open == nil {
		return 0
	}
	return q.open.char
}

func (q *shellQuotes) inside() bool { return q.innermost() == '"' || q.innermost() == '\'' }

func (q *shellQuotes) read(text string) {
	for line := range strings.Lines(text) {
		switch {
		case q.ends != "" && strings.TrimSpace(line) == q.ends:
			q.ends = ""
		case q.ends == "" && !q.comment:
			q.readLine(line)
		}
		if strings.HasSuffix(line, "\n") {
			q.comment, q.inWord = false, false
			if q.waiting != "" {
				q.ends, q.waiting = q.waiting, ""
			}
		}
	}
	q.inWord = true // a hole comes next
}

func (q *shellQuotes) readLine(line string) {
	for i := 0; i < len(line); i++ {
		switch c, in := line[i], q.innermost(); {
		case c == in && in != 0 && in != '(' || c == ')' && in == '(':
			q.open = q.open.outer
		case in == '\'':
		case c == '\\':
			i++
		case c == '`' || c == '(' && (in != '"' || i > 0 && line[i-1] == '$'):
			q.open = &opening{c, q.open}
		case in == '"':
		case c == '"' || c == '\'':
			q.open = &opening{c, q.open}
		case c == '#' && !q.inWord:
			q.comment = true
			return
		case strings.HasPrefix(line[i:], "<<<"):
			i += 2
		case strings.HasPrefix(line[i:], "<<") && in != '(':
			word := strings.TrimLeft(line[i+2:], "- \t'\"\\")
			if end := strings.IndexAny(word, " \t\r\n'\";|&<>)"); end > 0 {
				q.waiting = word[:end]
			}
		}
		q.inWord = i >= len(line) || !strings.ContainsRune(" \t;|&(", rune(line[i]))
	}
}
