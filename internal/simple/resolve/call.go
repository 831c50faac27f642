package resolve

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Function is what a name may call. Apart from Method, at most one field is set,
// and none if there is no such function.
type Function struct {
	Def   *Scope          // set for a function that a template defines
	Host  bool            // the Go program gave the function
	Forms []*builtin.Func // the built-in ones of the name, whatever arguments they take
	// Method says that the call may be of a Go method: of the value before the dot, or after @ of the data.
	// Only the run knows. If that value has no such method, the call is of the host's function.
	Method bool
}

// Exists reports whether there is such a function.
func (f Function) Exists() bool { return f.IsOwn() || f.Forms != nil }

// IsOwn reports whether the function is the template's or the host's, and not built in.
func (f Function) IsOwn() bool { return f.Def != nil || f.Host || f.Method }

// Has reports whether the function is built in, and one of its forms passes the test.
func (f Function) Has(test func(*builtin.Func) bool) bool { return slices.ContainsFunc(f.Forms, test) }

// IsLenient reports whether the value before the function's dot may be missing.
func (f Function) IsLenient() bool { return f.Has(func(f *builtin.Func) bool { return f.Lenient }) }

// TakesTrivial reports whether the trivial value has the function.
func (f Function) TakesTrivial() bool {
	takes := func(f *builtin.Func) bool { return f.On&builtin.Trivial != 0 }
	return f.Def != nil || f.Host || !f.Exists() || f.Has(takes)
}

// A Callee is what one call means.
type Callee struct {
	Function
	// Call is set for a template's function and for @include, unless the call is refused.
	Call *Call
	// File is that of an @include, @import or @read, if it could be loaded.
	File *load.File
	// Choices has each file that fits a computed path. Call and File are then those of the first.
	Choices []Choice
	// Message is set for the built-in @t, unless its texts are refused.
	Message *Message
	// Dotted is the ".f(a)" for the "@f(x, a)" of any other function, so that passes need to know only one form;
	// see [Chain]. It shares its name and operands with the tree. It is nil if there is no x, or the call is refused.
	Dotted *ast.Call
	// Args are the arguments of such a function after x, each at the position of its parameter. One is nil where
	// a name skips an optional parameter. Order has their positions as they are written, and so evaluated.
	// If a name is refused, both have only the arguments without names.
	Args  []ast.Expr
	Order []int
}

// A Choice is one of the files that a computed path may name. The calls of all have their arguments in the same order.
type Choice struct {
	load.Use
	Include *Call // nil for @read
}

// Calls returns each call that c may make.
func (c Callee) Calls() (calls []*Call) {
	if c.Call == nil {
		return nil
	}
	if c.Choices == nil {
		return []*Call{c.Call}
	}
	for _, choice := range c.Choices {
		calls = append(calls, choice.Include)
	}
	return calls
}

// A Call leads into another scope: it is that of a template's function, or an include.
type Call struct {
	From, To *Scope
	Span     source.Span // from the name, or its @, to the closing parenthesis
	Args     []Arg       // in the order of their evaluation; a parameter that is not among them has a default

	isComputed bool // it is one of the choices of a computed path
}

// An Arg gives a variable of another scope its first value.
type Arg struct {
	Param *Variable
	Name  *ast.Ident // nil unless it is given by name
	Value ast.Expr   // nil for the value before the dot
}

// Gives reports whether the call has an argument for the variable.
func (c *Call) Gives(v *Variable) bool {
	return slices.ContainsFunc(c.Args, func(arg Arg) bool { return arg.Param == v })
}

// Function returns what a name calls in s: a definition of its file, an
// imported one, one of the host's or a built-in one, whichever comes first.
func (s *Scope) Function(name string) Function {
	if def := s.file.functions[name]; def != nil {
		return Function{Def: def}
	}
	if slices.Contains(s.file.hosts, name) {
		return Function{Host: true}
	}
	if s.File.Document() != nil {
		return Function{Forms: builtin.LookupInWord(name)}
	}
	if s.File.IsFromGo {
		return Function{Forms: builtin.LookupFromGo(name)}
	}
	return Function{Forms: builtin.Lookup(name)}
}

// Called is Function for a call with @ or with a dot, in which the host cannot always hide a built-in function.
func (s *Scope) Called(name string, withAt bool) Function {
	f := s.Function(name)
	if f.Host && s.File.IsFromGo && lexicon.StaysBuiltIn(name, withAt) {
		return Function{Forms: builtin.LookupFromGo(name)}
	}
	return f
}

