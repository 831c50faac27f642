package esc

import "github.com/sscript-lang/sscript/source"

// A survey is what can be said of a source without following its flow.
type survey struct {
	functions []*outline // the top level first
	globals   map[string]*use
	inOut     map[int]bool    // the positions at which some lambda has an & parameter
	keys      map[string]bool // the fields and strings, any of which may name a method
	computes  bool            // some key is computed
	passes    bool            // some lambda may get into a map
}

// An outline is the locals of one function.
type outline struct {
	lambda *lambda // nil for the top level
	body   []stmt
	uses   []*use
	slots  map[string]int
}

// A use is how one variable is used.
type use struct {
	name     string
	read     bool // or called
	asValue  bool
	isParam  bool
	writes   int
	updates  int        // the writes that need a value there already, such as += and ++
	assigned *variable  // the first plain assignment
	end      source.Pos // of that assignment
	defines  *lambda    // what that assigns, if it is a lambda
}

func (o *outline) use(name string) *use {
	i, ok := o.slots[name]
	if !ok {
		i = len(o.uses)
		o.slots[name], o.uses = i, append(o.uses, &use{name: name})
	}
	return o.uses[i]
}

// assigned returns the names that the function gives a value.
func (o *outline) assigned() (names []string) {
	for _, u := range o.uses {
		if u.writes > 0 {
			names = append(names, u.name)
		}
	}
	return names
}

func newSurvey(body []stmt) *survey {
	s := &survey{globals: map[string]*use{}, inOut: map[int]bool{}, keys: map[string]bool{}}
	inspectAll(body, func(n node) bool {
		if fn, ok := n.(*lambda); ok {
			for i, p := range fn.Params {
				s.inOut[i] = s.inOut[i] || p.InOut
			}
		}
		return true
	})
	s.function(nil, body)
	// A lambda assigned to a parameter may be copied back to the caller, and so escape without being
	// read.
	passes := func(u *use) { s.passes = s.passes || (u.asValue || u.isParam) && u.defines != nil }
	for name, u := range s.globals {
		_, isBuiltin := builtins()[name]
		s.passes = s.passes || isBuiltin
		passes(u)
	}
	for _, fn := range s.functions {
		for _, u := range fn.uses {
			passes(u)
		}
	}
	return s
}

func (s *survey) function(n *lambda, body []stmt) {
	fn := &outline{lambda: n, body: body, slots: map[string]int{}}
	s.functions = append(s.functions, fn)
	if n != nil {
		given := func(name string) { *fn.use(name) = use{name: name, isParam: true, writes: 1} }
		for _, p := range n.Params {
			given(p.Name)
			inspect(p.Default, surveyor{s, nil}.visit)
		}
		if n.Variadic {
			given("argv")
		}
	}
	inspectAll(body, surveyor{s, fn}.visit)
}

// A surveyor walks one function, or a default if fn is nil.
type surveyor struct {
	*survey
	fn *outline
}

func (s surveyor) use(v *variable) *use {
	switch {
	case v.Scope == instance:
		s.keys[v.Name] = true
		return &use{}
	case v.Scope == local && s.fn != nil:
		return s.fn.use(v.Name)
	case s.globals[v.Name] == nil:
		s.globals[v.Name] = &use{name: v.Name}
	}
	return s.globals[v.Name]
}

// roots calls visit for each variable that a write to x could change.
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

func (s surveyor) writes(x expr) { roots(x, func(v *variable, _ bool) { s.use(v).writes++ }) }

func (s surveyor) updates(x expr, reads bool) {
	s.writes(x)
	if v, ok := x.(*variable); ok && reads {
		s.use(v).updates++
	}
}

func (s surveyor) assigns(v *variable, x expr) {
	u := s.use(v)
	fn, isLambda := x.(*lambda)
	if u.writes++; u.assigned == nil {
		u.assigned, u.defines, u.end = v, fn, x.span().End
	}
	if isLambda && v.Scope != instance && u.defines == fn {
		s.function(fn, fn.Body.Body)
	} else {
		inspect(x, s.visit)
	}
}

func (s surveyor) key(x expr) {
	s.computes = s.computes || x != nil && !is[*numberLit](x) && !is[*textLit](x)
}

func (s surveyor) visit(n node) bool {
	switch n := n.(type) {
	case *lambda:
		s.passes = true
		s.function(n, n.Body.Body)
		return false
	case *definition:
		s.assigns(n.Target, n.Func)
		return false
	case *assign:
		if v, ok := n.Target.(*variable); ok && n.Op == "=" {
			// The value of such an assignment may be used further.
			s.passes = s.passes || is[*lambda](n.Value)
			s.assigns(v, n.Value)
			return false
		}
		s.updates(n.Target, n.Op != "=")
	case *variable:
		u := s.use(n)
		u.read, u.asValue = true, true
	case *increment:
		s.updates(n.X, true)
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
	case *field:
		s.keys[n.Name] = true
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

func (s surveyor) postfix(n *postfix) bool {
	if v := localNamed(n.X); v != nil && is[*call](n.Suffixes[0]) {
		if s.fn != nil {
			s.fn.use(v.Name).read = true
		}
		inspectAll(n.Suffixes, s.visit)
		return false
	}
	for _, suffix := range n.Suffixes[1:] {
		if is[*call](suffix) && !is[*call](n.Suffixes[0]) {
			s.writes(n.X) // as the instance
			break
		}
	}
	return true
}
