package wording

import "unicode"

// A lookAlike is a character that word processors, web pages and input methods put in place of a plain one.
type lookAlike struct{ name, plain string }

// lookAlikes leaves the rarer spaces and invisible characters to their Unicode categories.
var lookAlikes = map[rune]lookAlike{
	'\u00A0': {"no-break space", " "},
	'\u3000': {"full-width space", " "},
	'\u2028': {"line separator", " "},
	'\u2029': {"paragraph separator", " "},
	'\v':     {"vertical tab", " "},
	'\u00AD': {"soft hyphen", ""},
	'\u200B': {"zero-width space", ""},
	'\uFEFF': {"byte-order mark", ""},
	'\u2010': {"typographic hyphen", "-"},
	'\u2011': {"no-break hyphen", "-"},
	'\u2012': {"figure dash", "-"},
	'\u2013': {"en dash", "-"},
	'\u2014': {"em dash", "-"},
	'\u2212': {"typographic minus", "-"},
	'\u00D7': {"multiplication sign", "*"},
	'\u2217': {"typographic asterisk", "*"},
	'\u00F7': {"division sign", "/"},
	'\u2044': {"fraction slash", "/"},
	'\u2215': {"division slash", "/"},
	'\u2026': {"ellipsis", ".."},
	'\u02DC': {"small tilde", "~"},
	'\u223C': {"typographic tilde", "~"},
	'\u037E': {"Greek question mark", ";"},
}

func findLookAlike(c rune) (lookAlike, bool) {
	known, ok := lookAlikes[c]
	switch {
	case ok:
		return known, true
	case '！' <= c && c <= '～':
		return lookAlike{"full-width character", string(c - '！' + '!')}, true
	case c != ' ' && unicode.Is(unicode.Zs, c):
		return lookAlike{"typographic space", " "}, true
	case unicode.Is(unicode.Cf, c):
		return lookAlike{"invisible character", ""}, true
	}
	return lookAlike{}, false
}

// Plain returns what to type in place of a character that only looks like a plain one. That is "" if it takes no room.
func Plain(c rune) (plain string, ok bool) {
	l, ok := findLookAlike(c)
	return l.plain, ok
}
