package schema

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// typeName returns the JSON type of a value of a data file.
func typeName(value any) string {
	switch value.(type) {
	case nil:
		return "null"
	case bool:
		return "boolean"
	case string:
		return "string"
	case []any:
		return "array"
	case *host.Record:
		return "object"
	case *host.Broken:
		return "unusable value"
	}
	return "number"
}

// partsOf returns the items of an array, or the values of an object.
func partsOf(value any) []any {
	if record, ok := value.(*host.Record); ok {
		return record.Values
	}
	items, _ := value.([]any)
	return items
}

// longestExact bounds the digits of a fraction, whose cost is quadratic.
const longestExact = 1000

// exact returns a number as the decimal that its file has, in which 19.99 is a multiple of 0.01, or else nil.
func exact(value any) *big.Rat {
	var text string
	switch x := value.(type) {
	case int64:
		return new(big.Rat).SetInt64(x)
	case json.Number:
		text = string(x)
	case *host.Spelled:
		// A table's spelling, such as 1.204 for 1204, may not be Go's. A zero may have any exponent.
		text = x.Text
		read, err := strconv.ParseFloat(text, 64)
		if err != nil || read != x.Number || read == 0 || len(text) > longestExact {
			text = fmt.Sprint(x.Number)
		}
	}
	number, _ := new(big.Rat).SetString(text)
	return number
}

func isInteger(number any) bool {
	_, isPlain := number.(int64)
	return isPlain || exact(number).IsInt()
}

// appendIdentity appends a text that is the same for just those values that are equal.
func appendIdentity(text []byte, value any) []byte {
	switch value := value.(type) {
	case string:
		return strconv.AppendQuote(text, value)
	case []any:
		text = append(text, '[')
		for _, item := range value {
			text = append(appendIdentity(text, item), ',')
		}
		return append(text, ']')
	case *host.Record:
		text = append(text, '{')
		for _, name := range slices.Sorted(slices.Values(value.Header.Names())) {
			text = appendIdentity(strconv.AppendQuote(text, name), value.Values[value.Header.Find(name)])
		}
		return append(text, '}')
	case nil, bool, *host.Broken:
		return fmt.Append(text, value)
	}
	return append(text, exact(value).String()...)
}

func isAmong(value any, listed []any) bool {
	if _, isText := value.(string); isText {
		return slices.Contains(listed, value)
	}
	return slices.ContainsFunc(listed, func(other any) bool {
		return typeName(other) == typeName(value) && bytes.Equal(appendIdentity(nil, other), appendIdentity(nil, value))
	})
}

// show words a value for a message.
func show(value any) string {
	switch value := value.(type) {
	case string:
		return wording.Quote(value)
	case *host.Spelled:
		return wording.Shorten(value.Text)
	case nil, []any, *host.Record, *host.Broken:
		return withArticle(typeName(value))
	}
	return wording.Shorten(fmt.Sprint(value))
}

func withArticle(name string) string {
	switch {
	case name == "null":
		return name
	case strings.Contains("aiou", name[:1]):
		return "an " + name
	}
	return "a " + name
}