// Functions returns by name the definitions that s can call: its file's and the imported ones.
// The caller must not change it.
func (s *Scope) Functions() map[string]*Scope { return s.file.functions }

// Definitions returns the functions that the file of s defines, in source order.
func (s *Scope) Definitions() []*Scope { return s.file.defined }

// mayBeMethod reports whether a call in s may be of a Go method. A converted file is written for a program that
// allows those, which the commands cannot know otherwise.
func (n *Names) mayBeMethod(s *Scope, name *ast.Ident) bool {
	return (n.methods || s.File.IsFromGo) && host.IsMethodName(name.Name)
}

// dotCall resolves ".f(…)".
func (n *Names) dotCall(s *Scope, call *ast.Call) {
	callee := Callee{Function: s.Called(call.Name.Name, false)}
	callee.Method = callee.Def == nil && n.mayBeMethod(s, call.Name)
	args := slices.Concat([]ast.Expr{nil}, call.Args) // nil stands for the value before the dot
	if callee.Def != nil {
		callee.Call = n.bind(s, callee.Def, call.Name.At.To(call.Parens), args, call.Named, nil)
	} else if n.arrange(s, &callee, call.Name, args, call.Named) {
		n.judge(s, callee.Function, call.Name, len(callee.Args), false)
	}
	n.judgeArguments(s, callee, call.Name, args, call.Named)
	n.callees[call.Name], s.Callees = callee, append(s.Callees, callee.Function)
}

// atCall resolves "@f(…)".
func (n *Names) atCall(s *Scope, call *ast.CallExpr) {
	var callee Callee
	if !lexicon.IsFileForm(call.Name.Name) {
		callee.Function = s.Called(call.Name.Name, true)
		callee.Method = !callee.Exists() && n.mayBeMethod(s, call.Name)
		s.Callees = append(s.Callees, callee.Function)
	}
	switch span := call.At.To(call.Parens); {
	case lexicon.IsFileForm(call.Name.Name):
		callee = n.fileForm(s, call)
	case callee.Has(func(f *builtin.Func) bool { return f.Gives == builtin.Translation }):
		callee.Message = n.message(s, call)
	case callee.Def != nil:
		callee.Call = n.bind(s, callee.Def, span, call.Args, call.Named, call.Block)
	case !n.arrange(s, &callee, call.Name, call.Args, call.Named):
	case callee.Exists() && call.Block != nil:
		n.report(s, call.Block.DoAt, "%s takes no block; only @include and a function with a parameter %s do",
			call.Name.Name, lexicon.Content)
	case callee.Method:
	case len(call.Args) == 0:
		n.judge(s, callee.Function, call.Name, -1, true)
	case n.judge(s, callee.Function, call.Name, len(callee.Args), true):
		callee.Dotted = &ast.Call{
			Dot: call.Name.At.Start, Name: call.Name, Parens: call.Parens, Args: call.Args[1:], Named: call.Named,
		}
	}
	n.judgeArguments(s, callee, call.Name, call.Args, call.Named)
	n.callees[call.Name] = callee
}

// fileForm resolves an @include, @import or @read.
func (n *Names) fileForm(s *Scope, call *ast.CallExpr) Callee {
	var choices []Choice
	isComputed := !node.Is[*ast.StringLit](call.Args[0])
	for _, use := range s.file.uses[call] {
		if use.File == nil {
			continue
		}
		choice := Choice{Use: use}
		if call.Name.Name == lexicon.Include {
			choice.Include = n.bind(s, n.Top(use.File), call.At.To(call.Parens), nil, call.Named, call.Block)
			if choice.Include == nil {
				return Callee{File: use.File}
			}
			choice.Include.isComputed = isComputed
		}
		choices = append(choices, choice)
	}
	if choices == nil {
		return Callee{}
	}
	callee := Callee{File: choices[0].File, Call: choices[0].Include}
	if isComputed {
		callee.Choices = choices
	}
	return callee
}

