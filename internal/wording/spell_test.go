package wording

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNearest(t *testing.T) {
	known := []string{"total", "name", "game", "address", "x", "größe"}
	for name, want := range map[string][]string{
		"totl": {"total"}, "nmae": {"name"}, "Name": {"name"}, "same": {"name", "game"}, "adres": nil, "adresss": {"address"},
		"y": nil, "X": {"x"}, "total": nil, "grösse": {"größe"},
	} {
		require.Equal(t, want, Nearest(name, known), name)
	}
}
