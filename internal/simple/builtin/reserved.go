package builtin

import "github.com/sscript-lang/sscript/internal/simple/lexicon"

// IsWord is [lexicon.IsWord].
func IsWord(s string) bool { return lexicon.IsWord(s) }

// IsReserved is [lexicon.IsReserved].
func IsReserved(word string) bool { return lexicon.IsReserved(word) }

// ReservedWord is [lexicon.ReservedWord].
func ReservedWord(word string, assigned bool) string { return lexicon.ReservedWord(word, assigned) }
