package convert

import (
	"maps"
	"slices"
	"strings"
	"text/template/parse"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file converts definitions, and the calls of templates.

// body converts all of a file.
func (f *file) body() *body {
	f.imports, f.includes = map[*file]bool{}, map[*file]bool{}
	b, waiting := newBody(), f.templates[1:]
	defineUpTo := func(end int) {
		for ; len(waiting) > 0 && waiting[0].tag.start < end; waiting = waiting[1:] {
			waiting[0].define(b)
		}
	}
	s := f.root.newScope()
	switch {
	case !f.root.standsAlone():
		b.addTag(quietTag, "/* The text of this file has been copied into the templates that call it. */", position{})
		defineUpTo(len(f.Text))
	case f.layout != nil && f.layout.isCopied():
		dot := pipeOf(0, &parse.DotNode{NodeType: parse.NodeDot})
		call := &parse.TemplateNode{NodeType: parse.NodeTemplate, Name: f.layout.goName(), Pipe: dot}
		f.root.page = f.root.pageOf(listOf(call))
		defineUpTo(len(f.Text))
		b.addAll(f.root.newScope().list(f.root.page.list))
	case f.layout != nil:
		b.addTag(valueTag, s.invocation(f.root.list, f.layout, data.text), position{endsLine: true})
		for _, n := range f.root.list.Nodes {
			if n.Type() == parse.NodeComment {
				defineUpTo(int(n.Position()))
				s.node(b, n)
			}
		}
		defineUpTo(len(f.Text))
	case f.root.function != "":
		defineUpTo(len(f.Text))
		f.root.define(b)
		if !slices.ContainsFunc(f.root.slots, func(s slot) bool { return s.fallback == nil }) {
			s.unit.slots = nil
			b.addTag(valueTag, s.invocation(f.root.list, f.root, data.text), position{endsLine: true})
		}
	default:
		s.start(b)
		for _, n := range s.unit.page.list.Nodes {
			defineUpTo(int(n.Position()))
			s.node(b, n)
		}
		defineUpTo(len(f.Text))
	}
	return b
}

// newScope returns the scope at the start of t.
func (t *template) newScope() *scope {
	u := &unit{
		template: t, page: t.page,
		slots: map[string]string{}, reserved: map[string]bool{}, used: map[string]bool{},
	}
	s := &scope{
		engine: t.file.engine, dot: data, functions: t.file.set.functions,
		unit: u, template: t, live: map[string]bool{}, declared: map[string]bool{},
	}
	if t.parameter == "" {
		maps.Copy(u.reserved, t.fields)
		for _, call := range u.page.inlined {
			for name, isRead := range call.callee.fields {
				u.reserved[name] = u.reserved[name] || isRead
			}
		}
	} else {
		s.dot = variable(s.fresh(t.parameter))
	}
	for _, slot := range t.slots {
		u.slots[slot.name] = s.fresh(slot.name)
	}
	s.variables = map[string]expr{"$": s.dot}
	return s
}

// start gives $ a variable of its own if the template assigns it.
func (s *scope) start(b *body) {
	if s.template.assigned["$"] {
		s.variables["$"] = variable(s.fresh("root"))
		b.addTag(assignmentTag, s.variables["$"].text+" := "+s.dot.text, position{})
	}
}

// define adds the definition of t to b.
func (t *template) define(b *body) {
	if !t.standsAlone() {
		return
	}
	s := t.newScope()
	var parameters []string
	if t.parameter != "" {
		parameters = append(parameters, s.dot.text)
	}
	known := s.unit.slots
	s.unit.slots = map[string]string{} // A default can only read the parameters before it.
	for _, slot := range t.slots {
		parameter := known[slot.name]
		if slot.fallback != nil {
			parameter += ": " + s.invocation(t.list, slot.fallback, data.text)
		}
		parameters, s.unit.slots[slot.name] = append(parameters, parameter), known[slot.name]
	}
	inner := newBody()
	s.start(inner)
	inner.addAll(s.list(s.unit.page.list))
	code := "@def " + t.function + "(" + strings.Join(parameters, ", ") + ") do"
	b.add(&piece{tags: []tag{{kind: definitionTag, code: code}, {kind: quietTag, code: "end"}}, bodies: []*body{inner}})
}

func (s *scope) callTemplate(b *body, n *parse.TemplateNode) {
	at := s.tagOf(n).position
	if parameter, ok := s.unit.slots[n.Name]; ok {
		b.addTag(valueTag, parameter, at)
		return
	}
	callee := s.callee(n, n.Name)
	if callee.function == "" {
		s.use(n, callee, s.unit.file.includes)
		b.addTag(valueTag, "@include("+s.unit.file.pathTo(callee.file)+")", at)
		last := callee.lastText()
		b.addText(last[len(strings.TrimSuffix(strings.TrimSuffix(last, "\n"), "\r")):])
		return
	}
	b.addTag(valueTag, s.invocation(n, callee, s.argument(b, n, callee.parameter != "").text), at)
}

// argument converts the pipeline of a call, if it is needed or declares a variable.
func (s *scope) argument(b *body, n *parse.TemplateNode, isNeeded bool) expr {
	switch {
	case n.Pipe != nil && len(n.Pipe.Decl) > 0:
		b.addTag(assignmentTag, s.assignment(n.Pipe), position{})
		return s.variables[n.Pipe.Decl[0].Ident[0]]
	case n.Pipe == nil || !isNeeded:
		return variable("null")
	}
	return s.value(n.Pipe)
}

// callee returns the template that a name means here.
func (s *scope) callee(n parse.Node, name string) *template {
	callee, found := s.unit.file.resolve(s.template, name), s.template.file.set.definers[name]
	if callee == nil && len(found) == 0 {
		s.fail(n, "no template is named %s; convert this file together with the one that defines it",
			wording.Quote(name))
	}
	if callee == nil {
		s.fail(n, "both %s and %s define %s; convert only the files that the program parses together",
			wording.Quote(found[0].file.Path), wording.Quote(found[1].file.Path), wording.Quote(name))
	}
	return callee
}

// use notes the file of a template among those that are imported or included.
func (s *scope) use(n parse.Node, t *template, uses map[*file]bool) {
	if t.file.engine != s.engine && (s.engine != HTML || t.mayWriteMarkup()) {
		s.fail(n, "one of this file and %s is HTML and the other is not; choose one engine for both with --from",
			wording.Quote(t.file.Path))
	}
	uses[t.file] = t.file != s.unit.file
}

// mayWriteMarkup reports whether t or what it calls has a tag or a reference. If not, a page gets the same
// whether its values are escaped one by one, or all its text at once.
func (t *template) mayWriteMarkup() bool {
	for reached := range t.file.reach(t) {
		if strings.ContainsAny(reached.list.String(), "<&") {
			return true
		}
	}
	return false
}

// invocation returns a call of the function for a template, with the text of each slot that is known here.
func (s *scope) invocation(n parse.Node, callee *template, argument string) string {
	if slices.Contains(s.unit.invoking, callee) {
		s.fail(n, "%s calls itself through a block that pages define; give the inner call a template of its own",
			wording.Quote(callee.name))
	}
	s.unit.invoking = append(s.unit.invoking, callee)
	defer func() { s.unit.invoking = s.unit.invoking[:len(s.unit.invoking)-1] }()

	s.use(n, callee, s.unit.file.imports)
	var arguments []string
	if callee.parameter != "" {
		arguments = append(arguments, argument)
	}
	for _, slot := range callee.slots {
		text, isKnown := s.unit.slots[slot.name]
		if !isKnown {
			own := s.unit.file.defines[slot.name]
			if slot.fallback != nil && (own == nil || own == slot.fallback) {
				continue
			}
			if own == nil {
				s.fail(n, "%s calls %s, which this page does not define",
					wording.Quote(callee.file.Path), wording.Quote(slot.name))
			}
			text = s.invocation(n, own, data.text)
		}
		arguments = append(arguments, callee.slotName(slot.name)+": "+text)
	}
	return "@" + callee.function + "(" + strings.Join(arguments, ", ") + ")"
}

// slotName returns the name of the parameter for a slot.
func (t *template) slotName(name string) string { return t.newScope().unit.slots[name] }

// inline converts the text of a template that stands in place of its call.
func (s *scope) inline(b *body, list *parse.ListNode) {
	call := s.unit.page.inlined[list]
	argument, isSteady := s.steadyChain(call.Pipe)
	if !isSteady || len(call.Pipe.Decl) > 0 {
		argument, isSteady = s.argument(b, call.TemplateNode, call.callee.readsDot), false
	}
	inner := s.inner()
	if !isSteady && call.callee.readsDot {
		value := argument.text
		argument = variable(inner.fresh(nameOfValue(call.Pipe)))
		b.addTag(assignmentTag, argument.text+" := "+value, position{})
	}
	inner.template, inner.dot, inner.variables = call.callee, argument, map[string]expr{"$": argument}
	inner.start(b)
	b.addAll(inner.list(list))
}
