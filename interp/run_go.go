package interp

import (
	"cmp"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/node"
)

// This file has what differs in a file that starts with the directive /* sscript go */.

// isFromGo reports whether the running code has the directive. No code runs while a [Value] is shown.
func (r *run) isFromGo() bool { return r.unit != nil && r.unit.isFromGo }

// lacksQuietly reports whether what v lacks is null. As in Go, the field that a struct lacks is an error.
func (r *run) lacksQuietly(v value) bool {
	return r.isFromGo() && v.origin().StructType() == nil
}

// missingFrom returns what a read gives if it may find nothing in v: null, or the unset value, which ends a chain.
func (r *run) missingFrom(v value) value {
	if r.lacksQuietly(v) {
		return trivial
	}
	return value{}
}

// goText returns what Go writes for v as text: a time by its String method, and a data file's 3.50 as 3.5.
func (r *run) goText(v value) value {
	switch {
	case !r.isFromGo():
	case v.is(isSpelled) && v.origin().IsSpelled():
		return number(v.num).with(v.kind & allDigits)
	case v.is(kindString) && v.aux != nil && !v.is(trustedHTML):
		if original, ok := v.origin().Original(reflect.TypeFor[time.Time]()); ok {
			r.Step(decimalSteps)
			return text(original.(time.Time).String())
		}
	}
	return v
}

// goOperand is goText for "++", which stands for Go's printf. That makes a plain string of a template.HTML.
func (r *run) goOperand(v value) value {
	if v.is(trustedHTML) {
		return text(v.string())
	}
	return r.goText(v)
}

// goCompared returns a string as Go compares it: by its contents, whatever its String method says.
func (r *run) goCompared(v value) value {
	if r.Unit.Reader.GoAccess { // Without that, a template could guess a secret.
		if contents, ok := v.origin().Contents(); ok {
			return text(contents)
		}
	}
	return v
}

// isTrueToGo reports whether Go takes v for true although "v?" would not: a tiny number, a pointer or a struct.
func isTrueToGo(v value) bool {
	return v.is(kindNumber) && v.num != 0 || v.origin().IsPointerOrStruct()
}

// isNilToGo reports whether v equals Go's nil. A null sql.NullString does not, as it is a struct.
func isNilToGo(v value) bool {
	return (v.is(kindTrivial) || v.origin().IsNilCollection()) && !v.origin().IsPointerOrStruct()
}

// goEqual compares what Go compares in another way: nil, pointers, structs and numbers. It is not ok for the rest.
func (r *run) goEqual(a, b value) (isEqual, ok bool) {
	// Without GoAccess, a template could learn something about hidden fields.
	if r.Unit.Reader.GoAccess && a.origin().IsPointerOrStruct() && b.origin().IsPointerOrStruct() {
		r.Step(decimalSteps)
		x, _ := a.origin().Original(reflect.TypeFor[any]())
		y, _ := b.origin().Original(reflect.TypeFor[any]())
		if reflect.ValueOf(x).Comparable() && reflect.ValueOf(y).Comparable() {
			return x == y, true
		}
	}
	if a.is(kindTrivial) || b.is(kindTrivial) {
		return isNilToGo(a) && isNilToGo(b), true
	}
	return a.num == b.num, a.is(kindNumber) && b.is(kindNumber)
}

// goFloat returns the value of a literal with a point, such as 1.0 or -1.0, which stays a float64 for the host.
func (c *compiler) goFloat(e ast.Expr) (_ value, ok bool) {
	sign := 1.0
	if minus, ok := node.Unparen(e).(*ast.UnaryExpr); ok && minus.Op == ast.Minus {
		sign, e = -1, minus.X
	}
	n, ok := node.Unparen(e).(*ast.NumberLit)
	if !ok || !c.unit.isFromGo || !strings.Contains(c.scope.File.Slice(n.At), ".") {
		return value{}, false
	}
	return number(sign * n.Value).with(isResult), true
}

// isLongInteger reports whether v is an integer of the host's that is a string, as it is too large for a number.
func isLongInteger(v value) bool { return v.is(kindString) && v.is(allDigits|isResult) }

// comparesWithAny reports whether v is just unequal to a value of another type.
func (r *run) comparesWithAny(v value) bool { return r.isFromGo() && isLongInteger(v) }

// goOrder compares two strings, or two numbers exactly. It gives -1, 0 or 1.
func (r *run) goOrder(a, b value) (_ float64, ok bool) {
	if a.is(kindNumber) && b.is(kindNumber) {
		return float64(cmp.Compare(a.num, b.num)), true
	}
	exact := func(v value) *big.Float {
		if isLongInteger(v) {
			x, _ := new(big.Float).SetPrec(uint(4 * v.size())).SetString(v.string())
			return x
		}
		if v.is(kindNumber) {
			return big.NewFloat(v.num)
		}
		return nil
	}
	if isLongInteger(a) || isLongInteger(b) {
		if x, y := exact(a), exact(b); x != nil && y != nil {
			return float64(x.Cmp(y)), true
		}
	}
	if a.is(kindString) && b.is(kindString) {
		a, b = r.goCompared(a), r.goCompared(b)
		return float64(cmp.Compare(r.compareStrings(r.readAs(a).string(), r.readAs(b).string()), 0)), true
	}
	return 0, false
}

// goLength is "#v" for a vector, a record or a string, whose bytes it counts.
func (r *run) goLength(v value, at *errorSite) int {
	r.enter(at)
	switch {
	case v.is(kindString):
		return v.size()
	case v.is(kindRecord):
		return len(r.names(v))
	}
	return v.length()
}

// goKey returns the name of the field that a subscript means: a map whose keys are numbers has them as strings.
func goKey(index value) value {
	if index.is(kindNumber) {
		return text(strconv.FormatFloat(index.num, 'f', -1, 64))
	}
	return index
}
