package table

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/internal/amount"
)

// A kind is what one cell looks like, which is how a header is told from a row. Those up to digits
// are common as names of columns.
type kind int

const (
	blank kind = iota // also a mark such as NA
	word
	year
	digits // a time, a phone number, or a range such as 18-34
	number
	date
	address
	boolean
)

var datePattern = sync.OnceValue(func() *regexp.Regexp {
	const day = `\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d\.\d\d\.\d\d`
	return regexp.MustCompile(`^(` + day + `)([T ]\d\d?:\d\d.*)?$`)
})

func kindOf(cell string) kind {
	_, afterDigits := datafile.CutDigits(cell)
	switch {
	case cell == "" || isNoValue(cell):
		return blank
	case isBoolean(cell):
		return boolean
	case !strings.Contains(cell, " ") && (strings.Index(cell, "@") > 0 || strings.Contains(cell, "://")):
		return address
	case !strings.ContainsFunc(cell, unicode.IsDigit):
		return word
	case len(cell) == 4 && afterDigits == "" && "1800" <= cell && cell < "2200":
		return year
	case isAmount(cell):
		return number
	case datePattern().MatchString(cell):
		return date
	case !strings.ContainsFunc(cell, unicode.IsLetter):
		return digits
	}
	return word
}

// isValue reports whether a cell is filled with something other than words.
func isValue(cell string) bool { return kindOf(cell) > word }

func isAmount(cell string) bool {
	_, ok := amount.Parse(cell, pointMarks)
	if !ok {
		_, ok = amount.Parse(cell, commaMarks)
	}
	return ok
}

func isBoolean(cell string) bool {
	return strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

// isNoValue reports whether a cell is one of the usual marks for a value that is missing.
func isNoValue(cell string) bool {
	switch cell {
	case "NA", "N/A", "n/a", "#N/A", "NULL", "null", "NaN", "nan", "-", "–", "—":
		return true
	}
	return len(cell) > 4 && cell[0] == '#' && strings.ContainsAny(cell[len(cell)-1:], "!?") // as #DIV/0!
}

// usualNames are names that many tables give their columns. Where all cells are words, little else shows the header.
const usualNames = `id name firstname lastname surname fullname username email mail phone address street city town
	zip postcode country company customer product item description category tags note notes comment status date amount
	price qty quantity vorname nachname kunde ort stadt adresse plz datum betrag preis artikel nom prénom ville prix
	montant nombre apellido ciudad fecha precio naam plaats bedrag nome cognome città navn namn имя фамилия город дата
	氏名 名前 住所 姓名 地址`

// nameWords are as common in headers, but also in titles and keys. They only tell a header from a row of words.
const nameWords = ` first last title type kind role job department team group class key value code label text word
	term subject topic question answer colour color size state region location place language author owner person
	employee student contact task day month from to source target brand model english german french spanish
	land straße farbe typ titel firma abteilung pays titre couleur país страна`

// hasListed reports whether a word of the cell is in the list.
func hasListed(list, cell string) bool {
	isWord := func(word string) bool { return isListed(list, word) }
	return slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(cell), isNoLetter), isWord)
}

// A style is how a cell uses capitals.
type style int

const (
	noCase style = iota
	lowerCase
	capitalised // or with a digit first
	allCapitals
)

func styleOf(cell string) style {
	switch first, _ := utf8.DecodeRuneInString(cell); {
	case unicode.IsLower(first):
		return lowerCase
	case !unicode.IsUpper(first) && !unicode.IsDigit(first):
		return noCase
	case strings.ContainsFunc(cell, unicode.IsLower):
		return capitalised
	}
	return allCapitals
}

func isListed(list, word string) bool {
	for listed := range strings.FieldsSeq(list) {
		if listed == word {
			return true
		}
	}
	return false
}

func isNoLetter(c rune) bool { return !unicode.IsLetter(c) }

// usualNames counts the cells of a row that are usual names of columns.
func (r *row) usualNames() (count int) {
	for _, cell := range r.cells {
		words := strings.FieldsFunc(strings.ToLower(cell), isNoLetter)
		if !strings.ContainsFunc(cell, unicode.IsDigit) && isListed(usualNames, strings.Join(words, "")) {
			count++
		}
	}
	return count
}

// isKeyed reports whether the row is plainly a key and its value.
func (r *row) isKeyed() bool {
	key, value := r.cell(0), r.cell(1)
	return strings.HasSuffix(key, ":") && !strings.HasSuffix(value, ":") ||
		r.filled == 2 && !isValue(key) && kindOf(value) > digits
}

// isNames reports whether the row could be a header of several columns.
func (r *row) isNames() bool {
	isNoName := func(cell string) bool { return kindOf(cell) > digits || isNoValue(cell) }
	return r.filled > 1 && !slices.ContainsFunc(r.cells, isNoName)
}
