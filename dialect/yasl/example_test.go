package yasl_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/sscript-lang/sscript/dialect/yasl"
)

func ExampleCompile() {
	program, err := yasl.Compile("shout.yasl", "print [$fun upper: names[]]", yasl.WithFunc("upper", strings.ToUpper))
	if err != nil {
		log.Fatal(err)
	}
	err = program.Execute(context.Background(), os.Stdout, map[string]any{"names": []string{"Ada", "Kim"}})
	if err != nil {
		log.Fatal(err)
	}
	// Output: ADA KIM
}

func ExampleSession() {
	session := yasl.NewSession(nil)
	for _, entry := range []string{"t[] := [1...3]", "[t[], 0.1 + 0.2, done]"} {
		if value, ok, err := session.Eval(context.Background(), os.Stdout, "entry", entry); err != nil {
			log.Fatal(err)
		} else if ok {
			fmt.Printf("%v\n%#v\n", value, value.Interface())
		}
	}
	// Output:
	// 1 2 3 0.3 done
	// []interface {}{1, 2, 3, 0.3, "done"}
}

func ExampleFormat() {
	out, err := yasl.Format("sign.yasl", []byte("n lt? 0=>print minus\nelse=>print plus\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(out))
	// Output:
	// n lt? 0 => print minus
	// else    => print plus
}

func ExampleCheck() {
	for _, finding := range yasl.Check("root.yasl", []byte("print <sqrt 4 9>"), yasl.CheckConfig{}) {
		fmt.Println(finding.Error())
	}
	// Output: root.yasl:1:7: error: sqrt takes 1 argument, not 2
}
