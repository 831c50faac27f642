package model

import (
	"context"
	"math"
	"path"
	"regexp"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/source"
)

// The walker's definitions, blocks and files. It is given only programs that compile.

type file struct {
	name   string
	tree   *ast.Template
	mode   escape.Mode
	places *escape.Places
}

// A frame is what a call or an included file has to itself.
type frame struct {
	*file
	vars   map[string]any
	locals map[string]any // of the arrows around the place; nil outside any
	inRaw  bool           // inside the value that a raw() is called on
}

// open returns a file. The first that is asked for is the template, which is loaded with all that it uses.
func (w *walker) open(name string) *file {
	if len(w.files) == 0 {
		loader := load.New(w.fsys, source.Limits{})
		loader.Open(name)
		for f, places := range escape.FindAllPlaces(context.Background(), loader.Files, "") {
			w.files[f.Path] = &file{f.Path, f.Tree, places.Mode, places}
		}
	}
	return w.files[name]
}

// target returns the name of the file that an @include, @import or @read in f means.
func (f *file) target(e *ast.CallExpr) string {
	return path.Join(path.Dir(f.name), e.Args[0].(*ast.StringLit).Value)
}

func (f *file) definition(name string) *ast.DefExpr {
	for x := range node.TopLevel(f.tree.Items) {
		if def, ok := x.(*ast.DefExpr); ok && def.Name.Name == name {
			return def
		}
	}
	return nil
}

// find returns the function of a template that a name means, and its file; or nil.
func (w *walker) find(name string) (*ast.DefExpr, *file) {
	known := []*file{w.file}
	for x := range node.TopLevel(w.tree.Items) {
		if e, ok := x.(*ast.CallExpr); ok && e.Name.Name == "import" {
			known = append(known, w.open(w.target(e)))
		}
	}
	for _, f := range known {
		if def := f.definition(name); def != nil {
			return def, f
		}
	}
	return nil, nil
}

// in evaluates something in another frame. An error leaves that frame in place, so that its file is known.
func (w *walker) in(f frame, eval func() any) any {
	outer := w.frame
	w.frame = f
	v := eval()
	w.frame = outer
	return v
}

func (w *walker) atCall(e *ast.CallExpr, lenient bool) any {
	switch e.Name.Name {
	case "import":
		return nil
	case "read":
		return str{s: string(w.fsys[w.target(e)].Data)}
	case "include":
		return w.include(w.open(w.target(e)), w.named(e.Named, e.Block))
	}
	if w.isMessage(e) {
		return w.message(e)
	}
	if len(e.Args) == 0 {
		return w.call(nil, source.Span{}, &ast.Call{Name: e.Name, Named: e.Named}, e.Block)
	}
	return w.callOn(e.Args[0], &ast.Call{Name: e.Name, Args: e.Args[1:], Named: e.Named}, e.Block, lenient)
}

// placeholder matches what is not plain text in a message.
var placeholder = regexp.MustCompile(`\{\{|\}\}|\{\w+\}`)

func (w *walker) isMessage(e ast.Expr) bool {
	call, isCall := e.(*ast.CallExpr)
	def, _ := w.find("t")
	return isCall && call.Name.Name == "t" && def == nil
}

// message is @t without a catalogue.
func (w *walker) message(e *ast.CallExpr) any {
	text, values, places := e.Args[0].(*ast.StringLit).Value, map[string]any{}, map[string]source.Span{}
	for _, arg := range e.Named {
		v, key := w.eval(arg.Value), "{"+arg.Name.Name+"}"
		values[key], places[key] = v, arg.Value.Span()
		if len(e.Args) == 2 && key == "{n}" && math.Abs(math.Abs(as[float64](bare(v), places[key]))-1) > fuzz {
			text = e.Args[1].(*ast.StringLit).Value
		}
	}
	var parts []str
	marks := placeholder.FindAllString(text, -1)
	for i, plain := range placeholder.Split(text, -1) {
		parts = append(parts, str{s: plain})
		if i < len(marks) && len(marks[i]) == 2 {
			parts = append(parts, str{s: marks[i][:1]})
		} else if i < len(marks) {
			parts = append(parts, leaves(values[marks[i]], places[marks[i]], 0, false)...)
		}
	}
	return w.join(parts, str{}, e.Span())
}

// call is given its first argument, if it has one, as a value.
func (w *walker) call(args []any, subject source.Span, call *ast.Call, block *ast.BlockExpr) any {
	def, home := w.find(call.Name.Name)
	switch {
	case def == nil && walkerClock[call.Name.Name] != "":
		return str{s: walkerClock[call.Name.Name]}
	case def == nil && call.Name.Name == "data":
		return fromData(w.data, true)
	case def == nil:
		return w.builtin(args[0], subject, call)
	}
	for _, arg := range call.Args {
		args = append(args, w.eval(arg))
	}
	given := w.named(call.Named, block)
	for i, arg := range args {
		given[def.Params[i].Name.Name] = arg
	}
	return w.in(frame{file: home, vars: map[string]any{}}, func() any {
		for _, p := range def.Params {
			v, ok := given[p.Name.Name]
			if !ok {
				v = w.eval(p.Default)
			}
			w.vars[p.Name.Name] = v
		}
		return w.block(def.Body)
	})
}

func (w *walker) named(args []ast.NamedArg, block *ast.BlockExpr) map[string]any {
	values := map[string]any{}
	for _, arg := range args {
		values[arg.Name.Name] = w.eval(arg.Value)
	}
	if block != nil {
		values["content"] = w.block(block)
	}
	return values
}

func (w *walker) include(f *file, args map[string]any) any {
	return w.in(frame{file: f, vars: args}, func() any {
		text := w.items(f.tree.Items)
		if lastLineEnd.MatchString(f.tree.File.Text()) {
			text = chomp(text)
		}
		return w.rendered(text, &ast.TextBlock{Items: f.tree.Items})
	})
}

func (w *walker) block(e *ast.BlockExpr) any {
	v := w.eval(e.Body)
	if e.Chomp {
		return w.rendered(chomp(v.(str).s), e.Body)
	}
	return v
}

// rendered returns text as markup. The expression that it comes from may be nil.
func (w *walker) rendered(text string, from ast.Expr) str {
	inPlace := w.places.IsInPlace(from)
	isFragment := w.mode == escape.HTML && !inPlace
	block, isBlock := from.(*ast.TextBlock)
	hasData := isFragment && (!isBlock || escape.MayWriteData(block.Items))
	return str{s: text, markup: markup{mode: w.mode, fragment: isFragment, inPlace: inPlace, hasData: hasData}}
}

var (
	lastLineEnd = regexp.MustCompile(`(\r\n|\r|\n)$`)
	laterLine   = regexp.MustCompile(`([\r\n])([^\r\n])`) // that is not empty
)

func chomp(text string) string { return lastLineEnd.ReplaceAllString(text, "") }

// alone returns the line of a call that stands alone and writes text.
func (w *walker) alone(line *ast.Line, text string) string {
	if text == "" {
		return ""
	}
	if w.mode == escape.None {
		text = laterLine.ReplaceAllString(text, "${1}"+line.Indent+"${2}")
	}
	if !lastLineEnd.MatchString(text) {
		text += line.End
	}
	return line.Indent + text
}
