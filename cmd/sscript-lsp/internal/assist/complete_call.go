package assist

import (
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/infer"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/source"
)

// This file completes functions, their named arguments, and paths.

// functionNames returns each function that the template can call once, in the order in which a name is looked for.
func (t *Template) functionNames(a *analysis) []string {
	top, seen := a.names.Top(a.file), map[string]bool{}
	var own []string
	for _, s := range top.Definitions() {
		own = append(own, s.Def.Name.Name)
	}
	builtIns := builtin.Names()
	if a.file.IsFromGo {
		builtIns = builtin.NamesFromGo()
	}
	names := slices.Concat(own, slices.Sorted(maps.Keys(top.Functions())), t.config.Functions, builtIns)
	return slices.DeleteFunc(names, func(name string) bool {
		again := seen[name]
		seen[name] = true
		return again
	})
}

// aroundName analyses the template with a call in place of the name that is being typed after an @ or a dot.
func (t *Template) aroundName(c cursor) *analysis {
	call := lexicon.Name
	if !strings.HasPrefix(t.rest(c), "(") {
		call += "()"
	}
	if c.back(1).is(".") { // as for the type of what is before the dot, so that one analysis serves both
		return t.repaired(c.word, call, c.before[:len(c.before)-1], "")
	}
	return t.repaired(c.word, call, c.before, lexicon.Name+"()")
}

// callOf returns the completion of a function's name, with its parentheses unless they are there.
func (t *Template) callOf(c cursor, name string, signatures []Signature, takesArguments bool) Completion {
	about := describe(signatures)
	detail := strings.Join(about.Code, "; ")
	item := Completion{Name: name, Class: editor.Function, Detail: detail, Doc: about.Doc, Insert: name}
	switch {
	case strings.HasPrefix(t.rest(c), "("):
	case takesArguments:
		item.Insert, item.After = name+"(", []string{")"}
	default:
		item.Insert = name + "()"
	}
	return item
}

// dottedCalls returns the functions that may follow a value of the given types.
func (t *Template) dottedCalls(c cursor, on builtin.Type) (found []Completion) {
	a := t.aroundName(c)
	for _, name := range t.functionNames(a) {
		f := a.dotFunction(name)
		fits := f.Has(func(f *builtin.Func) bool { return f.On&on != 0 })
		if fits || f.Host || f.Def != nil && len(f.Def.Params) > 0 {
			takesArguments := f.Host || f.Def != nil && len(f.Def.Params) > 1 ||
				f.Has(func(f *builtin.Func) bool { return f.On&on != 0 && len(f.Params) > 0 })
			found = append(found, t.callOf(c, name, a.dottedSignatures(name, on), takesArguments))
		}
	}
	return found
}

// atCalls returns what may follow an @: the templates' functions, the language's own forms, and
// then the other functions.
func (t *Template) atCalls(c cursor) []Completion {
	var defined, others []Completion
	a := t.aroundName(c)
	for _, name := range t.functionNames(a) {
		f := a.atFunction(name)
		def := f.Def
		isBare := def != nil && len(def.Params) == 0 || f.Has(func(f *builtin.Func) bool { return f.On == 0 })
		item := t.callOf(c, name, a.atSignatures(name), !isBare)
		if a.translates(name) && !strings.HasPrefix(t.rest(c), "(") {
			item.Insert, item.After = name+`("`, []string{`"`, ")"}
		}
		if def == nil {
			others = append(others, item)
			continue
		}
		if block := t.textBlock(c); block != nil && item.After != nil && needsBlock(def) {
			item.After = block
		}
		defined = append(defined, item)
	}
	return slices.Concat(defined, t.forms(c, a), others)
}

// needsBlock reports whether a function has the parameter that a block gives, and no default for it.
func needsBlock(def *resolve.Scope) bool {
	i := slices.IndexFunc(def.Params, func(p *resolve.Variable) bool { return p.Name == lexicon.Content })
	return i >= 0 && def.Def.Params[i].Default == nil
}

// textBlock returns the pieces of ") do}…{end}" to follow the arguments of a name after an @,
// or nil unless that name is all there is in its tag.
func (t *Template) textBlock(c cursor) []string {
	delims := t.delims
	switch rest := strings.TrimLeft(t.rest(c), " \t"); {
	case c.back(2).Kind != grammar.Open:
		return nil
	case strings.HasPrefix(rest, delims.Close):
		return []string{") do" + delims.Close + "\n", "\n" + delims.Open + "end"}
	case rest == "" || rest[0] == '\n' || rest[0] == '\r':
		return []string{") do" + delims.Close + "\n", "\n" + delims.Open + "end" + delims.Close}
	}
	return nil
}

