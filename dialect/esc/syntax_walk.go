package esc

import (
	"reflect"
	"slices"
)

// inspect calls visit for n, which may be nil, and if that returns true for the nodes in its fields.
func inspect(n node, visit func(node) bool) {
	if n != nil && visit(n) {
		inspectParts(reflect.ValueOf(n).Elem(), visit)
	}
}

func inspectParts(v reflect.Value, visit func(node) bool) {
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		n, _ := v.Interface().(node)
		inspect(n, visit)
	case reflect.Struct:
		for i := range v.NumField() {
			inspectParts(v.Field(i), visit)
		}
	case reflect.Slice:
		for i := range v.Len() {
			inspectParts(v.Index(i), visit)
		}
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

func isCall(s suffix) bool { return is[*call](s) }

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

// nameIn returns the name that s reads, as in .name or ["name"], or else "".
func nameIn(s suffix) string {
	if n, ok := s.(*index); ok && is[*textLit](n.X) {
		return n.X.(*textLit).Value
	}
	return ""
}

// changes reports whether n is ++ or --.
func (n *unary) changes() bool { return len(n.Op) == 2 }

// mayBePlace reports whether a run could find that x is a place.
func mayBePlace(x expr) bool {
	switch n := bare(x).(type) {
	case *variable:
		return true
	case *postfix:
		return !slices.ContainsFunc(n.Suffixes, isCall) && mayBePlace(n.X)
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
