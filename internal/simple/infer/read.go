package infer

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/source"
)

// A Read is what is known of a variable where it is read. If several calls lead there, the worst case counts.
type Read struct {
	Kinds   builtin.Type
	Given   bool // the data may have the name, or nothing is known of the data
	Doubted bool // it is not given, but the contract does not rule it out
	// Unassigned is true if no assignment can have come before, so that only an input can be meant.
	Unassigned bool
	// Early is true if that is so in the first pass of the loops around the place.
	Early bool
	// Skipped is the if, loop or operator that may have skipped the assignments; nil if there is none.
	Skipped ast.Node
	Mode    Mode
	Via     *source.Caller // the way to the place; nil if any will do

	inBranch bool // it is in a branch of an if, inside the innermost loop
	guarded  bool // a test has found it, or it is assigned
	ruledOut bool // the arguments of the call that it is in keep a run from getting here
}

func (a *analyzer) read(n *ast.Ident, l *lookup) value {
	v := a.variable(n)
	b := a.binding(a.now, v)
	if b.absentIf.contradicts(a.now.known) { // as in {if a then x := 1 end}{if a then x end}
		b = new(*b)
		b.value, b.unset, b.skipped = b.value.only(^trivial), false, nil
	}
	held, given := b.value, v.given || !b.set && !b.unset
	if b.set && b.unset && l.mode != Strict {
		held.identity = "" // that the variable is missing says nothing of the value that it may have been given
	}
	held = a.now.narrowed(held)
	if b.unset && !v.given && !a.data.isExact() {
		found := a.now.facts.allows(a.data.records, v.name)
		given = found
		if found || l.mode == Lenient {
			held, l.implies = held.join(a.unknown), fact{shape: a.data.records[0], name: v.name}
		}
	}
	if held.kinds == 0 && !b.set && l.mode != Lenient {
		a.refuseUnreadable(a.data, v.name, n.At)
	}
	held.literal, l.absent, l.isInput = false, b.unset && v.presence != always, !b.set
	if l.absent && v.given && l.mode != Lenient {
		reported := len(a.Findings)
		a.warnOfGap(field{held, v.presence}, n.At)
		if len(a.Findings) > reported && l.mode == Strict {
			a.narrow(&a.now, v, "", builtin.Any) // so that it is said once
		}
	}
	if v.method != nil && !b.set {
		a.requireCallable(v.method, 0, n.At)
	}
	read, seen := a.reads[n]
	if !seen {
		read.Early, read.inBranch = !b.set, a.branches > 0
	}
	read.Kinds, read.Given, read.Unassigned, read.Skipped = held.kinds, given, !b.set, b.skipped
	read.Mode, read.Doubted, read.guarded = l.mode, v.doubted, !b.unset
	read.ruledOut = a.ruledOut()
	if read.ruledOut {
		read.Given, read.Unassigned, read.Skipped, held.inputs = true, false, nil, nil
	}
	a.reads[n] = read
	if a.editor != nil {
		a.editor.definitions[n] = b.definition
	}
	if b.aliasStore != nil {
		a.reportAlias(b.aliasStore, n)
	}
	if !b.set && !b.failed && !read.Given && !v.doubted && l.mode == Strict {
		// What is assigned after this must not seem to be there for the loop's next pass.
		after := *b
		after.failed = true
		a.now.bind(v, after)
	}
	return held
}

// allReads puts together what the frames know of each read.
func (a *analyzer) allReads() map[*ast.Ident]Read {
	all := map[*ast.Ident]Read{}
	var add func(*frame)
	add = func(f *frame) {
		for name, read := range f.reads {
			kept, seen := all[name]
			kinds, early := kept.Kinds|read.Kinds, kept.Early || read.Early
			read.Via = f.via
			if !seen || read.risk() > kept.risk() || read.risk() == kept.risk() && f.call == nil {
				kept = read
			}
			kept.Kinds, kept.Early = kinds, early
			all[name] = kept
		}
		for _, inner := range f.followed() {
			add(inner)
		}
	}
	for _, f := range a.roots {
		add(f)
	}
	return all
}

// risk orders reads by how likely they are to find nothing.
func (r Read) risk() int {
	switch {
	case r.Unassigned && !r.Given:
		return 3
	case r.Unassigned:
		return 2
	case r.Skipped != nil:
		return 1
	}
	return 0
}
