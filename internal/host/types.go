package host

import (
	"cmp"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/sscript-lang/sscript/source"
)

// A Reader reads Go data, and works out the layout of each Go type once.
// A compiled program holds one. It is safe for concurrent use.
type Reader struct {
	// GoAccess lets a program read, by their Go names, the fields that only json:"-" hides. They are still not
	// listed, so no JSON has them. It must be set before the first read.
	GoAccess bool
	// KeepsTypes makes a value remember its exact Go type, such as int64, for a parameter of type any.
	KeepsTypes bool
	// ListsOnlyData leaves funcs and chans out of the fields that a struct lists, where they would fail every walk.
	ListsOnlyData bool

	native, nativePointer reflect.Type
	converters            []*Converter
	convertsPlain         bool // there is a converter for a type that [Reader.Read] would read without a layout

	first  atomic.Pointer[goType]     // the type of the data itself, nearly always
	recent [64]atomic.Pointer[goType] // a cache of ready, by the address of the type
	plain  atomic.Pointer[Reader]     // see [Reader.unconverted]
	ready  sync.Map                   // a reflect.Type, or the layoutKey of a converter's result, to *goType

	mu      sync.Mutex
	built   map[layoutKey]*goType // also holds types under construction, which may be recursive
	methods map[reflect.Type]*MethodSet
}

// NewReader returns a reader that gives Go values of type V, the language's own, as Native.
func NewReader[V any](converters ...*Converter) *Reader {
	r := &Reader{native: reflect.TypeFor[V](), nativePointer: reflect.TypeFor[*V](), converters: converters}
	r.convertsPlain = slices.ContainsFunc(converters, func(c *Converter) bool {
		return isEvident(c.from) && c.from.Kind() != reflect.Slice
	})
	return r
}

// unconverted returns a reader like r that has no converters.
func (r *Reader) unconverted() *Reader {
	if len(r.converters) == 0 {
		return r
	}
	r.plain.CompareAndSwap(nil, &Reader{native: r.native, nativePointer: r.nativePointer})
	return r.plain.Load()
}

type layoutKey struct {
	rtype   reflect.Type
	pointee bool
	isBare  bool    // the type is read as if it had no methods
	after   *goType // the converted type of which this is the result, or what the result points to; else nil

	addressable bool // see goType
}

// A form is a way to read a Go type.
type form uint8

const (
	formUnreadable form = iota
	formString
	formInt64
	formFloat64
	formBool
	formStruct
	formRecord
	formSmallInt
	formUint
	formFloat32
	formNumber
	formBytes
	formMarshaler // a string that a method gives
	formTime      // only in a Spot; the type itself is a formMarshaler
	formSlice
	formArray
	formAnyMap
	formMap
	formPointer
	formAny
	formInterface
	formNative
	formMarkup
	formMarshalerMap // a map whose keys have a MarshalText method
	formConverted
	formWithMethods // see [goType.readWithMethods]
	formNullable
	formTrusted // a string of html/template
	formIterator
	formItem // an item of a List that has an origin; see [Value.from]
)

// A goType is the layout of one Go type.
type goType struct {
	form         form
	pointee      bool    // the host gave a pointer to it, so host code may be given that same pointer
	mayBeWord    bool    // it has a pointer's size, so an interface may hold the value itself, not its address
	isVariables  bool    // [Reader.Variables] can use the data word of an interface that holds one as it is
	isCollection bool    // it is a slice or a map
	word         Pointer // the data word of rtype, which is quicker to compare than rtype itself
	cost         int     // see [Value.Cost]
	size         uintptr
	origin       *origin // nil but in the copy that [Value.from] makes for one value
	elem         *goType // of a pointer, slice or array; the result of a converter
	item         *goType // of a formMap whose keys are strings
	pointerWord  Pointer // the word of a pointer to rtype, if it has interfaces
	byValue      bool    // it has interfaces, and no method that could change it
	converter    *Converter
	interfaces   interfaces
	bare         *goType     // the type without its methods, for formWithMethods, formNullable and an error
	valid, held  *field      // of formNullable; held is nil if a method gives the value
	shared       *origin     // that of every value of formTrusted or formIterator
	inJSON       []jsonField // see [jsonFields]
	after        *goType     // see layoutKey
	names        []string
	unlisted     []string // the other names in byName, such as the Go name of a field with a tag
	byName       map[string]*field
	typing       *typing // nil unless a string, number or list must remember this type
	methods      *MethodSet
	addressable  bool // with GoAccess: it is behind a pointer or in a slice, so a method may be given its address
	rtype        reflect.Type
	reader       *Reader
}

