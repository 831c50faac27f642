package esc

import "strings"

// Arrays and maps in Esc behave as if every assignment copied them. This is done by copy-on-write with
// reference counts. The holders of an object are the variables, containers and waiting operands that
// refer to it, and a hold is one counted reference. An object with a single holder is changed in
// place, and any other is copied first.
//
// Whatever computes a value hands its caller one hold on it, which the caller stores or releases.
// A count that is too high costs one needless copy, so a failure need not release anything.
// Memory itself is left to Go's collector. See run_loan.go for the one count that is too low.

// A value is two words, so no number is boxed. The zero value is void.
type value struct {
	num float64
	obj *object // nil for void; &numberTag for a number
}

// An object is an array, a map or a lambda.
type object struct {
	typ     types
	frozen  bool   // it never changes and has no count, so runs may share it
	hash    uint32 // not 0 only for frozen text
	holders int
	items   []value // the elements; or a map's values, with void for a removed key
	table   *table  // the keys of a map
	fn      *function
	journal *journal // its undo log during a call; see run_loan.go
	base    *object  // the array whose elements a view shares; see value_view.go
	sliced  int      // how many elements have been taken from it in slices
}

// What is charged to the memory limit, in bytes.
const (
	valueSize  = 16
	objectSize = 64
)

// A types is a set of types. The set for an actual value has exactly one member.
type types uint8

const (
	voidType types = 1 << iota
	numberType
	arrayType
	mapType
	lambdaType

	containers = arrayType | mapType
	anyType    = voidType | numberType | containers | lambdaType
)

// words joins the names of the members with "or". The names are given in the order of the constants.
func (t types) words(names ...string) string {
	var have []string
	for i, name := range names {
		if t&(1<<i) != 0 {
			have = append(have, name)
		}
	}
	return strings.Join(have, " or ")
}

func (t types) name() string { return t.words("void", "number", "array", "map", "lambda") }

func (t types) String() string { return t.words("void", "a number", "an array", "a map", "a lambda") }

var numberTag = object{typ: numberType, frozen: true}

func number(x float64) value { return value{x, &numberTag} }

func truth(b bool) value {
	if b {
		return number(1)
	}
	return number(0)
}

func (o *object) value() value { return value{obj: o} }

// constantText returns frozen text, with its hash worked out as [run.hash] would.
func constantText(s string) value {
	o := &object{typ: arrayType, frozen: true}
	hash := hashSeed
	for _, c := range s {
		o.items = append(o.items, number(float64(c)))
		hash = mix(hash, uint64(hashNumber(float64(c))))
	}
	o.hash = fold(hash)
	return o.value()
}

func (v value) isVoid() bool   { return v.obj == nil }
func (v value) isNumber() bool { return v.obj == &numberTag }

func (v value) typ() types {
	if v.obj == nil {
		return voidType
	}
	return v.obj.typ
}

func (v value) is(t types) bool { return v.typ()&t != 0 }

// count returns what Esc's function count gives for v.
func (v value) count() int {
	switch v.typ() {
	case voidType:
		return 0
	case arrayType:
		return len(v.obj.items)
	case mapType:
		return v.obj.table.live
	}
	return 1
}

func (v value) isTrue() bool {
	if v.isNumber() {
		return v.num != 0
	}
	return v.count() > 0
}

// hold counts one more holder.
func (v value) hold() value {
	if o := v.obj; o != nil && !o.frozen {
		o.holders++
	}
	return v
}

// release counts one holder less.
func (v value) release() {
	if o := v.obj; o != nil && !o.frozen {
		o.release(0)
	}
}

// deepestReleased bounds the recursion of a release. Objects nested deeper keep a count that is too
// high.
const deepestReleased = 100

// release lets go of the contents when the last holder has gone, unless a journal still needs them.
func (o *object) release(depth int) {
	o.holders--
	if o.holders > 0 || o.journal != nil || depth > deepestReleased {
		return
	}
	if o.base == nil {
		releaseAll(o.items, depth)
	} else if !o.base.frozen {
		o.base.release(depth)
	}
	o.items, o.base = nil, nil
	if o.table != nil {
		releaseAll(o.table.keys, depth)
		*o.table = table{}
	}
}

func releaseAll(values []value, depth int) {
	for i := range values {
		if o := values[i].obj; o != nil && !o.frozen {
			o.release(depth + 1)
		}
	}
}

// set releases v and overwrites it with x. It takes over the caller's hold on x.
func (v *value) set(x value) {
	old := *v
	*v = x
	old.release()
}
