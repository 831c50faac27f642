package schema

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/host"
)

func TestBoundsAgreeWithExactNumbers(t *testing.T) {
	numbers := []any{ // from the least
		int64(-1), &host.Spelled{Text: "0.1", Number: 0.1}, &host.Spelled{Text: "0.10000000000000000001", Number: 0.1},
		int64(1), &host.Spelled{Text: "1.204", Number: 1204}, int64(1 << 53), int64(1<<53 + 1),
		json.Number("99999999999999999999"),
	}
	for i, limit := range numbers {
		b := bound{boundKinds["minimum"], "minimum", exact(limit), limit}
		for j, number := range numbers {
			assert.Equal(t, j >= i, b.holds(number), "%v and %v", number, limit)
		}
	}
}
