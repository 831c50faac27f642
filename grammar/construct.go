package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A construct is a bracket, if, while or for that is still open. Only a broken
// source is followed this way, to word its errors and to read on after them.
type construct struct {
	phase  *phase
	start  int // index of its first token
	elseAt int // index of its "else", or 0
}

// A phase is how far a construct has come. In the token lists, "?" is any expression.
type phase struct {
	opening string // the shortest tokens that lead to this phase
	awaits  string // the token that it cannot do without
	closing string // the shortest tokens that end the construct from here
}

var (
	inParens    = &phase{"(", ")", ")"}
	inArguments = &phase{"? . f (", ")", ")"}
	inIndex     = &phase{"? [", "]", "]"}
	inVector    = &phase{"[", "]", "]"}
	inCondition = &phase{"if", "then", "then ? end"}
	inThen      = &phase{"if ? then", "end", "end"}
	inElse      = &phase{"if ? then ? else", "end", "end"}
	inWhile     = &phase{"while", "do", "do ? end"}
	inFor       = &phase{"for x in", "do", "do ? end"}
	inLoop      = &phase{"while ? do", "end", "end"}
)

func (p *phase) isHead() bool { return p.awaits == "then" || p.awaits == "do" }

// follow returns what is open after the tokens from up to, not including, to.
// It passes over a token that does not fit.
func (r *reader) follow(open []construct, from, to int) []construct {
	open = slices.Clone(open)
	for i := from; i < to; i++ {
		if p := r.phaseOpenedBy(i); p != nil {
			open = append(open, construct{phase: p, start: i})
			continue
		}
		if len(open) == 0 {
			continue
		}
		switch t, top := r.tokens[i], &open[len(open)-1]; {
		case is(t, "then") && top.phase == inCondition:
			top.phase = inThen
		case is(t, "elseif") && top.phase == inThen:
			top.phase = inCondition
		case is(t, "else") && top.phase == inThen:
			top.phase, top.elseAt = inElse, i
		case is(t, "do") && top.phase.awaits == "do":
			top.phase = inLoop
		case is(t, top.phase.awaits), is(t, "end") && top.phase.isHead():
			open = open[:len(open)-1]
		}
	}
	return open
}

func (r *reader) phaseOpenedBy(i int) *phase {
	switch t := r.tokens[i]; {
	case is(t, "(") && i >= 2 && is(r.tokens[i-2], "."):
		return inArguments
	case is(t, "("):
		return inParens
	case is(t, "[") && endsOperand(r.tokens[i-1]):
		return inIndex
	case is(t, "["):
		return inVector
	case is(t, "if"):
		return inCondition
	case is(t, "while"):
		return inWhile
	case is(t, "for"):
		return inFor
	}
	return nil
}

// standIns makes tokens that are not in the source, all with the given span.
// "?" is a number without digits, which is lowered to a BadExpr.
func standIns(words string, span source.Span) (tokens []syntax.Token) {
	for word := range strings.FieldsSeq(words) {
		t := syntax.Token{Kind: kindPunct, Text: word, Span: span}
		switch {
		case word == "?":
			t.Kind, t.Text = kindNumber, ""
		case word == "{":
			t.Kind = kindOpen
		case word == "}":
			t.Kind = kindClose
		case word == "x" || word == "f":
			t.Kind = kindName
		case builtin.IsReserved(word):
			t.Kind = kindKeyword
		}
		tokens = append(tokens, t)
	}
	return tokens
}

func openings(open []construct) string {
	var words strings.Builder
	for _, c := range open {
		words.WriteString(" " + c.phase.opening + " ")
	}
	return words.String()
}

func closings(open []construct) string {
	var words strings.Builder
	for _, c := range slices.Backward(open) {
		words.WriteString(" " + c.phase.closing + " ")
	}
	return words.String()
}
