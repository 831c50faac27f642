package convert

import (
	"errors"
	htmltemplate "html/template"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"text/template/parse"

	"github.com/sscript-lang/sscript/internal/wording"
)

// html/template takes comments out of the text, and escapes a template for the place of each call.
// To learn what it does, this file lets it escape a copy of each template, and compares the two.

// A page is a template with what html/template makes of it.
type page struct {
	owner   *template
	list    *parse.ListNode
	slots   []string                       // the names of those that it calls
	texts   map[*parse.TextNode]string     // those that are changed
	silent  map[*parse.ActionNode]bool     // those that stand in a comment
	inlined map[*parse.ListNode]inlineCall // what has taken the place of a call
	isBound bool                           // it has a slot whose text cannot be given as an argument
	err     error                          // why it cannot be executed by itself
}

// An inlineCall is a call in a URL, a script or the like, where the value of a function would be only a string.
type inlineCall struct {
	*parse.TemplateNode
	callee *template
	depth  int
}

// prepare works out the page of t, once.
func (t *template) prepare() {
	if !t.isPrepared {
		t.isPrepared = true // A template that calls itself finds its page as it was read.
		t.page = t.pageOf(t.list)
	}
}

// isCopied reports whether the text of t has to take the place of each call: it is no HTML by itself, as when it
// ends inside a tag, or its slots can be filled in no other way.
func (t *template) isCopied() bool { return t.page.err != nil || t.page.isBound }

// pageOf returns the page of a list that stands in t.
func (t *template) pageOf(list *parse.ListNode) *page {
	p := &page{owner: t, list: list.CopyList(), inlined: map[*parse.ListNode]inlineCall{}}
	p.compare(p.list, p.list, t, 0) // This finds the calls of copied templates, which may change the place.
	for before := -1; t.file.engine == HTML && p.err == nil && before < len(p.inlined); {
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

// standsAlone reports whether t can be converted by itself. It fails if Go could never execute t.
func (t *template) standsAlone() bool {
	if t.page.err == nil {
		isOpen := func(name string) bool { return t.file.lookup(name) == nil }
		return !t.page.isBound || !slices.ContainsFunc(t.page.slots, isOpen)
	}
	if len(t.callers) > 0 {
		return false
	}
	message := t.page.err.Error()
	var cause *htmltemplate.Error
	if errors.As(t.page.err, &cause) {
		message, _, _ = strings.Cut(cause.Description, ": {")
	}
	panic(refusal{t.file.diagnostic(int(t.list.Pos), "html/template refuses this template: %s", message)})
}

// escapeInPlace lets html/template change a list, in which every call is taken to write nothing.
func escapeInPlace(list *parse.ListNode) error {
	set := htmltemplate.New("")
	add := func(name string, nodes ...parse.Node) (*htmltemplate.Template, error) {
		return set.AddParseTree(name, &parse.Tree{Name: name, Root: listOf(nodes...)})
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
// or an ordinary attribute in quotes. Our markup reads the same there, unless it has tags.
var plainPlace = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\$htmltemplate_state(RCDATA|Attr_delim(Double|Single)Quote)(_element\w+)?$`)
})

// These bound the calls that one template may have replaced, and so the size of the result.
const (
	maxInlined     = 1000
	maxInlineDepth = 20
)

// inline returns a copy of the text that n calls if that has to take its place, and else n.
func (p *page) inline(n *parse.TemplateNode, escapedName string, t *template, depth int) parse.Node {
	place, callee := strings.TrimPrefix(escapedName, n.Name), p.owner.file.resolve(t, n.Name)
	needsText := func(callee *template) bool {
		callee.file.try(callee.prepare)
		readsTheSame := place == "" || plainPlace().MatchString(place) && !strings.Contains(callee.list.String(), "<")
		return callee.isCopied() || !readsTheSame
	}
	if p.owner.hasSlot(n.Name) {
		p.slots = append(p.slots, n.Name)
		p.isBound = p.isBound || slices.ContainsFunc(p.owner.callees(n.Name), func(callee *template) bool {
			return callee.parameter != "" || needsText(callee) || t.guards(n, callee)
		})
	}
	if callee == nil || !needsText(callee) {
		return n
	}
	if depth >= maxInlineDepth || len(p.inlined) >= maxInlined {
		panic(refusal{t.file.diagnostic(int(n.Pos), "%s calls itself where its text has to be copied in, "+
			"as in a script or a URL; write a loop, or a function of the program", wording.Quote(n.Name))})
	}
	list := callee.list.CopyList()
	p.inlined[list] = inlineCall{n, callee, depth + 1}
	p.compare(list, list, callee, depth+1)
	return list
}

// commentOfPage matches a comment of HTML, a script or a style. Its groups are the comment's text and its end.
var commentOfPage = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?s:<!--(.*?)(-->|$)|/\*(.*?)(\*/|$)|//([^\r\n]*))`)
})

// text adds what Go writes for a text. The comments that html/template takes out become ours.
func (s *scope) text(b *body, n *parse.TextNode) {
	after, isChanged := s.unit.page.texts[n]
	if !isChanged {
		b.addText(string(n.Text))
		return
	}
	before, same := s.unit.openComment+string(n.Text), 0
	s.unit.openComment = ""
	for same < len(before) {
		if strings.HasPrefix(after[same:], "&lt;") && before[same] == '<' {
			b.addText(after[:same+len("&lt;")])
			before, after, same = before[same+1:], after[same+len("&lt;"):], 0
			continue
		}
		match := commentOfPage().FindStringSubmatch(before[same:])
		if match != nil && !strings.HasPrefix(after[same:], match[0]) {
			b.addText(after[:same])
			before, after, same = before[same+len(match[0]):], after[same:], 0
			said := match[1] + match[3] + match[5]
			if strings.TrimSpace(said) != "" {
				b.addTag(quietTag, comment(said), position{})
			}
			if before == "" && match[2]+match[4] == "" { // It goes on after the next action.
				s.unit.openComment = strings.TrimSuffix(match[0], said)
			}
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
