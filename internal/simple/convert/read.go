package convert

import (
	"cmp"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"text/template/parse"

	"github.com/sscript-lang/sscript/source"
)

// A sourceTag is one {{…}} of a source. Go's tree has no node for else, end and define, and forgets what was trimmed.
type sourceTag struct {
	position
	start, end int
	keyword    string       // the first word
	rest       []*sourceTag // the else and end tags of the block that it opens
}

// A position is how a tag stands on its line.
type position struct {
	startsLine, endsLine bool
	indent               string
}

// rootName is what a file's own text is parsed as. No definition has that name.
const rootName = "\x00"

// read parses the file.
func (f *file) read() {
	left, right := cmp.Or(f.set.options.Left, "{{"), cmp.Or(f.set.options.Right, "}}")
	root, trees := parse.New(rootName), map[string]*parse.Tree{}
	root.Mode = parse.SkipFuncCheck | parse.ParseComments
	_, err := root.Parse(f.Text, left, right, trees)
	if err != nil {
		f.fault = f.syntaxError(err)
		return
	}
	f.scanTags(left, right)
	f.root = f.addTemplate("", root.Root, nil)
	for _, tag := range f.tags {
		if tag.keyword != "define" && tag.keyword != "block" {
			continue
		}
		_, after, _ := strings.Cut(f.Text[tag.start+len(left):tag.end], tag.keyword)
		quoted, _ := strconv.QuotedPrefix(strings.TrimSpace(after))
		name, _ := strconv.Unquote(quoted)
		// Of two definitions with one name, Go keeps the one that is not empty.
		tree := trees[name]
		if tree != nil && f.defines[name] == nil && f.encloses(tag, tree.Root) {
			f.defines[name] = f.addTemplate(name, tree.Root, tag)
		}
	}
}

// syntaxError returns an error of Go's parser, which reads "template: name:line: message", as a fault.
func (f *file) syntaxError(err error) *source.Diagnostic {
	number, message, _ := strings.Cut(strings.TrimPrefix(err.Error(), "template: "+rootName+":"), ": ")
	line, _ := strconv.Atoi(number)
	fault := f.diagnostic(0, "Go cannot parse this: %s", strings.ReplaceAll(message, rootName+":", "line "))
	fault.Span = fault.File.Line(max(line, 1))
	return fault
}

func (f *file) encloses(tag *sourceTag, n parse.Node) bool {
	return len(tag.rest) > 0 && tag.start <= int(n.Position()) && int(n.Position()) < tag.rest[0].end
}

// scanTags finds the tags of a source that Go has parsed.
func (f *file) scanTags(left, right string) {
	const comment, quoted = `(?:-\s)?/\*.*?\*/(?:\s-)?`, `"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|` + "`[^`]*`"
	pattern := regexp.MustCompile(`(?s)` + regexp.QuoteMeta(left) +
		`(?:` + comment + `|(?:-\s)?\s*(\w*)(?:` + quoted + `|.)*?)` + regexp.QuoteMeta(right))
	var open []*sourceTag
	for _, match := range pattern.FindAllStringSubmatchIndex(f.Text, -1) {
		tag := &sourceTag{start: match[0], end: match[1], keyword: f.Text[max(match[2], 0):max(match[3], 0)]}
		before, after := strings.TrimRight(f.Text[:tag.start], blanks), strings.TrimLeft(f.Text[tag.end:], blanks)
		tag.startsLine = before == "" || strings.HasSuffix(before, "\n")
		tag.endsLine = lineEndAt(after) != ""
		if tag.startsLine {
			tag.indent = f.Text[len(before):tag.start]
		}
		f.tags = append(f.tags, tag)
		last := len(open) - 1
		switch tag.keyword {
		case "if", "with", "range", "define", "block":
			open = append(open, tag)
		case "else":
			open[last].rest = append(open[last].rest, tag)
		case "end":
			open[last].rest, open = append(open[last].rest, tag), open[:last]
		}
	}
}

// tagOf returns the tag that a node stands in.
func (f *file) tagOf(n parse.Node) *sourceTag {
	return f.tags[sort.Search(len(f.tags), func(i int) bool { return f.tags[i].end > int(n.Position()) })]
}

// A template is a definition, or the rest of a file.
type template struct {
	file *file
	name string // empty for the rest of a file
	list *parse.ListNode
	tag  *sourceTag // that defines it

	calls    []call
	readsDot bool
	fields   map[string]bool // that it may read of its argument
	assigned map[string]bool // Go's variables that are given a new value with =
	called   map[string]bool // the names of the functions and methods
	// valueUses counts how often each of Go's variables is read, other than to test it.
	valueUses map[string]int

	isCalled   bool // some call has its name
	callers    []*template
	parameter  string // what its argument is called; empty while that is always the run's data
	slots      []slot
	function   string // our name for it; empty for the rest of a file that needs no function
	page       *page
	isPrepared bool
}

// A call is a {{template}} or {{block}}.
type call struct {
	*parse.TemplateNode
	passesOn bool              // its argument is that of the template in which it stands
	item     string            // a name for its argument, if that is the dot of a range or a with
	guards   []*parse.PipeNode // of the blocks around it
}

func newTemplate(list *parse.ListNode) *template {
	t := &template{list: list, fields: map[string]bool{}, assigned: map[string]bool{}, called: map[string]bool{}}
	t.valueUses = map[string]int{}
	t.survey(list, true)
	return t
}

