package convert

import (
	"cmp"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"text/template/parse"
	"unicode"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
)

// pickEngines gives each file the engine that is asked for, or that its name or text picks.
// A file whose name says nothing is HTML too if it is parsed together with one that is.
func (set *set) pickEngines(files []*file) {
	for _, f := range files {
		f.engine = cmp.Or(set.options.From, Text)
		if set.options.From == "" && f.looksLikeHTML() {
			f.engine = HTML
		}
	}
	for changed := set.options.From == ""; changed; {
		changed = false
		for _, page := range files {
			for part := range page.reaches {
				for _, pair := range [][2]*file{{page, part}, {part, page}} {
					if pair[0].engine == HTML && pair[1].engine == Text && isUndecided(plainName(pair[1].Path)) {
						pair[1].engine, changed = HTML, true
					}
				}
			}
		}
	}
}

// isUndecided reports whether a name leaves the escape mode to the file's text.
func isUndecided(name string) bool {
	return escape.ForName(name) == escape.None && escape.ForText(name, "<p>") == escape.HTML
}

func (f *file) looksLikeHTML() bool {
	judged := f.templates[:1]
	if _, isCall := firstOutput(f.root.list).(*parse.TemplateNode); isCall || f.root.isBlank() {
		judged = f.templates
	}
	return slices.ContainsFunc(judged, func(t *template) bool {
		// A run wants a blank or ">" after "<div" or "<!--". Here a line end will do, so that no page loses its escaping.
		start := strings.Join(strings.Fields(t.firstText()), " ") + " "
		return escape.ForText(plainName(f.Path), start) == escape.HTML
	})
}

// firstText returns the text by which the mode of a template is picked.
func (t *template) firstText() string {
	if text, ok := firstOutput(t.list).(*parse.TextNode); ok {
		return string(text.Text)
	}
	return ""
}

// firstOutput returns the first node that may write more than white space, or nil.
func firstOutput(list *parse.ListNode) parse.Node {
	for _, n := range list.Nodes {
		switch n := n.(type) {
		case *parse.IfNode, *parse.WithNode, *parse.RangeNode:
			return firstOutput(branchOf(n).List)
		case *parse.ActionNode:
			if len(n.Pipe.Decl) == 0 {
				return n
			}
		case *parse.TextNode, *parse.TemplateNode:
			if !parse.IsEmptyTree(n) {
				return n
			}
		}
	}
	return nil
}

// nameFiles gives each file a name under which it is escaped as its engine did.
func (set *set) nameFiles(files []*file) {
	taken := map[string]*file{}
	for _, f := range files {
		name := plainName(f.Path)
		mode, first := escape.ForName(name), strings.TrimSpace(f.root.firstText())
		// The text cannot be relied on to pick HTML if it starts with a comment, which goes, or if others use it.
		standsAlone := !strings.HasPrefix(first, "<!--") && len(f.templates) == 1 && len(f.root.callers) == 0
		switch {
		case f.engine == HTML && mode != escape.HTML && (!standsAlone || escape.ForText(name, first) != escape.HTML):
			name += ".html"
		case f.engine == Text && (mode.IsCode() || f.looksLikeHTML()):
			name += ".txt"
		}
		f.newPath = name + ".sscript"
		if other := taken[f.newPath]; other != nil {
			f.fault = f.diagnostic(0, "%s becomes %s too; rename one of them",
				wording.Quote(other.Path), wording.Quote(f.newPath))
		}
		taken[f.newPath] = f
	}
}

