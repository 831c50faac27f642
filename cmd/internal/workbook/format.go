package workbook

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A numberFormat is what a cell's format says about the meaning of its number. The zero value is General.
//
// The parser is ours because xuri/nfp takes digits, # and ; inside quotes for symbols.
type numberFormat struct {
	sections []section // those for numbers, of which the first that fits applies
	isCode   bool      // a whole number stands for the text that is shown, such as a postcode
	boolean  bool      // LibreOffice may save TRUE as the number 1, in a format that shows the word
}

// A section is one of the parts of a format that semicolons divide.
type section struct {
	operator string // of its condition, such as <=; "" if it takes every number
	operand  float64

	date, time bool
	elapsed    bool // the hours go past 24, as in [h]:mm
	fraction   bool // of a second

	places   string   // those for digits, each 0, # or ?
	around   []string // the text around the places: 00-0 gives "", "", "-", ""
	general  bool     // it shows the number without places, by General or @
	isAmount bool     // it has a decimal point, thousands, percent, an exponent or a fraction
	decimals int      // how many it always shows of the number itself
}

// A styleSheet has the styles that cells name by their position, and the workbook's own formats.
type styleSheet struct {
	Formats []formatRef `xml:"numFmts>numFmt"`
	Styles  []formatRef `xml:"cellXfs>xf"`
}

type formatRef struct {
	ID   int    `xml:"numFmtId,attr"`
	Code string `xml:"formatCode,attr"` // A style has only the ID.
}

// numberFormats returns the format of each style.
func (s styleSheet) numberFormats() (formats []numberFormat) {
	custom := map[int]numberFormat{}
	for _, f := range s.Formats {
		custom[f.ID] = parseFormat(f.Code)
	}
	for _, style := range s.Styles {
		format, ok := custom[style.ID]
		if !ok {
			format = builtInFormat(style.ID)
		}
		formats = append(formats, format)
	}
	return formats
}

// builtInFormat knows the formats that a workbook names by number alone. Those from 27 to 36 and
// from 50 are East Asian and Thai.
func builtInFormat(id int) numberFormat {
	in := func(first, last int) bool { return first <= id && id <= last }
	s := section{
		date: in(14, 17) || id == 22 || in(27, 31) || in(34, 36) ||
			in(50, 58) || in(71, 74) || id == 77 || id == 81,
		time:     in(18, 22) || in(32, 33) || in(45, 47) || in(75, 80),
		elapsed:  id == 46 || id == 79,
		fraction: id == 47 || id == 80,
		general:  true,
	}
	if slices.Contains([]int{2, 4, 7, 8, 39, 40, 43, 44, 60, 62}, id) {
		s.decimals = 2
	}
	return numberFormat{sections: []section{s}}
}

func parseFormat(code string) (f numberFormat) {
	const longest = 1024 // Excel allows 255 characters.
	f.boolean = code == `"TRUE";"TRUE";"FALSE"`
	code = code[:min(len(code), longest)]
	for more := code != ""; more && len(f.sections) < 3; { // A fourth section is for text.
		s, symbols, rest := cutSection(code)
		if len(f.sections) == 0 || !strings.Contains(symbols, "@") {
			f.sections = append(f.sections, s)
		}
		code, more = strings.CutPrefix(rest, ";")
	}
	all := f.sections
	if slices.ContainsFunc(all, func(s section) bool { return s.operator != "" }) {
		// Conditions may choose among codes, or among words as in [=1]"Yes";[=0]"No".
		hasPlaces := slices.ContainsFunc(all, func(s section) bool { return s.places != "" })
		f.isCode = slices.ContainsFunc(all, section.isCode) || !hasPlaces && slices.ContainsFunc(all, section.isWord)
	} else {
		f.isCode = len(all) > 0 && all[0].isCode()
	}
	// Without conditions, the sections are for positive numbers, negative ones and zero.
	for i := range len(all) - 1 {
		if all[i].operator == "" {
			all[i].operator = [][]string{{">="}, {">", "<"}}[len(all)-2][i]
		}
	}
	return f
}

