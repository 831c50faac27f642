package wording

import (
	"strings"
	"testing"
)

func TestLooksSecret(t *testing.T) {
	secret := "password DB_PASSWORD dbpassword PassWord passwd pwd passphrase secrets token2 apiKey apikey APIKEY " +
		"myAPIKey api-keys APIKEYs key credentials accessTokenValue db.password.old"
	for _, name := range strings.Fields(secret) {
		if !LooksSecret(name) {
			t.Errorf("%s does not look secret", name)
		}
	}
	for _, name := range strings.Split("keyboard monkey MONKEYS tokenizer secretary keyword turkey pass s  _", " ") {
		if LooksSecret(name) {
			t.Errorf("%q looks secret", name)
		}
	}
}
