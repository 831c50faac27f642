package assist

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A Project tells a rename about the files in the template's root.
type Project interface {
	// Templates returns the paths of the *.sscript files and open templates that may use other files.
	Templates() ([]string, error)
	// SameFile reports whether two paths lead to one file, as by a symbolic link.
	SameFile(a, b string) bool
}

// Renamable returns the name at a place, or says why nothing there can be renamed.
func (t *Template) Renamable(at source.Pos) (source.Span, error) {
	r, err := t.analysis().renaming(at)
	if err != nil {
		return source.Span{}, err
	}
	return r.old.At, nil
}

// Rename returns the places that must get the new name of the variable, parameter
// or function at a place, or says why it cannot have that name.
func (t *Template) Rename(at source.Pos, newName string, project Project) ([]Place, error) {
	newName = lexicon.Normal(newName)
	r, err := t.analysis().renaming(at)
	if err != nil || newName == r.old.Name {
		return nil, err
	}
	if err := r.checkName(newName); err != nil {
		return nil, err
	}
	if r.variable != nil && r.variable.IsLocal {
		return r.uses(newName)
	}
	if r.variable == nil || r.old.callee != nil || r.mayBeGiven(r.variable) {
		templates, err := project.Templates()
		if err != nil {
			return nil, err
		}
		r, err = t.analyze(t.src, templates...).renaming(at)
		if err != nil {
			return nil, err
		}
		if err := r.findUsers(project, newName); err != nil {
			return nil, err
		}
	}
	if r.variable == nil {
		return r.function(newName)
	}
	return r.variableAndArguments(newName, t.analysis())
}

// A renaming is the work on one function or variable.
type renaming struct {
	*analysis
	old      name
	scope    *resolve.Scope    // the function, or that of the variable
	variable *resolve.Variable // nil for a function

	same  []*resolve.Scope // the same scope under each path that leads to its file, as symbolic links give it several
	users []*load.File     // the file of scope, and those that include or import it
}

func (a *analysis) renaming(at source.Pos) (*renaming, error) {
	if a.file.Broken { // in a broken hole a name cannot be told from the text around it
		return nil, a.syntaxError(a.file)
	}
	n, ok := a.nameAt(at)
	if !ok || node.Is[*ast.Field](n.node) {
		return nil, errors.New("only a variable, a parameter or a template's function can be renamed")
	}
	r := &renaming{analysis: a, old: n, scope: a.names.Callee(n.Ident).Def, variable: a.variableOf(n)}
	switch v := r.variable; {
	case strings.Contains(n.Name, " "):
		return nil, fmt.Errorf("%s is a name of the data, which no template can rename", n.Name)
	case a.isConstant(v):
		return nil, fmt.Errorf("%s is part of the language, so it cannot be renamed", n.Name)
	case v != nil && !v.IsParam && !v.IsLocal && v.Scope.File == a.file && a.inSample(v.Name) && a.mayBeGiven(v):
		return nil, fmt.Errorf("%s comes from the data; rename it in the schema or the sample first", n.Name)
	case v != nil:
		r.scope = v.Scope
	case n.callee != nil && a.translates(n.callee.Name):
		return nil, fmt.Errorf("%s belongs to the message; change it by hand, there and in the catalogues", n.Name)
	case n.callee != nil && a.names.Callee(n.callee).Forms != nil:
		return nil, fmt.Errorf("%s is an argument of a built-in function, so it cannot be renamed", n.Name)
	case n.callee != nil:
		return nil, fmt.Errorf("the argument %s belongs to no parameter; fix the call first", n.Name)
	case r.scope == nil:
		return nil, fmt.Errorf("%s is not a function that a template defines, so it cannot be renamed", n.Name)
	}
	return r, nil
}

func (a *analysis) syntaxError(f *load.File) error {
	i := slices.IndexFunc(a.loader.Faults, func(d *source.Diagnostic) bool {
		return d.File == f.File && d.Rule != load.RuleFile
	})
	return fmt.Errorf("fix the syntax error %s first", a.where(f, a.loader.Faults[i].Span))
}

