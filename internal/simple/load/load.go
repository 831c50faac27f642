// Package load finds, reads and parses the files of a program: a template, and all that it
// includes, imports and reads. Their paths are written out, at least at both ends, so every
// file is known before a run.
package load

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A File is one file of a program. Its name is for messages, and picks its escape mode.
type File struct {
	*source.File
	Path   string         // in the root
	Tree   *ast.Template  // nil for a file of @read
	Broken bool           // it has a syntax error
	Via    *source.Caller // the includes that first led to it; nil for a template that the caller named
	Uses   []Use          // in source order
	// IsFromGo says that its first comment, apart from a choice of delimiters, is the [lexicon.GoDirective].
	IsFromGo bool

	calls  []*ast.CallExpr // its includes, imports and reads
	linked bool            // Uses is filled in
	tokens int             // how many it has; 0 until they are counted
}

// A Use is an @include, @import or @read. A call with a computed path has one for each file that fits.
type Use struct {
	Call    *ast.CallExpr
	Written string // the path as the template writes or computes it
	File    *File  // nil if it cannot be loaded; the loader then has a fault for it
}

// A Loader loads one program, or several that share files. Each file is read and parsed once.
type Loader struct {
	Files  []*File // the templates, in the order in which they were reached
	Faults source.ErrorList
	// Context is used only while loading, and may be nil. A caller that keeps the loader sets it to nil.
	Context context.Context
	// Document is the Word document whose text [Loader.Source] is given; nil for any other source.
	Document source.Document

	root    fs.FS
	limits  source.Limits
	known   map[key]*File
	fitting map[computedPath][]string
}

// A key tells a template from the same file as plain text.
type key struct {
	path   string
	isText bool
}

// New returns a loader for the files under root. With a nil root, no template can use another file.
func New(root fs.FS, limits source.Limits) *Loader {
	return &Loader{
		root: root, limits: budget.Resolved(limits), known: map[key]*File{}, fitting: map[computedPath][]string{},
	}
}

// Source loads a template whose text the caller has, as if it were the file at path.
func (l *Loader) Source(name, path, src string) *File {
	f := &File{Path: path}
	l.known[key{path: path}] = f
	l.parse(f, name, src, grammar.Parse)
	return l.follow(f)
}

// Expr is [Loader.Source] for the inside of one hole.
func (l *Loader) Expr(name, path, src string) *File {
	f := &File{Path: path}
	l.parse(f, name, src, grammar.ParseExpr)
	return l.follow(f)
}

// Open loads the template at path, which is also its name. It returns nil if that cannot be read.
func (l *Loader) Open(path string) *File {
	if f := l.known[key{path: path}]; f != nil {
		return l.follow(f)
	}
	src, err := readFile(l.root, path, l.limits.Source)
	if errors.Is(err, errTooLarge) {
		err = budget.SourceError(l.limits)
	}
	if err != nil {
		l.Faults = append(l.Faults, &source.Diagnostic{
			File: source.NewFile(path, ""), Rule: RuleFile, Err: err,
			Message: fmt.Sprintf("this file cannot be read: %v", err),
		})
		return nil
	}
	return l.Source(path, path, src)
}

// RuleFile is the checker's rule for a file that cannot be used.
const RuleFile = "file"

type parseFunc func(name, src string, opts ...grammar.Option) (*ast.Template, error)

func (l *Loader) parse(f *File, name, src string, parse parseFunc) {
	opts := []grammar.Option{grammar.WithLimits(l.limits), grammar.WithContext(l.Context)}
	if f.Via == nil {
		opts = append(opts, grammar.WithDocument(l.Document))
	}
	tree, err := parse(name, src, opts...)
	budget.Poll(l.Context)
	f.File, f.Tree, f.Broken = tree.File, tree, err != nil
	f.IsFromGo = node.IsFromGo(tree)
	for _, d := range source.Diagnostics(err) {
		d.Via = f.Via
		l.Faults = append(l.Faults, d)
	}
	l.Files = append(l.Files, f)
	if MayUseFiles(src) {
		ast.Inspect(tree, func(n ast.Node) bool {
			budget.Poll(l.Context)
			if call, ok := n.(*ast.CallExpr); ok && lexicon.IsFileForm(call.Name.Name) {
				f.calls = append(f.calls, call)
			}
			return true
		})
	}
}

// MayUseFiles reports, without parsing it, whether src could have an @include, @import or @read.
func MayUseFiles(src string) bool {
	return strings.Contains(src, "@"+lexicon.Include) || strings.Contains(src, "@"+lexicon.Import) ||
		strings.Contains(src, "@"+lexicon.Read)
}

// A program is the files that one template reaches. Together they count against the source limit.
type program struct {
	files   []*File
	has     map[*File]bool
	bytes   int
	tokens  int
	counted int // how many of the files are in tokens
	choices int // the cost of their computed paths, in tokens
	refused bool
}