func (f *file) addTemplate(name string, list *parse.ListNode, tag *sourceTag) *template {
	t := newTemplate(list)
	t.file, t.name, t.tag, t.page = f, name, tag, &page{list: list}
	if t.assigned["$"] {
		t.readsDot = true
		for i := range t.calls {
			t.calls[i].passesOn = false
		}
	}
	f.templates = append(f.templates, t)
	return t
}

// survey notes what the nodes under n use. The dot is the template's argument if atTop.
func (t *template) survey(n parse.Node, atTop bool) {
	switch n := n.(type) {
	case *parse.ListNode:
		for _, item := range nodesOf(n) {
			t.survey(item, atTop)
		}
	case *parse.ActionNode:
		t.survey(n.Pipe, atTop)
	case *parse.IfNode, *parse.WithNode, *parse.RangeNode:
		b := branchOf(n)
		t.survey(b.Pipe, atTop)
		if b.NodeType == parse.NodeIf {
			t.surveyTest(b.Pipe)
		} else if len(b.Pipe.Decl) > 0 {
			t.valueUses[b.Pipe.Decl[0].Ident[0]]++ // as the dot
		}
		before := len(t.calls)
		keepsDot := b.NodeType == parse.NodeIf && atTop || b.NodeType == parse.NodeWith && isArgument(b.Pipe, atTop)
		t.survey(b.List, keepsDot)
		for i := before; i < len(t.calls) && b.NodeType != parse.NodeIf; i++ {
			if _, isDot := operand(t.calls[i].Pipe).(*parse.DotNode); isDot && t.calls[i].item == "" {
				t.calls[i].item = nameOfDot(b)
			}
		}
		t.survey(b.ElseList, atTop)
		for i := before; i < len(t.calls); i++ {
			t.calls[i].guards = append(t.calls[i].guards, b.Pipe)
		}
	case *parse.TemplateNode:
		t.calls = append(t.calls, call{TemplateNode: n, passesOn: isArgument(n.Pipe, atTop)})
		if n.Pipe != nil {
			t.survey(n.Pipe, atTop)
		}
	case *parse.PipeNode:
		for _, v := range n.Decl {
			t.assigned[v.Ident[0]] = t.assigned[v.Ident[0]] || n.IsAssign || v.Ident[0] == "$"
		}
		for i, command := range n.Cmds {
			t.surveyCommand(command, i > 0, atTop)
		}
	case *parse.DotNode:
		t.readsDot = t.readsDot || atTop
	case *parse.FieldNode:
		t.readsDot = t.readsDot || atTop
		t.fields[n.Ident[0]] = t.fields[n.Ident[0]] || atTop
	case *parse.VariableNode:
		t.valueUses[n.Ident[0]]++
		t.readsDot = t.readsDot || n.Ident[0] == "$"
		if n.Ident[0] == "$" && len(n.Ident) > 1 {
			t.fields[n.Ident[1]] = true
		}
	case *parse.ChainNode:
		t.fields[n.Field[0]] = true
		t.survey(n.Node, atTop)
	case *parse.IdentifierNode:
		t.called[n.Ident] = true
	}
}

func (t *template) surveyCommand(command *parse.CommandNode, isPiped, atTop bool) {
	if isPiped || len(command.Args) > 1 {
		t.called[lastName(command.Args[0])] = true
	}
	for _, arg := range command.Args {
		t.survey(arg, atTop)
		if key, ok := arg.(*parse.StringNode); ok && lastName(command.Args[0]) == "index" {
			t.fields[key.Text] = true
		}
	}
}

// isArgument reports whether a pipeline is just the template's argument.
func isArgument(pipe *parse.PipeNode, atTop bool) bool {
	switch n := operand(pipe).(type) {
	case *parse.DotNode:
		return atTop
	case *parse.VariableNode:
		return slices.Equal(n.Ident, []string{"$"})
	}
	return false
}

// lastName returns the last field of an operand, or else the name of its variable or function, or "".
func lastName(n parse.Node) string {
	switch n := n.(type) {
	case *parse.FieldNode:
		return n.Ident[len(n.Ident)-1]
	case *parse.VariableNode:
		return strings.TrimPrefix(n.Ident[len(n.Ident)-1], "$")
	case *parse.ChainNode:
		return n.Field[len(n.Field)-1]
	case *parse.IdentifierNode:
		return n.Ident
	}
	return ""
}

// branchOf returns the parts of an if, with or range, and nil for any other node.
func branchOf(n parse.Node) *parse.BranchNode {
	switch n := n.(type) {
	case *parse.IfNode:
		return &n.BranchNode
	case *parse.WithNode:
		return &n.BranchNode
	case *parse.RangeNode:
		return &n.BranchNode
	}
	return nil
}

// nodesOf returns the nodes of a list that may be nil, as a missing else is.
func nodesOf(list *parse.ListNode) []parse.Node {
	if list == nil {
		return nil
	}
	return list.Nodes
}

// goName returns the name by which Go knows t.
func (t *template) goName() string { return cmp.Or(t.name, t.file.Path) }

// isBlank reports whether a template has only white space and comments.
func (t *template) isBlank() bool { return parse.IsEmptyTree(t.list) }