// isScalar reports whether t is read as a plain string, number or boolean.
func (t *goType) isScalar() bool {
	switch t.form {
	case formString, formInt64, formFloat64, formBool, formSmallInt, formUint, formFloat32:
		return true
	}
	return false
}

// A field is a visible field of a struct.
type field struct {
	owner, typ *goType
	through    []uintptr // offsets of the embedded pointers on the way
	offset     uintptr
	tag        reflect.StructTag

	// These repeat the form and the offset for [FieldCache.Peek]. They are zero if there is a pointer on the way.
	nearForm   form
	nearOffset uintptr
}

func (r *Reader) typeOf(rtype reflect.Type) *goType {
	word := wordOf(rtype)
	recent := &r.recent[uintptr(word)/32%uintptr(len(r.recent))]
	if t := recent.Load(); t != nil && t.word == word {
		return t
	}
	known, _ := r.ready.Load(rtype)
	t, ok := known.(*goType)
	if !ok {
		t = r.lockAndBuild(layoutKey{rtype: rtype})
		r.ready.Store(rtype, t)
		r.first.CompareAndSwap(nil, t)
	}
	if recent.Load() == nil { // Types that took turns here would make the processors wait for one another.
		recent.Store(t)
	}
	return t
}

// typeAfter is typeOf for what may be the result of a converter; see layoutKey.
func (r *Reader) typeAfter(rtype reflect.Type, after *goType) *goType {
	if after == nil {
		return r.typeOf(rtype)
	}
	key := layoutKey{rtype: rtype, after: after}
	t, ok := r.ready.Load(key)
	if !ok {
		t, _ = r.ready.LoadOrStore(key, r.lockAndBuild(key))
	}
	return t.(*goType)
}

func (r *Reader) lockAndBuild(key layoutKey) *goType {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.built == nil {
		r.built = map[layoutKey]*goType{}
	}
	return r.build(key)
}

