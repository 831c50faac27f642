package interp

// anyFunctions are those of every type.
var anyFunctions = map[string]function{
	"type": func(_ *run, x value, _ []value) value { return text(x.typ().Name()) },
	"default": func(_ *run, x value, args []value) value {
		if needsDefault(x) {
			return args[0]
		}
		return x
	},
	"exists": func(_ *run, x value, _ []value) value { return answer(!x.is(kindTrivial)) },
	"string": func(r *run, x value, _ []value) value { return text(r.stringOf(r.goText(x), 0)) },
	"raw": func(r *run, x value, _ []value) value {
		if x.is(hasData) { // The author trusts the text, which says nothing about the data in it.
			return x.with(rawMarkup)
		}
		return text(r.stringOf(x, 0)).with(rawMarkup | r.escapedDataIn(x, 0))
	},
	"json":  (*run).json,
	"yaml":  (*run).yaml,
	"csv":   (*run).csv,
	"shell": (*run).shell,
}

func needsDefault(x value) bool {
	return x.is(kindTrivial|isZeroTime) || x.is(kindString) && x.size() == 0
}

// A function is the body of a built-in one. Its arguments have the number and
// types that package builtin gives them, and r.site is the call.
type function = func(r *run, x value, args []value) value

// isGiven reports whether a call has optional argument i. One that a later, named one skips is unset.
func isGiven(args []value, i int) bool { return i < len(args) && args[i].kind != unset }

func lookupFunction(name string) function {
	for _, group := range []map[string]function{
		numberFunctions, stringFunctions, wordFunctions, layoutFunctions, patternFunctions, vectorFunctions,
		keyFunctions, recordFunctions, anyFunctions, dateFunctions, localeFunctions, goFunctions, documentFunctions,
	} {
		if f := group[name]; f != nil {
			return f
		}
	}
	return nil
}
