package wording

import (
	"slices"
	"strings"
	"unicode"
)

// Hidden stands in a message in place of a secret.
const Hidden = "(secret, not shown)"

// LooksSecret reports whether a name has a word such as password, secret, token or key, as apiKey, DB_PASSWORD
// and apikey do. Keyboard, monkey and tokenizer do not.
func LooksSecret(name string) bool {
	lower := strings.ToLower(name)
	stems := []string{"pass", "pwd", "secret", "token", "key", "credential"}
	if !slices.ContainsFunc(stems, func(stem string) bool { return strings.Contains(lower, stem) }) {
		return false // Most names need not be split.
	}
	for _, word := range words(name) {
		if isSecretWord(strings.TrimSuffix(strings.ToLower(word), "s")) {
			return true
		}
	}
	return false
}

func isSecretWord(word string) bool {
	ends := []string{"password", "passwd", "pwd", "passphrase", "passcode", "secret", "token", "credential"}
	for _, end := range ends {
		if strings.HasSuffix(word, end) {
			return true
		}
	}
	// Too many ordinary words end in "key" for any start to count.
	start, isKey := strings.CutSuffix(word, "key")
	switch start {
	case "", "access", "account", "api", "app", "auth", "client", "deploy", "encryption", "gpg", "host", "licence",
		"license", "master", "pass", "priv", "private", "secret", "session", "signing", "ssh", "ssl", "tls":
		return isKey
	}
	return false
}

// words splits a name at all that is no letter, and where the case changes: myAPIKey2 has my, API and Key.
func words(name string) (found []string) {
	for _, run := range strings.FieldsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) }) {
		letters, start := []rune(run), 0
		for i := 1; i < len(letters); i++ {
			rest := letters[i+1:]
			startsWord := len(rest) > 0 && unicode.IsLower(rest[0]) && (len(rest) > 1 || rest[0] != 's')
			if unicode.IsUpper(letters[i]) && (unicode.IsLower(letters[i-1]) || startsWord) {
				found, start = append(found, string(letters[start:i])), i
			}
		}
		found = append(found, string(letters[start:]))
		if start > 0 {
			found = append(found, run) // PassWord is one word too.
		}
	}
	return found
}
