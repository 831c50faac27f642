package idiom

import (
	"slices"
	"strings"
)

// methods are the functions and filters of Jinja, Liquid, Go, Python and JavaScript. Letter case and
// underscores make no difference. A name that is only another spelling of ours, as startswith is, needs no row.
func methods() []Idiom {
	return slices.Concat(
		renamed("trim", "strip trimSpace"),
		renamed("upper", "upcase uppercase toUpper toUpperCase toLocaleUpperCase"),
		renamed("lower", "downcase lowercase toLower toLowerCase toLocaleLowerCase casefold"),
		renamed("length", "len size"),
		renamed("string", "str toString"),
		renamed("number", "float parseFloat toNumber"),
		renamed("json", "toJson jsonify stringify dumps"),
		renamed("json(2)", "toPrettyJson toNiceJson"),
		renamed("yaml", "toYaml toNiceYaml"),
		renamed("toml", "toToml"),
		renamed("base64", "b64enc b64encode base64Encode btoa"),
		renamed("sha256", "sha256sum"),
		renamed("capitalize", "capfirst ucfirst upperFirst"),
		renamed("title", "titleize titlecase toTitle"),
		renamed("snake", "snakecase"),
		renamed("kebab", "kebabcase"),
		renamed("camel", "camelcase camelize"),
		renamed("pascal", "pascalcase"),
		renamed("lines", "splitlines"),
		renamed("trimPrefix(s)", "removePrefix stripPrefix"),
		renamed("trimSuffix(s)", "removeSuffix stripSuffix"),
		renamed("truncate(width)", "truncatechars abbrev"),
		renamed("wrap(width)", "wordwrap"),
		renamed("compare(s)", "cmp compareTo"),
		renamed("url", "urlencode urlquery encodeURIComponent"),
		renamed("raw", "safe safeHTML htmlSafe"),
		renamed("reverse", "reversed toReversed"),
		renamed("sort", "sorted toSorted sortBy"),
		renamed("pick", "random choice sample"),
		renamed("ceil", "ceiling"),
		renamed("contains(y)", "includes"),
		renamed("startsWith(s)", "hasPrefix"),
		renamed("endsWith(s)", "hasSuffix"),
		renamed("has(name)", "hasKey hasOwnProperty containsKey"),
		renamed("replace(old, new)", "replaceAll"),
		renamed("slice(from, to)", "substring"),
		renamed("fixed(places)", "toFixed floatformat"),
		renamed("padLeft(width)", "padStart rjust"),
		renamed("padRight(width)", "padEnd ljust"),
		renamed("default(y)", "coalesce"),
		renamed("exists", "defined isset"),
		renamed("map(key)", "pluck"),
		renamed("unique", "uniq distinct"),
		renamed("flatten", "flat"),
		renamed("chunk(n)", "batch"),
		renamed("concat(v)", "extend"),
		renamed("merge(other)", "combine mergeOverwrite"),
		renamed("without(name)", "omit unset"),
		renamed("mod(y)", "modulo"),
		renamed("max(y)", "atLeast"),
		renamed("min(y)", "atMost"),
		renamed("date(format)", "formatDate dateFormat toLocaleDateString dateToString dateToLongString"),
		renamed("fromUnix", "fromtimestamp utcfromtimestamp"),
		renamed("inZone(name)", "astimezone timezone tz"),
		renamed("money(currency)", "currency formatCurrency formatMoney moneyWithCurrency"),
		renamed("decimal(places)", "formatNumber numberFormat formatDecimal"),
		renamed("plural(one, other)", "pluralize pluralise ngettext"),
		renamed("sortText", "sortNatural naturalSort sortAlpha"),

		advised("x.trim() takes the white space off both ends",
			"lstrip rstrip trimStart trimEnd trimLeft trimRight chomp"),
		advised("write sum x, with the word before the vector", "sum"),
		advised("write average x, with the word before the vector", "average avg mean"),
		advised("write x.length() for the number of items, or count x for how many of them are not 0", "count"),
		advised("to add an item to a vector write v[#v] := item, and to join strings write a ++ b", "append push"),
		advised("to join strings write a ++ b", "prepend"),
		advised("write ~x?", "isEmpty empty"),
		advised("write x.slice(from, from + length)", "substr"),
		advised(`write x.truncate(width, "")`, "trunc"),
		advised(`write x.align(width, "center")`, "center"),
		advised(`write "\n" ++ " ".repeat(n) ++ x.indent(n), or put a call such as {@yaml(x)} alone on an indented line`,
			"nindent"),
		advised("write x.matches(re)", "match test regexMatch"),
		advised("write x.extract(re)", "regexFind regexSearch"),
		advised("write x.replaceMatches(re, new), with $1 for a group",
			"regexReplace regexReplaceAll replaceRE reReplaceAll gsub"),
		advised("write x.kebab(), which also splits at changes of case", "slugify"),
		advised("write x.slice(i, i + 1)", "charAt"),
		advised(`write x.replace(s, "")`, "remove"),
		advised(`write x.padLeft(width, "0")`, "zfill"),
		advised("write x.floor(), or x.number() for a string", "int parseInt"),
		advised(joinParts, "format sprintf"),
		advised("leave it out, as a hole is escaped by itself in a file such as page.html or with --escape",
			"escape e escapeOnce html escapeHtml xmlEscape escapeXml"),
		advised("write for name, value in x do", "items entries iteritems"),
		advised("write for name in x.keys().sort() do, and x[name] for the value", "dictsort sortedPairs"),
		advised(`write x.replaceMatches("<[^>]*>", ""), which leaves entities such as &amp; as they are`,
			"striptags stripHtml plainify"),
		advised(`write x.replaceMatches("\\s+", " ").trim()`, "normalizeWhitespace squish"),
		advised(`write x.split(" ").slice(0, n).join(" ")`, "truncatewords"),
		advised(`write x.date("yyyy-MM-dd'T'HH:mm:ssxxx")`, "dateToXmlschema"),
		advised(layout, "extends super"),
		advised("write for item in x do … end, which gives a vector", "forEach each"),
		advised("write for i, item in x do", "enumerate withIndex"),
		advised(`write x.where("field"), or x.where(item -> item.qty > 0)`, "filter select selectattr whereExp"),
		advised("write x.where(item -> ~item.field?)", "reject rejectattr"),
		advised(`write [name: value], or x.with("name", value)`, "dict"),
		advised(`write x.default(@fail("…"))`, "required mandatory"),
		advised("write x.json() for JSON or YAML, x.shell() for a shell, or x.csv()", "quote squote"),
		advised(`write x.date("yyyy-MM-dd"), with a pattern of CLDR`, "strftime"),
		advised(`write x.parseDate("d/M/yyyy"), with a pattern of CLDR`, "strptime toDate toDatetime"),
		advised("write x.addSeconds(n), x.addDays(n) or x.addMonths(n)", "addDate dateModify timedelta"),
		advised("write x.decimal(places), or x.date() for a date", "toLocaleString intcomma localize"),
		advised("write v.sortText() to sort by the locale", "localeCompare"),
		advised("write x + y", "plus"),
		advised("write x - y", "minus"),
		advised("write x * y", "times"),
		advised("write x / y", "dividedBy"),
	)
}

// FieldAdvice is for a field of what is no record, such as Liquid's items.size. It is "" if the name is no known habit.
func FieldAdvice(name string, ofVector bool) string {
	theirs, ok := Find(name, Method)
	switch {
	case ok && ofVector: // the name may as well be a field of its items
		return theirs.Advice + ", or for a field take one item of it"
	case theirs.Ours != "": // the other rows are mostly about vectors, and name.first is more likely a field
		return theirs.Advice
	}
	return ""
}

// renamed returns the rows for a function that only has another name here.
func renamed(call, theirs string) []Idiom {
	name, _, hasArguments := strings.Cut(call, "(")
	if !hasArguments {
		call += "()"
	}
	rows := advised("write x."+call, theirs)
	for i := range rows {
		rows[i].Ours = name
	}
	return rows
}

func advised(advice, theirs string) (rows []Idiom) {
	for name := range strings.FieldsSeq(theirs) {
		rows = append(rows, Idiom{Kind: Method, Theirs: name, Advice: advice})
	}
	return rows
}
