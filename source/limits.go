package source

import "errors"

// ErrLimit is wrapped by the error of a source or a run that reached one of its [Limits], in every language.
var ErrLimit = errors.New("a limit was reached")

// Limits bound what one source may cost, in every language. A zero field keeps
// its default, and a negative one lifts the limit.
type Limits struct {
	// Source is the most bytes of source; 16 MiB. It also allows 500,000 tokens, and
	// more in step with a higher limit.
	Source int
	// Nesting is how deep brackets, blocks and operators may stand inside each other; 200.
	// It is never above 2,000.
	Nesting int
	// Steps is the work of one run: loop passes, calls, and items or 16-byte pieces walked; 100,000,000.
	Steps int
	// Memory is the bytes of all the strings and vectors that one run builds; 1 GiB.
	Memory int
	// Output is the bytes that one run writes; 256 MiB.
	Output int
}
