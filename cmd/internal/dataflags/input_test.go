package dataflags

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOtherFormatsGetAdvice(t *testing.T) {
	for name, advice := range map[string]string{
		".env": "--env", "prod.env": "--env", ".env.local": "--env", "app.INI": "--data-format toml", "feed.xml": "convert it to JSON",
	} {
		inFolder(t, name, "a = 1")
		_, err := Options{}.Read(name)
		assert.ErrorContains(t, err, advice)

		value, err := Options{Format: "toml"}.Read(name)
		require.NoError(t, err)
		assert.Equal(t, "{a:1}", show(value))
	}
}
