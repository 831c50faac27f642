package builtin

import (
	"fmt"
	"slices"

	"github.com/sscript-lang/sscript/internal/wording"
)

// A Side is where align puts its text: 0 for left, 1 for center, 2 for right.
// That many halves of the blanks go before the text.
type Side int

// ParseSide returns the side of a name.
func ParseSide(name string) (Side, error) {
	i := slices.Index([]string{"left", "center", "right"}, name)
	if i < 0 {
		return 0, fmt.Errorf(`the side must be "left", "right" or "center", not %s`, wording.Quote(name))
	}
	return Side(i), nil
}

var side = Param{Name: "side", Type: String, Check: func(name string) error {
	_, err := ParseSide(name)
	return err
}}
