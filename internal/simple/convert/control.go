package convert

import (
	"slices"
	"strings"
	"text/template/parse"
	"unicode/utf8"
)

// list converts the nodes of a block, in a scope that is already its own.
func (s *scope) list(list *parse.ListNode) *body {
	b := newBody()
	for _, n := range nodesOf(list) {
		s.node(b, n)
	}
	return b
}

func (s *scope) node(b *body, n parse.Node) {
	switch n := n.(type) {
	case *parse.TextNode:
		s.text(b, n)
	case *parse.CommentNode:
		b.addTag(quietTag, n.Text, s.tagOf(n).position)
	case *parse.ActionNode:
		s.action(b, n)
	case *parse.IfNode, *parse.WithNode:
		s.choice(b, branchOf(n))
	case *parse.RangeNode:
		s.rangeLoop(b, n)
	case *parse.BreakNode:
		s.jump(b, n, breakTag)
	case *parse.ContinueNode:
		s.jump(b, n, continueTag)
	case *parse.TemplateNode:
		s.callTemplate(b, n)
	case *parse.ListNode:
		s.inline(b, n)
	}
}

func (s *scope) tagOf(n parse.Node) *sourceTag { return s.template.file.tagOf(n) }

func (s *scope) action(b *body, n *parse.ActionNode) {
	at := s.tagOf(n).position
	literal, isLiteral := operand(n.Pipe).(*parse.StringNode)
	switch {
	case len(n.Pipe.Decl) > 0:
		b.addTag(assignmentTag, s.assignment(n.Pipe), at)
	case s.unit.page.silent[n]:
		b.addTag(quietTag, comment(n.String()), at)
	case isLiteral && s.engine == Text && utf8.ValidString(literal.Text) && !strings.Contains(literal.Text, "<"):
		b.addText(literal.Text) // It is no value that a format might quote. Only a tag could pick another mode.
	default:
		b.addTag(valueTag, s.written(n.Pipe).text, at)
	}
}

// assignment converts a pipeline that declares or assigns a variable.
func (s *scope) assignment(pipe *parse.PipeNode) string {
	value := s.value(pipe).text
	return s.target(pipe, pipe.Decl[0]) + " := " + value
}

// choice converts an if or a with, and the chain of "else if" and "else with" after it.
func (s *scope) choice(b *body, n *parse.BranchNode) {
	first := s.tagOf(n.Pipe)
	p, at, keyword := &piece{}, first, "if "
	for _, next := range first.rest {
		s = s.inner()
		before, tested, dot := s.head(n)
		p.tags = append(p.tags, tag{at.position, quietTag, keyword + before + s.test(tested).text + " then"})
		inner := s.inner()
		inner.dot = dot
		p.bodies = append(p.bodies, inner.list(n.List))
		if len(first.rest) == 1 && p.bodies[0].onlyContinues() {
			not := parse.NewIdentifier("not").SetPos(n.Pos)
			p.opposite = keyword + before + s.test(pipeOf(n.Pos, not, tested)).text + " then"
		}
		if n.ElseList == nil {
			break
		}
		chained := s.chained(n.ElseList, next)
		if chained == nil {
			p.tags = append(p.tags, tag{next.position, quietTag, "else"})
			p.bodies = append(p.bodies, s.inner().list(n.ElseList))
			break
		}
		n, at, keyword = chained, next, "elseif "
	}
	p.tags = append(p.tags, tag{first.rest[len(first.rest)-1].position, quietTag, "end"})
	b.add(p)
}

// chained returns the if or with that stands in an else tag, or nil.
func (s *scope) chained(list *parse.ListNode, elseTag *sourceTag) *parse.BranchNode {
	if len(list.Nodes) != 1 {
		return nil
	}
	n := branchOf(list.Nodes[0])
	if n == nil || s.tagOf(n.Pipe) != elseTag {
		return nil
	}
	return n
}

