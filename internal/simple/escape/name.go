package escape

import "strings"

// A name holds the start of a word. Unlike a slice it can be copied and compared, as the states that hold it must be.
type name struct {
	n     uint8
	bytes [23]byte // more than any word that is looked for
}

func (w *name) String() string   { return string(w.bytes[:w.n]) }
func (w *name) is(s string) bool { return string(w.bytes[:w.n]) == s }
func (w *name) full() bool       { return int(w.n) == len(w.bytes) }

// starts reports whether s starts with w.
func (w *name) starts(s string) bool { return strings.HasPrefix(s, string(w.bytes[:w.n])) }

func (w *name) add(c byte) {
	if !w.full() {
		w.bytes[w.n] = c
		w.n++
	}
}

// pop takes off the last byte, or returns 0 if there is none.
func (w *name) pop() (c byte) {
	if w.n > 0 {
		w.n--
		c, w.bytes[w.n] = w.bytes[w.n], 0
	}
	return c
}

// otherName stands for every word but those that are looked for.
var otherName = name{1, [23]byte{'?'}}

// addToward adds c, and reports whether one of the words starts so. If none does, w
// becomes otherName, so that states which differ only in such a word are equal.
func (w *name) addToward(c byte, words ...string) bool {
	w.add(c)
	for _, word := range words {
		if w.starts(word) {
			return true
		}
	}
	*w = otherName
	return false
}
