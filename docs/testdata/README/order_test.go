// The README shows this test failing on its misspelt template.
package shop

import (
	"os"
	"testing"

	"github.com/sscript-lang/sscript/check/checktest"
)

type Order struct {
	Name string
	Gift *struct{ Sender string }
}

func TestTemplates(t *testing.T) { checktest.FS[Order](t, os.DirFS("."), "*.html.sscript") }
