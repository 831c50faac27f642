package escape

import "strings"

// skim is the fast path of the YAML scanner. It takes the commonest lines, "key:", "key: word" and "key: {value}"
// with or without a dash, and writes what scan would. It can look at the next line, so nothing has to wait.
func (s *yamlScanner) skim(out *document, text string, values []Value) (size, taken int) {
	if s.quote != 0 || s.depth > 0 || s.block.isOpen || !strings.HasSuffix(text, "\n") {
		return 0, 0
	}
	i := skipSpaces(text, 0)
	if s.plain.isOpen && (i > s.parent || s.plain.column <= s.parent) {
		return 0, 0
	}
	done := 0
	for size < len(text) {
		isItem := text[i] == '-' && text[i+1] == ' '
		if isItem {
			i += len("- ")
		}
		column, colon := i-size, skipWord(text, i)
		if colon == i || text[colon] != ':' {
			break
		}
		end, v := colon+1, (*Value)(nil)
		if text[end] == ' ' && text[end+1] == Mark[0] {
			end, v = end+len(" "+Mark), &values[taken]
		} else if text[end] == ' ' && skipWord(text, end+1) > end+1 {
			end = skipWord(text, end+1)
		}
		next := end + 1
		if text[end] == '\r' {
			next++
		}
		if text[next-1] != '\n' || v != nil && !isSimpleScalar(v) {
			break
		}
		i = skipSpaces(text, next)
		hasValue := end > colon+1
		if hasValue && (i == len(text) || i-next > column || !isInYAMLWord[text[i]]) {
			break // The value may go on in a later line.
		}
		if size == 0 {
			s.out = out
			s.endPlain()
		}
		if isItem {
			s.enter(column-len("- "), true, nil)
		}
		s.enter(column, false, nil)
		s.isCRLF = text[end] == '\r'
		if v != nil {
			out.write(text[done : end-len(Mark)])
			s.writeScalar(v)
			done, taken = end, taken+1
		}
		size, s.parent, s.isFilled = next, column, hasValue
	}
	out.write(text[done:size])
	return size, taken
}

func isSimpleScalar(v *Value) bool {
	return v.Kind == Number || v.Kind == Boolean || v.Kind == String && v.Format == None && !isBrace(v)
}

var isInYAMLWord = setOf(yamlNameBytes + "./")

func skipWord(text string, i int) int {
	for isInYAMLWord[text[i]] {
		i++
	}
	return i
}

func skipSpaces(text string, i int) int {
	for i < len(text) && text[i] == ' ' {
		i++
	}
	return i
}
