package infer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/source"
)

// A Host is what is known of the data and the functions that a template gets. The zero Host knows nothing.
type Host struct {
	Sample   *lint.Sample   // may be nil
	Contract *contract.Type // of a record; may be nil
	Err      error          // says why the type, a function or a converter cannot be used

	funcs  map[string]*host.Func
	reader *host.Reader
}

// HostOf returns what the configuration of a check says of the host.
func HostOf(config source.CheckConfig) Host {
	h := Host{Sample: lint.SampleOf(config)}
	reader, converterErr := lint.Reader(config)
	reader.ListsOnlyData = true
	funcs, funcErr := option.HostFuncs(config)
	h.reader, h.funcs, h.Err = reader, funcs, cmp.Or(funcErr, converterErr)
	t, _ := config.Schema.(*contract.Type)
	if config.Type != nil {
		t = new(contract.GoTypes).Of(h.reader.LayoutOf(config.Type))
	}
	switch {
	case t == nil:
	case t.Kinds&record == 0:
		h.Err = fmt.Errorf("the data must be a record, whose fields are the variables, but its type is %s",
			cmp.Or(t.Unreadable, t.Kinds.String()))
	case len(t.Records) > 0:
		h.Contract = t
	}
	return h
}

// KnowsData reports whether there is a sample or a contract.
func (h Host) KnowsData() bool { return h.Sample != nil || h.Contract != nil }

// isClosed reports whether there is a contract that lists every variable. Then a check is a proof.
func (h Host) isClosed() bool {
	return h.Contract != nil && !slices.ContainsFunc(h.Contract.Records, func(r *contract.Record) bool {
		return r.Unlisted != contract.Refused && r.Unlisted != contract.Mapped
	})
}

// Basis names where the names of the data are known from, for a message.
func (h Host) Basis() string {
	if h.Contract != nil {
		return "the data's type"
	}
	return "the sample data"
}

// Names returns the names that the data has, with a table's headers as [AsName] gives them. One may come twice.
func (h Host) Names() (names []string) {
	names = h.methodNames(h.dataMethods())
	if h.Contract != nil {
		for _, r := range h.Contract.Records {
			names = append(names, listedNames(r)...)
		}
	}
	if h.Sample == nil {
		return names
	}
	for _, name := range h.Sample.Names() {
		if _, isColumn := h.Sample.Values(name); isColumn {
			name = AsName(name)
		}
		names = append(names, name)
	}
	return names
}

// Has reports whether the data has a name, which may also be the Go name of a field with a tag.
func (h Host) Has(name string) bool {
	hasAlias := func(r *contract.Record) bool {
		return slices.ContainsFunc(r.Aliases, func(f contract.Field) bool { return f.Name == name })
	}
	return slices.Contains(h.Names(), name) || h.Contract != nil && slices.ContainsFunc(h.Contract.Records, hasAlias)
}

// A hostOperand is an argument, or the value before the dot.
type hostOperand struct {
	value
	at source.Span
}

// hostCall follows a call of the host's function.
// Its arguments are copied, so it cannot give back one of the template's vectors.
func (a *analyzer) hostCall(name *ast.Ident, args []hostOperand, hasDot bool) value {
	f := a.funcs[name.Name]
	if f == nil {
		return a.unknown
	}
	if wrong := fault.WrongCount(name.Name, f, len(args), hasDot); wrong != "" {
		// This stops the compiling, so unlike other findings it counts in dead code too.
		finding := Finding{Kind: WrongCall, File: a.scope.File, Via: a.scope.File.Via, Span: name.At, Message: wrong}
		a.Findings = append(a.Findings, finding)
		return a.unknown
	}
	return a.callOf(f, name.Name, args)
}

// callOf checks the arguments of a host function or a method, and returns its result.
func (a *analyzer) callOf(f *host.Func, name string, args []hostOperand) value {
	for i, arg := range args {
		reported, who := len(a.Findings), fault.Call(name)
		want, item := contract.Takes(a.reader, f.Param(i))
		if a.require(arg.value, want, arg.at, who) && item != nil {
			want, _ = contract.Takes(a.reader, item)
			a.requireItems(arg.value, want, arg.at, who, false)
		}
		if len(a.Findings) == reported {
			fit := &fitting{analyzer: a, at: arg.at, who: who, mayBeNull: arg.may(trivial)}
			fit.whole(arg.value, f.Param(i), a.quote(arg.at))
		}
	}
	return a.resultOfFunc(f, false)
}

// resultOfFunc returns what a host function or a method gives. If readOnly, it is read as a field is.
func (a *analyzer) resultOfFunc(f *host.Func, readOnly bool) value {
	if f.Result() == nil {
		return of(trivial)
	}
	t := a.goTypes.Of(a.reader.LayoutOf(f.Result()))
	if readOnly {
		return a.typed(t, true)
	}
	if _, ok := a.results[f]; !ok {
		a.results[f] = a.typed(t, false)
	}
	return a.results[f]
}
