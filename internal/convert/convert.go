// Package convert turns the templates of text/template and html/template into Simple-Script.
package convert

import (
	"maps"
	"slices"
	"text/template/parse"

	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/internal/simple/escape"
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
}

// A File is a converted template.
type File struct {
	Source Source
	Engine Engine
	Path   string
	Text   string
	// Uses has the paths of the other sources whose definitions Go needs to run this one, in the order to parse them.
	Uses []string
}

// A Result is a converted set. A source that has a fault has no file.
type Result struct {
	Files     []File
	Functions []string // the names of the program's own functions that the files call, sorted
	Faults    source.ErrorList
}

// Set converts templates that may call each other's definitions.
func Set(sources []Source, options Options) Result {
	var result Result
	functions := map[string]bool{}
	for _, src := range sources {
		file, err := convertFile(src, options, functions)
		if err != nil {
			result.Faults = append(result.Faults, err)
			continue
		}
		result.Files = append(result.Files, file)
	}
	result.Functions = slices.Sorted(maps.Keys(functions))
	return result
}

func convertFile(src Source, options Options, functions map[string]bool) (_ File, fault *source.Diagnostic) {
	file := source.NewFile(src.Path, src.Text)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			fault = &source.Diagnostic{File: file, Span: source.Span{Start: source.Pos(r.at), End: source.Pos(r.at)}, Message: r.message}
		default:
			panic(r)
		}
	}()
	tree := parse.New(src.Path)
	tree.Mode = parse.SkipFuncCheck
	if _, err := tree.Parse(src.Text, options.Left, options.Right, map[string]*parse.Tree{}); err != nil {
		return File{}, &source.Diagnostic{File: file, Message: err.Error()}
	}
	s := &scope{engine: options.From, dot: data, variables: map[string]expr{"$": data}, functions: functions}
	if s.engine == "" {
		s.engine = Text
		if escape.ForText(src.Path, src.Text) == escape.HTML {
			s.engine = HTML
		}
	}
	text, err := format.Source(src.Path, []byte(withGoDirective(s.list(tree.Root), s.engine)))
	if err != nil {
		return File{}, source.Diagnostics(err)[0]
	}
	return File{Source: src, Engine: s.engine, Path: src.Path + ".sscript", Text: string(text)}, nil
}

func (s *scope) list(list *parse.ListNode) (text string) {
	for _, n := range list.Nodes {
		switch n := n.(type) {
		case *parse.TextNode:
			text += string(n.Text)
		case *parse.ActionNode:
			text += "{" + s.written(n.Pipe).text + "}"
		case *parse.IfNode:
			text += "{if " + s.test(n.Pipe).text + " then}" + s.list(n.List)
			if n.ElseList != nil {
				text += "{else}" + s.list(n.ElseList)
			}
			text += "{end}"
		default:
			s.fail(n, "this action cannot be converted yet")
		}
	}
	return text
}
