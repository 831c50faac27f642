package grammar

import (
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file lowers calls, definitions and blocks, and reports what the rules let through but the language does not.

// arguments lowers a list in parentheses.
func (l *lowerer) arguments(r *arguments) (args []ast.Expr, named []ast.NamedArg, parens source.Span) {
	given := map[string]bool{}
	args, parens = syntax.List(&l.Cursor, r.Items, func(a *argument) ast.Expr {
		if !l.startsWithName(":") {
			x := l.argument(a)
			if named != nil {
				l.Add(x.Span(), "an argument without a name cannot follow one that has a name")
			}
			return x
		}
		name := l.ident()
		l.Take()
		if given[name.Name] {
			l.Add(name.At, "the argument %s is given twice", wording.Shorten(name.Name))
			l.argument(a)
			return nil
		}
		given[name.Name] = true
		named = append(named, ast.NamedArg{Name: name, Value: l.argument(a)})
		return nil
	})
	return slices.DeleteFunc(args, func(x ast.Expr) bool { return x == nil }), named, parens
}

// argument lowers one, after its name if it has one.
func (l *lowerer) argument(r *argument) ast.Expr {
	if !l.startsWithName("->") {
		return l.seq(&r.Value)
	}
	l.arrows++
	defer func() { l.arrows-- }()
	return &ast.ArrowExpr{Var: l.ident(), ArrowAt: l.Take().Span, Body: l.seq(&r.Value)}
}

func (l *lowerer) call(r *call) ast.Expr {
	n := &ast.CallExpr{At: l.Take().Span, Name: l.ident()}
	n.Args, n.Named, n.Parens = l.arguments(&r.Args)
	name := n.Name.Name
	switch {
	case n.Name.At.Start > n.At.End:
		gap := source.Span{Start: n.At.Start, End: n.Name.At.End}
		l.Add(gap, "the name must follow @ without a blank").Fix = l.File.Replace(gap, "@"+name)
	case !lexicon.IsFileForm(name):
		return n
	case len(n.Args) > 0 && node.Is[*ast.BadExpr](n.Args[0]):
	case len(n.Args) == 0 || !isPath(name, n.Args[0]):
		computed := ""
		if name != lexicon.Import && len(n.Args) > 0 {
			computed = `; only its middle may be computed, as in "blocks/" ++ kind ++ ".html"`
		}
		l.Add(n.Span(), `@%s needs a path that is written out in quotes, `+
			`as in @%[1]s("footer.sscript"), so that every file is known before the run%s`, name, computed)
	case name == lexicon.Include && len(n.Args) > 1:
		l.Add(n.Args[1].Span(), `after its path @include takes only arguments with names, `+
			`as in @include("footer.sscript", year: 2027)`)
	case name != lexicon.Include && len(n.Args)+len(n.Named) > 1:
		l.Add(n.Span(), "@%s takes only a path", name)
	case name == lexicon.Import:
		l.declarations = append(l.declarations, n)
		return n
	default:
		return n
	}
	return &ast.BadExpr{At: n.Span()}
}

// isPath reports whether x can be the path of @include, @import or @read.
func isPath(form string, x ast.Expr) bool {
	_, _, isComputed := node.ComputedPath(x)
	return node.Is[*ast.StringLit](x) || isComputed && form != lexicon.Import
}

func (l *lowerer) definition(r *definition) ast.Expr {
	n := &ast.DefExpr{DefAt: l.Take().Span, Name: l.ident()}
	if name := n.Name.Name; name == lexicon.Def || lexicon.IsFileForm(name) {
		l.Add(n.Name.At, "%s cannot be the name of a function, as @%[1]s is part of the language", name)
	}
	seen, optional := map[string]bool{}, false
	n.Params, n.Parens = syntax.List(&l.Cursor, r.Params, func(r *parameter) ast.Param {
		p := ast.Param{Name: l.ident()}
		if l.Skip(":") {
			p.Default = l.seq(r.Default)
		}
		switch name := p.Name.Name; {
		case lexicon.IsReserved(name):
			reportReserved(l.Errors, syntax.Token{Text: name, Span: p.Name.At}, true)
		case seen[name]:
			l.Add(p.Name.At, "there is already a parameter %s", wording.Shorten(name))
		case optional && p.Default == nil:
			l.Add(p.Name.At, "%s has no default, so it must come before the parameters that have one",
				wording.Shorten(name))
		}
		seen[p.Name.Name], optional = true, optional || p.Default != nil
		return p
	})
	n.Body = l.block(&r.Body)
	l.declarations = append(l.declarations, n)
	return n
}

func (l *lowerer) block(r *block) *ast.BlockExpr {
	n := &ast.BlockExpr{DoAt: l.Take().Span, Body: l.body(&r.Body), EndAt: l.Take().Span}
	if text, ok := n.Body.(*ast.TextBlock); ok {
		_, n.Chomp = l.lineOf(l.tagAround(text.At.End - 1))
	}
	return n
}

// attach gives the block at the end of a hole to its call, and returns the hole's expression.
func (l *lowerer) attach(x ast.Expr, block *ast.BlockExpr) ast.Expr {
	last := node.Tail(x)
	for assign, ok := last.(*ast.AssignExpr); ok; assign, ok = last.(*ast.AssignExpr) {
		last = assign.Value
	}
	switch call, _ := last.(*ast.CallExpr); {
	case call != nil && call.Name.Name != lexicon.Import && call.Name.Name != lexicon.Read:
		call.Block = block
		return x
	case call != nil:
		l.Add(block.DoAt, "@%s takes no block", call.Name.Name)
	case !node.Is[*ast.BadExpr](last):
		l.Add(block.DoAt, "this do has no for or while before it; %s", blockAdvice(x))
	}
	return &ast.SeqExpr{List: []ast.Expr{&ast.BadExpr{At: x.Span()}, block}}
}

// blockAdvice says what to write in place of x, which takes no block.
func blockAdvice(x ast.Expr) string {
	if seq, ok := x.(*ast.SeqExpr); ok && len(seq.List) > 1 {
		if word, ok := seq.List[0].(*ast.Ident); ok {
			if theirs, ok := idiom.Find(word.Name, idiom.Statement); ok {
				return theirs.Advice
			}
		}
	}
	return "a block follows only a call with @, as in {@card() do}…{end}, or :="
}

// reportNested reports the definitions and imports that are not at the top level of the items.
func (l *lowerer) reportNested(items []ast.Item) {
	if l.declarations == nil {
		return
	}
	top := map[ast.Expr]bool{}
	for x := range node.TopLevel(items) {
		top[x] = true
	}
	const advice = "holds for the whole file, so it must stand at the top level, " +
		"outside every if, loop, block and bracket"
	for _, x := range l.declarations {
		if top[x] {
			continue
		}
		switch n := x.(type) {
		case *ast.DefExpr:
			l.Add(n.DefAt, "@def "+advice)
		case *ast.CallExpr:
			l.Add(n.At.To(n.Name.At), "@import "+advice)
		}
	}
}
