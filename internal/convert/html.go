package convert

import (
	"errors"
	htmltemplate "html/template"
	"io"
	"regexp"
	"slices"
	"strings"
	"text/template/parse"

	"github.com/sscript-lang/sscript/internal/wording"
)

// html/template takes comments out of the text, and escapes a template for the place of each call.
// To learn what it does, this file lets it escape a copy of each template, and compares the two.

// A page is a template with what html/template makes of it.
type page struct {
	list    *parse.ListNode
	texts   map[*parse.TextNode]string     // those that are changed
	silent  map[*parse.ActionNode]bool     // those that stand in a comment
	inlined map[*parse.ListNode]inlineCall // what has taken the place of a call
	err     error                          // why it cannot be executed by itself
}

// An inlineCall is a call in a URL, a script or the like, where the value of a function would be only a string.
type inlineCall struct {
	*parse.TemplateNode
	callee *template
	depth  int
}

// page returns t as it is to be converted.
func (t *template) page() page {
	if t.isPartial() {
		message := t.escaped.err.Error()
		var cause *htmltemplate.Error
		if errors.As(t.escaped.err, &cause) {
			message, _, _ = strings.Cut(cause.Description, ": {")
		}
		panic(refusal{t.file.diagnostic(int(t.list.Pos), "html/template refuses this template: %s", message)})
	}
	return *t.escaped
}

// isPartial reports whether t is no HTML by itself, as when it ends inside a tag.
func (t *template) isPartial() bool {
	if t.escaped == nil {
		t.escaped = &page{list: t.list}
		if t.file.engine == HTML {
			t.escaped = t.escape()
		}
	}
	return t.escaped.err != nil
}

func (t *template) escape() *page {
	p := &page{list: t.list.CopyList(), inlined: map[*parse.ListNode]inlineCall{}}
	p.compare(p.list, p.list, t, 0) // Only the calls of partial templates are found so.
	for before := -1; p.err == nil && before < len(p.inlined); {
		before = len(p.inlined)
		p.texts, p.silent = map[*parse.TextNode]string{}, map[*parse.ActionNode]bool{}
		escaped := p.list.CopyList()
		p.err = escapeInPlace(escaped)
		if p.err == nil {
			p.compare(p.list, escaped, t, 0)
		}
	}
	return p
}

// escapeInPlace lets html/template change a list, in which every call is taken to write nothing.
func escapeInPlace(list *parse.ListNode) error {
	set := htmltemplate.New("")
	add := func(name string, nodes ...parse.Node) (*htmltemplate.Template, error) {
		return set.AddParseTree(name, &parse.Tree{Name: name, Root: &parse.ListNode{NodeType: parse.NodeList, Nodes: nodes}})
	}
	for _, c := range newTemplate(list).calls {
		_, err := add(c.Name)
		if err != nil {
			return err
		}
	}
	root, err := add(rootName, &parse.TextNode{NodeType: parse.NodeText, Text: []byte(" ")}, list)
	if err != nil {
		return err
	}
	// Escaping comes before the first write, which fails, so no action is run.
	_, closed := io.Pipe()
	closed.Close()
	err = root.Execute(closed, nil)
	if errors.Is(err, io.ErrClosedPipe) {
		return nil
	}
	return err
}

// compare notes how the escaped copy of a list of t differs, and puts their text in place of the calls that need it.
func (p *page) compare(list, escaped *parse.ListNode, t *template, depth int) {
	for i, n := range nodesOf(list) {
		switch after := escaped.Nodes[i].(type) {
		case *parse.TextNode:
			if before := n.(*parse.TextNode); string(before.Text) != string(after.Text) {
				p.texts[before] = string(after.Text)
			}
		case *parse.ActionNode:
			if strings.HasSuffix(after.Pipe.String(), "_html_template_commentescaper") && list != escaped {
				p.silent[n.(*parse.ActionNode)] = true
			}
		case *parse.TemplateNode:
			list.Nodes[i] = p.inline(n.(*parse.TemplateNode), after.Name, t, depth)
		case *parse.ListNode:
			call := p.inlined[n.(*parse.ListNode)]
			p.compare(n.(*parse.ListNode), after, call.callee, call.depth)
		case *parse.IfNode, *parse.WithNode, *parse.RangeNode:
			p.compare(branchOf(n).List, branchOf(after).List, t, depth)
			p.compare(branchOf(n).ElseList, branchOf(after).ElseList, t, depth)
		}
	}
}

// plainPlace matches the end that html/template gives the name of a template that is called in a title, a textarea
// or an ordinary attribute in quotes. Our markup reads the same there.
var plainPlace = regexp.MustCompile(`^\$htmltemplate_state(RCDATA|Attr_delim(Double|Single)Quote)(_element\w+)?$`)

// maxInlined is how many calls one template may have replaced, which bounds the size of the result.
const maxInlined = 1000

// inline returns a copy of the text that n calls if that has to take its place, and else n.
func (p *page) inline(n *parse.TemplateNode, escapedName string, t *template, depth int) parse.Node {
	place, callee := strings.TrimPrefix(escapedName, n.Name), t.file.lookup(n.Name)
	isPlain := place == "" || plainPlace.MatchString(place)
	fail := func(format string) {
		panic(refusal{t.file.diagnostic(int(n.Pos), format, wording.Quote(n.Name))})
	}
	if t.hasSlot(n.Name) {
		if !isPlain && !strings.Contains(place, "HTMLCmt") || slices.ContainsFunc(t.callees(n.Name), (*template).isPartial) {
			fail("each page defines its own %s, which is called inside a tag, a script or a style; " +
				"let the pages define the whole element")
		}
		return n
	}
	if callee == nil || isPlain && !callee.isPartial() {
		return n
	}
	if depth >= 20 || len(p.inlined) >= maxInlined {
		fail("%s calls itself inside a tag, a script or a style; write a loop, or a function of the program")
	}
	list := callee.list.CopyList()
	p.inlined[list] = inlineCall{n, callee, depth + 1}
	p.compare(list, list, callee, depth+1)
	return list
}

var commentOfPage = regexp.MustCompile(`^(?s:<!--(.*?)(?:-->|$)|/\*(.*?)(?:\*/|$)|//([^\r\n]*))`)

// text adds what Go writes for a text. The comments that html/template takes out become ours.
func (s *scope) text(b *body, n *parse.TextNode) {
	before := string(n.Text)
	after, isChanged := s.unit.page.texts[n]
	if !isChanged {
		b.addText(before)
		return
	}
	same := 0
	for same < len(before) {
		if strings.HasPrefix(after[same:], "&lt;") && before[same] == '<' {
			b.addText(after[:same+len("&lt;")])
			before, after, same = before[same+1:], after[same+len("&lt;"):], 0
			continue
		}
		match := commentOfPage.FindStringSubmatch(before[same:])
		if match != nil && !strings.HasPrefix(after[same:], match[0]) {
			b.addText(after[:same])
			before, after, same = before[same+len(match[0]):], after[same:], 0
			b.addTag(quietTag, comment(match[1]+match[2]+match[3]), position{})
			if strings.HasPrefix(match[0], "/*") && after != "" { // A blank or a line end has taken its place.
				b.addText(after[:1])
				after = after[1:]
			}
			continue
		}
		if same == len(after) || before[same] != after[same] {
			break
		}
		same++
	}
	b.addText(after)
}

// comment returns a comment with the given text.
func comment(text string) string {
	return "/* " + strings.TrimSpace(strings.ReplaceAll(text, "*/", "* /")) + " */"
}
