package interp

// anyFunctions are those of records, and those of every type.
var anyFunctions = map[string]function{
	"keys": func(r *run, x value, _ []value) value {
		return r.mapFields(x, text)
	},
	"values": func(r *run, x value, _ []value) value {
		return r.mapFields(x, func(name string) value { return r.fieldAt(x, name, 0) })
	},
	"has": func(r *run, x value, args []value) value {
		r.payForField(x, args[0].string())
		return truth(x.fields().Has(args[0].string()))
	},
	"get": func(r *run, x value, args []value) value {
		if field, ok := r.field(x, args[0].string()); ok {
			return field
		}
		return args[1]
	},

	"type": func(_ *run, x value, _ []value) value { return text(x.typeName()) },
	"default": func(_ *run, x value, args []value) value {
		if x.is(kindTrivial) || x.is(kindString) && x.size() == 0 {
			return args[0]
		}
		return x
	},
	"string": func(r *run, x value, _ []value) value { return text(r.stringOf(x, 0)) },
	"raw":    func(r *run, x value, _ []value) value { return text(r.stringOf(x, 0)).with(markup) },
	"json": func(r *run, x value, _ []value) value {
		start := r.hold()
		r.writeJSON(x, 0)
		return text(r.capture(start)).with(isJSON)
	},
	"csv":   (*run).csv,
	"shell": func(r *run, x value, _ []value) value { return r.encodeEach(x, " ", r.writeShellWord) },
}

func (r *run) mapFields(x value, item func(name string) value) value {
	names := r.names(x)
	vec := r.newVector(len(names))
	for _, name := range names {
		r.Step(1)
		vec.items = append(vec.items, item(name))
	}
	return vec.value()
}
