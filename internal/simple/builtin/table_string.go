package builtin

import "github.com/sscript-lang/sscript/internal/simple/pattern"

var texts = []Func{
	{"length", String, nil, Number, Traits{Gives: Length}, "The number of characters."},
	{"upper", String, nil, String, Traits{Text: Derived}, "x in upper case, in which ß is SS."},
	{"lower", String, nil, String, Traits{Text: Derived}, "x in lower case."},
	{"trim", String, nil, String, Traits{Text: Trimmed}, "x without white space at either end."},
	{"trimPrefix", String, []Param{required("s", String)}, String, Traits{Text: Trimmed},
		"x without s at its start, once."},
	{"trimSuffix", String, []Param{required("s", String)}, String, Traits{Text: Trimmed},
		"x without s at its end, once."},
	{"compare", String, []Param{required("s", String)}, Number, Traits{},
		"-1 if x comes before s by code point, 1 if after, and 0 if they are the same."},
	{"contains", String, []Param{required("s", String)}, Number, Traits{}, "1 if s occurs in x, else 0."},
	{"indexOf", String, []Param{required("s", String)}, Number, Traits{},
		"The position, in characters, at which s first occurs in x, or -1."},
	{"startsWith", String, []Param{required("s", String)}, Number, Traits{}, "1 if x starts with s, else 0."},
	{"endsWith", String, []Param{required("s", String)}, Number, Traits{}, "1 if x ends with s, else 0."},
	{"replace", String, []Param{required("old", String), required("new", String)}, String, Traits{Text: Replaced},
		"x with new in place of every old. If x or new is markup, the other is escaped and the result is markup."},
	{"repeat", String, []Param{required("n", Number)}, String, Traits{Text: Derived}, "x, n times over."},
	{"split", String, []Param{required("sep", String)}, Vector, Traits{Gives: Pieces},
		"The pieces of x between each sep; its characters if sep is empty."},
	{"number", String, nil, Number, Traits{},
		"The decimal number that x spells, with optional sign, exponent and blanks around it."},
	{"fail", String, nil, 0, Traits{Gives: Nothing}, "Ends the run with an error whose message is x."},
	{"url", String, nil, String, Traits{Text: AsURL, Encodes: true},
		"x with all but ASCII letters, digits and `-._~` percent-encoded."},
	{"safeUrl", String, []Param{required("other", String)}, String, Traits{Text: Derived},
		"x, or other if HTML would refuse x as a link, as it does `javascript:…`."},
	{"base64", String, nil, String, Traits{Text: Base64, Encodes: true},
		"The UTF-8 of x in standard Base64, with padding, on one line."},
	{"sha256", String, nil, String, Traits{Text: Hex, Encodes: true}, "The SHA-256 of the UTF-8 of x, in hexadecimal."},
}

var words = []Func{
	{"capitalize", String, nil, String, Traits{Text: Derived},
		"x with the first character of its first word in title case, and the rest as it is."},
	{"title", String, nil, String, Traits{Text: Derived},
		"x with the first character of each word in title case. An apostrophe inside a word starts no new one."},
	{"snake", String, nil, String, Traits{Text: Words},
		"The words of x, which also end at changes of case, as `http_server_id`."},
	{"kebab", String, nil, String, Traits{Text: Words}, "The words of x as `http-server-id`."},
	{"camel", String, nil, String, Traits{Text: Words}, "The words of x as `httpServerId`."},
	{"pascal", String, nil, String, Traits{Text: Words}, "The words of x as `HttpServerId`."},
}

var layout = []Func{
	{"lines", String, nil, Vector, Traits{Gives: Pieces},
		"The lines of x, split at LF or CRLF. A last line end starts no line."},
	{"indent", String, []Param{required("n", Number)}, String, Traits{Text: Indented},
		"x with n blanks before each line but the first, unless it is empty."},
	{"width", String, nil, Number, Traits{},
		"The columns that x takes on a terminal: two for 東 or an emoji, none for an accent or a control character."},
	{"align", String, []Param{required("width", Number), side}, String, Traits{Text: Padded},
		"x filled with blanks up to width columns. The side is `left`, `right` or `center`, where an odd blank goes right."},
	{"truncate", String, []Param{required("width", Number), optional("mark", String)}, String, Traits{Text: Padded},
		"x if it fits in width columns, else cut so that it fits with the mark (`…` if left out), and never inside an accented letter or an emoji."},
	{"wrap", String, []Param{required("width", Number)}, String, Traits{Text: Derived},
		"x with LF in place of a blank wherever the next word would not fit in width columns. A longer word stays whole."},
}

var re = Param{Name: "re", Type: String, Check: pattern.Check, IsPattern: true}

var patterns = []Func{
	{"matches", String, []Param{re}, Number, Traits{},
		"1 if the regular expression re occurs in x, else 0."},
	{"extract", String, []Param{re}, String | Trivial, Traits{Text: Derived},
		"The first match of re, or its first group if re has one. Null if there is no match, or that group has no part in it."},
	{"replaceMatches", String, []Param{re, required("new", String)}, String, Traits{Text: Derived},
		"x with new in place of every match of re. In new, `$1` or `${name}` is a group, `$0` the match, and `$$` a dollar sign."},
}

var sequences = []Func{
	{"slice", String | Vector, []Param{required("from", Number), optional("to", Number)}, String | Vector, Traits{Gives: Sliced},
		"The part from one position up to another, or to the end; a negative position counts from the end."},
}

var padding = []Func{
	{"padLeft", Number | String, []Param{required("width", Number), optional("fill", String)}, String, Traits{Text: Padded},
		"x with blanks, or the one character fill, before it up to width characters."},
	{"padRight", Number | String, []Param{required("width", Number), optional("fill", String)}, String, Traits{Text: Padded},
		"x with blanks, or the one character fill, after it up to width characters."},
}
