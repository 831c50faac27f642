// Command embed runs a template that a user of a shop wrote, as a service would:
// compiled once, with a host function, small limits and a deadline.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/sscript-lang/sscript/interp"
)

const fromUser = `Hello {customer},
{for line in lines do}
  {line.quantity} x {line.name}
{end}
will reach you on {shipped.plusDays(3)}.
`

type order struct {
	Customer string    `sscript:"customer"`
	Lines    []line    `sscript:"lines"`
	Shipped  time.Time `sscript:"shipped"`
	Margin   float64   `sscript:"-"` // not for the template's eyes
}

type line struct {
	Name     string `sscript:"name"`
	Quantity int    `sscript:"quantity"`
}

func plusDays(t time.Time, days int) string { return t.AddDate(0, 0, days).Format("Monday 2 January") }

func main() {
	mail, err := interp.Compile("shipped.txt", fromUser,
		interp.WithFunc("plusDays", plusDays),
		interp.WithLimits(interp.Limits{Source: 64 << 10, Steps: 1_000_000, Memory: 16 << 20, Output: 1 << 20}))
	if err != nil {
		log.Fatal(err)
	}

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	data := order{Customer: "Ann", Lines: []line{{"chair", 2}, {"table", 1}}, Shipped: time.Date(2027, 1, 8, 9, 0, 0, 0, time.UTC)}
	if err := mail.Execute(ctx, os.Stdout, data); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
}