// where words a place for a message: "on line 2", or "on line 2 of parts.sscript" in another file.
func (a *analysis) where(f *load.File, span source.Span) string {
	words := fmt.Sprintf("on line %d", f.Position(span.Start).Line)
	if f != a.file {
		words += " of " + f.Name()
	}
	return words
}

func (r *renaming) checkName(newName string) error {
	switch {
	case !lexicon.IsWord(newName):
		return fmt.Errorf("%s is not a name; a name is a letter, then letters, digits and _, and does not end in _",
			wording.Quote(newName))
	case r.variable != nil && lexicon.IsReserved(newName):
		return errors.New(lexicon.ReservedWord(newName, true))
	case r.variable == nil && (newName == lexicon.Def || lexicon.IsFileForm(newName)):
		return fmt.Errorf("%s cannot be the name of a function, as @%[1]s is part of the language", newName)
	}
	return nil
}

// findUsers fills in same and users. It fails if a syntax error may hide a place that matters.
func (r *renaming) findUsers(project Project, newName string) error {
	home := r.scope.File
	index := slices.Index(r.scope.Definitions(), r.scope)
	for _, f := range r.loader.Files {
		if f == home || f.Text() == home.Text() && project.SameFile(f.Path, home.Path) {
			s := r.names.Top(f)
			if index >= 0 {
				s = s.Definitions()[index]
			}
			r.same = append(r.same, s)
		}
	}
	for _, f := range r.loader.Files {
		normal := lexicon.Normal(f.Text())
		has := func(text string) bool { return strings.Contains(normal, lexicon.Normal(text)) }
		isUser := r.isHome(f) || slices.ContainsFunc(f.Uses, func(use load.Use) bool { return r.isHome(use.File) })
		matters := has(r.old.Name) || has(newName) || r.old.Name == lexicon.Content
		if f.Broken && matters && (isUser || has(path.Base(home.Path))) {
			return r.syntaxError(f)
		}
		if isUser {
			r.users = append(r.users, f)
		}
	}
	return nil
}

// function returns the names of the definition and of its calls.
// In no file that has the function may the new name mean anything yet.
func (r *renaming) function(newName string) (places []Place, _ error) {
	importsHome := func(use load.Use) bool { return use.Call.Name.Name == lexicon.Import && r.isHome(use.File) }
	for _, f := range r.users {
		if !r.isHome(f) && !slices.ContainsFunc(f.Uses, importsHome) {
			continue
		}
		if rival := r.names.Top(f).Function(newName).Def; rival != nil {
			return nil, fmt.Errorf("%s already has a function %s, which is defined %s",
				f.Name(), newName, r.where(rival.File, rival.Def.Name.At))
		}
		for _, n := range namesIn(f) {
			switch {
			case slices.Contains(r.same, r.names.Callee(n.Ident).Def):
				places = append(places, Place{f.File, n.At})
			case n.Name == newName && n.node != nil && !node.Is[*ast.Field](n.node):
				return nil, fmt.Errorf("another function %s is called %s, and this one would take its place",
					newName, r.where(f, n.At))
			}
		}
	}
	return places, nil
}

// isHome reports whether f is the file of what is renamed.
func (r *renaming) isHome(f *load.File) bool {
	return slices.ContainsFunc(r.same, func(s *resolve.Scope) bool { return s.File == f })
}

// variableAndArguments returns the uses of the variable, and the names of the arguments that give it its value.
// Own is the template's program, without the rest of the project.
func (r *renaming) variableAndArguments(newName string, own *analysis) ([]Place, error) {
	v, home := r.variable, r.scope.File
	if rivals := r.scope.Variable(newName).Uses; len(rivals) > 0 {
		return nil, fmt.Errorf("the name %s is already in use, %s", newName, r.where(home, rivals[0].At))
	}
	// An input may take a name that the sample has: the user has renamed it there first.
	if home == r.file && !v.IsParam && r.inSample(newName) && !r.isInput(v) {
		return nil, fmt.Errorf("the name %s is already in use, in the data", newName)
	}
	places, err := r.arguments(newName)
	if err != nil {
		return nil, err
	}
	followsData := r.inSample(newName) && !r.inSample(v.Name)
	if len(places) == 0 && r.isInput(v) && !followsData {
		if err := r.sharedInput(own); err != nil {
			return nil, err
		}
	}
	uses, err := r.uses(newName)
	if err != nil {
		return nil, err
	}
	return append(places, uses...), nil
}

