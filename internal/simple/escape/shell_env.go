package escape

import (
	"slices"
	"strings"
)

// A .env file is read by the shell, but also by Docker Compose and the dotenv libraries. Those know quotes only around
// a whole value, and take an unquoted one as it is up to the end of its line. So a value is quoted here as a whole.
// Lines that only a shell can read go to the shell's scanner, and so do values in double quotes.
type envScanner struct{ shell *shellScanner }

var (
	// The groups are the text before the value, the value in single quotes or without any, and the text after it.
	// A regular expression reads a Mark as U+FFFD.
	envSetting = lazyPattern(`^([ \t]*(?:export[ \t]+)?[\w.\x{FFFD}-]+[ \t]*=[ \t]*)` +
		"('[^']*'|[^'\"`\\s][^\"`]*?)" + `((?:[ \t]+#.*)?\s*)$`)
	envNameBeforeMark = lazyPattern(`\$([A-Za-z_]\w*)$`)
)

func (e envScanner) scan(out *document, line string, values []Value) {
	line, values = withOwnBraces(line, values)
	var parts []string
	if len(e.shell.frames) == 1 && (len(values) > 0 || strings.Contains(line, "'")) {
		parts = envSetting().FindStringSubmatch(line)
	}
	if parts == nil {
		e.shell.scan(out, line, values)
		return
	}
	before, value, after := parts[1], parts[2], parts[3]
	from := strings.Count(before, Mark)
	to := from + strings.Count(value, Mark)
	isComment := value[0] == '#' && !strings.HasSuffix(before, "=")
	if isComment || onlyShellReads(value, values[from:to]) {
		e.shell.scan(out, line, values)
		return
	}
	for i := range values[:from] {
		if v := &values[i]; nameLength(v.Text) < len(v.Text) {
			out.refuse(v, asVariable.where, asVariable.rule)
		}
	}
	e.shell.scan(out, before, values[:from])
	if from == to {
		out.write(value)
	} else {
		writeEnvValue(out, value, values[from:to])
	}
	e.shell.scan(out, after, values[to:])
}

// withOwnBraces turns each {"{"} into text, as ${NAME} needs one.
func withOwnBraces(line string, values []Value) (string, []Value) {
	isBrace := func(v Value) bool { return v.IsLiteral && (v.Text == "{" || v.Text == "${" || v.Text == "}") }
	if !slices.ContainsFunc(values, isBrace) {
		return line, values
	}
	var text strings.Builder
	for own, v := range pieces(line, values) {
		text.WriteString(own)
		if v != nil && isBrace(*v) {
			text.WriteString(v.Text)
		} else if v != nil {
			text.WriteString(Mark)
		}
	}
	return text.String(), slices.DeleteFunc(slices.Clone(values), isBrace)
}

// onlyShellReads reports whether a value has quotes in its middle, a command, or the like.
func onlyShellReads(value string, values []Value) bool {
	if value[0] == '\'' {
		return false
	}
	quotes := strings.Count(value, "'")
	return quotes > 0 && quotes%2 == 0 || strings.Contains(value, "$(") || strings.Contains(value, "$"+Mark) ||
		strings.HasPrefix(value, "(") || strings.HasSuffix(value, `\`) || strings.Contains(value, `\$`) ||
		hasMarkInBraces(value) || slices.ContainsFunc(values, func(v Value) bool { return v.Format == Shell })
}

// hasMarkInBraces reports whether a value has a hole inside a ${…}.
func hasMarkInBraces(value string) bool {
	for part := range strings.SplitSeq(value, "}") {
		if _, inside, _ := strings.Cut(part, "${"); strings.Contains(inside, Mark) {
			return true
		}
	}
	return false
}

func writeEnvValue(out *document, value string, values []Value) {
	isQuoted := value[0] == '\''
	if isQuoted {
		value = value[1 : len(value)-1]
	}
	expands := !isQuoted && strings.Contains(value, "$")
	isPlain := !isQuoted && !strings.ContainsAny(value, " \t'\\;&|<>()")
	var bare, escaped strings.Builder // the value as it is, and for double quotes
	for own, v := range pieces(value, values) {
		if expands {
			if v != nil {
				own = envNameBeforeMark().ReplaceAllString(own, "$${$1}")
			}
			escaped.WriteString(strings.ReplaceAll(own, `\`, `\\`))
		} else {
			escaped.WriteString(withBackslashes(own, shellExpanding))
		}
		bare.WriteString(own)
		if v == nil {
			break
		}
		text := out.text(v, "in a .env file")
		if !isQuoted && (v.Kind == List || value == Mark) {
			text = wordOf(v)
		}
		if strings.Contains(text, "\x00") {
			out.refuse(v, zeroInShell.where, zeroInShell.rule)
		}
		if !isQuoted && hasNull(v) {
			out.refuse(v, nullInShell.where, nullInShell.rule)
		}
		isPlain = isPlain && isPlainWord(text) && !strings.Contains(text, "#") // Node's dotenv ends a value at any #.
		bare.WriteString(text)
		escaped.WriteString(withBackslashes(text, shellExpanding))
	}
	switch text := bare.String(); {
	case isPlain:
		out.write(text)
	// Some readers take \\ and \' for escapes even in single quotes.
	case expands || strings.Contains(text, "'") || strings.Contains(text, `\\`) || strings.HasSuffix(text, `\`):
		out.write(`"` + escaped.String() + `"`)
	default:
		out.write("'" + text + "'")
	}
}
