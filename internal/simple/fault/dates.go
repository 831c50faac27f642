package fault

import (
	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/date"
)

// DateAdvice is for a date where c wants a number, or for another type where it wants a date, and is otherwise "".
// It comes before all other advice. The value is s if it is a string and n if it is a number, as far as that is known.
func (c Consumer) DateAdvice(want, got builtin.Type, s string, n float64) string {
	switch wantsDate := c.wantsDate && want == builtin.String; {
	case wantsDate && got == builtin.Trivial:
		return ", so the date is empty" + date.EmptyAdvice
	case wantsDate && got&^builtin.Trivial == builtin.Number:
		return date.NumberAdvice(n)
	case c.forDate != "" && got&^builtin.Trivial == builtin.String:
		first, isDate := date.Resembles(s)
		if isDate {
			return c.forDate + first
		}
	}
	return ""
}

// dateAdvice says what takes the place of an operator for dates.
func dateAdvice(op ast.Op) string {
	const compare = "; to compare two dates write a.daysUntil(b) "
	switch op {
	case ast.Less:
		return compare + "> 0, or a.compare(b) < 0" + sameForm
	case ast.LessEqual:
		return compare + ">_ 0, or a.compare(b) _< 0" + sameForm
	case ast.Greater:
		return compare + "< 0, or a.compare(b) > 0" + sameForm
	case ast.GreaterEqual:
		return compare + "_< 0, or a.compare(b) >_ 0" + sameForm
	case ast.Plus:
		return "; to move a date write .addDays(n), .addMonths(n) or .addSeconds(n), and to join strings write ++"
	case ast.Minus:
		return "; for the time from date b to date a write b.daysUntil(a) or b.secondsUntil(a), " +
			"and for an earlier date a.addDays(-n)"
	}
	return ""
}

const sameForm = " for times that have the same form and offset"
