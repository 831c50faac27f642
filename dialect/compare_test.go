package dialect_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/dialect"
)

// A struct's fields are compared in place and a map's are not, so each checks the other.
func TestStructsAndMapsCompareAlike(t *testing.T) {
	type fields struct {
		I, Big int64
		F, NaN float64
		S      string
		B      bool
	}
	asStruct := fields{3, 1<<53 + 1, 3, math.NaN(), "a", true}
	asMap := map[string]any{"I": 3, "Big": asStruct.Big, "F": 3.0, "NaN": math.NaN(), "S": "a", "B": true}
	for _, name := range []string{"adam", "simplex"} {
		language, _ := dialect.Lookup(name)
		for field := range asMap {
			for op := range strings.FieldsSeq("== != < <= > >= +") {
				for literal := range strings.FieldsSeq(`2 3 4 3.0 9007199254740992 9007199254740993 "a" "b" true`) {
					src := fmt.Sprintf("true && %s %s %s", field, op, literal)
					p, err := language.Compile("t", src, dialect.Config{})
					require.NoError(t, err)
					run := func(data any) string {
						var out strings.Builder
						err := p.Execute(t.Context(), &out, data, 0)
						return fmt.Sprint(out.String(), err)
					}
					want := run(asMap)
					require.Equal(t, []string{want, want}, []string{run(asStruct), run(asStruct)}, "%s: %s", name, src)
				}
			}
		}
	}
}