// uses returns the uses of the variable. It fails if, under the new name, an arrow's variable would hide it or it would
// hide another.
func (r *renaming) uses(newName string) (places []Place, _ error) {
	v, home := r.variable, r.scope.File
	hiddenTo := source.Pos(0) // up to here, an arrow's variable has the new name
	for _, n := range namesIn(home) {
		other := r.names.Variable(n.Ident)
		isRival := other != nil && other.Name == newName
		if isRival && other.IsLocal {
			hiddenTo = max(hiddenTo, other.Within.End)
		}
		hides := isRival && v.IsLocal && v.Within.Start <= n.At.Start && n.At.Start < v.Within.End
		if hides || other == v && n.At.Start < hiddenTo {
			return nil, fmt.Errorf("the name %s is already in use, %s", newName, r.where(home, n.At))
		}
	}
	for _, use := range v.Uses {
		if r.spacedAt(home, use.At.Start) == nil { // the last word of {First name} is no use of name
			places = append(places, Place{home.File, use.At})
		}
	}
	return places, nil
}

// arguments returns the names of the arguments that give the variable its value.
func (r *renaming) arguments(newName string) (places []Place, _ error) {
	old, without := r.old.Name, "" // without is the place of a call that does not give the argument
	if r.scope.Def != nil && !r.variable.IsParam {
		return nil, nil
	}
	for _, f := range r.users {
		for _, n := range namesIn(f) {
			calls := r.names.Callee(n.Ident).Calls()
			givesIt := func(c *resolve.Call) bool {
				return slices.Contains(r.same, c.To) && c.Gives(c.To.Variable(old))
			}
			if len(calls) > 1 && slices.ContainsFunc(calls, givesIt) {
				return nil, fmt.Errorf("the include %s gives %s to several files; rename it in each by hand",
					r.where(f, n.At), old)
			}
			if node.Is[*ast.DefExpr](n.node) || !slices.Contains(r.same, r.calledScope(n.Ident)) {
				continue
			}
			named, block := n.arguments()
			index := func(name string) int {
				return slices.IndexFunc(named, func(arg ast.NamedArg) bool { return arg.Name.Name == name })
			}
			switch i := index(old); {
			case block != nil && old == lexicon.Content:
				return nil, fmt.Errorf("a block is always the argument %s, and the call %s has one",
					old, r.where(f, n.At))
			case index(newName) >= 0, block != nil && newName == lexicon.Content:
				return nil, fmt.Errorf("the call %s already gives an argument %s", r.where(f, n.At), newName)
			case i >= 0:
				places = append(places, Place{f.File, named[i].Name.At})
			default:
				without = r.where(f, n.At)
			}
		}
	}
	if len(places) > 0 && without != "" && r.isInput(r.variable) {
		return nil, fmt.Errorf("the include %s does not give %s, so there it comes from the data; give it there first",
			without, old)
	}
	return places, nil
}

// sharedInput refuses to rename an input in one scope while other code goes on with the same data.
func (r *renaming) sharedInput(own *analysis) error {
	old := r.old.Name
	for _, f := range r.users {
		if !r.isHome(f) {
			return fmt.Errorf("%s comes from the data of %s, which uses this file; "+
				"renaming it here would not change the data", old, f.Name())
		}
	}
	for _, s := range own.names.Scopes {
		v := s.Variable(old)
		isGiven := func(c *resolve.Call) bool { return c.Gives(v) }
		isOther := len(v.Uses) > 0 && (s.File != own.file || v.Uses[0].At != r.variable.Uses[0].At)
		if isOther && !slices.ContainsFunc(s.Callers, isGiven) && own.isInput(v) {
			return fmt.Errorf("%s comes from the data, and is also read %s; "+
				"rename it in the schema or the sample first", old, own.where(s.File, v.Uses[0].At))
		}
	}
	return nil
}
