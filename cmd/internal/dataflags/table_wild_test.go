package dataflags

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

func headerLine(n string) Options { return Options{HeaderLine: []string{n}} }

func TestHeadings(t *testing.T) {
	const rent = `[{Day:"2027-01-05" Text:"Rent" Sum:-5}]`
	const statement = "Day,Text,Sum\n2027-01-05,Rent,-5\n"
	check(t, "csv", []example{
		{name: "years", text: "name,2026,2027\nAnn,1,2\n", want: `[{name:"Ann" 2026:1 2027:2}]`},
		{name: "narrower keys", text: "Bank,North\nOwner,Ann\n" + statement, want: rent, warning: "1: warning: lines 1 to 2 were skipped as keys and values, and line 3"},
		{name: "one key", text: "Account:,12\n" + statement, want: rent, warning: "line 1 was skipped as a key"},
		{name: "padded keys under a title", text: "May,,\nAccount,12,\n" + statement, want: rent, warning: "lines 1 to 2"},
		{name: "wider keys, parted", text: "Account,12,Currency,EUR\n\n" + statement, want: rent, warning: "--header-line"},
		{name: "keys as wide, parted", text: "Account,12\n\na,b\n1,x\n2,y\n", want: twoRows, warning: "line 3 taken"},
		{name: "keys above words", text: "Bank,North\nOwner,Ann\na,b,c\nx,y,z\n", want: `[{a:"x" b:"y" c:"z"}]`, warning: "lines 1 to 2"},
		{name: "keys, settled", text: "Account:,12\n" + statement, options: headerLine("2"), want: rent},
		{name: "an empty line among rows", text: "a,b\nx,9\n\ny,out\nz,7\n", want: `[{a:"x" b:"9"} {a:"y" b:"out"} {a:"z" b:"7"}]`},
		{name: "one wide row of words", text: "a,b\nx,y\nx,y,z\nx,y\n", fault: "3: error: this row has 3 cells"},

		{name: "no header, and the widest row far down", text: "1,x\n" + strings.Repeat("NA\n", 20000) + "2,y,,7\n",
			options: Options{HeaderLine: []string{"none"}, Missing: []string{"NA"}, Text: []string{"column_4"}},
			want:    `[{column_1:1 column_2:"x" column_4:""} ` + strings.Repeat(`{column_1:nil column_2:"" column_4:""} `, 20000) + `{column_1:2 column_2:"y" column_4:"7"}]`},

		{name: "R", text: "a,b\nr1,1,x\nr2,2,y\n", want: `[{column_1:"r1" a:1 b:"x"} {column_1:"r2" a:2 b:"y"}]`, warning: "1: warning: the header is one cell short"},
		{name: "R, settled", text: "a\tb\nr\tx\ty\n", options: headerLine("1"), want: `[{column_1:"r" a:"x" b:"y"}]`},
		{name: "R, but not to the end", text: "a,b\n" + strings.Repeat("r,1,x\n", 20000) + "1,x\n", fault: "2: error: this row has 3 cells", warning: "one cell short"},
		{name: "series", text: ",score\nAnn,9\n", want: `[{column_1:"Ann" score:9}]`},
		{name: "title in the second column", text: ",Report\nname,2026\nAnn,9\n", want: `[{name:"Ann" 2026:9}]`, warning: "title"},
		{name: "one column with a list in its one cell", text: "tags\na,b\n", want: `[{tags:"a,b"}]`, warning: "header of a single column"},
		{name: "title, header and no rows", text: "Report\nname,sum\n", want: "[]", warning: "title"},

		{name: "data as header", text: "Rent,-5\nPay,7\n", want: `[{Rent:"Pay" -5:7}]`, warning: `"-5" looks like data; if there is no header, give --header-line none`},
		{name: "date as header", text: "a;05.01.2027\n", want: "[]", warning: "looks like data"},
		{name: "data as header, settled", text: "a,0.5\n", options: headerLine("1"), want: "[]"},
		{name: "no header", text: "x,-5\ny,7,z\n", options: headerLine("none"), want: `[{column_1:"x" column_2:-5 column_3:""} {column_1:"y" column_2:7 column_3:"z"}]`},
		{name: "second header", text: "A,B\nqty,sum\n1,2\n", want: `[{A:"qty" B:"sum"} {A:"1" B:"2"}]`, warning: "2: warning: this row looks like the real header; if it is, give --header-line 2"},
		{name: "second header, settled", text: "A,B\nqty,sum\n1,2\n", options: headerLine("1"), want: `[{A:"qty" B:"sum"} {A:"1" B:"2"}]`},
		{name: "a size above numbers", text: "a,b\nx,XL\ny,4\nz,5\n", want: `[{a:"x" b:"XL"} {a:"y" b:"4"} {a:"z" b:"5"}]`},
		{name: "repeated names", text: "a,a,a_2,a\n1,2,3,4\n", want: "[{a:1 a_3:2 a_2:3 a_4:4}]", warning: "repeated"},
		{name: "two separators, settled", text: "a;b,c\n1;2,3\n", options: Options{Separator: []string{","}}, want: `[{a;b:"1;2" c:3}]`},
	})
}

