package escape

import "strings"

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// lengthBefore returns the position of the first byte of s that is in set, or len(s).
func lengthBefore(s, set string) int {
	if i := strings.IndexAny(s, set); i >= 0 {
		return i
	}
	return len(s)
}

// A byteSet is for a test that is made of every byte of an output, where those two are too slow.
type byteSet [256]bool

func setOf(members string) *byteSet {
	var set byteSet
	for i := range len(members) {
		set[members[i]] = true
	}
	return &set
}

// before returns s up to its first byte that is in the set.
func (set *byteSet) before(s string) string {
	for i := range len(s) {
		if set[s[i]] {
			return s[:i]
		}
	}
	return s
}

// after returns what follows the last byte of s that is in the set.
func (set *byteSet) after(s string) string {
	start := len(s)
	for start > 0 && !set[s[start-1]] {
		start--
	}
	return s[start:]
}
