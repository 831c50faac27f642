package interp

// vectorFunctions also has those that a vector shares with other types.
var vectorFunctions = map[string]function{
	"length": func(r *run, x value, _ []value) value {
		switch {
		case x.is(kindString):
			return number(float64(r.charsOf(x)))
		case x.is(kindRecord):
			return number(float64(x.fields().NumFields()))
		}
		return number(float64(x.length()))
	},
	"contains": func(r *run, x value, args []value) value {
		if x.is(kindString) {
			return answer(r.index(x.string(), args[0].string()) >= 0)
		}
		return answer(r.indexOfItem(x, args[0]) >= 0)
	},
	"indexOf": func(r *run, x value, args []value) value {
		if !x.is(kindString) {
			return number(float64(r.indexOfItem(x, args[0])))
		}
		i := r.index(x.string(), args[0].string())
		if i > 0 {
			i = r.countChars(x.string()[:i])
		}
		return number(float64(i))
	},
	"slice": func(r *run, x value, args []value) value {
		if x.is(kindString) {
			return r.sliceString(x, args)
		}
		from, to := sliceBounds(args, x.length())
		return r.gather(x, to-from, func(i int) int { return from + i }).value()
	},
	"reverse": func(r *run, x value, _ []value) value {
		return r.gather(x, x.length(), func(i int) int { return x.length() - 1 - i }).value()
	},
	"compact": func(r *run, x value, _ []value) value {
		vec := r.newVector(x.length())
		for i := range x.length() {
			r.Step(1)
			if item := r.item(x, i); item.kind != kindTrivial {
				vec.items = append(vec.items, item)
			}
		}
		return vec.value()
	},
	"join": func(r *run, x value, args []value) value {
		if r.joinsScanned(args[0], 0) || r.joinsScanned(x, 0) {
			return r.joinMarked(x, args[0])
		}
		bits, h := r.joined(args[0], x)
		sep, start := r.part(args[0], h).string(), r.hold()
		for i := range x.length() {
			r.Step(1)
			if i > 0 {
				r.write(sep)
			}
			r.writeValue(r.itemAt(x, i, 0), h, 1)
		}
		return text(r.capture(start)).with(bits)
	},
	"min":   func(r *run, x value, _ []value) value { return r.extreme(x, "min()", -1) },
	"max":   func(r *run, x value, _ []value) value { return r.extreme(x, "max()", 1) },
	"first": func(r *run, x value, _ []value) value { return r.itemIfAny(x, 0) },
	"last":  func(r *run, x value, _ []value) value { return r.itemIfAny(x, x.length()-1) },
	"concat": func(r *run, x value, args []value) value {
		vec := r.newVector(x.length() + args[0].length())
		r.pushAll(vec, x)
		r.pushAll(vec, args[0])
		return vec.value()
	},
	"flatten": func(r *run, x value, _ []value) value {
		vec := r.newVector(x.length())
		for i := range x.length() {
			r.Step(1)
			if item := r.item(x, i); item.is(kindVector) {
				r.pushAll(vec, item)
			} else {
				r.push(vec, item)
			}
		}
		return vec.value()
	},
	"chunk": func(r *run, x value, args []value) value {
		n := toInt(args[0].num)
		if n < 1 {
			r.Fail("a chunk has at least 1 item, not %s", showNumber(args[0].num))
		}
		vec := r.newVector((x.length() + n - 1) / n)
		for from := 0; from < x.length(); from += n {
			chunk := r.gather(x, min(n, x.length()-from), func(i int) int { return from + i })
			vec.items = append(vec.items, chunk.value())
		}
		return vec.value()
	},
	"pick": func(r *run, x value, _ []value) value {
		if x.length() == 0 {
			r.Fail("there is nothing to pick from an empty vector")
		}
		return r.item(x, r.random.below(x.length()))
	},
	"shuffle": func(r *run, x value, _ []value) value {
		vec := r.gather(x, x.length(), func(i int) int { return i })
		for i := len(vec.items) - 1; i > 0; i-- {
			r.Step(1)
			j := r.random.below(i + 1)
			vec.items[i], vec.items[j] = vec.items[j], vec.items[i]
		}
		return vec.value()
	},
}

// gather returns a new vector of n items of x: item i is x's item at(i).
func (r *run) gather(x value, n int, at func(i int) int) *vector {
	vec := r.newVector(n)
	for i := range n {
		r.Step(1)
		vec.items = append(vec.items, r.item(x, at(i)))
	}
	return vec
}

func (r *run) pushAll(vec *vector, x value) {
	for i := range x.length() {
		r.Step(1)
		r.push(vec, r.item(x, i))
	}
}

func (r *run) itemIfAny(x value, i int) value {
	if x.length() == 0 {
		return trivial
	}
	return r.item(x, i)
}

func (r *run) indexOfItem(x, item value) int {
	for i := range x.length() {
		r.Step(1)
		if r.equal(r.item(x, i), item, false, 0) {
			return i
		}
	}
	return -1
}

// extreme returns the smallest item for the sign -1, and the largest for 1.
func (r *run) extreme(x value, who string, sign float64) value {
	if x.length() == 0 {
		r.Fail("%s needs at least one number, but the vector is empty", who)
	}
	best, at := r.numberItem(x, 0, who), 0
	for i := 1; i < x.length(); i++ {
		if n := r.numberItem(x, i, who); sign*n > sign*best {
			best, at = n, i
		}
	}
	return r.item(x, at) // the item itself, which may have a spelling
}
