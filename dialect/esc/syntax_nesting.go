package esc

import "github.com/sscript-lang/sscript/internal/syntax"

// The levels of the operators that nest to the right, and of all those between.
const (
	levelAssign = 1 + iota
	levelConditional
	levelInfix
	levelPrefix
)

// tooDeep returns the index of the first token that is nested deeper than limit, or -1.
func tooDeep(tokens []syntax.Token, limit int) int {
	var (
		nesting syntax.Nesting
		open    heads
		prev    syntax.Token
		suffix  bool // prev is a ++ or -- after its operand
	)
	for i, t := range tokens {
		afterOperand := endsOperand(prev) && (suffix || !prev.Is("++", "--"))
		suffix = afterOperand && t.Is("++", "--")
		switch {
		case t.Opens():
			nesting.Open()
		case t.Closes():
			nesting.Close()
		case t.Is(";", ",") || t.Kind == kindKeyword && !isAtom(t) || afterOperand && t.Kind == kindName:
			nesting.Separate()
		case isAssignment(t):
			nesting.Binary(levelAssign)
			nesting.Wait(levelAssign)
		case t.Text == "?":
			nesting.Binary(levelConditional)
			nesting.Wait(levelConditional)
		case t.Is("!", "~") || !afterOperand && t.Is("+", "-", "++", "--"):
			nesting.Wait(levelPrefix)
		case afterOperand && !t.Is(".", ":") && !suffix && !isAtom(t):
			nesting.Binary(levelInfix)
		}
		var next syntax.Token
		if i+1 < len(tokens) {
			next = tokens[i+1]
		}
		open.follow(prev, t, next)
		if nesting.Depth()+open.unbraced > limit {
			return i
		}
		prev = t
	}
	return -1
}

// heads is the stack of open brackets and statements. It counts the statements that nest
// without brackets, such as "while (a) if (b) c;".
type heads struct {
	stack       []head
	unbraced    int  // how many heads in the stack count as a level of nesting
	awaitsWhile bool // the body of a do has just ended
}

// endOfDo stands for the while that ends a do, which has no body of its own.
const endOfDo = "do-while"

// A head is an open bracket, or the keyword of a statement whose body has not ended.
type head struct {
	word   string
	counts bool // it is included in unbraced
}

func (h *heads) top() string {
	if len(h.stack) == 0 {
		return ""
	}
	return h.stack[len(h.stack)-1].word
}

func (h *heads) inStatement() bool {
	top := h.top()
	return top != "" && top != "(" && top != "[" && top != "{"
}

func (h *heads) push(word string) {
	h.stack = append(h.stack, head{word, true})
	h.unbraced++
}

// waive stops counting the innermost head as a level of nesting.
func (h *heads) waive() {
	if top := &h.stack[len(h.stack)-1]; top.counts {
		top.counts = false
		h.unbraced--
	}
}

func (h *heads) pop() {
	h.waive()
	h.stack = h.stack[:len(h.stack)-1]
}

func (h *heads) follow(prev, t, next syntax.Token) {
	switch {
	case t.Opens():
		if t.Text == "{" && prev.Is(")", "else", "do") && h.inStatement() {
			h.waive() // a statement and its block are one level
		}
		h.stack = append(h.stack, head{word: t.Text})
	case t.Closes():
		for h.inStatement() {
			h.pop()
		}
		if h.top() != "" {
			h.pop()
		}
	case isKeyword(t, "else") && next.Text == "if":
		// A chain of "else if" is parsed as a list, so it does not nest.
	case h.awaitsWhile:
		h.push(endOfDo)
		h.awaitsWhile = false
	case isKeyword(t, "if", "else", "while", "do", "for", "switch"):
		h.push(t.Text)
	}
	ends := endsStatement(t, next) || t.Text == ")" && h.top() == endOfDo && next.Text != ";"
	for ends && h.inStatement() {
		word := h.top()
		h.pop()
		h.awaitsWhile = word == "do" && next.Text == "while"
		if h.awaitsWhile || word == "if" && next.Text == "else" {
			return // the statement goes on, and its next keyword takes this place
		}
	}
}
