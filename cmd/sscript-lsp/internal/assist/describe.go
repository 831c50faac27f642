package assist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Description says what a name is.
type Description struct {
	Code []string // lines such as "total: number"
	Doc  string   // plain text; may be empty
}

// Describe returns the type of the variable or field at a place, or what the function there does.
// For the name of an argument it describes what is called.
func (t *Template) Describe(at source.Pos) (_ Description, name source.Span, ok bool) {
	if d, texts, found := t.describeMessage(at); found {
		return d, texts, true
	}
	a := t.analysis()
	n, ok := a.nameAt(at)
	if !ok {
		return a.describeMark(at)
	}
	if n.isVariable() {
		of := a.flow().TypeOf(n.Ident)
		return Description{[]string{n.Name + ": " + of.String()}, cmp.Or(of.Doc(), a.origin(n))}, n.At, true
	}
	var signatures []Signature
	switch function := cmp.Or(n.callee, n.Ident); n.node.(type) {
	case *ast.Field:
		field := a.flow().TypeOf(n.node)
		return Description{Code: []string{n.Name + ": " + field.String()}, Doc: field.Doc()}, n.At, true
	case *ast.Call:
		signatures = a.dottedSignatures(n.Name, a.flow().TypeOf(n.receiver).Kinds())
	case *ast.DefExpr:
		if s := a.names.Callee(function).Def; s != nil {
			signatures = []Signature{a.defined(s)}
		}
	default:
		signatures = a.atSignatures(function.Name, a.filesOf(function.At.Start-1)...)
	}
	if signatures == nil && a.names.Callee(n.Ident).Method {
		signatures = []Signature{{Before: n.Name + "(…", After: ")", Doc: "A method of the Go program's data."}}
	}
	return describe(signatures), n.At, len(signatures) > 0
}

// origin says where a variable gets its value, or is "" if the template assigns it.
func (a *analysis) origin(n name) string {
	v, read := a.variableOf(n), a.flow().Reads[n.Ident]
	switch {
	case v != nil && v.IsParam:
		return "A parameter of @" + v.Scope.Signature() + "."
	case a.isConstant(v) && a.file.IsFromGo:
		return "A constant."
	case a.isConstant(v):
		return "A constant, unless the data has a variable of this name."
	case read.Unassigned && read.Given:
		return "An input: it comes from the data."
	}
	return ""
}

// describeMark is [Template.Describe] for what is no identifier: the name of a field in a record
// literal, a ? or an arrow.
func (a *analysis) describeMark(at source.Pos) (d Description, mark source.Span, found bool) {
	offer := func(span source.Span, code, doc string) {
		if span.Start <= at && at <= span.End {
			d, mark, found = Description{[]string{code}, doc}, span, true
		}
	}
	ast.Inspect(a.file.Tree, func(n ast.Node) bool {
		if n == nil || at < n.Span().Start || n.Span().End < at {
			return false
		}
		switch n := n.(type) {
		case *ast.RecordLit:
			for _, f := range n.Fields {
				offer(f.NameAt, a.file.Slice(f.NameAt)+": "+a.flow().TypeOf(f.Value).String(), "")
			}
		case *ast.PresenceExpr:
			offer(n.MarkAt, "x?: number", "0 if x is missing, null, false or 0, "+
				"or an empty string, vector or record; else 1.")
		case *ast.ArrowExpr:
			offer(n.ArrowAt, "x -> e", "A key or a test: e for each item x.")
		}
		return true
	})
	return d, mark, found
}

// A Signature is one way to call a function. It reads as Before, the Params with commas between them, and After.
type Signature struct {
	Before string
	Params []string
	After  string
	Doc    string // plain text; may be empty

	names      []string // for each of the Params the name that is offered for it, or ""; may be nil
	byNameOnly bool     // the first is a path, and the others cannot be given in order
	repeats    bool     // the last takes all further arguments
}

// Separator stands between the Params of a signature.
const Separator = ", "

func (s Signature) String() string { return s.Before + strings.Join(s.Params, Separator) + s.After }

func describe(signatures []Signature) (d Description) {
	var docs []string
	for _, s := range signatures {
		if line := s.String(); !slices.Contains(d.Code, line) {
			d.Code = append(d.Code, line)
		}
		docs = append(docs, s.Doc)
	}
	d.Doc = strings.Join(docs, "\n\n")
	return d
}

// atFunction returns what @name calls.
func (a *analysis) atFunction(name string) resolve.Function {
	return a.names.Top(a.file).Called(lexicon.Normal(name), true)
}

// dotFunction returns what x.name() calls, which differs from @name only under the rules of Go.
func (a *analysis) dotFunction(name string) resolve.Function {
	return a.names.Top(a.file).Called(lexicon.Normal(name), false)
}