// follow loads all that main uses, and returns main.
func (l *Loader) follow(main *File) *File {
	if len(main.calls) == 0 {
		return main
	}
	p := &program{files: []*File{main}, has: map[*File]bool{main: true}, bytes: len(main.Text())}
	for i := 0; i < len(p.files) && !p.refused; i++ {
		f := p.files[i]
		if !f.linked {
			l.link(p, f)
			continue
		}
		for _, use := range f.Uses {
			budget.Poll(l.Context)
			if use.File != nil {
				l.admit(p, use.File, f, use)
			}
		}
	}
	return main
}

// link fills in the Uses of f.
func (l *Loader) link(p *program, f *File) {
	for _, call := range f.calls {
		for _, written := range l.pathsOf(p, f, call) {
			budget.Poll(l.Context)
			use := Use{Call: call, Written: written}
			use.File = l.use(p, f, use)
			f.Uses = append(f.Uses, use)
		}
	}
	f.linked = true
}

// use returns the file that a use in from names, or reports why it cannot.
func (l *Loader) use(p *program, from *File, use Use) *File {
	call, written := use.Call, use.Written
	if p.refused {
		return nil
	}
	at, err := Locate(l.root, path.Dir(from.Path), written)
	k := key{at, call.Name.Name == lexicon.Read}
	if f := l.known[k]; err == nil && f != nil {
		l.admit(p, f, from, use)
		return f
	}
	var src string
	if err == nil {
		src, err = readFile(l.root, at, l.limits.Source-p.bytes)
	}
	if errors.Is(err, errTooLarge) {
		p.refused, err = true, budget.Refuse("with it, %v", budget.SourceError(l.limits))
	} else if errors.Is(err, fs.ErrNotExist) {
		err = missing(l.root, at, written)
	}
	if err != nil {
		l.refuse(from, call, written, err)
		return nil
	}
	name := filepath.Join(filepath.Dir(from.Name()), filepath.FromSlash(written))
	if from.Name() == from.Path {
		name = at
	}
	f := &File{File: source.NewFile(name, src), Path: at, Via: from.Caller(call)}
	if k.isText {
		f.tokens = 1 // it is not parsed
	}
	if !l.admit(p, f, from, use) {
		return nil
	}
	l.known[k] = f
	if !k.isText {
		l.parse(f, name, src, grammar.Parse)
	}
	return f
}

// admit adds f to the program, and reports whether that is still within the source limit.
func (l *Loader) admit(p *program, f, from *File, use Use) bool {
	if p.has[f] || p.refused {
		return !p.refused
	}
	p.has[f], p.files, p.bytes = true, append(p.files, f), p.bytes+len(f.Text())
	// A token takes at least a byte, so most programs are never counted.
	for most := budget.Tokens(l.limits); p.bytes > most && p.counted < len(p.files); p.counted++ {
		p.tokens += l.countTokens(p.files[p.counted])
	}
	switch {
	case p.bytes > l.limits.Source:
		l.refuse(from, use.Call, use.Written, budget.Refuse("with it, %v", budget.SourceError(l.limits)))
	case p.tokens > budget.Tokens(l.limits):
		l.refuse(from, use.Call, use.Written, budget.Refuse("with it, %v", budget.TokensError(l.limits)))
	default:
		return true
	}
	p.refused = true
	return false
}

func (l *Loader) countTokens(f *File) int {
	if f.tokens == 0 {
		for _, t := range grammar.Tokens(f.Text(), grammar.WithLimits(l.limits), grammar.WithContext(l.Context)) {
			if t.Kind != grammar.Text && t.Kind != grammar.Open && t.Kind != grammar.Close {
				f.tokens++
			}
		}
	}
	budget.Poll(l.Context)
	return f.tokens
}

func (l *Loader) refuse(from *File, call *ast.CallExpr, written string, why error) {
	l.Faults = append(l.Faults, &source.Diagnostic{
		File: from.File, Span: call.Args[0].Span(), Rule: RuleFile, Via: from.Via, Err: why,
		Message: fmt.Sprintf("%s cannot be %s: %v", wording.Quote(written), lexicon.Done(call.Name.Name), why),
	})
}

// Caller returns a call in f as a step of the way to a fault, followed by the way to f.
func (f *File) Caller(call *ast.CallExpr) *source.Caller {
	return &source.Caller{File: f.File, Span: call.At.To(call.Parens), What: lexicon.Done(call.Name.Name), Next: f.Via}
}

// Changed reports whether any file that was loaded now has another text, or cannot be read, or whether
// a computed path fits other files. It compares the texts, as not every file system has reliable times.
func (l *Loader) Changed() bool {
	for k, f := range l.known {
		if src, err := readFile(l.root, k.path, len(f.Text())); err != nil || src != f.Text() {
			return true
		}
	}
	return l.fitsOthers()
}
