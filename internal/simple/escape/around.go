package escape

import (
	"html"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// This file has the rules that judge a string together with the text around it, as "." is harmless
// unless another dot joins it. What comes before is taken from the output; what may follow, from the template.

// Reach is how many bytes on each side of a hole those rules look at.
const Reach = 64

// mostFollowers bounds the texts that are kept for one hole. Beyond it, the worst is assumed.
const mostFollowers = 16

// finish completes the places of an HTML template, once each is known from the text before it.
func (p *Places) finish(t *ast.Template) {
	for _, place := range p.holes {
		if place.has(looksAround | anyScheme | query | scriptValue | afterAmpersand) {
			p.follow(t.Items, []string{""})
			break
		}
	}
	if Extension(t.File.Name()) == ".svg" { // which is read as XML
		p.text = XML.Text()
		for hole, place := range p.holes {
			if !place.has(scriptValue | scriptString | styleString | parameter) {
				p.holes[hole] = place.meet(p.text)
			}
		}
	}
}

// textAhead returns next, the text after a hole. After a "<" of HTML it goes on past other holes,
// as only what comes later tells <{tag} {name}> from "<{limit} {unit}</td>".
func (s pages) textAhead(next string, rest []ast.Item) string {
	if s[0].xml || !slices.ContainsFunc(s, func(p page) bool { return p.state == tagOpen }) {
		return next
	}
	var ahead strings.Builder
	for _, item := range rest[:min(len(rest), mostFollowers)] {
		if text, ok := item.(*ast.Text); ok {
			ahead.WriteString(text.Value[:min(len(text.Value), 4*Reach)])
		}
	}
	return ahead.String()
}

// follow notes the texts that may come after each hole among items, given those that may come after
// all of them. It returns those that items may start with. A text ends where another value is written.
func (p *Places) follow(items []ast.Item, after []string) []string {
	for _, item := range slices.Backward(items) {
		if hole, ok := item.(*ast.Hole); !ok {
			after = prefixed(item.(*ast.Text).Value, after)
		} else if brace, ok := Brace(hole); ok {
			after = prefixed(brace, after)
		} else if hole.X != nil {
			after = p.followExpr(hole, hole.X, after)
		}
	}
	return after
}

func (p *Places) followExpr(hole *ast.Hole, x ast.Expr, after []string) []string {
	switch x := node.Unparen(x).(type) {
	case *ast.TextBlock:
		return p.follow(x.Items, after)
	case *ast.SeqExpr:
		for _, statement := range x.List[:len(x.List)-1] {
			p.followUnwritten(statement)
		}
		if !node.HasTwoMeanings(hole) {
			return p.followExpr(hole, x.List[len(x.List)-1], after)
		}
	case *ast.IfExpr:
		starts := p.followExpr(hole, x.Else, after)
		for _, branch := range x.Branches {
			starts = either(starts, p.followExpr(hole, branch.Body, after))
		}
		return starts
	case *ast.ForExpr:
		return either(p.followLoop(hole, x.Body, after), p.followExpr(hole, x.Else, after))
	case *ast.WhileExpr:
		return either(p.followLoop(hole, x.Body, after), after)
	case nil:
		return after
	case *ast.AssignExpr, *ast.DefExpr:
		p.followUnwritten(x)
		return after
	default:
		if text, ok := rawLiteral(x); ok {
			return prefixed(text, after)
		}
		p.followUnwritten(x)
	}
	place, ok := p.holes[hole]
	if ok {
		p.holes[hole] = place.followedBy(after)
	}
	if place.has(hostStart|hostPart|hostEnd) && slices.ContainsFunc(after, continuesHost) {
		return []string{"", "."} // in {a}{b}.example.org the host goes on after a too
	}
	return []string{""}
}

// followLoop follows a body, after which comes its own start or what comes after the loop.
func (p *Places) followLoop(hole *ast.Hole, body ast.Expr, after []string) []string {
	if block, ok := body.(*ast.TextBlock); ok && len(block.Items) > 0 {
		if text, ok := block.Items[0].(*ast.Text); ok {
			after = either(after, prefixed(text.Value, []string{""}))
		}
	}
	return p.followExpr(hole, body, after)
}

// followUnwritten follows the text blocks in x, whose text becomes a value.
func (p *Places) followUnwritten(x ast.Expr) {
	ast.Inspect(x, func(n ast.Node) bool {
		block, ok := n.(*ast.TextBlock)
		if ok {
			p.follow(block.Items, []string{""})
		}
		return !ok
	})
}

func prefixed(text string, after []string) (texts []string) {
	if end := strings.IndexAny(text, `"'<>`); end >= 0 { // no rule looks past these
		text, after = text[:end+1], []string{""}
	}
	for _, rest := range after {
		joined := html.UnescapeString(text[:min(len(text), Reach)]) + rest
		texts = either(texts, []string{joined[:min(len(joined), Reach)]})
	}
	return texts
}

func either(a, b []string) []string {
	texts := slices.Concat(a, b)
	slices.Sort(texts)
	if texts = slices.Compact(texts); len(texts) > mostFollowers {
		return []string{"", "/", ".", ":", "="}
	}
	return texts
}

// followedBy returns p for a hole after which one of the texts comes.
func (p Place) followedBy(texts []string) Place {
	for _, text := range texts {
		goesOn := text == "" || !strings.Contains(`"'`, text[:1])
		if p.has(anyScheme) && goesOn {
			p.rules |= oneSlash
		}
		if p.has(query) && strings.HasPrefix(text, "=") {
			p.rules |= parameter
		}
		if p.has(afterAmpersand) && (text == "" || isAlphanumeric(text[0]) || text[0] == ';') ||
			p.has(scriptValue) && joinsValue(text) {
			p.rules |= tightAfter
		}
	}
	if p.has(looksAround) {
		if p.after != nil { // the hole has another branch
			texts = either(*p.after, texts)
		}
		p.after = &texts
	}
	return p
}

// LooksAround reports whether p has rules for [Place.RefusalAfter] or [Place.Lead]. An empty value matters there too.
func (p Place) LooksAround() bool { return p.has(looksAround) }

// After returns p for a hole that comes after the given output. In href="{if local then}/files/{end}{u}"
// only the output shows whether u is part of a path or a whole URL.
func (p Place) After(before string) Place {
	atStart := strings.HasSuffix(before, `"`) || strings.HasSuffix(before, "'") ||
		p.has(styleString) && strings.HasSuffix(before, "(")
	if p.has(anyScheme) && atStart {
		p.rules &^= parameter | urlTail | pathText | segments | hostStart | hostPart | hostEnd
	}
	return p
}

// RefusalAfter is [Place.Refusal] for the rules that need the last [Reach] bytes of the output.
func (p Place) RefusalAfter(before, s string) string {
	p = p.After(before)
	if p.after == nil {
		return p.refusalBetween(before, s, "")
	}
	for _, after := range *p.after {
		if rule := p.refusalBetween(before, s, after); rule != "" {
			return rule
		}
	}
	return ""
}

func (p Place) refusalBetween(before, s, after string) string {
	switch {
	case p.has(segments) && climbs(before, s, after):
		return `a segment ".." would lead out of the folder; ` +
			"take it out of the data, or let one hole write the whole URL"
	case p.has(oneSlash) && p.doublesSlash(before, s, after), p.has(segments) && urlBefore(before) == "//":
		return `the URL would start with "//", which leads to another host; ` +
			`leave out a slash, with trimPrefix("/") or an if for an empty value`
	case p.has(hostStart|hostPart|hostEnd) && p.changesHost(before, s, after):
		return "the URL would lead to another host than the template names; " +
			"use url() for a name or a password, and write the / before a path in the template"
	case p.has(elementName) && !isHarmlessElement(before, s, after):
		return "data cannot name an element that runs code, loads something or changes how the page is read; " +
			"write the name out, in an if"
	case p.has(attributeNamed) && !isHarmlessAttribute(before, s, after):
		return "data cannot leave an attribute without a name, or name one that holds code or a URL; " +
			"write the name out, in an if"
	case p.has(anyScheme):
		if whole := withScheme(before, s, after); whole != s {
			return Place{rules: p.rules & anyScheme}.Refusal(whole)
		}
	}
	return ""
}

// Lead returns what has to be written ahead of s, after the given output.
func (p Place) Lead(before, s string) string {
	switch {
	case p.has(patternAtom) && s == "": // "//" would start a comment, and a "*" would repeat what stands before
		return "(?:)"
	case p.has(firstLine) && s != "" && (s[0] == '\n' || s[0] == '\r') && endsInPre(before):
		return "\n" // which HTML drops
	}
	return ""
}

// endsInPre reports whether nothing has been written since the start tag of a <pre> or its like.
func endsInPre(before string) bool {
	start := strings.LastIndexByte(before, '<')
	if start < 0 {
		return strings.HasSuffix(before, ">")
	}
	return strings.HasSuffix(before, ">") && dropsLineEnd(strings.ToLower(nameAtStart(before[start+1:])))
}

var notInName = setOf(" \t\n\r\f/<>=\"'")

func nameAtStart(s string) string { return notInName.before(s) }
func nameAtEnd(s string) string   { return notInName.after(s) }

// isHarmlessElement judges the name that s is part of.
func isHarmlessElement(before, s, after string) bool {
	rest := nameAtStart(after)
	if s == "" && rest == "" {
		return true
	}
	switch element := localName(strings.ToLower(nameAtEnd(before) + s + rest)); element {
	case "script", "style", "object", "embed", "applet", "frame", "frameset", "base", "link", "meta",
		"svg", "math", "set", "animate", "plaintext", "noscript":
		return false
	default:
		return !isTextElement(element)
	}
}

// isHarmlessAttribute judges the name that s is part of. In on{event} the template has chosen a handler, and not s.
func isHarmlessAttribute(before, s, after string) bool {
	start, rest := nameAtEnd(before), nameAtStart(after)
	if s == "" && rest == "" {
		return start != "" || !strings.HasPrefix(strings.TrimLeft(after, " \t\n\r\f"), "=")
	}
	attribute := strings.ToLower(start + s + rest)
	return languageOf(attribute) == plainText && attribute != "http-equiv"
}
