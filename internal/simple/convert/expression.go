package convert

import (
	"fmt"
	"strconv"
	"strings"
	"text/template/parse"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// An expr is an expression of Simple-Script.
type expr struct {
	text      string
	level     level
	kind      kind
	isData    bool // it is the run's data, whose fields are plain variables
	isLiteral bool
	hasCall   bool // it calls the program, so it must not be evaluated twice
	mayCall   bool // it reads a name that may be that of a method, so the same holds

	owner *expr // of a field; nil for anything else
	name  string

	// These are simpler expressions for some uses, or nil.
	condition *expr // holds if this one is true
	opposite  *expr // holds if this one, an answer, does not
	whenTrue  *expr // gives the same if this one is true
	asText    *expr // writes the same in plain text
	unescaped *expr // is the string that a call of html is given
}

// A level says how loosely an expression binds.
type level int

const (
	chainLevel  level = iota // a name or a call: whatever a dot can follow
	prefixLevel              // also x?, an if, and a number, whose dot would be its point
	concatLevel
	relationLevel
	notLevel
	andLevel
	orLevel
)

// A kind is what is known of an expression's type.
type kind int

const (
	anyKind kind = iota
	stringKind
	integerKind
	booleanKind
	answerKind // it would be written as 1 or 0, where Go has true or false
)

// data is the run's data.
var data = expr{text: "@data()", isData: true}

// variable returns the expression that reads a variable of the converted template.
func variable(name string) expr { return expr{text: name} }

// at returns the text of x as an operand that may bind no more loosely than a level.
func (x expr) at(loosest level) string {
	if x.level > loosest {
		return "(" + x.text + ")"
	}
	return x.text
}

// built returns an expression that is made of some parts.
func built(text string, l level, k kind, parts ...expr) expr {
	x := expr{text: text, level: l, kind: k}
	for _, part := range parts {
		x.hasCall, x.mayCall = x.hasCall || part.hasCall, x.mayCall || part.mayCall
	}
	return x
}

// joined returns the operands with an operator of the given level between them.
func joined(operator string, l level, k kind, operands ...expr) expr {
	texts := make([]string, len(operands))
	for i, x := range operands {
		texts[i] = x.at(l)
	}
	return built(strings.Join(texts, operator), l, k, operands...)
}

// field returns the field of x that has a name.
func (x expr) field(name string) expr {
	_, isConstant := builtin.Constants[name]
	f := built(x.at(chainLevel)+"."+name, chainLevel, anyKind, x)
	if !lexicon.IsWord(name) {
		f = x.subscript(stringLiteral(name))
	} else if x.isData && !isConstant && !lexicon.IsReserved(name) {
		f = variable(name)
	}
	f.owner, f.name, f.mayCall = &x, name, x.mayCall || host.IsMethodName(name)
	return f
}

func (x expr) subscript(index expr) expr {
	return built(x.at(chainLevel)+"["+index.text+"]", chainLevel, anyKind, x, index)
}

// dotCall returns x.name(args), which gives a value of kind k.
func (x expr) dotCall(name string, k kind, args ...expr) expr {
	list := joined(", ", orLevel, anyKind, args...)
	return built(x.at(chainLevel)+"."+name+"("+list.text+")", chainLevel, k, x, list)
}

// atCall returns @name(args), which gives a value of kind k.
func atCall(name string, k kind, args ...expr) expr {
	list := joined(", ", orLevel, anyKind, args...)
	return built("@"+name+"("+list.text+")", chainLevel, k, list)
}

// value converts a pipeline, without its declarations, whose value is assigned, passed on or ranged over.
func (s *scope) value(pipe *parse.PipeNode) expr {
	x := s.pipeline(pipe)
	if len(pipe.Decl) == 1 && s.template.valueUses[pipe.Decl[0].Ident[0]] == 0 {
		return x // Its variable is only tested, so 1 is as good as true.
	}
	return x.asBoolean()
}

// test converts a pipeline to a condition that holds if Go takes the value for true.
func (s *scope) test(pipe *parse.PipeNode) expr { return s.pipeline(pipe).truth() }

// written converts the pipeline of an action that writes its value.
func (s *scope) written(pipe *parse.PipeNode) expr {
	x := s.pipeline(pipe)
	last, isFunction := pipe.Cmds[len(pipe.Cmds)-1].Args[0].(*parse.IdentifierNode)
	if x.asText != nil && s.engine == Text {
		x = *x.asText
	} else if x.unescaped != nil && s.engine == HTML && isFunction && last.Ident == "html" {
		x = *x.unescaped // In html/template a last html takes the place of the engine's own escaping.
	}
	return x.asBoolean()
}

func (s *scope) pipeline(pipe *parse.PipeNode) expr {
	var piped []expr // the value of the command before, which becomes the last argument
	for _, command := range pipe.Cmds {
		var args []expr
		for _, arg := range command.Args[1:] {
			args = append(args, s.command(arg, nil, false))
		}
		args = append(args, piped...)
		piped = []expr{s.command(command.Args[0], args, len(piped) > 0)}
	}
	return piped[0]
}

// command converts an operand with the arguments that follow it, of which the last may come through a pipe.
func (s *scope) command(n parse.Node, args []expr, isPiped bool) expr {
	switch n := n.(type) {
	case *parse.IdentifierNode:
		return s.function(n, args, isPiped)
	case *parse.FieldNode:
		return s.fields(n, s.dot, n.Ident, args)
	case *parse.VariableNode:
		return s.fields(n, s.variables[n.Ident[0]], n.Ident[1:], args)
	case *parse.ChainNode:
		return s.fields(n, s.command(n.Node, nil, false), n.Field, args)
	}
	return s.fields(n, s.operand(n), nil, args)
}

// fields converts x.a.b. With arguments, the last name is that of a method.
func (s *scope) fields(n parse.Node, x expr, names []string, args []expr) expr {
	last := len(names) - 1
	if len(args) > 0 && (last < 0 || !host.IsMethodName(names[last]) || !lexicon.IsWord(names[last])) {
		s.fail(n, "%s is given arguments, but is no function or method that can be called", n)
	}
	for i, name := range names {
		if i == last && len(args) > 0 {
			x = x.dotCall(name, anyKind, args...)
			x.hasCall = true
		} else {
			x = x.field(name)
		}
	}
	return x
}

func (s *scope) operand(n parse.Node) expr {
	switch n := n.(type) {
	case *parse.DotNode:
		return s.dot
	case *parse.PipeNode:
		if len(n.Decl) > 0 {
			s.fail(n, "a variable is set inside parentheses; set it in an action of its own")
		}
		return s.pipeline(n)
	case *parse.NumberNode:
		return s.number(n)
	case *parse.StringNode:
		if !utf8.ValidString(n.Text) {
			s.fail(n, "this string has bytes that are not UTF-8; put it into the data")
		}
		return stringLiteral(n.Text)
	case *parse.BoolNode:
		return expr{text: n.String(), kind: booleanKind, isLiteral: true}
	}
	return expr{text: "null", isLiteral: true}
}

func (s *scope) number(n *parse.NumberNode) expr {
	const mostExact = 1 << 53
	isInteger := n.IsInt && (n.Text[0] == '\'' || !strings.ContainsAny(n.Text, ".eE"))
	switch {
	case n.IsComplex:
		s.fail(n, "%s is a complex number, which Simple-Script does not have; put it in quotes", n)
	case isInteger && (n.Int64 > mostExact || n.Int64 < -mostExact):
		s.fail(n, "%s has more digits than a number keeps; put it in quotes", n)
	}
	x := expr{text: strconv.FormatFloat(n.Float64, 'f', -1, 64), level: prefixLevel, isLiteral: true}
	if isInteger {
		x.kind = integerKind
	} else if !strings.Contains(x.text, ".") {
		x.text += ".0" // so that a function gets a float64
	}
	x.condition = &expr{text: strconv.FormatBool(n.Float64 != 0), kind: booleanKind, isLiteral: true}
	return x
}

func stringLiteral(s string) expr {
	var b strings.Builder
	for _, c := range s {
		switch quoted := strconv.Quote(string(c)); {
		case strings.ContainsRune("\n\t\"\\", c):
			b.WriteString(quoted[1 : len(quoted)-1])
		case !unicode.IsPrint(c) && c <= 0xFFFF:
			fmt.Fprintf(&b, `\u%04X`, c)
		default:
			b.WriteRune(c)
		}
	}
	condition := expr{text: strconv.FormatBool(s != ""), kind: booleanKind, isLiteral: true}
	return expr{text: `"` + b.String() + `"`, kind: stringKind, isLiteral: true, condition: &condition}
}

// literalString returns the string that x spells, if it is a literal one.
func (x expr) literalString() (_ string, ok bool) {
	s, err := strconv.Unquote(x.text)
	return s, x.isLiteral && err == nil
}