// head returns what is done before the test of an if or a with, the pipeline to test, and the dot of its body.
func (s *scope) head(n *parse.BranchNode) (before string, tested *parse.PipeNode, dot expr) {
	dot, isSteady := s.steadyChain(n.Pipe)
	if n.NodeType == parse.NodeIf || !isSteady && !readsDot(n.List) {
		dot, isSteady = s.dot, true
	}
	tested = n.Pipe
	if len(n.Pipe.Decl) > 0 {
		before, tested = s.assignment(n.Pipe)+"; ", pipeOf(n.Pos, n.Pipe.Decl[0])
		if !isSteady {
			dot, isSteady = s.steadyChain(tested)
		}
	}
	if !isSteady {
		value := s.value(tested).text
		dot = variable(s.fresh(nameOfValue(tested)))
		const own = "$." // No variable of Go's has this name.
		s.variables[own] = dot
		before += dot.text + " := " + value + "; "
		tested = pipeOf(n.Pos, &parse.VariableNode{NodeType: parse.NodeVariable, Pos: n.Pos, Ident: []string{own}})
	}
	return before, tested, dot
}

// readsDot reports whether a block may read its dot.
func readsDot(list *parse.ListNode) bool { return newTemplate(list).readsDot }

func (s *scope) rangeLoop(b *body, n *parse.RangeNode) {
	first, pipe := s.tagOf(n.Pipe), n.Pipe
	over := s.value(pipe).text
	outer := s.inner()
	fallback := outer.inner()
	// In the else, Go's variables are what was ranged over.
	isHeld := len(pipe.Decl) > 0 && (pipe.IsAssign || n.ElseList != nil && mentions(n.ElseList, pipe.Decl))
	var names []string
	for _, v := range pipe.Decl {
		clear(outer.declared) // Go lets both have one name.
		names = append(names, outer.target(pipe, v))
	}
	if last := len(names) - 1; last >= 0 && pipe.Decl[last].Ident[0] == "$_" && !pipe.IsAssign {
		names[last] = outer.fresh(nameOfItem(pipe))
		outer.variables["$_"] = variable(names[last])
	}
	inner := outer.inner()
	inner.loop, inner.otherwise = &loop{scope: s}, nil
	var start []string
	if len(names) == 0 {
		names = []string{inner.fresh(nameOfItem(pipe))}
	}
	inner.dot = variable(names[len(names)-1])
	if last := len(pipe.Decl) - 1; last >= 0 && s.template.assigned[pipe.Decl[last].Ident[0]] && readsDot(n.List) {
		item := inner.dot.text
		inner.dot = variable(inner.fresh(nameOfItem(pipe)))
		start = append(start, inner.dot.text+" := "+item)
	}
	pass := inner.list(n.List)
	p := &piece{isLoop: true, bodies: []*body{inner.loop.withoutJumps(b, pass, start, first.position)}}
	if isHeld {
		fallback = outer.inner()
		held := names[0] + " := " + over
		over = names[0] // so that it is evaluated once
		if len(names) > 1 {
			held += "; " + names[1] + " := " + over
		}
		b.addTag(assignmentTag, held, first.position)
	}
	p.tags = []tag{{first.position, quietTag, "for " + strings.Join(names, ", ") + " in " + over + " do"}}
	if n.ElseList != nil {
		fallback.otherwise = &loop{scope: s}
		instead := fallback.list(n.ElseList)
		p.tags = append(p.tags, tag{first.rest[0].position, quietTag, "else"})
		p.bodies = append(p.bodies, fallback.otherwise.withoutJumps(b, instead, nil, first.position))
	}
	p.tags = append(p.tags, tag{first.rest[len(first.rest)-1].position, quietTag, "end"})
	b.add(p)
}

// mentions reports whether a block may use one of the variables.
func mentions(list *parse.ListNode, variables []*parse.VariableNode) bool {
	text := list.String()
	isIn := func(v *parse.VariableNode) bool { return strings.Contains(text, v.Ident[0]) }
	return slices.ContainsFunc(variables, isIn)
}
