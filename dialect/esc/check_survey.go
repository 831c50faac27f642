package esc

import (
	"cmp"
	"slices"

	"github.com/sscript-lang/sscript/source"
)

// A survey is what can be said of a source without following its flow.
type survey struct {
	functions []*outline // the top level first
	globals   *outline
	inOut     map[int]bool    // the positions at which some lambda has an & parameter
	keys      map[string]bool // the fields and strings, any of which may name a method
	// If both of these hold, an instance may have a method of any name.
	computesKeys  bool
	passesLambdas bool // some lambda is used as a value, and so may get into a map

	scope *outline // of the code that is being surveyed
}

// An outline is the locals of one function, or the globals.
type outline struct {
	lambda *lambda // nil for the top level and the globals
	body   []stmt
	usages []*usage
	byName map[string]*usage
}

// A usage is all that the source does with one variable.
type usage struct {
	name     string
	slot     int  // its position in the outline, and in a state
	read     bool // or called
	asValue  bool // it is read other than to be called
	isParam  bool
	writes   int
	updates  int        // the writes that need a value there already, such as += and ++
	assigned *variable  // the first plain assignment
	end      source.Pos // of that assignment
	defines  *lambda    // what that assigns, if it is a lambda
}

func (u *usage) isWritten() bool { return u.writes > 0 }

// isSet reports whether the source gives the variable a first value.
func (u *usage) isSet() bool { return u.writes > u.updates }

// find returns the usage of a variable, which is empty if the scope does not have it.
func (o *outline) find(name string) *usage { return cmp.Or(o.byName[name], &usage{}) }

func (o *outline) add(name string) *usage {
	if o.byName[name] == nil {
		o.byName[name] = &usage{name: name, slot: len(o.usages)}
		o.usages = append(o.usages, o.byName[name])
	}
	return o.byName[name]
}

func newSurvey(body []stmt) *survey {
	s := &survey{globals: &outline{byName: map[string]*usage{}}, inOut: map[int]bool{}, keys: map[string]bool{}}
	inspectAll(body, func(n node) bool {
		if fn, ok := n.(*lambda); ok {
			for i, p := range fn.Params {
				s.inOut[i] = s.inOut[i] || p.InOut
			}
		}
		return true
	})
	s.function(nil, body)
	for _, scope := range append([]*outline{s.globals}, s.functions...) {
		for _, u := range scope.usages {
			// A lambda that is assigned to a parameter may be copied back to the caller without being read.
			escapes := u.defines != nil && (u.asValue || u.isParam)
			s.passesLambdas = s.passesLambdas || escapes || scope == s.globals && isBuiltin(u.name)
		}
	}
	return s
}

func (s *survey) function(n *lambda, body []stmt) {
	fn, outer := &outline{lambda: n, body: body, byName: map[string]*usage{}}, s.scope
	s.functions, s.scope = append(s.functions, fn), fn
	if n != nil {
		for _, p := range n.Params {
			fn.add(p.Name)
			inspect(p.Default, s.visit)
		}
		if n.Variadic {
			fn.add("argv")
		}
		for _, u := range fn.usages {
			u.isParam, u.writes = true, 1
		}
	}
	inspectAll(body, s.visit)
	s.scope = outer
}

func (s *survey) usage(v *variable) *usage {
	switch v.Scope {
	case instance:
		s.keys[v.Name] = true
		return &usage{}
	case global:
		return s.globals.add(v.Name)
	}
	return s.scope.add(v.Name)
}

// roots calls visit for each variable that a write to x could change, as a whole or in a part.
func roots(x expr, visit func(v *variable, whole bool)) {
	switch n := bare(x).(type) {
	case *variable:
		visit(n, true)
	case *postfix:
		roots(n.X, func(v *variable, _ bool) { visit(v, false) })
	case *conditional:
		roots(n.Then, visit)
		roots(n.Else, visit)
	case *binary:
		if n.Rest[0].Op == "<<" {
			roots(n.X, visit)
		}
	}
}

func (s *survey) writes(x expr) { roots(x, func(v *variable, _ bool) { s.usage(v).writes++ }) }

func (s *survey) updates(x expr, reads bool) {
	s.writes(x)
	if v, ok := x.(*variable); ok && reads {
		s.usage(v).updates++
	}
}

func (s *survey) assigns(v *variable, x expr) {
	u := s.usage(v)
	fn, isLambda := x.(*lambda)
	u.writes++
	if u.assigned == nil {
		u.assigned, u.defines, u.end = v, fn, x.span().End
	}
	if isLambda && v.Scope != instance && u.defines == fn {
		s.function(fn, fn.Body.Body)
	} else {
		inspect(x, s.visit)
	}
}

func (s *survey) key(x expr) {
	s.computesKeys = s.computesKeys || x != nil && !is[*numberLit](x) && !is[*textLit](x)
}

func (s *survey) visit(n node) bool {
	switch n := n.(type) {
	case *lambda:
		s.passesLambdas = true
		s.function(n, n.Body.Body)
		return false
	case *definition:
		s.assigns(n.Target, n.Func)
		return false
	case *assign:
		if v, ok := n.Target.(*variable); ok && n.Op == "=" {
			// The value of such an assignment may be used further.
			s.passesLambdas = s.passesLambdas || is[*lambda](n.Value)
			s.assigns(v, n.Value)
			return false
		}
		s.updates(n.Target, n.Op != "=")
	case *variable:
		u := s.usage(n)
		u.read, u.asValue = true, true
	case *unary:
		if n.changes() {
			s.updates(n.X, true)
		}
	case *forInStmt:
		s.writes(n.Key)
	case *binary:
		s.writes(n)
	case *postfix:
		return s.postfix(n)
	case *call:
		for i, arg := range n.Args {
			if s.inOut[i] {
				s.writes(arg)
			}
		}
		s.writes(n.Target)
	case *textLit:
		s.keys[n.Value] = true
	case *index:
		s.key(n.X)
	case *mapLit:
		for _, e := range n.Entries {
			s.key(e.Key)
		}
	}
	return true
}

func (s *survey) postfix(n *postfix) bool {
	if v := localNamed(n.X); v != nil && is[*call](n.Suffixes[0]) {
		s.usage(v).read = true
		inspectAll(n.Suffixes, s.visit)
		return false
	}
	if !is[*call](n.Suffixes[0]) && slices.ContainsFunc(n.Suffixes, isCall) {
		s.writes(n.X) // A method may change its instance.
	}
	return true
}
