package infer

import (
	"fmt"
	"math"
)

// Excludes says why t does not cover a real value, or is "" if it does. The value is given by its
// type() and by a measure: a number itself, a string itself, or the length of a vector.
func (t Type) Excludes(kind string, measure any) string {
	v := t.value
	t.a.now = t.state
	if !v.may(kindNamed(kind)) {
		return fmt.Sprintf("a %s is not in %v", kind, v.kinds.Names())
	}
	if x, ok := v.asNumber(); ok && math.Abs(x-measure.(float64)) > 0 {
		return fmt.Sprintf("%v is not the constant %v", measure, x)
	}
	if s, ok := v.asString(); ok && s != measure {
		return fmt.Sprintf("%q is not the constant %q", measure, s)
	}
	if least, most := t.a.length(v); kind == "vector" && (int(measure.(float64)) < least || int(measure.(float64)) > most) {
		return fmt.Sprintf("the length %v is not in %d to %d", measure, least, most)
	}
	return ""
}
