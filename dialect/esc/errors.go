package esc

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file has the messages that both a run and the checker give. Each function takes descriptions of
// values, such as "the number 3" or "a map".

const (
	readingEnd      = "[] is the place after the last element, which can only be written; the last element is [-1]"
	targetNotAPlace = "what follows ! must be a variable, or a part of one"
	definedLater    = " at this point; a definition counts only once it has run"
	strayLabel      = "this label is in no switch"
)

func mismatch(op, a, b string) string { return fmt.Sprintf("%s cannot take %s and %s", op, a, b) }
func needsNumber(op, a string) string { return op + " needs a number, not " + a }
func unorderable(a, b string) string  { return a + " and " + b + " cannot be put in order" }
func noSubscript(a string) string     { return "only an array or a map takes a subscript, not " + a }
func noSlice(a string) string         { return "only an array can be sliced, not " + a }
func wrongIndex(a string) string      { return "the index of an array must be a number, not " + a }
func wrongInstance(a string) string   { return "an instance must be a map, not " + a }
func notIterable(a string) string     { return "for-in needs an array or a map, not " + a }

func notCallable(name, a string) string {
	if dot := strings.LastIndex(name, "."); dot > 0 && a == voidType.String() {
		a += methodHint(name[dot+1:])
	}
	return name + " cannot be called, as it is " + a
}

// methodHint says how Esc does what a member or function of that name does in other languages.
func methodHint(name string) string {
	for _, idiom := range [...]struct{ theirs, ours string }{
		{"length size len count getcount getlength strlen", "count(a)"},
		{"push push_back append add", "a[] = x"},
		{"pop pop_back", "x = a[-1]; a = a[:-1]"},
		{"shift", "x = a[0]; a = a[1:]"},
		{"unshift insert", "a[i, 0] = [x]"},
		{"remove erase delete splice", "a[i, 1] = [], or m[k] = void for a map"},
		{"slice substr substring mid", "a[from:to] or a[from, n]"},
		{"concat extend", "a + b"},
		{"empty isempty", "!a"},
		{"has haskey has_key containskey hasownproperty", "exists(m, k)"},
		{"foreach map filter join indexof find contains includes", "a loop, for (i in a), over a[i]"},
		{"keys values", strings.ToLower(name) + "(m)"},
		{"sort reverse", "a = " + strings.ToLower(name) + "(a)"},
		{"replace", "replace(s, old, new)"},
		{"upper toupper touppercase", "ToUpper(s)"},
		{"lower tolower tolowercase", "ToLower(s)"},
	} {
		if slices.Contains(strings.Fields(idiom.theirs), strings.ToLower(name)) {
			return "; for " + name + ", write " + idiom.ours
		}
	}
	return ""
}

// keyHint is methodHint for the index of an array.
func keyHint(index value) string {
	if !index.is(arrayType) {
		return ""
	}
	name, _ := textOf(index.obj.items)
	return methodHint(name)
}

func byZero(op string) string {
	if op[0] == '%' {
		return "the divisor of % is 0 once its fraction is dropped"
	}
	return "a number cannot be divided by 0"
}

func notAPlace(text string) string {
	if strings.HasPrefix(text, "self") {
		return "self is a copy and cannot be changed; write .name for an entry of the instance"
	}
	return wording.Shorten(text) + " cannot be changed, as it is no variable or part of one"
}

func noInstance(text string) string {
	return wording.Shorten(text) + " needs an instance, which only a call such as m.f() or f() ! m has"
}

func strayJump(word string) string {
	if word == "break" {
		return "this break is in no loop or switch"
	}
	return "this continue is in no loop"
}

func outside(index float64, n int) string {
	return fmt.Sprintf("index %s is outside an array of %s", shortNumber(index), wording.Count(n, "element"))
}

// operatorHint says how to join a number to an array, if that is what failed.
func operatorHint(op string, a, b types) string {
	if (op[0] == '+' || op == "<<") && a != b && a|b == arrayType|numberType {
		return "; write to_string(x) for a number as text, or [x] for one element"
	}
	return ""
}

func shortNumber(x float64) string {
	if math.Abs(x) >= 1e21 && !math.IsInf(x, 0) || x != 0 && math.Abs(x) < 1e-7 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return printedNumber(x)
}

// describe names a value in a message, as in "the number 3".
func describe(v value) string {
	switch v.typ() {
	case numberType:
		return "the number " + shortNumber(v.num)
	case arrayType:
		items := v.obj.items
		start, ok := textOf(items[:min(len(items), 50)])
		unprintable := func(c rune) bool { return !unicode.IsPrint(c) && c != '\n' }
		if ok && start != "" && !strings.ContainsFunc(start, unprintable) {
			return "the text " + wording.Quote(start)
		}
		return "an array of " + wording.Count(len(items), "element")
	}
	return v.typ().String()
}

// An operand is what a message needs to say why a variable is void.
type operand struct {
	variable *variable  // nil for any other expression
	locals   *slotTable // of its function
}

func (c *compiler) operand(x expr) operand {
	v, _ := bare(x).(*variable)
	return operand{v, c.locals}
}

func (r *run) inputNames() []string {
	if r.Data.Kind == host.Fields {
		return r.Data.Names()
	}
	return nil
}

// unsetHint explains v, if it is void and was read from a variable.
func (r *run) unsetHint(v value, of operand) string {
	n := of.variable
	if !v.isVoid() || n == nil {
		return ""
	}
	hint := "; " + string(n.Scope) + wording.Shorten(n.Name) + " is not set"
	outer, inFunction := r.globals[n.Name], of.locals != of.locals.top
	switch {
	case n.Scope != local:
		return hint
	case outer != nil && !outer.isVoid() || inFunction && slices.Contains(r.inputNames(), n.Name):
		return hint + "; the global is written :" + n.Name
	case inFunction && slices.Contains(of.locals.top.names(), n.Name):
		return hint + hiddenLocal(n.Name)
	case inFunction:
		return hint + wording.Hint(n.Name, of.locals.names())
	}
	return hint + wording.Hint(n.Name, slices.Concat(of.locals.names(), r.inputNames()))
}

func hiddenLocal(name string) string {
	return "; a function does not see the variables of the top level, " +
		"so pass it in or write :" + name + " in both places"
}

func hiddenFunction(name string) string {
	return "; a function does not see those of the top level, so define it as #:" + name
}

// columnHint says why a value that came from a cell of a table is text and not a number.
func (r *run) columnHint(values ...value) string {
	for _, v := range values {
		if note := r.notes[v.obj]; note != "" {
			return "; " + note
		}
	}
	return ""
}

// failUnknown fails a call by a name that finds no lambda.
func (f *frame) failUnknown(of operand) {
	r, name, locals := f.r, of.variable.Name, of.locals
	if i, ok := locals.slots[name]; ok && !f.locals[i].isVoid() {
		r.Fail("%s", notCallable(name, describe(f.locals[i])))
	}
	builtIn, hosts := slices.Sorted(maps.Keys(library())), slices.Sorted(maps.Keys(f.unit.funcs))
	known := slices.Concat(locals.names(), builtIn, hosts, f.unit.globals.names())
	hint := wording.Hint(name, known)
	if locals != locals.top && slices.Contains(locals.top.names(), name) {
		hint = hiddenFunction(name)
	} else if slices.Contains(known, name) {
		hint = definedLater
	}
	r.Fail("there is no function %s%s", wording.Shorten(name), hint)
}
