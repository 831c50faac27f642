package merge

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWindowsRefuses(t *testing.T) {
	for _, name := range []string{"CON", "nul.tar.gz", "Aux .txt", "com1.txt", "LPT²", "a:b", "why?", `"a"`, "Inc.", "a "} {
		assert.True(t, windowsRefuses(name), name)
	}
	for _, name := range []string{"", ".", "..", ".profile", "Conrad.txt", "a.con", "COM", "COM10", "Inc..txt"} {
		assert.False(t, windowsRefuses(name), name)
	}
}
