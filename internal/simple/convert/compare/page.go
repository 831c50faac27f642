package compare

import (
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"golang.org/x/net/html"
)

// parsedPage writes a page again in one spelling, so that two pages differ only where a browser reads them differently.
// It goes by tokens and not by the tree, which would drop a <td> that a part has without its table.
func parsedPage(page string) string {
	var out strings.Builder
	tokens := html.NewTokenizer(strings.NewReader(page))
	inScript := false
	for tokens.Next() != html.ErrorToken {
		token := tokens.Token()
		for i, a := range token.Attr {
			token.Attr[i].Val = plainAttribute(a.Key, a.Val)
		}
		if inScript && token.Type == html.TextToken {
			out.WriteString(plainScript(token.Data))
		} else {
			out.WriteString(token.String())
		}
		inScript = token.Type == html.StartTagToken && token.Data == "script"
	}
	out.Write(tokens.Raw()) // a tag that the page ends in
	return out.String()
}

func plainAttribute(name, value string) string {
	name = strings.TrimPrefix(name, "data-")
	isPart := func(word string) bool { return strings.Contains(name, word) }
	switch {
	case strings.HasPrefix(name, "on"):
		return plainScript(value)
	case slices.ContainsFunc([]string{"href", "src", "url", "uri", "action", "cite", "poster"}, isPart):
		return plainURL(value)
	}
	return value
}

// plainURL escapes what stands between a URL's separators in one way. So %2f is %2F, but is not a slash.
func plainURL(link string) string {
	respell := func(text, pieces string, unescape func(string) (string, error)) string {
		return regexp.MustCompile(pieces).ReplaceAllStringFunc(text, func(piece string) string {
			if plain, err := unescape(piece); err == nil {
				piece = plain
			}
			return url.QueryEscape(piece)
		})
	}
	start, query, hasQuery := strings.Cut(link, "?")
	start = respell(start, `[^/:#@]+`, url.PathUnescape)
	if !hasQuery {
		return start
	}
	return start + "?" + respell(query, `[^&=#]+`, url.QueryUnescape)
}

// scriptToken matches a string, a word or number, a line end, or any other character that is no blank.
const scriptToken = `"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|` + "`(?:\\\\.|[^`\\\\])*`" + `|[\pL\pN_$.]+|\n|\S`

// plainScript puts one space between a script's tokens, as html/template adds some, and escapes its strings in one way.
func plainScript(script string) string {
	tokens := regexp.MustCompile(scriptToken).FindAllString(script, -1)
	escapes := regexp.MustCompile(`(?:\\u[[:xdigit:]]{4})+|\\x[[:xdigit:]]{2}|\\.`)
	for i, token := range tokens {
		if len(token) > 1 && strings.ContainsAny(token[:1], "\"'`") {
			tokens[i] = strconv.Quote(escapes.ReplaceAllStringFunc(token[1:len(token)-1], unescapeScript))
		}
	}
	return strings.Join(tokens, " ")
}

// unescapeScript reads one escape of JavaScript, or several \u in a row, as two may make one character.
func unescapeScript(escape string) string {
	if i := strings.IndexByte("bfnrtv", escape[1]); i >= 0 {
		return "\b\f\n\r\t\v"[i : i+1]
	}
	if len(escape) == 2 || escape[1] != 'u' && escape[1] != 'x' {
		return escape[1:]
	}
	var units []uint16
	for _, digits := range strings.Split(escape, escape[:2])[1:] {
		unit, _ := strconv.ParseUint(digits, 16, 16) // the pattern matched only digits
		units = append(units, uint16(unit))
	}
	return string(utf16.Decode(units))
}
