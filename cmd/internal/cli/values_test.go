package cli

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func checkValues[T any, P interface {
	*T
	UnmarshalText([]byte) error
}](t *testing.T, good map[string]T, bad ...string) {
	for text, want := range good {
		var got T
		assert.NoError(t, P(&got).UnmarshalText([]byte(text)))
		assert.Equal(t, want, got, text)
	}
	for _, text := range bad {
		assert.ErrorContains(t, P(new(T)).UnmarshalText([]byte(text)), "0 for no limit", text)
	}
}

func TestSize(t *testing.T) {
	checkValues(t, map[string]Size{
		"0": -1, "0MiB": -1, "12": 12, "12B": 12, "500kB": 500_000, "64MiB": 64 << 20, "1G": 1 << 30, "1.5 k": 1536, "1e30": -1,
	}, "", "MiB", "-1", "0.5", "1x", "1kk", "1é", "nan", "1,5k")
}

func TestCount(t *testing.T) {
	checkValues(t, map[string]Count{"0": -1, "7": 7, "5_000": 5000, "1e6": 1_000_000, "1e30": -1}, "", "-1", "1.5", "nan", "many")
}

func TestDuration(t *testing.T) {
	checkValues(t, map[string]Duration{
		"0": 0, "2": Duration(2 * time.Second), "0.5": Duration(time.Second / 2), "1m30s": Duration(90 * time.Second),
	}, "", "-1s", "soon")
}
