// Package convert turns the templates of text/template and html/template into Simple-Script.
//
// A set goes through these stages:
//
//   - read.go parses each file, and finds where its tags stand on their lines.
//   - link.go finds out what each call of a template means, and names.go names the files and functions.
//   - html.go asks html/template what it makes of the text.
//   - control.go, template.go and expression.go turn the actions into tags, and jump.go removes break and continue.
//   - lines.go gives tags their own lines where that leaves the white space as it is, and write.go writes them.
package convert

import (
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing/fstest"

	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

// An Engine is one of Go's two.
type Engine string

// The engines. With neither, each file's name or text picks one.
const (
	Text Engine = "text"
	HTML Engine = "html"
)

// A Source is one of Go's templates. Its path has slashes, and starts at the folder of the set.
type Source struct{ Path, Text string }

// Options say how Go read the templates.
type Options struct {
	From        Engine
	Left, Right string // the delimiters; empty for {{ and }}
	// Overridden has those of Go's own functions, such as len or eq, that the program's FuncMap replaces.
	Overridden []string
}

// A File is a converted template.
type File struct {
	Source Source
	Engine Engine
	Path   string
	Text   string
	// NeedsName says that Path has been given an extension, without which the file would be escaped in another way.
	NeedsName bool
	// Uses has the paths of the other sources whose definitions Go needs to run this one, in the order to parse them.
	Uses []string
	// Entry is the template that Go executes to write what this file writes: a layout's name, or else empty.
	Entry string
}

// A Result is a converted set. A source that has a fault has no file.
type Result struct {
	Files     []File
	Functions []string // the names of the program's own functions that the files call, sorted
	Faults    source.ErrorList
}

// Set converts templates that may call each other's definitions.
func Set(sources []Source, options Options) Result {
	set := &set{options: options, functions: map[string]bool{}}
	for _, src := range sources {
		f := &file{Source: src, set: set, defines: map[string]*template{}}
		set.files = append(set.files, f)
		f.try(f.read)
	}
	set.link()
	for _, f := range set.files {
		f.try(func() { f.newText = f.write(f.body()) })
	}
	set.spreadFaults()
	set.finish()
	set.spreadFaults()

	result := Result{Functions: slices.Sorted(maps.Keys(set.functions))}
	for _, f := range set.files {
		if f.fault != nil {
			result.Faults = append(result.Faults, f.fault)
			continue
		}
		converted := File{Source: f.Source, Engine: f.engine, Path: f.newPath, Text: f.newText}
		converted.NeedsName = f.newPath != plainName(f.Path)+".sscript"
		for _, used := range f.needs() {
			converted.Uses = append(converted.Uses, used.Path)
		}
		if f.layout != nil {
			converted.Entry = f.layout.goName()
		}
		result.Files = append(result.Files, converted)
	}
	return result
}

// A set is the files that are converted together.
type set struct {
	options   Options
	files     []*file
	functions map[string]bool        // the program's own that are called
	definers  map[string][]*template // by the names that call them
}

// A file is a source on its way to a File.
type file struct {
	Source
	set       *set
	tags      []*sourceTag
	root      *template
	templates []*template // the root, and then the definitions in their order
	defines   map[string]*template
	engine    Engine
	layout    *template      // what Go executes for a page that only has definitions
	reaches   map[*file]bool // the files whose templates can run when this one is executed
	imports   map[*file]bool
	includes  map[*file]bool

	newPath, newText string
	fault            *source.Diagnostic
}

// A refusal is the panic by which a file is given up.
type refusal struct{ *source.Diagnostic }

// diagnostic returns a fault at a byte of the source.
func (f *file) diagnostic(at int, format string, args ...any) *source.Diagnostic {
	return &source.Diagnostic{
		File:    source.NewFile(f.Path, f.Text),
		Span:    source.Span{Start: source.Pos(at), End: source.Pos(at)},
		Message: fmt.Sprintf(format, args...),
	}
}

// try takes a step with a file that has no fault yet, and keeps the step's refusal as its fault.
func (f *file) try(step func()) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			f.fault = r.Diagnostic
		default:
			panic(r)
		}
	}()
	if f.fault == nil {
		step()
	}
}

// finish formats the files, and gives a fault to each that we would refuse, as for a hole that cannot be escaped.
// This takes most of the time, so it is done side by side.
func (set *set) finish() {
	converted, funcs := fstest.MapFS{}, map[string]any{}
	for name := range set.functions {
		funcs[name] = func(...any) any { return nil }
	}
	var formatting sync.WaitGroup
	running := make(chan struct{}, runtime.GOMAXPROCS(0))
	byPath := map[string]*file{}
	for _, f := range set.files {
		if f.fault != nil {
			continue
		}
		converted[f.newPath], byPath[f.newPath] = &fstest.MapFile{Data: []byte(f.newText)}, f
		formatting.Go(func() {
			running <- struct{}{}
			text, err := format.Source(f.newPath, []byte(f.newText))
			<-running
			f.newText = string(text)
			if err != nil {
				f.refuse(source.Diagnostics(err)[0])
			}
		})
	}
	_, err := interp.CompileSet(converted, "**/*.sscript", interp.WithGoAccess(), interp.WithFuncs(funcs))
	formatting.Wait()
	for _, d := range slices.Backward(source.Diagnostics(err)) {
		if d.File != nil && byPath[d.File.Name()] != nil {
			byPath[d.File.Name()].refuse(d)
		}
	}
}

// refuse gives f a fault for one of its converted text.
func (f *file) refuse(d *source.Diagnostic) {
	line := strings.TrimSpace(d.File.Slice(d.File.Line(d.File.Position(d.Span.Start).Line)))
	f.fault = f.diagnostic(0, "the converted template would not compile: in its line %s, %s",
		wording.Quote(line), d.Message)
}

// spreadFaults gives a fault to each file that imports or includes one that has a fault.
func (set *set) spreadFaults() {
	for changed := true; changed; {
		changed = false
		for _, f := range set.files {
			for _, used := range set.files {
				if f.fault == nil && used.fault != nil && (f.imports[used] || f.includes[used]) {
					f.fault = f.diagnostic(0, "it needs %s, which cannot be converted", wording.Quote(used.Path))
					changed = true
				}
			}
		}
	}
}