func TestOddRows(t *testing.T) {
	check(t, "csv", []example{
		{name: "some are longer", text: "a,b\n1,x\n2,y,\n", want: twoRows, warning: "3: warning: this row has more cells"},
		{name: "all are longer", text: "a,b\n1,x,\n2,y,\n", want: twoRows},
		{name: "backslash", text: `a,b` + "\n" + `"5\" nail, \\",1`, want: `[{a:"5\" nail, \\" b:1}]`, warning: `2: warning: \" in a quoted cell`},
		{name: "backslash at the end", text: "a,b\n1,\"5\\\"\"\n2,z\n3,\"y\"\n", want: `[{a:1 b:"5\""} {a:2 b:"z"} {a:3 b:"y"}]`, warning: "2: warning"},
		{name: "lines after a backslash", text: "a,b\n1,\"5\\\"\"\n2,\"y\",z\n", fault: "3: error: this row has 3", warning: "2: warning"},
		{name: "a Windows folder", text: "a,b\n\"C:\\\",\"x\"\n", want: `[{a:"C:\\" b:"x"}]`},
		{name: "swallowed rows", text: "a,b\n1,\"x\n2,y\n3,z\"\n", want: `[{a:1 b:"x\n2,y\n3,z"}]`, warning: "2: warning: a quoted cell"},
		{name: "one swallowed row", text: "a,b\n1,\"x\n2,y\"\n", want: `[{a:1 b:"x\n2,y"}]`, warning: "whole rows"},
		{name: "prose", text: "a,b\n1,\"Hi,\nyes, do\nAnn\"\n", want: `[{a:1 b:"Hi,\nyes, do\nAnn"}]`},
	})
}

func TestNumberFlags(t *testing.T) {
	a, comma := []string{"a"}, []string{"comma"}
	check(t, "csv", []example{
		{name: "beside a decimal comma", text: "a\tb\n1.250\t3,10\n", want: `[{a:"1.250" b:"3,10"}]`},
		{name: "beside one, but settled", text: "a\tb\n1.250\t3,10\n0.5\t\n", want: `[{a:1.25 b:"3,10"} {a:0.5 b:""}]`},
		{name: "beside lists", text: "a\tb\n1.250\t1,2\n2\t1,2,3\n", want: `[{a:1.25 b:"1,2"} {a:2 b:"1,2,3"}]`},
		{name: "--decimal comma", text: "a,b\n1.250,\"3,10\"\n", options: Options{Decimal: comma}, want: "[{a:1250 b:3.1}]"},
		{name: "--decimal point", text: "a;b\n1.250;1,250\n", options: Options{Decimal: []string{"point"}}, want: "[{a:1.25 b:1250}]"},

		{name: "marks", text: "a\n1\nNA\n-\n", want: `[{a:"1"} {a:"NA"} {a:"-"}]`, warning: `3: warning: the column "a" would be numbers but for "NA", so it sorts as text; if that stands for no value, give --missing NA --missing=-`},
		{name: "marks among words", text: "a\nEU\nNA\n", want: `[{a:"EU"} {a:"NA"}]`},
		{name: "marks as text", text: "a\n1\nNA\n", options: Options{Text: a}, want: `[{a:"1"} {a:"NA"}]`},
		{name: "--missing", text: "a,b\n1,?\n?,x\n", options: Options{Missing: []string{"?"}}, want: `[{a:1 b:""} {a:nil b:"x"}]`},

		{name: "twins", text: "a\n1.1\n1.10\n", want: "[{a:1.1} {a:1.1}]", warning: `3: warning: "1.10" and "1.1" on line 2 become one number`},
		{name: "twins, settled", text: "a\n1.1\n1.10\n", options: Options{Number: a}, want: "[{a:1.1} {a:1.1}]"},
		{name: "no twins", text: "a\n1.10\n1.10\n0.0\n-0.0\n", want: "[{a:1.1} {a:1.1} {a:0.0} {a:-0.0}]"},

		{name: "--number", text: "a,b\n\"$1,009.00\",x\n(2.5),x\n15%,x\n,x\n", options: Options{Number: a}, want: `[{a:1009 b:"x"} {a:-2.5 b:"x"} {a:0.15 b:"x"} {a:nil b:"x"}]`},
		{name: "--number with semicolons", text: "a;b\n1.250 €;x\n3,10 €;x\n", options: Options{Number: a}, want: `[{a:1250 b:"x"} {a:3.1 b:"x"}]`},
		{name: "--number in doubt", text: "a;b\n1.250 €;x\n", options: Options{Number: a}, want: `[{a:1.25 b:"x"}]`, warning: "--decimal"},
		{name: "--number and --decimal", text: "a\n1.250 €\n", options: Options{Number: a, Decimal: comma}, want: "[{a:1250}]"},
		{name: "--number of a word", text: "a\n$1\nfree\n", options: Options{Number: a}, fault: `3: error: --number cannot read "free" in the column "a"; if it stands for no value, give --missing free`},
	})
}