// plainName returns a path without the extension that only says that it is a template.
func plainName(name string) string {
	if extension := path.Ext(name); slices.Contains([]string{".tmpl", ".gotmpl", ".tpl"}, extension) {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// pathTo returns the quoted path by which f names another file.
func (f *file) pathTo(other *file) string {
	relative, _ := filepath.Rel(path.Dir("/"+f.newPath), "/"+other.newPath) // It cannot fail, as both have one root.
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(filepath.ToSlash(relative)) + `"`
}

// nameFunctions names the templates that become functions, so that none hides what a template calls.
func (set *set) nameFunctions(all []*template) {
	taken := map[string]bool{lexicon.Def: true, lexicon.Include: true, lexicon.Import: true, lexicon.Read: true}
	for _, name := range builtin.Names() {
		taken[name] = name != "title" // Many pages define that, and only a call in the source would lead to ours.
	}
	for _, t := range all {
		maps.Copy(taken, t.called)
	}
	names := map[string]string{}
	for _, t := range all {
		if t.tag == nil && t.canBeIncluded() {
			continue
		}
		key, like := t.name, t.name
		if t.tag == nil {
			key, like = t.file.Path, path.Base(t.file.Path)
		}
		if t.tag == nil || escape.ForName(like) != escape.None && strings.Count(like, ".") == 1 {
			like, _, _ = strings.Cut(like, ".")
		}
		if taken[like] {
			like += "Text"
		}
		if names[key] == "" {
			names[key] = freeName(like, func(name string) bool { return taken[name] })
			taken[names[key]] = true
		}
		t.function = names[key]
	}
}

// canBeIncluded reports whether the rest of a file can stay as it is. If not, it becomes a function.
// An included file loses its last line end, so it has to be known whether it has one.
func (t *template) canBeIncluded() bool {
	if len(t.slots) > 0 || t.isCopied() {
		return t.isCopied()
	}
	isCircular := slices.ContainsFunc(t.callers, func(caller *template) bool { return t.file.reaches[caller.file] })
	return len(t.callers) == 0 || t.parameter == "" && !isCircular && t.lastText() != ""
}

// lastText returns the text that t is sure to end in, or "". In HTML a comment may be no part of the output.
func (t *template) lastText() string {
	if len(t.list.Nodes) == 0 {
		return ""
	}
	last, ok := t.list.Nodes[len(t.list.Nodes)-1].(*parse.TextNode)
	if !ok || strings.HasSuffix(string(last.Text), "-->") {
		return ""
	}
	return string(last.Text)
}

// freeName returns an identifier like the given text that is neither reserved nor taken.
func freeName(like string, isTaken func(string) bool) string {
	words := strings.FieldsFunc(like, func(c rune) bool { return !lexicon.IsWordPart(c) })
	base := cmp.Or(strings.Trim(strings.Join(words, "_"), "_"), "value")
	if !lexicon.IsWord(base) {
		base = "v" + base
	}
	if _, isConstant := builtin.Constants[base]; isConstant || lexicon.IsReserved(base) {
		base += "Value"
	}
	name := base
	for n := 2; isTaken(name); n++ {
		name = base + strconv.Itoa(n)
	}
	return name
}

// namesIn returns the names that might suit the value of a pipeline, the best first: its fields from the last,
// or those of the first argument that has any.
func namesIn(pipe *parse.PipeNode) []string {
	if pipe == nil {
		return nil
	}
	args := pipe.Cmds[0].Args
	if lastName(args[0]) == "dict" { // Many programs have this function, to pass several values.
		return nil
	}
	for _, arg := range args {
		var names []string
		switch arg := arg.(type) {
		case *parse.FieldNode:
			names = slices.Clone(arg.Ident)
		case *parse.VariableNode:
			names = slices.Clone(arg.Ident)
		case *parse.PipeNode:
			return namesIn(arg)
		default:
			continue
		}
		if arg == args[0] && len(args) > 1 { // The last is a method.
			names = names[:len(names)-1]
		}
		for i, name := range names {
			names[i] = lowerFirst(strings.TrimPrefix(name, "$"))
		}
		slices.Reverse(names)
		return slices.DeleteFunc(names, func(name string) bool { return name == "" })
	}
	return nil
}

// nameOfValue returns a name for the value of a pipeline.
func nameOfValue(pipe *parse.PipeNode) string { return append(namesIn(pipe), "value")[0] }

// nameOfParameter returns a name that suits all that t is called with:
// "alerts" for .Alerts.Firing and .Alerts.Resolved.
func (t *template) nameOfParameter() string {
	var common []string
	for _, caller := range t.callers {
		for _, c := range caller.calls {
			if !slices.Contains(caller.callees(c.Name), t) {
				continue
			}
			names := namesIn(c.Pipe)
			if c.item != "" {
				names = []string{c.item}
			}
			if len(names) > 0 && common == nil {
				common = names
			} else if len(names) > 0 {
				common = slices.DeleteFunc(common, func(name string) bool { return !slices.Contains(names, name) })
			}
		}
	}
	return append(common, "data")[0]
}

// nameOfDot returns a name for the dot inside a range or a with.
func nameOfDot(n *parse.BranchNode) string {
	if n.NodeType == parse.NodeRange {
		return nameOfItem(n.Pipe)
	}
	return nameOfValue(n.Pipe)
}

// nameOfItem returns a name for an item of what a pipeline gives: "entry" for .Entries.
func nameOfItem(pipe *parse.PipeNode) string {
	if _, isNumber := operand(pipe).(*parse.NumberNode); isNumber {
		return "i"
	}
	list := append(namesIn(pipe), "")[0]
	endings := [][2]string{
		{"ies", "y"}, {"sses", "ss"}, {"shes", "sh"}, {"ches", "ch"}, {"xes", "x"}, {"tuses", "tus"}, {"iases", "ias"},
		{"hildren", "hild"}, {"eople", "erson"}, {"List", ""}, {"ss", "ssItem"}, {"us", "usItem"}, {"s", ""},
	}
	for _, ending := range endings {
		if stem, ok := strings.CutSuffix(list, ending[0]); ok && stem != "" {
			return stem + ending[1]
		}
	}
	return "item"
}

// lowerFirst returns a name with its first word in lower case: "urlList" for "URLList", and "ids" for "IDs".
func lowerFirst(name string) string {
	rest := strings.TrimLeftFunc(name, unicode.IsUpper)
	first := []rune(name[:len(name)-len(rest)])
	if len(first) > 1 && len(rest) > 1 {
		first, rest = first[:len(first)-1], string(first[len(first)-1])+rest
	}
	return strings.ToLower(string(first)) + rest
}
