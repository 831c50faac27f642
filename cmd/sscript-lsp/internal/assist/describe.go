package assist

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/source"
)

// A Description says what a name is.
type Description struct {
	Code []string // lines such as "total: number"
	Doc  string   // Markdown; may be empty
}

// Describe returns the type of the variable or field at a place, or what the function there does.
func (t *Template) Describe(at source.Pos) (_ Description, name source.Span, ok bool) {
	a := t.analysis()
	n, ok := a.nameAt(at)
	if !ok {
		return Description{}, source.Span{}, false
	}
	switch n.suffix.(type) {
	case *ast.Field:
		return Description{Code: []string{n.Name + ": " + a.TypeOf(n.suffix).String()}}, n.At, true
	case *ast.Call:
		if a.names.Callee(n.Ident).Host {
			return describeHosts(n.Name), n.At, true
		}
		forms := formsFor(n.Name, a.TypeOf(n.receiver).Kinds())
		if len(forms) == 0 { // what it does take helps to fix the call
			forms = builtin.Lookup(n.Name)
		}
		return describeForms(forms), n.At, len(forms) > 0
	}
	d := Description{Code: []string{n.Name + ": " + a.TypeOf(n.Ident).String()}}
	if read := a.Reads[n.Ident]; read.Unassigned && read.Given {
		d.Doc = "An input: it comes from the data."
	}
	return d, n.At, true
}

// formsFor returns the built-in functions of a name that take one of the types before the dot.
func formsFor(name string, on builtin.Type) []*builtin.Func {
	return builtin.Forms(name, func(f *builtin.Func) bool { return f.On&on != 0 })
}

func describeForms(forms []*builtin.Func) (d Description) {
	var docs []string
	for _, f := range forms {
		line := "x." + f.Signature()
		if f.Result != builtin.Any {
			line += ": " + strings.Join(f.Result.Names(), " or ")
		}
		if !slices.Contains(d.Code, line) {
			d.Code = append(d.Code, line)
		}
		docs = append(docs, "Where x is "+f.On.String()+": "+strings.ToLower(f.Doc[:1])+f.Doc[1:])
	}
	d.Doc = strings.Join(docs, "\n\n")
	return d
}

func describeHosts(name string) Description {
	return Description{[]string{"x." + name + "(…)"}, "A function of the program that runs this template."}
}