// cutSection reads the first section of a code. Its symbols are what is neither quoted, escaped nor in brackets.
func cutSection(code string) (s section, symbols, rest string) {
	s.around = []string{""}
	for code != "" && code[0] != ';' {
		var literal string
		c := code[:1]
		code = code[1:]
		switch c {
		case `"`:
			literal, code, _ = strings.Cut(code, `"`)
		case `\`, "_", "*": // The next character is text, the width of a space, or a filler.
			_, size := utf8.DecodeRuneInString(code)
			literal, code = map[string]string{`\`: code[:size], "_": " "}[c], code[size:]
		case "[":
			var inside string
			inside, code, _ = strings.Cut(code, "]")
			literal = s.readBracket(inside)
		case "0", "#", "?":
			symbols, s.places, s.around = symbols+c, s.places+c, append(s.around, "")
		default:
			symbols, literal = symbols+c, c
		}
		s.around[len(s.around)-1] += literal
	}
	s.readSymbols(strings.ToLower(symbols))
	return s, symbols, code
}

// readBracket takes in a condition or elapsed time, and returns the sign of a currency. Colours mean nothing here.
func (s *section) readBracket(inside string) (literal string) {
	switch operand := strings.TrimLeft(inside, "<=>"); {
	case operand != inside:
		s.operator = strings.TrimSuffix(inside, operand)
		s.operand, _ = strconv.ParseFloat(strings.TrimSpace(operand), 64)
	case strings.HasPrefix(inside, "$"):
		literal, _, _ = strings.Cut(inside[1:], "-")
	case inside != "" && strings.Trim(inside, "hmsHMS") == "":
		s.elapsed = true
	}
	return literal
}

func (s *section) readSymbols(symbols string) {
	s.general = strings.Contains(symbols, "general") || strings.Contains(symbols, "@")
	symbols = strings.NewReplacer("general", "", "am/pm", "h", "a/p", "h").Replace(symbols)
	s.time = s.elapsed || strings.ContainsAny(symbols, "hs")
	s.date = strings.ContainsAny(symbols, "yd") || !s.time && strings.Contains(symbols, "m")
	s.fraction = s.time && strings.Contains(symbols, ".0")
	// A unit without quotes, as in 0 m, makes no date.
	if (s.general || s.places != "") && !s.fraction {
		s.date, s.time = false, false
	}
	// The decimals of 0.0%, 0.0E+0 and 0.0,, are those of another number than the cell's.
	isScaled := scaled().MatchString(symbols)
	_, after, hasPoint := strings.Cut(symbols, ".")
	hasPoint = hasPoint && !strings.Contains(after, ".") // Several make groups, as in 000.000.000-00.
	s.isAmount = isScaled || hasPoint || strings.Contains(symbols, ",")
	if hasPoint && !isScaled {
		s.decimals = strings.Count(after, "0")
	}
}

var (
	// scaled finds percent, an exponent, a comma that divides by 1,000, and a fraction.
	scaled = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`%|e[-+][0#]|[0#?],([^0#?]|$)|[0#?]/`)
	})
	// thousands matches the groups of an amount whose marks are typed out, as in # ##0 and India's ##,##,##0.
	thousands = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(#+([\pZ,.'’]###?)*[\pZ,.'’]##0|#([\pZ,.'’]###)+)$`)
	})
)

// isCode reports whether the section shows leading zeros, or digits in groups that are not an amount's thousands.
func (s section) isCode() bool {
	if s.places == "" || s.isAmount {
		return false
	}
	shape := s.places[:1]
	for i := 1; i < len(s.places); i++ {
		shape += s.around[i] + s.places[i:i+1]
	}
	if shape != s.places {
		return !thousands().MatchString(shape)
	}
	before := s.around[0] // It may supply digits, as in "0"# and "+44 "0.
	return len(shape) > 1 && shape[0] == '0' ||
		strings.ContainsFunc(before, unicode.IsDigit) && !strings.ContainsFunc(before, unicode.IsLetter)
}

// isText reports whether the section shows the same for every number.
func (s section) isText() bool { return s.places == "" && !s.general && !s.date && !s.time }

func (s section) isWord() bool {
	return s.isText() && strings.ContainsFunc(s.around[0], unicode.IsLetter)
}

// sectionFor returns the section that shows a number.
func (f numberFormat) sectionFor(number float64) section {
	for _, s := range f.sections {
		sign := "="
		if number < s.operand {
			sign = "<"
		} else if number > s.operand {
			sign = ">"
		}
		if s.operator == "" || strings.Contains(s.operator, sign) {
			return s
		}
	}
	return section{general: true}
}
