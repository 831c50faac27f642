package esc

// inspect calls visit for n, which may be nil, and if that returns true for its parts in source order.
func inspect(n node, visit func(node) bool) {
	if n == nil || !visit(n) {
		return
	}
	each := func(parts ...node) { inspectAll(parts, visit) }
	switch n := n.(type) {
	case *arrayLit:
		inspectAll(n.Items, visit)
	case *mapLit:
		for _, e := range n.Entries {
			each(e.Key, e.Value)
		}
	case *lambda:
		for _, p := range n.Params {
			each(p.Default)
		}
		each(n.Body)
	case *paren:
		each(n.X)
	case *postfix:
		each(n.X)
		inspectAll(n.Suffixes, visit)
	case *unary:
		each(n.X)
	case *increment:
		each(n.X)
	case *binary:
		each(n.X)
		for _, o := range n.Rest {
			each(o.Y)
		}
	case *conditional:
		each(n.Cond, n.Then, n.Else)
	case *assign:
		each(n.Target, n.Value)
	case *index:
		each(n.X)
	case *slice:
		each(n.From, n.To)
	case *call:
		inspectAll(n.Args, visit)
		each(n.Target)
	case *block:
		inspectAll(n.Body, visit)
	case *exprStmt:
		each(n.X)
	case *ifStmt:
		for _, b := range n.Branches {
			each(b.Cond, b.Body)
		}
		each(n.Else)
	case *whileStmt:
		each(n.Cond, n.Body)
	case *doStmt:
		each(n.Body, n.Cond)
	case *forStmt:
		each(n.Init, n.Cond, n.Step, n.Body)
	case *forInStmt:
		each(n.Key, n.Over, n.Body)
	case *switchStmt:
		each(n.X, n.Body)
	case *label:
		each(n.X)
	case *returnStmt:
		each(n.X)
	case *definition:
		each(n.Target, n.Func)
	}
}

func inspectAll[N node](nodes []N, visit func(node) bool) {
	for _, n := range nodes {
		inspect(n, visit)
	}
}

func is[N node](n node) bool {
	_, ok := n.(N)
	return ok
}

// bare returns x without the parentheses around it.
func bare(x expr) expr {
	for is[*paren](x) {
		x = x.(*paren).X
	}
	return x
}

// localNamed returns x if it is a local variable and nothing more, or else nil.
func localNamed(x expr) *variable {
	if v, ok := x.(*variable); ok && v.Scope == local {
		return v
	}
	return nil
}

// mayBePlace reports whether a run could find that x is a place.
func mayBePlace(x expr) bool {
	switch n := bare(x).(type) {
	case *variable:
		return true
	case *postfix:
		for _, s := range n.Suffixes {
			if is[*call](s) {
				return false
			}
		}
		return mayBePlace(n.X)
	case *conditional:
		return mayBePlace(n.Then) || mayBePlace(n.Else)
	case *binary:
		return n.Rest[len(n.Rest)-1].Op == "<<" && mayBePlace(n.X)
	}
	return false
}

// required returns how many arguments a call of n must have.
func (n *lambda) required() int {
	for i, p := range n.Params {
		if p.Default != nil {
			return i
		}
	}
	return len(n.Params)
}

// most returns how many arguments a call of n may have, or -1 for any number.
func (n *lambda) most() int {
	if n.Variadic {
		return -1
	}
	return len(n.Params)
}

// mainCall returns the call of main if the program is nothing but plain definitions and that is one, or else nil.
func (t *Tree) mainCall() (x expr) {
	for _, s := range t.body {
		switch n, ok := s.(*definition); {
		case is[*emptyStmt](s):
		case !ok || !n.Plain:
			return nil
		case n.Target.Name == "main":
			x = &postfix{n.Target.At, n.Target, []suffix{&call{At: n.Target.At}}}
		}
	}
	return x
}
