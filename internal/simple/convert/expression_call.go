package convert

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"
	"text/template/parse"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
)

// goFunctions has the least and the most arguments of each function that Go defines. The most is -1 for any number.
var goFunctions = map[string][2]int{
	"and": {1, -1}, "or": {1, -1}, "not": {1, 1},
	"eq": {2, -1}, "ne": {2, 2}, "lt": {2, 2}, "le": {2, 2}, "gt": {2, 2}, "ge": {2, 2},
	"len": {1, 1}, "index": {1, -1}, "slice": {1, 4}, "call": {1, -1},
	"print": {0, -1}, "println": {0, -1}, "printf": {1, -1}, "urlquery": {0, -1}, "html": {0, -1}, "js": {0, -1},
}

// function converts a call of one of Go's functions, or of the program's.
func (s *scope) function(n *parse.IdentifierNode, args []expr, isPiped bool) expr {
	name := n.Ident
	count, isGos := goFunctions[name]
	if !isGos || slices.Contains(s.template.file.set.options.Overridden, name) {
		s.functions[name] = true
		call := programCall(name, args, isPiped)
		call.hasCall = true
		return call
	}
	if wrong := engine.WrongCount(name, len(args), count[0], count[1]); wrong != "" {
		s.fail(n, "%s; if the program has its own %s, say so with --overridden", wrong, name)
	}
	switch name {
	case "and", "or":
		return s.logical(name == "and", args)
	case "not":
		not := negated(args[0])
		not.kind = answerKind
		return not
	case "len":
		return built("#"+args[0].at(chainLevel), prefixLevel, integerKind, args[0])
	case "index":
		x := args[0]
		for _, index := range args[1:] {
			x = x.subscript(index)
		}
		return x
	case "slice":
		if len(args) == 1 {
			return args[0]
		}
		return args[0].dotCall("slice", args[0].kind, args[1:min(len(args), 3)]...) // the fourth is only a capacity
	case "call":
		return s.funcCall(n, args[0], args[1:])
	case "print":
		return printed(args)
	case "println":
		return s.formatted(stringLiteral(strings.TrimPrefix(strings.Repeat(" %v", len(args)), " ")+"\n"), args)
	case "printf":
		return s.formatted(args[0], args[1:])
	case "urlquery", "html", "js":
		text := printed(args)
		x := cmp.Or(text.asText, &text).dotCall(name, stringKind)
		x.unescaped = &text
		return x
	}
	if len(args) > 2 {
		choices := joined(", ", orLevel, anyKind, args[1:]...)
		return built("["+choices.text+"]", chainLevel, anyKind, choices).dotCall("contains", answerKind, args[0])
	}
	return compared(args[0], name, args[1])
}

// programCall converts a call of one of the program's functions.
func programCall(name string, args []expr, isPiped bool) expr {
	takesAt := name != lexicon.Def && !lexicon.IsFileForm(name) && !lexicon.StaysBuiltIn(name, true)
	switch {
	case !lexicon.IsWord(name) || !takesAt && len(args) == 0:
		return stringLiteral(name).dotCall("call", anyKind, args...)
	case !takesAt:
		return args[0].dotCall(name, anyKind, args[1:]...)
	case len(args) == 0, lexicon.StaysBuiltIn(name, false), host.IsMethodName(name):
	case args[0].isLiteral, args[0].isData, args[0].level > chainLevel:
	case len(args) == 1 || !isPiped && args[len(args)-1].isLiteral: // The first is what the call is about.
		return args[0].dotCall(name, anyKind, args[1:]...)
	}
	return atCall(name, anyKind, args...)
}

// funcCall converts Go's call. A func is no value here, so it is called through the record that has it.
func (s *scope) funcCall(n parse.Node, f expr, args []expr) expr {
	if f.owner == nil {
		s.fail(n, "only a func that is a field can be called; write the field itself after call")
	}
	call := f.owner.dotCall("call", anyKind, append([]expr{stringLiteral(f.name)}, args...)...)
	call.hasCall = true
	return call
}

// printed converts Go's print, which puts a blank between two operands if neither is a string.
func printed(args []expr) expr {
	for i := 1; i < len(args); i++ {
		if args[i-1].kind != stringKind && args[i].kind != stringKind {
			return atCall("print", stringKind, args...)
		}
	}
	return concatenated(args)
}

var verb = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)%.?`) })

// formatted converts Go's printf: to ++ if each verb only writes its argument.
func (s *scope) formatted(format expr, args []expr) expr {
	general := atCall("printf", stringKind, append([]expr{format}, args...)...)
	text, isLiteral := format.literalString()
	// A function may give HTML, which is plain text after Go's printf, and would stay HTML after ++.
	if !isLiteral || s.engine == HTML && general.hasCall {
		return general
	}
	var parts []expr
	between := verb().Split(text, -1)
	pending := between[0]
	for i, v := range verb().FindAllString(text, -1) {
		switch {
		case v == "%%":
			pending += "%" + between[i+1]
		case len(args) > 0 && (v == "%s" || v == "%v" || v == "%d" && args[0].kind == integerKind):
			parts, args, pending = append(parts, stringLiteral(pending), args[0]), args[1:], between[i+1]
		default:
			return general
		}
	}
	if len(args) > 0 {
		return general
	}
	return concatenated(append(parts, stringLiteral(pending)))
}

// concatenated returns the string of the parts.
func concatenated(all []expr) expr {
	var parts []expr
	for _, x := range all {
		if x.text != `""` {
			parts = append(parts, x.asBoolean())
		}
	}
	switch {
	case len(parts) == 0:
		return stringLiteral("")
	case len(parts) > 1:
		return joined(" ++ ", concatLevel, stringKind, parts...)
	case parts[0].kind == stringKind:
		return parts[0]
	}
	x := parts[0].dotCall("string", stringKind)
	x.asText = &parts[0]
	return x
}