func TestTextColumnNamesItsFlag(t *testing.T) {
	for cells, flag := range map[string]string{
		"$9.00": "--number v reads", "3,10 €": "--number v with --decimal comma", "007": "--number v",
		"3,10": "--decimal comma", "1\nNULL": "--missing NULL", "?\n1": `--missing "?"`,
	} {
		value, err := piped(Options{Separator: []string{"|"}}, "csv", "v\n"+cells).Read("-")
		require.NoError(t, err)
		assert.Contains(t, noteOn(value, "v"), flag)
	}
}

func TestHeaderAsItLooks(t *testing.T) {
	value, err := piped(Options{}, "csv", "Name,na\u200bme,Cafe\u0301\u2060 Nr\nx,y,z\n").Read("-")
	require.NoError(t, err)
	for name, want := range map[string]string{"Name": "x", "name": "y", "caf\u00e9_nr": "z"} {
		got, _ := datafile.Below(value.([]any)[0], name)
		assert.Equal(t, want, got, name)
	}
}

func TestFlagsForOneFile(t *testing.T) {
	inFolder(t, "a.csv", "x=y\n1=2\n", "b.csv", "n\n\xe8\n", "k=v.csv", "p\nq\n")
	for _, c := range []struct{ args, want, fault string }{
		{args: "-d a.csv --separator ; --separator =", want: "{a:[{x:1 y:2}]}"},
		{args: "-d a.csv -d t=k=v.csv --separator ./a.csv== --separator ;", want: `{a:[{x:1 y:2}] t:[{p:"q"}]}`},
		{args: "-d t=k=v.csv --header-line k=v.csv=none", want: `{t:[{column_1:"p"} {column_1:"q"}]}`},
		{args: "-d a.csv --missing 1=2 --number x=y", want: "{a:[{x=y:nil}]}"},
		{args: "-d b.csv -d c=k=v.csv --encoding b.csv=windows-1251 --missing b.csv=q", want: `{b:[{n:"и"}] c:[{p:"q"}]}`},
		{args: "-d a.csv --header-line b.csv=2", fault: `--header-line "b.csv=2" names no file`},
		{args: "-d a.csv --decimal a.csv=dot", fault: "--decimal must be point or comma"},
		{args: "--header-line top", fault: "or the word none"},
	} {
		t.Run(c.args, func(t *testing.T) {
			vars, _, err := parseFlags(t, c.args).Load("")
			if c.fault != "" {
				require.ErrorContains(t, err, c.fault)
				return
			}
			require.NoError(t, err)
			assert.Equal(t, c.want, show(vars.Record()))
		})
	}
}
