package host

import (
	"context"
	"reflect"
	"runtime"
	"slices"
)

// This file calls a Go func without reflect.Value.Call, which works out anew at each call where the arguments go.
//
// Go's compiler splits each argument into its words and hands these to the integer and floating-point registers
// in turn. An argument that does not fit goes on the stack whole (see src/cmd/compile/abi-internal.md in Go's
// source). So any func can be called as one that takes all the registers and some stack, and ignores the rest.
//
// The arguments travel as integers, while a [Slot] or the host's data keeps their pointers alive. Those never
// point into a stack, so they do not move. The results travel with their pointers typed as pointers; see callerFor.
// Where no plan can be made, as on other processors, the call is made by reflection.

// The signature of a direct call has this many words, of which the first intRegisters are in registers.
const (
	namedWords  = 16
	shortWords  = 9 // of a second signature, which is enough for most, and copies nothing to the stack
	allWords    = namedWords + 32
	floatWords  = 4
	resultWords = 9
)

// intRegisters returns how many the processor has for arguments, or 0 if calls on it are not made directly.
func intRegisters() int {
	switch {
	case !isKnownCompiler:
		return 0
	case runtime.GOARCH == "amd64":
		return 9
	case runtime.GOARCH == "arm64":
		return 16
	}
	return 0
}

// A piece is a part of a Go value that has a register to itself, or a whole value on the stack.
type piece struct {
	offset, size       uintptr
	word               int // its index in direct.words, or in results
	isPointer, isFloat bool
}

// A plan says where the arguments and the results of one func are.
type plan struct {
	code    Pointer   // the func value
	params  [][]piece // also of the receiver and the context
	result  []piece
	errorAt int // the index of the error's first word
	call    caller
	isShort bool // all its arguments are in the first shortWords and the floats
}

// piecesOf appends the pieces of a t at an offset. It fails for some rare types that have rules of their own.
func piecesOf(all []piece, t reflect.Type, offset uintptr) (_ []piece, ok bool) {
	pointer, second := piece{offset: offset, size: 8, isPointer: true}, piece{offset: offset + 8, size: 8}
	switch t.Kind() {
	case reflect.Complex64, reflect.Complex128:
		return nil, false
	case reflect.Array: // One of several items never travels in registers, so it counts as more than there are.
		return append(all, make([]piece, namedWords+1)...), t.Len() > 1 && t.Size() > 0
	case reflect.Struct:
		for f := range t.Fields() {
			all, ok = piecesOf(all, f.Type, offset+f.Offset)
			if !ok {
				return nil, false
			}
		}
		return all, t.Size() > 0
	case reflect.String:
		return append(all, pointer, second), true
	case reflect.Slice:
		return append(all, pointer, second, piece{offset: offset + 16, size: 8}), true
	case reflect.Interface:
		second.isPointer = true
		return append(all, pointer, second), true
	case reflect.Pointer, reflect.Map, reflect.Chan, reflect.Func, reflect.UnsafePointer:
		return append(all, pointer), true
	}
	return append(all, piece{offset: offset, size: t.Size(), isFloat: reflect.Zero(t).CanFloat()}), true
}

// registers counts those that are taken.
type registers struct{ ints, floats int }

// take gives each piece the next register of its kind. Those for floats are numbered from firstFloat.
func (r *registers) take(pieces []piece, firstFloat int) {
	for i := range pieces {
		if pieces[i].isFloat {
			pieces[i].word = firstFloat + r.floats
			r.floats++
		} else {
			pieces[i].word = r.ints
			r.ints++
		}
	}
}

// newPlan returns nil if f has to be called by reflection.
func newPlan(f *Func) *plan {
	isWrapped := func(p Param) bool { return p.wrapped }
	if intRegisters() == 0 || slices.ContainsFunc(f.params, isWrapped) || f.result == reflect.TypeFor[reflect.Value]() {
		return nil
	}
	p, taken, nextOnStack := &plan{code: wordOf(f.fn.Interface())}, registers{}, intRegisters()
	for t := range f.fn.Type().Ins() {
		pieces, ok := piecesOf(nil, t, 0)
		before := taken
		taken.take(pieces, allWords)
		if ok && taken.ints > intRegisters() {
			taken, pieces, ok = before, []piece{{size: t.Size(), word: nextOnStack}}, t.Size()%8 == 0
			nextOnStack += int(t.Size() / 8)
		}
		if !ok || taken.floats > floatWords || nextOnStack > allWords {
			return nil
		}
		p.params = append(p.params, pieces)
	}
	p.isShort = taken.ints <= shortWords && nextOnStack == intRegisters()
	taken, pointers := registers{}, 0
	for t := range f.fn.Type().Outs() {
		pieces, ok := piecesOf(nil, t, 0)
		p.errorAt = taken.ints
		taken.take(pieces, resultWords)
		if !ok || taken.ints > resultWords || taken.floats > floatWords {
			return nil
		}
		for _, piece := range pieces {
			if piece.isPointer {
				pointers |= 1 << piece.word
			}
		}
		if p.result == nil && f.hasResult {
			p.result = pieces
		}
	}
	p.call = callerFor(pointers)
	if p.call == nil {
		return nil
	}
	return p
}

// direct is the part of a [Frame] that only a direct call needs.
type direct struct {
	words [allWords + floatWords]uint64
	kept
}

// kept has the arguments that have no slot.
type kept struct {
	ctx  context.Context
	rest []byte // the variadic ones, of any type
}