func (r *Reader) build(key layoutKey) *goType {
	if t := r.built[key]; t != nil {
		return t
	}
	rtype := key.rtype
	t := &goType{
		form: r.formOf(key), pointee: key.pointee, after: key.after,
		size: rtype.Size(), rtype: rtype, reader: r, addressable: key.addressable,
	}
	r.built[key] = t
	switch rtype.Kind() {
	case reflect.Struct, reflect.Array, reflect.Map, reflect.Func, reflect.Chan, reflect.UnsafePointer:
		t.mayBeWord = t.size == reflect.TypeFor[uintptr]().Size()
	}
	t.isVariables = t.form == formAnyMap || t.form == formStruct && !t.mayBeWord
	t.word, t.isCollection = wordOf(rtype), rtype.Kind() == reflect.Slice || rtype.Kind() == reflect.Map
	if !key.isBare && t.form != formConverted && t.form != formNumber && !r.isOurs(rtype) {
		t.interfaces = interfacesOf(rtype)
	}
	if t.interfaces != 0 {
		pointer := reflect.PointerTo(rtype)
		t.pointerWord, t.byValue = wordOf(pointer), pointer.NumMethod() == rtype.NumMethod()
	}
	if t.form == formWithMethods || t.form == formNullable || t.interfaces&hasError != 0 {
		t.bare = r.build(layoutKey{rtype: rtype, pointee: key.pointee, addressable: key.addressable, isBare: true})
	}
	switch t.form {
	case formWithMethods:
		t.elem = t.bare
	case formNullable:
		r.addNullable(t)
	case formTrusted:
		t.shared = &origin{marks: trustOf(rtype)}
	case formIterator:
		_, item := yielded(rtype)
		t.elem, t.shared = r.build(layoutKey{rtype: item}), &origin{shape: t}
	case formConverted:
		t.converter = r.converterFor(key)
		t.elem = r.build(layoutKey{rtype: t.converter.fn.Type().Out(0), after: t})
	case formPointer:
		t.elem = r.build(layoutKey{rtype: rtype.Elem(), pointee: true, after: t.after, addressable: r.GoAccess})
	case formSlice, formArray:
		addressable := t.addressable || r.GoAccess && t.form == formSlice
		t.elem = r.build(layoutKey{rtype: rtype.Elem(), addressable: addressable})
	case formAnyMap:
		t.cost = 1
	case formRecord:
		t.cost = PlainCost
	case formMap:
		t.cost = PlainCost + int(rtype.Elem().Size()/32)*2
		if rtype.Key().Kind() == reflect.String {
			t.item = r.build(layoutKey{rtype: rtype.Elem()})
		}
	case formStruct:
		r.addFields(t)
	}
	r.addTyping(t)
	if key.isBare { // The type that wraps it remembers the Go value.
		t.typing = nil
	}
	return t
}

// addFields finds the fields of a struct: those that it lists, and then the Go names that are still free.
func (r *Reader) addFields(t *goType) {
	t.byName = map[string]*field{}
	for _, v := range visibleFields(t.rtype) {
		f := r.locate(t, v.index)
		t.byName[v.name] = f
		if r.ListsOnlyData && r.isNoData(f.typ.rtype) {
			t.unlisted = append(t.unlisted, v.name)
		} else {
			t.names = append(t.names, v.name)
		}
	}
	t.inJSON = jsonFields(t)
	for _, f := range reflect.VisibleFields(t.rtype) {
		if f.IsExported() && t.byName[f.Name] == nil && r.hasGoName(t.rtype, f.Index) {
			t.unlisted = append(t.unlisted, f.Name)
			t.byName[f.Name] = r.locate(t, f.Index)
		}
	}
}

// isNoData reports whether t is read as a func or a chan, or holds nothing but those.
func (r *Reader) isNoData(t reflect.Type) bool {
	for range mostHops {
		switch r.formOf(layoutKey{rtype: t}) {
		case formPointer, formSlice, formArray, formMap:
			t = t.Elem()
		case formUnreadable:
			return t.Kind() == reflect.Func || t.Kind() == reflect.Chan
		default:
			return false
		}
	}
	return false
}

// hasGoName reports whether no tag hides a field, or one of the embedded structs on the way to it.
func (r *Reader) hasGoName(t reflect.Type, index []int) bool {
	for i := range index {
		tag := t.FieldByIndex(index[:i+1]).Tag
		ours, _, _ := strings.Cut(tag.Get("sscript"), ",")
		if ours == "-" || ours == "" && tag.Get("json") == "-" && !r.GoAccess {
			return false
		}
	}
	return true
}

// hasOption reports whether a tag such as "name,omitempty" has an option.
func hasOption(tag, option string) bool { return slices.Contains(strings.Split(tag, ",")[1:], option) }

func (r *Reader) locate(owner *goType, index []int) *field {
	f, rtype := &field{owner: owner}, owner.rtype
	for _, i := range index {
		if rtype.Kind() == reflect.Pointer {
			f.through, f.offset, rtype = append(f.through, f.offset), 0, rtype.Elem()
		}
		f.offset += rtype.Field(i).Offset
		f.tag = rtype.Field(i).Tag
		rtype = rtype.Field(i).Type
	}
	f.typ = r.build(layoutKey{rtype: rtype, addressable: owner.addressable || r.GoAccess && f.through != nil})
	if f.through == nil {
		f.nearForm, f.nearOffset = f.typ.form, f.offset
		if f.typ.form == formMarshaler && rtype == reflect.TypeFor[time.Time]() {
			f.nearForm = formTime
		}
	}
	return f
}

