package interp

import (
	"maps"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file compiles what leads into another part of a program: a template's functions, blocks and files.

// body compiles what a call of the scope runs.
func (c *compiler) body(s *resolve.Scope) {
	u := c.enter(s)
	if s.Def == nil {
		u.write = c.items(s.File.Tree.Items)
		u.writeCalled, u.calledKind = u.write, u.kindOfText(s.File.Tree.Items)
		if lineEndOf(s.File.Text()) > 0 {
			u.writeCalled = chomped(u.write)
		}
		if len(s.Callers) > 0 {
			u.steps, u.height = passSteps(s.File.Tree), height(s.File.Tree)
		}
		return
	}
	for i, p := range s.Def.Params {
		if slot := c.slot(s.Params[i]); p.Default != nil {
			u.defaults = append(u.defaults, argument{slot: slot, eval: c.value(p.Default)})
			u.steps += passSteps(p.Default)
		}
	}
	if text, ok := s.Def.Body.Body.(*ast.TextBlock); ok {
		u.writeCalled, u.calledKind = c.blockText(text, s.Def.Body.Chomp), u.kindOfText(text.Items)
	} else {
		u.eval = c.value(s.Def.Body.Body)
	}
	u.steps, u.height = u.steps+passSteps(s.Def.Body), height(s.Def)
}

// height returns how deep the nodes under root lie, which bounds the Go stack that running them takes.
func height(root ast.Node) (most int) {
	depth := 0
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil {
			depth--
		} else {
			depth++
		}
		most = max(most, depth)
		return true
	})
	return most
}

// block compiles "do … end" where it is an argument or is assigned.
func (c *compiler) block(e *ast.BlockExpr, capture func(r *run, start int) string) valueFunc {
	text, ok := e.Body.(*ast.TextBlock)
	if !ok {
		return c.value(e.Body)
	}
	return c.captured(c.blockText(text, e.Chomp), capture, siteOf(e), c.textKind(text))
}

// blockText compiles the text of a definition or block. With chomp it loses one line end.
func (c *compiler) blockText(text *ast.TextBlock, chomp bool) action {
	if !chomp {
		return c.items(text.Items)
	}
	if items, ok := withoutLineEnd(text.Items); ok {
		return c.items(items)
	}
	return chomped(c.items(text.Items))
}

// atCall compiles the value of "@f(…)".
func (c *compiler) atCall(e *ast.CallExpr) valueFunc {
	switch callee := c.names.Callee(e.Name); {
	case callee.Choices != nil && callee.Call != nil:
		choose := c.computedInclude(e)
		return func(r *run) value { return choose(r).value(r, value{}) }
	case callee.Choices != nil:
		return computedPath(c, e, func(choice resolve.Choice) value { return textOfFile(choice.File) })
	case callee.Call != nil:
		call := c.invocation(callee.Call, false)
		return func(r *run) value { return call.value(r, value{}) }
	case callee.Message != nil:
		m := c.messageCall(callee.Message)
		return func(r *run) value { return m.value(r, (*run).capture) }
	case callee.Dotted != nil:
		return c.postfix(e)
	case callee.Method:
		call := c.hostCall(&ast.Call{Name: e.Name, Parens: e.Parens, Args: e.Args}, nil)
		return func(r *run) value { return call(r, r.vars[dataSlot], false) }
	case callee.Host:
		call := c.hostCall(&ast.Call{Name: e.Name, Parens: e.Parens}, nil)
		return func(r *run) value { return call(r, value{}, false) }
	case callee.Forms != nil:
		return bareCall(e.Name)
	case callee.File != nil && e.Name.Name == lexicon.Read:
		return constant(textOfFile(callee.File))
	}
	return constant(trivial) // an import, or a call that is refused
}

// textOfFile returns the value of @read.
func textOfFile(f *load.File) value {
	return text(f.Text()[f.Start():]).with(codeBits(escape.ForName(f.Name())))
}

