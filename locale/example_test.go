package locale_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
)

func ExampleTables() {
	letter, err := interp.Compile("letter", `{total.decimal(2)} bis {@today().addDays(30).date()}`, locale.Tables())
	if err != nil {
		log.Fatal(err)
	}
	sent := time.Date(2027, time.March, 5, 10, 0, 0, 0, time.UTC)
	text, err := letter.Render(context.Background(), map[string]any{"total": 1250.5}, interp.Locale("de"), interp.Now(sent))
	fmt.Println(text, err)
	// Output: 1.250,50 bis 4. April 2027 <nil>
}
