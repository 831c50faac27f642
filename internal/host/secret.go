package host

import (
	"reflect"

	"github.com/sscript-lang/sscript/internal/wording"
)

// MarkSecret says that no message may show these values, or anything inside them. They are values of the data, at
// any depth, and r is the variables of a run or a record under them. It must precede any run that is given r.
// A copy of r, as from [Merge], does not have the marks.
func (r *Record) MarkSecret(values ...any) {
	if r.secrets == nil {
		r.secrets = new([]any)
	}
	*r.secrets = append(*r.secrets, values...)
}

// A Leaf is a value of the data that holds no others.
type Leaf struct {
	Value
	Name     string // of its field, or of the list that it is in
	IsSecret bool
}

// Leaves visits the leaves of the variables that a source may have read, and reports whether it got to the end.
// Mentions says whether the source has a name. A Go struct may hold what is not safe to read during a run, such
// as a map under a lock. So the only fields of one that are read are mentioned, secret, or structs themselves.
func (r *Reader) Leaves(variables Value, mentions func(name string) bool, all bool, visit func(Leaf)) (ended bool) {
	defer func() { _ = recover() }() // The run's own failure is the one to report.
	w := &leafWalk{
		reader: r, mentions: mentions, left: mostWalked,
		marked: map[Value]bool{}, seen: map[Leaf]bool{}, looks: map[string]bool{},
	}
	variables = w.opened(variables)
	if variables.Kind != Fields {
		return true
	}
	w.isFile = variables.goType().form == formRecord && !variables.HasOrigin()
	if w.isFile {
		w.visit = func(l Leaf) { w.marked[l.identity()] = true }
		for record := variables.record(); record != nil; record = record.Under {
			if record.secrets != nil {
				w.walk(Leaf{Value: r.Read(*record.secrets)}, 0)
			}
		}
	}
	w.visit = visit
	for _, name := range variables.Names() {
		if all || mentions(name) || w.looksSecret(name) {
			v, _ := variables.Field(name)
			w.walk(Leaf{v, name, w.looksSecret(name) || name == "env" && w.opened(v).Kind == Fields}, 0)
		}
	}
	return w.left >= 0
}

// mostWalked bounds the time that is spent on Go data, which a converter can make endless.
const mostWalked = 1 << 20

type leafWalk struct {
	reader   *Reader
	mentions func(string) bool
	visit    func(Leaf)
	isFile   bool // the data is from files, and so has no circles
	left     int
	marked   map[Value]bool
	seen     map[Leaf]bool
	looks    map[string]bool
}

// identity tells a string from an equal one elsewhere in the data.
func (v Value) identity() Value { return Value{Kind: v.Kind, Bits: v.Bits, Ptr: v.Ptr} }

func (w *leafWalk) looksSecret(name string) bool {
	looks, known := w.looks[name]
	if !known {
		looks = wording.LooksSecret(name)
		w.looks[name] = looks
	}
	return looks
}

// opened returns a language's own value as plain data.
func (w *leafWalk) opened(v Value) Value {
	if v.Kind == Native {
		if own, ok := reflect.NewAt(w.reader.native, v.Ptr).Interface().(interface{ Interface() any }); ok {
			return w.reader.Read(own.Interface())
		}
	}
	return v
}

func (w *leafWalk) walk(at Leaf, depth int) {
	at.Value = w.opened(at.Value)
	if !w.isFile {
		w.left--
	}
	switch {
	case at.Kind != List && at.Kind != Fields:
		at.IsSecret = at.IsSecret || w.marked[at.identity()]
		w.visit(at)
		return
	case depth > MaxDepth || w.seen[at]:
		return
	case !w.isFile:
		w.seen[at] = true
	}
	if at.Kind == List {
		for i := 0; i < at.Len() && w.left >= 0; i++ {
			w.walk(Leaf{at.Index(i), at.Name, at.IsSecret}, depth+1)
		}
		return
	}
	for _, name := range at.Names() {
		isSecret, f := at.IsSecret || w.looksSecret(name), at.goType().byName[name]
		if w.left >= 0 && (f == nil || isSecret || f.typ.isStruct() || w.mentions(name)) {
			v, _ := at.Field(name)
			w.walk(Leaf{v, name, isSecret}, depth+1)
		}
	}
}