func (r *Reader) formOf(key layoutKey) form {
	t := key.rtype
	if key.isBare {
		return r.formOfKind(t)
	}
	if r.converterFor(key) != nil {
		return formConverted
	}
	switch t {
	case reflect.TypeFor[source.Markup]():
		return formMarkup
	case r.native:
		return formNative
	case reflect.TypeFor[Record]():
		return formRecord
	case reflect.TypeFor[json.Number]():
		return formNumber
	}
	switch {
	case trustOf(t) != 0:
		return formTrusted
	case IsOwnValue(t):
		return formStruct
	}
	return formByMethods(t, interfacesOf(t), r.formOfKind(t))
}

func (r *Reader) formOfKind(t reflect.Type) form {
	switch t.Kind() {
	case reflect.Func:
		if _, item := yielded(t); item != nil {
			return formIterator
		}
	case reflect.String:
		return formString
	case reflect.Bool:
		return formBool
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		if t.Size() == 8 {
			return formInt64
		}
		return formSmallInt
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uintptr:
		return formUint
	case reflect.Float32:
		return formFloat32
	case reflect.Float64:
		return formFloat64
	case reflect.Struct:
		return formStruct
	case reflect.Pointer:
		return formPointer
	case reflect.Array:
		return formArray
	case reflect.Slice:
		if t.Elem().Kind() == reflect.Uint8 && r.formOf(layoutKey{rtype: t.Elem()}) == formUint {
			return formBytes
		}
		return formSlice
	case reflect.Interface:
		if t.NumMethod() == 0 {
			return formAny
		}
		return formInterface
	case reflect.Map:
		if t.ConvertibleTo(reflect.TypeFor[map[string]any]()) && !r.convertsPlain {
			return formAnyMap
		}
		return mapForm(t.Key())
	}
	return formUnreadable
}

// A visibleField is a struct field, perhaps promoted, under the name that programs use.
type visibleField struct {
	name   string
	index  []int
	tagged bool
}

// visibleFields lists the fields of a struct in their order. Of several with one
// name the shallowest wins, then a tagged one, and a tie hides them all, as in encoding/json.
func visibleFields(t reflect.Type) []visibleField {
	all := collectFields(t, nil, []reflect.Type{t})
	rank := func(f visibleField) int {
		if f.tagged {
			return 2 * len(f.index)
		}
		return 2*len(f.index) + 1
	}
	rivals := map[string][]int{}
	for _, f := range all {
		rivals[f.name] = append(rivals[f.name], rank(f))
	}
	return slices.DeleteFunc(all, func(f visibleField) bool {
		ranks := rivals[f.name]
		slices.Sort(ranks)
		return rank(f) != ranks[0] || len(ranks) > 1 && ranks[1] == ranks[0]
	})
}

func collectFields(t reflect.Type, index []int, within []reflect.Type) (all []visibleField) {
	for i := range t.NumField() {
		f := t.Field(i)
		ours, _, _ := strings.Cut(f.Tag.Get("sscript"), ",")
		theirs, _, _ := strings.Cut(f.Tag.Get("json"), ",")
		name := cmp.Or(ours, theirs)
		path := append(slices.Clone(index), i)
		inner := pointedTo(f.Type)
		switch {
		case ours == "-" || ours == "" && f.Tag.Get("json") == "-":
		case f.Anonymous && name == "" && inner.Kind() == reflect.Struct:
			if !slices.Contains(within, inner) {
				all = append(all, collectFields(inner, path, append(within, inner))...)
			}
		case f.IsExported() || f.Anonymous && inner.Kind() == reflect.Struct:
			all = append(all, visibleField{cmp.Or(name, f.Name), path, name != ""})
		}
	}
	return all
}