// forms returns @include and @read, and at the top level @import and @def.
func (t *Template) forms(c cursor, a *analysis) (found []Completion) {
	forms, atTop := []string{lexicon.Include, lexicon.Read}, len(openHoles(c.before)) == 1 && len(c.open()) == 0
	if atTop {
		forms = append(forms, lexicon.Import)
	}
	for _, form := range forms {
		item := t.callOf(c, form, a.atSignatures(form), true)
		item.Class = editor.Keyword
		if item.After != nil {
			item.Insert, item.After = form+`("`, []string{`")`}
		}
		found = append(found, item)
	}
	if !atTop {
		return found
	}
	body := t.textBlock(c)
	if body == nil {
		body = []string{") do ", " end"}
	}
	return append(found, Completion{
		Name: lexicon.Def, Class: editor.Keyword, Detail: "@def name(parameters) do … end", Doc: formDocs[lexicon.Def],
		Insert: lexicon.Def + " ", After: append([]string{"("}, body...),
	})
}

// namedArguments returns the parameters that the argument which starts at the cursor may name, and
// whether it must name one.
func (t *Template) namedArguments(c cursor) (found []Completion, must bool) {
	if _, inCall := c.call(); !inCall || !c.back(1).is("(", ",") {
		return nil, false
	}
	call := t.callAround(c)
	if len(call.signatures) == 0 {
		return nil, false
	}
	s, colon := call.signatures[0], ": "
	if s.byNameOnly && call.current == 0 { // the path
		return nil, true
	}
	if call.labels[call.current] != "" {
		colon = ""
	}
	for _, i := range call.unnamed(s) {
		name := s.names[i]
		found = append(found, Completion{
			Name: name + ":", Class: editor.Parameter, Detail: s.String(), Insert: name + colon,
		})
	}
	return found, call.needsName()
}

// paths returns what may come next in the path of an @include, @import or @read, of which the
// given folder has been typed. The loader judges each, so nothing is offered that it would refuse.
func (t *Template) paths(form, folder string) (found []Completion) {
	root, home := t.config.Files, path.Dir(t.config.Path)
	dir, err := load.Locate(root, home, folder+".")
	if err != nil {
		return nil
	}
	entries, _ := fs.ReadDir(root, dir) // what is no folder has no entries
	var names []string
	for _, e := range entries {
		names = append(names, e.Name())
	}
	if strings.Trim(folder, "./") == "" {
		names = append(names, "..")
	}
	for _, name := range names {
		at, err := load.Locate(root, home, folder+name)
		if err != nil {
			continue
		}
		switch info, err := fs.Stat(root, at); {
		case err != nil:
		case info.IsDir():
			found = append(found, Completion{Name: name + "/", Class: Folder, Insert: escaped(name) + "/"})
		case info.Mode().IsRegular() && (at != t.config.Path || form == lexicon.Read):
			found = append(found, Completion{Name: name, Class: File, Insert: escaped(name)})
		}
	}
	return found
}

// inString returns what fits in the string at the cursor, if that is the name of a field or a path,
// and where it would start.
func (t *Template) inString(c cursor) (found []Completion, from source.Pos) {
	from = c.here.Span.Start + 1
	switch typed := t.src[from:c.at]; {
	case strings.ContainsAny(typed, "\r\n"):
	case c.back(1).is("["):
		record, _ := t.lastOperand(c.before[:len(c.before)-1], c.at)
		return quotedFields(record), from
	case c.back(1).is("(") && lexicon.IsFileForm(c.back(2).text) && c.back(3).is("@"):
		folder, _ := path.Split(typed)
		return t.paths(c.back(2).text, folder), from + source.Pos(len(folder))
	case c.back(1).is("(", ","):
		return quotedFields(t.owner(c)), from
	}
	return nil, c.at
}

// owner returns the record whose field the argument at the cursor names, as in r.has("…") and items.map("…").
// It is unknown for any other argument.
func (t *Template) owner(c cursor) infer.Type {
	paren, inCall := c.call()
	if !inCall {
		return infer.Type{}
	}
	subject, position := c.before[:paren-2], readArguments(c.before, paren, len(c.before)).current
	if c.before[paren-2].is("@") {
		subject, position = c.before[:len(c.before)-1], position-1
	}
	forms := builtin.Lookup(c.before[paren-1].text)
	if position != 0 || len(forms) == 0 || len(forms[0].Params) == 0 {
		return infer.Type{}
	}
	switch x, _ := t.lastOperand(subject, c.at); {
	case forms[0].Params[0].Key != 0:
		return x.Item()
	case forms[0].NamesField():
		return x
	}
	return infer.Type{}
}
