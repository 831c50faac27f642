package convert

import (
	"slices"
	"strconv"
	"strings"
	"text/template/parse"
)

// This file has Go's truth, its comparisons, and its and, or and not.

// truth returns the condition that holds if Go takes x for true.
func (x expr) truth() expr {
	switch {
	case x.condition != nil:
		return *x.condition
	case x.kind == answerKind || x.kind == booleanKind:
		return x
	case x.kind == integerKind:
		return compared(x, "ne", expr{text: "0"})
	}
	return built(x.at(chainLevel)+"?", prefixLevel, answerKind, x)
}

// asBoolean returns x in a form that is written as Go writes it.
func (x expr) asBoolean() expr {
	if x.kind != answerKind {
		return x
	}
	boolean := built("if "+x.text+" then true else false end", prefixLevel, booleanKind, x)
	boolean.condition = &x
	return boolean
}

func negated(x expr) expr {
	x = x.truth()
	if x.opposite != nil {
		return *x.opposite
	}
	not := built("~"+x.at(prefixLevel), notLevel, answerKind, x)
	not.opposite = &x
	return not
}

// relations has the operator for each of Go's comparisons, and its opposite.
var relations = map[string][2]string{
	"eq": {" = ", " ~= "}, "ne": {" ~= ", " = "},
	"lt": {" < ", " >_ "}, "ge": {" >_ ", " < "},
	"gt": {" > ", " _< "}, "le": {" _< ", " > "},
}

func compared(x expr, name string, y expr) expr {
	with := func(operator string) expr {
		return built(x.at(concatLevel)+operator+y.at(concatLevel), relationLevel, answerKind, x, y)
	}
	relation, opposite := with(relations[name][0]), with(relations[name][1])
	relation.opposite = &opposite
	return relation
}

// logical converts Go's and or its or. They give the first operand that decides, and evaluate none after it.
func (s *scope) logical(isAnd bool, operands []expr) expr {
	if len(operands) == 1 {
		return operands[0]
	}
	condition := allOrAny(isAnd, operands)
	if !slices.ContainsFunc(operands, func(x expr) bool { return x.kind != answerKind && x.kind != booleanKind }) {
		condition.kind = answerKind
		return condition
	}
	last, branches := operands[len(operands)-1].asBoolean(), []string(nil)
	for _, x := range operands[:len(operands)-1] {
		branches = append(branches, s.deciding(isAnd, x))
	}
	choice := "if " + strings.Join(branches, " elseif ") + " else " + last.text + " end"
	result := built(choice, prefixLevel, anyKind, operands...)
	result.condition = &condition
	if isAnd {
		result.whenTrue = &last
	}
	return result
}

// allOrAny returns the condition that all the operands are true, or that any is.
func allOrAny(isAll bool, operands []expr) expr {
	operator, l, neutral := ` \/ `, orLevel, "false"
	if isAll {
		operator, l, neutral = ` /\ `, andLevel, "true"
	}
	var conditions []expr
	for _, x := range operands {
		if condition := x.truth(); condition.text != neutral {
			conditions = append(conditions, condition)
		}
	}
	switch len(conditions) {
	case 0:
		return operands[0].truth()
	case 1:
		return conditions[0]
	}
	return joined(operator, l, answerKind, conditions...)
}

// deciding returns the branch "c then x" that is taken if x decides an and, or an or.
func (s *scope) deciding(isAnd bool, x expr) string {
	test, result, before := x, x, ""
	if !isAnd && x.whenTrue != nil && x.whenTrue.canRepeat() {
		result = x.whenTrue.asBoolean()
	} else if x.kind == answerKind {
		result = expr{text: strconv.FormatBool(!isAnd)}
	} else if !x.canRepeat() {
		result = variable(s.inner().fresh("value")) // It is read only here, so the name is free again.
		test, before = result, result.text+" := "+x.text+"; "
	}
	if isAnd {
		test = negated(test)
	}
	return before + test.truth().text + " then " + result.text
}

// canRepeat reports whether x may be written twice. A long one would double the text with each level of nesting.
func (x expr) canRepeat() bool { return !x.hasCall && !x.mayCall && len(x.text) <= 80 }

// surveyTest takes the variables that a condition only tests off those whose values are used.
func (t *template) surveyTest(n parse.Node) {
	switch n := n.(type) {
	case *parse.VariableNode:
		t.valueUses[n.Ident[0]]--
	case *parse.PipeNode:
		args := n.Cmds[0].Args
		name, isFunction := args[0].(*parse.IdentifierNode)
		isLogical := isFunction && slices.Contains([]string{"and", "or", "not"}, name.Ident)
		if len(n.Decl) == 0 && len(n.Cmds) == 1 && (len(args) == 1 || isLogical) {
			for _, arg := range args {
				t.surveyTest(arg)
			}
		}
	}
}