// call calls f by its plan, and stores the result at to.
func (c *Frame) call(ctx context.Context, f *Func, self, to Pointer) (err error) {
	defer caught(&err)
	params := f.plan.params
	if f.isMethod {
		c.words[0], params = uint64(uintptr(self)), params[1:]
	}
	if f.takesContext {
		c.ctx = ctx
		c.load(params[0], Pointer(&c.ctx))
		params = params[1:]
	}
	if last := len(params) - 1; f.isVariadic {
		c.gather(&f.params[last], c.slots[last:])
		c.load(params[last], Pointer(&c.rest))
		params = params[:last]
	}
	for i, pieces := range params {
		c.load(pieces, c.slots[i].at)
	}
	err = f.plan.call(f, &c.direct, to)
	runtime.KeepAlive(self)
	return err
}

// gather copies the variadic arguments to a new slice, since the function may keep that.
func (d *direct) gather(p *Param, args []Slot) {
	switch p.Type.Kind() {
	case reflect.String:
		*(*[]string)(Pointer(&d.rest)) = gathered[string](args)
	case reflect.Interface:
		*(*[][2]Pointer)(Pointer(&d.rest)) = gathered[[2]Pointer](args)
	case reflect.Int, reflect.Int64, reflect.Float64:
		*(*[]uint64)(Pointer(&d.rest)) = gathered[uint64](args)
	default:
		all := reflect.NewAt(reflect.SliceOf(p.Type), Pointer(&d.rest)).Elem()
		all.Set(reflect.MakeSlice(all.Type(), len(args), len(args)))
		for i := range args {
			all.Index(i).Set(reflect.NewAt(p.Type, args[i].at).Elem())
		}
	}
}

func gathered[T any](args []Slot) []T {
	all := make([]T, len(args))
	for i := range args {
		all[i] = *(*T)(args[i].at)
	}
	return all
}

// load copies the value at from to its words.
func (d *direct) load(pieces []piece, from Pointer) {
	for i := range pieces {
		p := &pieces[i]
		if p.size > 8 {
			copy(d.words[p.word:], itemsAt[uint64](from, int(p.size/8)))
		} else {
			copyScalar(Pointer(&d.words[p.word]), offsetBy(from, p.offset), p.size)
		}
	}
}

func copyScalar(to, from Pointer, size uintptr) {
	switch {
	case size == 8:
		*(*uint64)(to) = *(*uint64)(from)
	case size == 1:
		*(*uint8)(to) = *(*uint8)(from)
	case size == 4:
		*(*uint32)(to) = *(*uint32)(from)
	default:
		*(*uint16)(to) = *(*uint16)(from)
	}
}

// A caller calls f with the words of d, stores the result at to, and returns the function's error.
type caller func(f *Func, d *direct, to Pointer) error

// callerFor returns the caller for results that have pointers in these words, the first being the lowest bit.
func callerFor(pointers int) caller {
	type (
		p = Pointer
		n = uint64
	)
	return map[int]caller{
		0b00000: callAs[n, n, n, n, n], // a number, or nothing
		0b00001: callAs[p, n, n, n, n], // a string, a slice or a pointer
		0b00010: callAs[n, p, n, n, n], // a struct of a number and a string
		0b00011: callAs[p, p, n, n, n], // an interface
		0b00100: callAs[n, n, p, n, n], // a time
		0b00101: callAs[p, n, p, n, n], // a struct of two strings
		0b00110: callAs[n, p, p, n, n], // a number and an error
		0b00111: callAs[p, p, p, n, n], // a pointer and an error
		0b01101: callAs[p, n, p, p, n], // a string and an error
		0b01111: callAs[p, p, p, p, n], // an interface and an error
		0b11001: callAs[p, n, n, p, p], // a slice and an error
		0b11100: callAs[n, n, p, p, p], // a time and an error
	}[pointers]
}

func callAs[A, B, C, D, E any](f *Func, d *direct, to Pointer) error {
	type (
		n = uint64
		x = float64
	)
	var out struct {
		a      A
		b      B
		c      C
		d      D
		e      E
		ints   [4]n
		floats [floatWords]x
	}
	code, w, floats := Pointer(&f.plan.code), &d.words, (*[floatWords]x)(Pointer(&d.words[allWords]))
	if f.plan.isShort {
		call := *(*func(n, n, n, n, n, n, n, n, n, x, x, x, x) (A, B, C, D, E, n, n, n, n, x, x, x, x))(code)
		out.a, out.b, out.c, out.d, out.e, out.ints[0], out.ints[1], out.ints[2], out.ints[3],
			out.floats[0], out.floats[1], out.floats[2], out.floats[3] = call(
			w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], floats[0], floats[1], floats[2], floats[3])
	} else {
		call := *(*func(
			n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, n, [allWords - namedWords]n, x, x, x, x,
		) (A, B, C, D, E, n, n, n, n, x, x, x, x))(code)
		out.a, out.b, out.c, out.d, out.e, out.ints[0], out.ints[1], out.ints[2], out.ints[3],
			out.floats[0], out.floats[1], out.floats[2], out.floats[3] = call(
			w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], w[10], w[11], w[12], w[13], w[14], w[15],
			[allWords - namedWords]n(w[namedWords:]), floats[0], floats[1], floats[2], floats[3])
	}
	for i := range f.plan.result {
		p := &f.plan.result[i]
		from := offsetBy(Pointer(&out), uintptr(p.word)*8)
		if p.isPointer {
			*(*Pointer)(offsetBy(to, p.offset)) = *(*Pointer)(from)
		} else {
			copyScalar(offsetBy(to, p.offset), from, p.size)
		}
	}
	if !f.returnsErr {
		return nil
	}
	return *(*error)(offsetBy(Pointer(&out), uintptr(f.plan.errorAt)*8))
}
