package assist

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// Renamable returns the variable at a place, or says why nothing there can be renamed.
func (t *Template) Renamable(at source.Pos) (source.Span, error) {
	a := t.analysis()
	if faults := source.Diagnostics(a.broken); len(faults) > 0 {
		// In a broken hole a variable cannot be told from the text around it.
		return source.Span{}, fmt.Errorf("fix the syntax error on line %d first", a.tree.File.Position(faults[0].Span.Start).Line)
	}
	n, ok := a.nameAt(at)
	if !ok || n.suffix != nil {
		return source.Span{}, errors.New("only a variable can be renamed")
	}
	if t.inSample(n.Name) && slices.ContainsFunc(a.names.Variable(n.Ident).Uses, a.maySeeInput) {
		return source.Span{}, fmt.Errorf("%s comes from the data; rename it in the sample data first", n.Name)
	}
	return n.At, nil
}

// Rename returns the edits that give the variable at a place a new name, or says why it cannot have it.
func (t *Template) Rename(at source.Pos, newName string) (edits []source.Edit, err error) {
	span, err := t.Renamable(at)
	if err != nil {
		return nil, err
	}
	a := t.analysis()
	old, _ := a.nameAt(span.Start)
	uses, rivals := a.names.Variable(old.Ident).Uses, a.names.Variable(old.Ident).Scope.Variable(newName).Uses
	switch {
	case newName == old.Name:
		return nil, nil
	case lexicon.IsReserved(newName):
		return nil, errors.New(lexicon.ReservedWord(newName, true))
	case !lexicon.IsWord(newName):
		return nil, fmt.Errorf("%s is not a name; a name is a letter, then letters, digits and _, and does not end in _", wording.Quote(newName))
	case len(rivals) > 0:
		return nil, fmt.Errorf("the name %s is already in use, on line %d", newName, a.tree.File.Position(rivals[0].At.Start).Line)
	case t.inSample(newName) && !a.Reads[uses[0].Ident].Early: // an input may follow its new name in the data
		return nil, fmt.Errorf("the name %s is already in use, in the sample data", newName)
	}
	for _, n := range uses {
		edits = append(edits, source.Edit{Span: n.At, NewText: newName})
	}
	return edits, nil
}

// maySeeInput reports whether a variable may still hold what the data gave it where it is used.
func (a analysis) maySeeInput(n resolve.Use) bool {
	read, isRead := a.Reads[n.Ident]
	return n.Role != resolve.Assign && (!isRead || read.Early || read.Skipped != nil)
}