// atSignatures returns the ways to call @name. The files are those of an @include.
func (a *analysis) atSignatures(name string, files ...*load.File) (signatures []Signature) {
	if lexicon.IsFileForm(name) {
		return []Signature{a.fileForm(name, files...)}
	}
	f := a.atFunction(name)
	if f.Def != nil {
		return []Signature{a.defined(f.Def)}
	}
	if f.Host {
		return []Signature{hosts("@" + name)}
	}
	if a.translates(name) {
		return []Signature{messageSignature(f.Forms[0])}
	}
	for _, form := range f.Forms {
		signatures = append(signatures, builtIn(form, "@"+name, "x"))
	}
	return signatures
}

// dottedSignatures returns the ways to call x.name where x has one of the given types. If no
// built-in form takes those, it returns them all: what the function does take helps to fix the call.
func (a *analysis) dottedSignatures(name string, on builtin.Type) (signatures []Signature) {
	f := a.dotFunction(name)
	if f.Def != nil {
		return []Signature{a.defined(f.Def)}
	}
	if f.Host {
		return []Signature{hosts("x." + name)}
	}
	fits := f.Has(func(form *builtin.Func) bool { return form.On&on != 0 })
	for _, form := range f.Forms {
		if form.On&on != 0 || !fits {
			signatures = append(signatures, builtIn(form, "x."+name))
		}
	}
	return signatures
}

func builtIn(f *builtin.Func, call string, first ...string) Signature {
	doc := "Where x is " + f.On.String() + ": " + strings.ToLower(f.Doc[:1]) + f.Doc[1:]
	s := Signature{Before: call + "(", Params: first, After: ")", Doc: doc}
	if f.On == 0 {
		s.Before, s.Params, s.Doc = "@"+f.Name+"(", nil, f.Doc
	}
	s.names = make([]string, len(s.Params))
	// Hardly anyone names an argument that must be given, unless it stands among names, as the forms of plural do.
	needsNames := slices.ContainsFunc(f.Params, func(p builtin.Param) bool { return p.NeedsName })
	for _, p := range f.Params {
		offered := ""
		switch {
		case p.Repeats:
			s.repeats, p.Name = true, p.Name+"…"
		case p.Optional:
			offered, p.Name = p.Name, p.Name+"?"
		case needsNames:
			offered = p.Name
		}
		s.Params, s.names = append(s.Params, p.Name), append(s.names, offered)
	}
	if f.Result != builtin.Any && f.Result != 0 {
		s.After += ": " + strings.Join(f.Result.Names(), " or ")
	}
	return s
}

func hosts(call string) Signature {
	return Signature{Before: call + "(…", After: ")", Doc: "A function of the program that runs this template."}
}

// defined returns the signature of a template's function, with its defaults as they are written.
func (a *analysis) defined(def *resolve.Scope) Signature {
	doc := commentsOf(def.File.Tree).above(def.Def.DefAt.Start)
	s := Signature{Before: "@" + def.Def.Name.Name + "(", After: ")", Doc: doc}
	for _, p := range def.Def.Params {
		param := p.Name.Name
		if p.Default != nil {
			words := strings.Fields(def.File.Slice(p.Default.Span()))
			param += ": " + wording.Shorten(strings.Join(words, " "))
		}
		s.Params, s.names = append(s.Params, param), append(s.names, p.Name.Name)
	}
	if def.File != a.file {
		s.Doc = strings.TrimSpace(s.Doc + "\n\nDefined in " + def.File.Name() + ".")
	}
	return s
}

// formDocs describes what follows @ as a part of the language.
var formDocs = map[string]string{
	lexicon.Def:     "Defines a function, for the whole file and for those that import it.",
	lexicon.Include: "The text of a template, rendered with the named arguments and otherwise the run's data.",
	lexicon.Import:  "Lets this file call the functions that another defines. Nothing in that one is run.",
	lexicon.Read:    "The text of a file as it is, as a plain string.",
}

// fileForm returns the signature of @include, @import or @read.
// An included file's parameters are the inputs that it reads.
func (a *analysis) fileForm(form string, files ...*load.File) Signature {
	s := Signature{Before: "@" + form + "(", Params: []string{`"path"`}, After: ")", Doc: formDocs[form]}
	s.names, s.byNameOnly = []string{""}, true
	if form != lexicon.Include || files == nil {
		return s
	}
	for _, file := range files {
		for _, v := range a.names.Top(file).Variables {
			if a.mayBeGiven(v) && lexicon.IsWord(v.Name) && !slices.Contains(s.names, v.Name) {
				s.Params, s.names = append(s.Params, v.Name), append(s.names, v.Name)
			}
		}
	}
	if len(files) == 1 {
		s.Doc = cmp.Or(commentsOf(files[0].Tree).first(), s.Doc)
	}
	return s
}

// filesOf returns the files that the call whose @ is at a place may use.
func (a *analysis) filesOf(at source.Pos) (files []*load.File) {
	for _, use := range a.file.Uses {
		if use.Call.At.Start == at && use.File != nil {
			files = append(files, use.File)
		}
	}
	return files
}
