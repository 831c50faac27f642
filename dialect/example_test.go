package dialect_test

import (
	"context"
	"log"
	"os"

	"github.com/sscript-lang/sscript/dialect"
)

func ExampleForFile() {
	for _, file := range [][2]string{{"a.sscript", "{n * 2}\n"}, {"b.adam", "[n, @two]"}, {"c.esc", "print(n + 1);"}} {
		language, _ := dialect.ForFile(file[0])
		program, err := language.Compile(file[0], file[1], dialect.Config{})
		if err == nil {
			err = program.Execute(context.Background(), os.Stdout, map[string]any{"n": 21}, 0)
		}
		if err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// 42
	// [21, @two]
	// 22
}
