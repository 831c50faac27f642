package docx_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sscript-lang/sscript/docx"
	"github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

func Example() {
	type Invoice struct {
		Invoice, Date, Due string
		Amount             float64
	}
	customer := map[string]any{
		"Customer": "Corner Café", "Street": "4 Mill Lane", "Postcode": "01234", "City": "Springfield",
		"rows": []Invoice{{"INV-1041", "2026-10-05", "2026-11-04", 412.8}},
	}
	ctx, w := context.Background(), new(bytes.Buffer)

	file, err := os.ReadFile("../examples/mailmerge/reminder.docx")
	if err != nil {
		log.Fatal(err)
	}
	reminder, err := docx.Compile("reminder.docx", file)
	if err != nil {
		log.Fatal(err)
	}
	err = reminder.Execute(ctx, w, customer)
	if err != nil {
		log.Fatal(err)
	}

	for line := range strings.Lines(wordtest.Text(w.Bytes())) {
		if strings.HasPrefix(line, "|INV") {
			fmt.Print(line)
		}
	}
	// Output: |INV-1041|Oct 5, 2026|Nov 4, 2026|€412.80|
}