// judgeArguments refuses an arrow where the function takes no key, and a literal that it can never take.
// The first argument is the value before the dot, and may be nil.
func (n *Names) judgeArguments(s *Scope, c Callee, name *ast.Ident, args []ast.Expr, named []ast.NamedArg) {
	form := slices.IndexFunc(c.Forms, func(f *builtin.Func) bool { return f.Takes(len(c.Args)) })
	switch {
	case c.Has((*builtin.Func).TakesAnyNumber):
		form = -1 // each of its arguments is a plain value
	case form >= 0 && len(args) > 0:
		args = slices.Concat(args[:1], c.Args)
	case c.IsOwn() || c.File != nil:
		for _, arg := range named {
			args = append(slices.Clip(args), arg.Value)
		}
	default:
		return // the call is refused as it is
	}
	for i, arg := range args {
		var p builtin.Param
		if form >= 0 && i > 0 {
			p = c.Forms[form].Params[i-1]
		}
		switch arg := arg.(type) {
		case *ast.ArrowExpr:
			if p.Key == 0 {
				n.report(s, arg.ArrowAt, "%s takes no arrow here; one stands only for the key or test of a built-in "+
					"function, as in items.where(x -> x.qty > 0)", wording.Shorten(name.Name))
			}
		case *ast.BinaryExpr:
			if p.Key != 0 && isMeantAsArrow(arg) {
				at := arg.Rest[0].OpAt
				n.report(s, at, `=> means "implies"; an arrow is written ->`).Fix = s.File.Replace(at, "->")
			}
		case *ast.StringLit:
			if p.Check == nil {
				continue
			}
			if err := p.Check(arg.Value); err != nil {
				n.report(s, arg.At, "%v", err).Err = err
			}
		}
	}
}

// isMeantAsArrow reports whether e is like "x => x.a", which fails as it is, since x cannot be both a condition
// and a record.
func isMeantAsArrow(e *ast.BinaryExpr) (found bool) {
	name, ok := e.X.(*ast.Ident)
	if !ok || e.Rest[0].Op != ast.Implies {
		return false
	}
	ast.Inspect(e, func(n ast.Node) bool {
		if chain, ok := n.(*ast.PostfixExpr); ok && node.Is[*ast.Field](chain.Suffixes[0]) {
			start, _ := chain.X.(*ast.Ident)
			found = found || start != nil && start.Name == name.Name
		}
		return !found
	})
	return found
}

// arrange sets the Args and Order of a function that is not a template's. The first of args, if there is one,
// is the value before the dot. It reports whether the named arguments are sound.
func (n *Names) arrange(s *Scope, c *Callee, name *ast.Ident, args []ast.Expr, named []ast.NamedArg) bool {
	c.Args = args[min(1, len(args)):]
	if len(c.Args) > 0 && c.Has((*builtin.Func).TakesAnyNumber) {
		all := c.Args[0].Span().To(c.Args[len(c.Args)-1].Span())
		c.Args = []ast.Expr{&ast.VectorLit{At: all, Items: c.Args}}
	}
	for i := range c.Args {
		c.Order = append(c.Order, i)
	}
	for _, f := range c.Forms {
		i := slices.IndexFunc(f.Params, func(p builtin.Param) bool { return p.NeedsName })
		if 0 <= i && i < len(c.Args) {
			n.report(s, c.Args[i].Span(), "%s takes only %s without a name; write each with its name, which is %s",
				f.Name, wording.Count(i, "argument"), wording.Or(f.ParamNames()))
			return false
		}
	}
	if named == nil || !c.Exists() {
		return true
	}
	if c.Host || c.Method {
		n.report(s, named[0].Name.At, "%s takes its arguments in order; "+
			"only built-in functions and those that a template defines take them by name", name.Name)
		return false
	}
	hasName := func(f *builtin.Func) bool { return slices.Contains(f.ParamNames(), named[0].Name.Name) }
	f := c.Forms[max(0, slices.IndexFunc(c.Forms, hasName))]
	placed, order := make([]ast.Expr, max(len(c.Args), len(f.Params))), c.Order
	copy(placed, c.Args)
	for _, arg := range named {
		i := slices.Index(f.ParamNames(), arg.Name.Name)
		if i < 0 {
			n.report(s, arg.Name.At, "%s has no parameter %s%s",
				f.Signature(), wording.Shorten(arg.Name.Name), wording.Hint(arg.Name.Name, f.ParamNames()))
			return false
		}
		if placed[i] != nil {
			n.report(s, arg.Name.At, "the argument %s is given twice", arg.Name.Name)
			return false
		}
		placed[i], order = arg.Value, append(order, i)
	}
	for i, p := range f.Params {
		if placed[i] == nil && !p.Optional {
			n.report(s, name.At, "%s needs the argument %s", f.Signature(), p.Name)
			return false
		}
	}
	c.Args, c.Order = placed[:slices.Max(order)+1], order
	return true
}

