package builtin

import (
	"cmp"
	"fmt"
)

var otherNames = map[string]string{
	"sum": "total", "count": "n", "average": "mean", "end": "last", "in": "input", "do": "action", "then": "next", "else": "other",
}

// ReservedWord words the use of a reserved word as a variable, for the parser and the checker alike.
// One that is only read may well be a column of the user's table.
func ReservedWord(word string, assigned bool) string {
	message := fmt.Sprintf("%s is a reserved word and cannot be used as a variable; use a name such as %s", word, cmp.Or(otherNames[word], word+"_value"))
	if !assigned {
		message += fmt.Sprintf(", or row[%q] for a column of a table", word)
	}
	return message
}

// IsReserved reports whether word cannot be a variable.
func IsReserved(word string) bool {
	switch word {
	case "if", "then", "elseif", "else", "end", "while", "do", "for", "in", "sum", "count", "average":
		return true
	}
	return false
}