// computedPath compiles the computed path of e to what gives the T that was made for the file that it names.
func computedPath[T any](c *compiler, e *ast.CallExpr, compile func(resolve.Choice) T) func(*run) T {
	byPath := map[string]T{}
	for _, choice := range c.names.Callee(e.Name).Choices {
		byPath[choice.Written] = compile(choice)
	}
	path, at := c.value(e.Args[0]), siteOf(e.Args[0])
	start, end, _ := node.ComputedPath(e.Args[0])
	return func(r *run) T {
		v := path(r)
		r.enter(at)
		written := r.readAs(v).string()
		r.Step(len(written) / 16)
		chosen, ok := byPath[written]
		if !ok {
			why := "there is no such file" + wording.Hint(written, slices.Sorted(maps.Keys(byPath)))
			if strings.Count(written, "/") > strings.Count(start+end, "/") {
				why = "the computed part of a path cannot hold /"
			}
			r.Fail("%s cannot be %s: %s", wording.Quote(written), lexicon.Done(e.Name.Name), why)
		}
		return chosen
	}
}

// computedInclude compiles an include with a computed path. Its files share the code of the arguments.
func (c *compiler) computedInclude(e *ast.CallExpr) func(*run) *invocation {
	args := c.arguments(c.names.Callee(e.Name).Call, false, true)
	return computedPath(c, e, func(choice resolve.Choice) *invocation {
		return c.invocationWith(choice.Include, slices.Clone(args))
	})
}

// invocation compiles a call. If it is a link of a chain, its first argument is the chain so far, even without a dot.
func (c *compiler) invocation(call *resolve.Call, isLink bool) *invocation {
	return c.invocationWith(call, c.arguments(call, isLink, false))
}

// invocationWith makes a call with arguments that are compiled, and gives those their slots.
func (c *compiler) invocationWith(call *resolve.Call, args []argument) *invocation {
	for i, arg := range call.Args {
		args[i].slot = c.slot(arg.Param)
	}
	at := errorSite{call.Span, call.Span}
	return &invocation{errorSite: at, from: c.unit, to: c.unitOf(call.To), args: args, caller: *call.Caller()}
}

// arguments compiles those of a call. If they are shared with other calls, any of those may keep a block.
func (c *compiler) arguments(call *resolve.Call, isLink, areShared bool) []argument {
	args := make([]argument, len(call.Args))
	for i, arg := range call.Args {
		if arg.Value == nil || i == 0 && isLink {
			continue
		}
		switch e := arg.Value.(type) {
		case *ast.BlockExpr:
			capture := (*run).capture
			if !areShared {
				capture = c.unitOf(call.To).captureFor(c.slot(arg.Param))
			}
			args[i].eval = c.block(e, capture)
		case *ast.Ident:
			args[i].eval, args[i].from = c.value(e), c.variable(e)
		default:
			args[i].eval = c.value(e)
		}
	}
	return args
}

// calledBy returns the call of a template's function or file that e ends in, or nil, and the value before its dot.
// For a computed path it is the call of the first file, if the others are escaped as that is.
func (c *compiler) calledBy(e ast.Expr) (_ *resolve.Call, receiver ast.Expr) {
	switch e := node.Unparen(e).(type) {
	case *ast.CallExpr:
		callee := c.names.Callee(e.Name)
		for _, call := range callee.Calls() {
			u, first := c.unitOf(call.To), c.unitOf(callee.Call.To)
			if u.mode != first.mode || u.isScanned != first.isScanned || u.isDocument != first.isDocument {
				return nil, nil
			}
		}
		return callee.Call, nil
	case *ast.PostfixExpr:
		if last, ok := e.Suffixes[len(e.Suffixes)-1].(*ast.Call); ok {
			return c.names.Callee(last.Name).Call, node.Receiver(e)
		}
	}
	return nil, nil
}

func givesText(call *resolve.Call) bool {
	return call.To.Def == nil || node.Is[*ast.TextBlock](call.To.Def.Body.Body)
}

// writeCall compiles a call that givesText, so that the callee writes straight to the output.
func (c *compiler) writeCall(e ast.Expr) action {
	if include, ok := node.Unparen(e).(*ast.CallExpr); ok && c.names.Callee(include.Name).Choices != nil {
		choose := c.computedInclude(include)
		return func(r *run) { choose(r).write(r, value{}) }
	}
	call, receiver := c.calledBy(e)
	var x valueFunc
	if receiver != nil {
		x = c.value(receiver)
	}
	n := c.invocation(call, false)
	return func(r *run) {
		var v value
		if x != nil {
			v = x(r)
		}
		n.write(r, v)
	}
}