// judge refuses a call of a function that does not exist, or that cannot take so many
// arguments after its first. It reports whether the call is sound.
func (n *Names) judge(s *Scope, f Function, name *ast.Ident, args int, withAt bool) bool {
	switch {
	case f.Host, f.Method, f.Has(func(f *builtin.Func) bool { return f.Takes(args) }):
		return true
	case !f.Exists() && s.file.incomplete, len(n.Faults) > mostFaults:
		return false
	}
	others := slices.Concat(s.file.hosts, slices.Sorted(maps.Keys(s.file.functions)))
	message, instead := builtin.Refusal(name.Name, f.Forms, args, withAt, others)
	if host.IsMethodName(name.Name) {
		message += " (a method of a Go value needs the option interp.WithGoAccess)"
	}
	if d := n.report(s, name.At, "%s", message); instead != "" {
		d.Fix = s.File.Replace(name.At, instead)
	}
	return false
}

// mostFaults bounds the searches for near spellings, each of which looks at every function.
const mostFaults = 1000

// bind matches a call's arguments with the parameters of a function, or with the variables
// of an included file. It returns nil if the call is refused.
func (n *Names) bind(
	from, to *Scope, span source.Span, args []ast.Expr, named []ast.NamedArg, block *ast.BlockExpr,
) *Call {
	if len(args) > len(to.Params) {
		n.report(from, span, "%s takes %s, not %d%s",
			to.Signature(), wording.Count(len(to.Params), "argument"), len(args), dotCounts(args))
		return nil
	}
	c, given := &Call{From: from, To: to, Span: span}, map[*Variable]bool{}
	for i, x := range args {
		c.Args, given[to.Params[i]] = append(c.Args, Arg{Param: to.Params[i], Value: x}), true
	}
	// give adds an argument by its name, which stands at the given place.
	give := func(name string, at source.Span, arg Arg) bool {
		arg.Param = to.Variable(name)
		switch {
		case to.Def != nil && !arg.Param.IsParam && arg.Name == nil:
			n.report(from, at, "%s takes no block, as it has no parameter %s", to.Signature(), lexicon.Content)
		case to.Def != nil && !arg.Param.IsParam:
			n.report(from, at, "%s has no parameter %s%s",
				to.Signature(), wording.Shorten(name), wording.Hint(name, to.paramNames()))
		case given[arg.Param]:
			n.report(from, at, "the argument %s is given twice", wording.Shorten(name))
		default:
			c.Args, given[arg.Param] = append(c.Args, arg), true
			return true
		}
		return false
	}
	for _, arg := range named {
		if !give(arg.Name.Name, arg.Name.At, Arg{Name: arg.Name, Value: arg.Value}) {
			return nil
		}
	}
	if block != nil && !give(lexicon.Content, block.DoAt, Arg{Value: block}) {
		return nil
	}
	for i, p := range to.Params {
		if to.Def.Params[i].Default != nil {
			break
		}
		if !given[p] {
			n.report(from, span, "%s needs the argument %s", to.Signature(), wording.Shorten(p.Name))
			return nil
		}
	}
	for _, arg := range c.Args {
		arg.Param.IsPassed = true
	}
	from.Calls, to.Callers = append(from.Calls, c), append(to.Callers, c)
	return c
}

func dotCounts(args []ast.Expr) string {
	if args[0] == nil {
		return "; the value before the dot is the first"
	}
	return ""
}

func (s *Scope) paramNames() (names []string) {
	for _, p := range s.Params[:min(len(s.Params), mostShown)] {
		names = append(names, p.Name)
	}
	return names
}

// mostShown is how many parameters a message looks at.
const mostShown = 32

// Signature returns the head of a definition as the manual writes functions: "line(item, mark?)".
func (s *Scope) Signature() string {
	names := s.paramNames()
	for i := range names {
		names[i] = wording.Shorten(names[i])
		if s.Def.Params[i].Default != nil {
			names[i] += "?"
		}
	}
	if len(s.Params) > mostShown {
		names = append(names, "…")
	}
	return fmt.Sprintf("%s(%s)", wording.Shorten(s.Def.Name.Name), strings.Join(names, ", "))
}
