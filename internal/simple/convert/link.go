package convert

import (
	"maps"
	"path"
	"slices"
	"text/template/parse"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file finds out what the calls of templates mean. A program parses a layout anew with each page,
// so there one name means another definition for each page. Such a name is a slot: it becomes a parameter
// of the layout, for which each page gives its text.

// A slot is a template that a page may define for itself.
type slot struct {
	name     string
	fallback *template // for a page that does not; may be nil
}

// inner returns how many slots the fallback has.
func (s slot) inner() int {
	if s.fallback == nil {
		return 0
	}
	return len(s.fallback.slots)
}

func (set *set) link() {
	files := slices.DeleteFunc(slices.Clone(set.files), func(f *file) bool { return f.fault != nil })
	set.definers = map[string][]*template{}
	var all []*template
	for _, f := range files {
		for _, name := range []string{f.Path, path.Base(f.Path)} {
			if f.defines[name] == nil {
				f.defines[name] = f.root
			}
		}
		for name, t := range f.defines {
			set.definers[name] = append(set.definers[name], t)
		}
		all = append(all, f.templates...)
	}
	layouts := set.layouts(all)
	for _, f := range files {
		f.pickLayout(layouts)
		f.findReach()
	}
	for _, f := range files {
		f.dropBlankOverrides()
	}
	for _, t := range all {
		for _, c := range t.calls {
			for _, callee := range t.callees(c.Name) {
				if !slices.Contains(callee.callers, t) {
					callee.callers = append(callee.callers, t)
				}
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, t := range all {
			changed = t.passOn() || changed
		}
	}
	// What only one page defines can just be called, which is the better way to give it an argument.
	for _, t := range all {
		t.slots = slices.DeleteFunc(t.slots, func(s slot) bool {
			return len(set.definers[s.name]) == 1 && s.fallback.parameter != ""
		})
		// A fallback may need the slots inside it, and a parameter's default can only read those before it.
		slices.SortStableFunc(t.slots, func(a, b slot) int { return a.inner() - b.inner() })
	}
	set.pickEngines(files)
	set.nameFiles(files)
	for _, t := range all {
		t.file.try(t.prepare)
	}
	for _, t := range all {
		if t.isCopied() {
			t.slots = nil
		}
	}
	set.nameFunctions(all)
}

// lookup returns the template that a name means in f, or nil if there is none or it is not clear which.
func (f *file) lookup(name string) *template {
	if t := f.defines[name]; t != nil {
		return t
	}
	found := f.set.definers[name]
	if len(found) > 1 {
		found = slices.DeleteFunc(slices.Clone(found), func(t *template) bool { return !f.reaches[t.file] })
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// resolve is lookup for a call in t, whose text may have been copied into f.
func (f *file) resolve(t *template, name string) *template {
	if own := f.defines[name]; own != nil && slices.Contains(t.file.overrides(name), own) {
		return own
	}
	return t.file.lookup(name)
}

// reach returns the templates that can run from the given ones, if the definitions of f come first.
func (f *file) reach(from ...*template) map[*template]bool {
	seen := map[*template]bool{}
	for len(from) > 0 {
		t := from[0]
		from = from[1:]
		if t == nil || seen[t] {
			continue
		}
		seen[t] = true
		for _, c := range t.calls {
			callee := f.defines[c.Name]
			if callee == nil {
				callee = t.file.lookup(c.Name)
			}
			from = append(from, callee)
		}
	}
	return seen
}

func (f *file) findReach() {
	f.reaches = map[*file]bool{}
	for t := range f.reach(f.root, f.layout) {
		f.reaches[t.file] = true
	}
}

// buildsOn reports whether Go parses f after another file, so that its definitions win. Of two files that call
// each other, that is the page.
func (f *file) buildsOn(other *file) bool {
	return f.reaches[other] && (!other.reaches[f] || f.isPage() && !other.isPage())
}

// isPage reports whether f writes something, and is no part of another file.
func (f *file) isPage() bool { return !f.root.isCalled && (f.layout != nil || !f.root.isBlank()) }

// dropBlankOverrides forgets the definitions that Go ignores: one that is only white space replaces no other.
func (f *file) dropBlankOverrides() {
	f.templates = slices.DeleteFunc(f.templates, func(t *template) bool {
		definers := f.set.definers[t.name]
		comesFirst := func(other *template) bool { return f.buildsOn(other.file) }
		if t.tag == nil || !t.isBlank() || !slices.ContainsFunc(definers, comesFirst) {
			return false
		}
		delete(f.defines, t.name)
		f.set.definers[t.name] = slices.DeleteFunc(definers, func(other *template) bool { return other == t })
		return true
	})
	f.findReach()
}

// layouts returns the templates that call others, and that none calls.
func (set *set) layouts(all []*template) []*template {
	for _, t := range all {
		for _, c := range t.calls {
			for _, callee := range set.definers[c.Name] {
				callee.isCalled = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(t *template) bool { return t.isCalled || len(t.calls) == 0 })
}

// pickLayout finds the layout of a page that has nothing but definitions: the one that calls the most of those
// that other files define too. A definition that has the file's own name is what Go executes for it.
func (f *file) pickLayout(layouts []*template) {
	if !f.root.isBlank() {
		return
	}
	if own := f.defines[path.Base(f.Path)]; own != f.root {
		f.layout = own
		return
	}
	// A file whose definitions nobody calls by name is itself a layout, or a library.
	if slices.ContainsFunc(layouts, func(t *template) bool { return t.file == f && t.callsShared() }) {
		return
	}
	var best []*template
	most := 1
	for _, layout := range layouts {
		layout = layout.behind()
		if layout.file == f || slices.Contains(best, layout) {
			continue
		}
		if own := f.defines[layout.name]; own != nil && own.tag != nil && layout.callsShared() {
			f.layout = own // The page replaces the whole layout.
			return
		}
		filled := f.filled(layout)
		if filled > most {
			best, most = nil, filled
		}
		if filled == most {
			best = append(best, layout)
		}
	}
	if len(best) == 1 {
		f.layout = best[0]
	} else if len(best) > 1 {
		f.fault = f.diagnostic(0, "these definitions are for %s as much as for %s; add a {{template}} that calls one",
			wording.Quote(best[0].goName()), wording.Quote(best[1].goName()))
	}
}

// filled returns how many definitions of f a layout uses that other files have too.
func (f *file) filled(layout *template) (n int) {
	for t := range f.reach(layout) {
		if t.file == f && len(f.set.definers[t.name]) > 1 {
			n++
		}
	}
	return n
}

// behind returns the layout of t, if t is only another page that calls it, and else t.
func (t *template) behind() *template {
	if t.tag != nil || len(t.calls) != 1 {
		return t
	}
	isCall := func(n parse.Node) bool { return n == t.calls[0].TemplateNode }
	rest := slices.DeleteFunc(slices.Clone(t.list.Nodes), isCall)
	callee := t.file.lookup(t.calls[0].Name)
	if callee == nil || callee.file == t.file || !t.calls[0].passesOn || !parse.IsEmptyTree(listOf(rest...)) {
		return t
	}
	return callee
}

// callsShared reports whether t calls a name that several files define.
func (t *template) callsShared() bool {
	return slices.ContainsFunc(t.calls, func(c call) bool { return len(t.file.set.definers[c.Name]) > 1 })
}

// overrides returns the definitions of a name by the pages that use f.
func (f *file) overrides(name string) []*template {
	return slices.DeleteFunc(slices.Clone(f.set.definers[name]), func(t *template) bool {
		return t.tag == nil || !t.file.buildsOn(f)
	})
}

// callees returns the templates that a call in t may run.
func (t *template) callees(name string) []*template {
	callees := t.file.overrides(name)
	if callee := t.file.lookup(name); callee != nil {
		callees = append(callees, callee)
	}
	return callees
}

// passOn gives t the slots of the templates that it calls, and gives those a parameter if it passes them
// something other than the run's data. It reports whether that changed anything.
func (t *template) passOn() (changed bool) {
	for _, c := range t.calls {
		for _, callee := range t.callees(c.Name) {
			if callee.readsDot && callee.parameter == "" && (!c.passesOn || t.parameter != "") {
				callee.parameter, changed = callee.nameOfParameter(), true
			}
		}
		callee := t.file.lookup(c.Name)
		var wanted []slot
		if callee != nil {
			wanted = slices.Clone(callee.slots)
		}
		for _, s := range append(wanted, slot{c.Name, callee}) {
			if own := t.file.defines[s.name]; own != nil {
				s.fallback = own
			}
			if !t.hasSlot(s.name) && t.name != s.name && len(t.file.overrides(s.name)) > 0 {
				t.slots, changed = append(t.slots, s), true
			}
		}
	}
	return changed
}

// guards reports whether a call in t runs only after a test of a field, which the callee may hand to a function.
// The text for a slot is made whether it is used or not, so it could fail where Go skips it.
func (t *template) guards(n *parse.TemplateNode, callee *template) bool {
	tests := newTemplate(nil)
	for _, pipe := range t.calls[slices.IndexFunc(t.calls, func(c call) bool { return c.Pos == n.Pos })].guards {
		tests.survey(pipe, true)
	}
	isRead := func(field string) bool { return callee.fields[field] }
	return len(callee.called) > 0 && slices.ContainsFunc(slices.Collect(maps.Keys(tests.fields)), isRead)
}

func (t *template) hasSlot(name string) bool {
	return slices.ContainsFunc(t.slots, func(s slot) bool { return s.name == name })
}

// needs returns the other files that Go has to parse before f, those that are called first.
func (f *file) needs() []*file {
	var needed []*file
	seen := map[*file]bool{f: true}
	var visit func(*file)
	visit = func(user *file) {
		for _, used := range f.set.files {
			if !seen[used] && (user.reaches[used] || user.imports[used] || user.includes[used]) {
				seen[used] = true
				visit(used)
				needed = append(needed, used)
			}
		}
	}
	visit(f)
	return needed
}
