package dataflags

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/source"
)

func headerLine(n string) Options { return Options{HeaderLine: []string{n}} }

func reading(name string) Options {
	return Options{Inputs: func() []source.Input { return []source.Input{{Name: name}} }}
}

func TestHeadings(t *testing.T) {
	const fig = `[{Fruit:"Fig" Hue:"Red"}]`
	const rent = `[{Day:"2027-01-05" Text:"Rent" Sum:-5}]`
	const statement = "Day,Text,Sum\n2027-01-05,Rent,-5\n"
	check(t, "csv", []example{
		{name: "years", text: "name,2026,2027\nAnn,1,2\n", want: `[{name:"Ann" 2026:1 2027:2}]`},
		{name: "narrower keys", text: "Bank,North\nOwner,Ann\n" + statement, want: rent},
		{name: "one key", text: "Account:,12\n" + statement, want: rent},
		{name: "padded keys under a title", text: "May,,\nAccount,12,\n" + statement, want: rent},
		{name: "wider keys, parted", text: "Account,12,Currency,EUR\n\n" + statement, want: rent},
		{name: "keys as wide, parted", text: "Account,12\n\na,b\n1,x\n2,y\n", want: twoRows},
		{name: "keys above words", text: "Bank,North\nOwner,Ann\nName,b,c\nx,y,z\n", want: `[{Name:"x" b:"y" c:"z"}]`},
		{name: "keys, or stray commas", text: "guest,home\nAnn,Oslo\nSmith, John,Oslo\nLee, Ann,Rome\n", fault: "3: error: this row has 3 cells"},
		{name: "two tables", text: "name,amount\nAnn,5\n\nitem,qty,price\nTea,1,2\n", fault: "4: error: this row has 3 cells"},
		{name: "title above words", text: "Stock\nFruit,Hue\nFig,Red\n", fault: "1: error: this line can be the header, or a title"},
		{name: "title above words that are read", text: "Stock\nFruit,Hue\nFig,Red\n", options: reading("t[].hue"), want: fig},
		{name: "padded title above words", text: "Stock,\nFruit,Hue\nFig,Red\n", want: fig},
		{name: "a title that is read", text: "Guests\nLee,Ann\nEk,Bo\n", options: reading("t[].guests"), want: `[{Guests:"Lee,Ann"} {Guests:"Ek,Bo"}]`},
		{name: "a title like the variable", text: "Guests\nLee,Ann\nEk,Bo\n", options: reading("guests"), fault: "1: error: this line can be the header, or a title"},
		{name: "only words, of which one comes again", text: "Ann,Oslo\nBo,Rome\nCy,Oslo\n",
			fault: "1: error: this line looks like a row"},
		{name: "a name as a tick", text: "Who,Tea\nAnn,Tea\nBo,\n", want: `[{Who:"Ann" Tea:"Tea"} {Who:"Bo" Tea:""}]`},
		{name: "only words", text: "Fruit,Hue\nFig,Red\n", want: fig},
		{name: "numbers as names that are read", text: "Box,9,4\nx,7,5\n", options: reading("t[].box"), want: `[{Box:"x" 9:7 4:5}]`},
		{name: "second header that is read", text: "A,B\nlow,high\n1,2\n", options: reading("t[].low"), want: "[{low:1 high:2}]"},
		{name: "second header under one that is read", text: "A,B\nlow,high\n1,2\n", options: reading("t[].a"), fault: "1: error: this line can be the header"},
		{name: "title above usual names with spaces", text: "Guests\nName, City\nAnn, Oslo\n", want: `[{Name:"Ann" City:"Oslo"}]`},
		{name: "title as wide as the table", text: "Sales, May\nname,sum\nAnn,5\n", want: `[{name:"Ann" sum:5}]`},
		{name: "title above a list", text: "Guests\nMay\n\nname\nAnn\n", want: `[{name:"Ann"}]`},
		{name: "title or header of a list", text: "Guests\nname\nAnn\n", fault: "1: error: this line can be the header"},
		{name: "names without spaces", text: "Name\nSmith,John\nLee,Ann\n", fault: "1: error: this line can be the header"},
		{name: "a note beside a list", text: "Guests,\nAnn,\nBo,\nCy,late\nDi,\n", fault: "1: error: this line can be the header, or a title above the header on line 4"},
		{name: "units", text: "a,b\n,kg\nx,1\ny,2\n", want: `[{a:"x" b:1} {a:"y" b:2}]`},
		{name: "joined files", text: "a,b\n1,x\na,b\n2,y\n", want: twoRows},
		{name: "keys, settled", text: "Account:,12\n" + statement, options: headerLine("2"), want: rent},
		{name: "an empty line among rows", text: "a,b\nx,9\n\ny,out\nz,7\n", want: `[{a:"x" b:"9"} {a:"y" b:"out"} {a:"z" b:"7"}]`},
		{name: "one wide row of words", text: "a,b\nx,y\nx,y,z\nx,y\n", fault: "3: error: this row has 3 cells"},

		{name: "no header, and the widest row far down", text: "1,x\n" + strings.Repeat("NA\n", 20000) + "2,y,,7\n",
			options: Options{HeaderLine: []string{"none"}, Missing: []string{"NA"}, Text: []string{"column_4"}},
			want:    `[{column_1:1 column_2:"x" column_4:""} ` + strings.Repeat(`{column_1:nil column_2:"" column_4:""} `, 20000) + `{column_1:2 column_2:"y" column_4:"7"}]`},

		{name: "R", text: "a,b\n\"r1\",1,x\n\"r2\",2,y\n", want: `[{column_1:"r1" a:1 b:"x"} {column_1:"r2" a:2 b:"y"}]`},
		{name: "R, counted", text: "a,b\n1,x,y\n2,z,y\n", want: `[{column_1:1 a:"x" b:"y"} {column_1:2 a:"z" b:"y"}]`},
		{name: "R or not", text: "a,b\nr1,1,x\nr2,2,y\n", fault: "2: error: every row has one cell more than the header on line 1"},
		{name: "counted, but by its own column", text: "id,sum\n1,1,250\n2,3,400\n", fault: "2: error: every row has one cell more"},
		{name: "not R, whatever the flag", text: "name,city\nSmith, John,Oslo\n", options: headerLine("1"), fault: "2: error: this row has 3 cells"},
		{name: "R, settled", text: "a\tb\nr\tx\ty\n", options: headerLine("1"), want: `[{column_1:"r" a:"x" b:"y"}]`},
		{name: "R, but not to the end", text: "a,b\n" + strings.Repeat("\"r\",1,x\n", 20000) + "1,x\n", fault: "2: error: this row has 3 cells"},
		{name: "series", text: ",score\nAnn,9\n", want: `[{column_1:"Ann" score:9}]`},
		{name: "title in the second column", text: ",Report\nname,2026\nAnn,9\n", want: `[{name:"Ann" 2026:9}]`},
		{name: "one column with a list in its one cell", text: "tags\na,b\n", want: `[{tags:"a,b"}]`},
		{name: "title, header and no rows", text: "Report\nname,sum\n", want: "[]"},

		{name: "data as header", text: "Rent,-5\nPay,7\n", fault: `1: error: this line looks like a row and not like a header, because of "-5"; if the table has no header, give --header-line none`},
		{name: "whole numbers as header", text: "Ann,1,2\nBo,3,4\n", fault: "1: error: this line looks like a row"},
		{name: "an address as header", text: "a@example.org\nb@example.org\n", fault: "1: error: this line looks like a row"},
		{name: "weeks as names", text: "Team,1,2,3\nx,7,5,9\n", want: `[{Team:"x" 1:7 2:5 3:9}]`},
		{name: "dates as names", text: "Who,2027-01-05\nx,7\n", want: `[{Who:"x" 2027-01-05:7}]`},
		{name: "numbers as names beside a corner", text: ",0.5\nx,0.7\n", want: `[{column_1:"x" 0.5:0.7}]`},
		{name: "date as header", text: "a;05.01.2027\n", fault: "1: error: this line looks like a row"},
		{name: "data as header, settled", text: "a,0.5\n", options: headerLine("1"), want: "[]"},
		{name: "no header", text: "x,-5\ny,7,z\n", options: headerLine("none"), want: `[{column_1:"x" column_2:-5 column_3:""} {column_1:"y" column_2:7 column_3:"z"}]`},
		{name: "second header", text: "A,B\nlow,high\n1,2\n", fault: "1: error: this line can be the header, or a title above the header on line 2"},
		{name: "merged cells above the header", text: "Who,,Where,\np,q,r,s\nw,x,y,z\n", fault: "1: error: this line can be the header"},
		{name: "a word above numbers", text: "a,b\nx,ten\ny,4\nz,5\n", want: `[{a:"x" b:"ten"} {a:"y" b:"4"} {a:"z" b:"5"}]`},
		{name: "second header, settled", text: "A,B\nqty,sum\n1,2\n", options: headerLine("1"), want: `[{A:"qty" B:"sum"} {A:"1" B:"2"}]`},
		{name: "a size above numbers", text: "a,b\nx,XL\ny,4\nz,5\n", want: `[{a:"x" b:"XL"} {a:"y" b:"4"} {a:"z" b:"5"}]`},
		{name: "repeated names", text: "a,a,a_2,a\n1,2,3,4\n", want: "[{a:1 a_3:2 a_2:3 a_4:4}]", warning: "repeated"},
		{name: "two separators, settled", text: "a;b,c\n1;2,3\n", options: Options{Separator: []string{","}}, want: `[{a;b:"1;2" c:3}]`},
	})
}

func TestOddRows(t *testing.T) {
	check(t, "csv", []example{
		{name: "some are longer", text: "a,b\n1,x\n2,y,\n", want: twoRows},
		{name: "all are longer", text: "a,b\n1,x,\n2,y,\n", want: twoRows},
		{name: "a cut amount", text: "a,b,c\nx,950,y\nz,1,250,\n", fault: "3: error: this row has more cells than the header"},
		{name: "a cut amount among short rows", text: "a,b,c\nx,950\nz,1,250\n", fault: "3: error: the last two cells"},
		{name: "a cut amount under notes", text: "a,b,Note\nx,950,late\nz,1,250\n",
			fault: "3: error: the last two cells"},
		{name: "not cut, by the flag", text: "a,b,c\nx,9\nz,1,250\n", options: Options{Allow: []string{"trailing-separators"}},
			want: `[{a:"x" b:9 c:nil} {a:"z" b:1 c:250}]`},
		{name: "not cut, among other numbers", text: "a,b,c\nx,9\nz,1,250\ny,2,7\n",
			want: `[{a:"x" b:9 c:nil} {a:"z" b:1 c:250} {a:"y" b:2 c:7}]`},
		{name: "not cut, among full rows", text: "a,b,c\nx,9,\nz,1,250\n",
			want: `[{a:"x" b:9 c:nil} {a:"z" b:1 c:250}]`},
		{name: "a cut amount in the only row", text: "a,b,c\nz,1,250,\n", fault: "2: error: this row has more cells"},
		{name: "a cut amount where all are longer", text: "a,b,c\nx,950,,\nz,1,250,,\n", fault: "3: error: this row has more cells"},
		{name: "a number pushed among words", text: "a;b;c\nx;9;paid\nz;1;5;\n", fault: "3: error: this row has more cells"},
		{name: "a cut name", text: "a,b,c\nAnn,Oslo,\nLee,Bo,Rome,\n", fault: "3: error: this row has more cells"},
		{name: "longer, and allowed", text: "a,b\nx,\n1,250,\n", options: Options{Allow: []string{"trailing-separators"}}, want: `[{a:"x" b:nil} {a:"1" b:250}]`},
		{name: "backslash", text: `a,b` + "\n" + `"5\" nail, \\",1`, want: `[{a:"5\" nail, \\" b:1}]`},
		{name: "backslash at the end", text: "a,b\n1,\"5\\\"\"\n2,z\n3,\"y\"\n", want: `[{a:1 b:"5\""} {a:2 b:"z"} {a:3 b:"y"}]`},
		{name: "lines after a backslash", text: "a,b\n1,\"5\\\"\"\n2,\"y\",z\n", fault: "3: error: this row has 3"},
		{name: "a Windows folder", text: "a,b\n\"C:\\\",\"x\"\n", want: `[{a:"C:\\" b:"x"}]`},
		{name: "swallowed rows", text: "a,b\n1,\"x\n2,y\n3,z\"\n", fault: "2: error: a quoted cell that starts here"},
		{name: "swallowed, and allowed", text: "a,b\n1,\"x\n2,y\"\n", options: Options{Allow: []string{"multiline-cells"}}, want: `[{a:1 b:"x\n2,y"}]`},
		{name: "an address", text: "a,b\nAnn,\"Elm St\n0150,Oslo\"\n", want: `[{a:"Ann" b:"Elm St\n0150,Oslo"}]`},
		{name: "one swallowed row", text: "a,b\n1,\"x\n2,y\"\n", fault: "2: error: a quoted cell"},
		{name: "prose", text: "a,b\n1,\"Hi,\nyes, do\nAnn\"\n", want: `[{a:1 b:"Hi,\nyes, do\nAnn"}]`},
	})
}

func TestTotalsRow(t *testing.T) {
	const rows, two = "a,b\nx,10\ny,20\n", `[{a:"x" b:10} {a:"y" b:20}`
	const note, mixed = "4: warning: this row has the totals", "a,b,c\nx,10,1\ny,20,7\nTotal,30,7\n"
	keep, skip := Options{TotalsRow: []string{"keep"}}, Options{TotalsRow: []string{"skip"}}
	examples := []example{
		{name: "a customer", text: rows + "Total,31\n", want: two + ` {a:"Total" b:31}]`},
		{name: "a customer with the third number", text: "n,a,b\n1,x,5\n2,y,6\n3,Total,7\n", want: `[{n:1 a:"x" b:5} {n:2 a:"y" b:6} {n:3 a:"Total" b:7}]`},
		{name: "no label", text: rows + "z,30\n", want: two + ` {a:"z" b:30}]`},
		{name: "no label", text: rows + ",30\n",
			fault: "4: error: this row has the sums of the rows above, but no label"},
		{name: "no label, skip", text: rows + ",30\n", options: skip, want: two + "]"},
		{name: "no label, keep", text: rows + ",30\n", options: keep, want: two + ` {a:"" b:30}]`},
		{name: "no label and no sum", text: rows + ",31\n", want: two + ` {a:"" b:31}]`},
		{name: "no label, like another row", text: "a,b\nx,10\n,20\n,30\n",
			want: `[{a:"x" b:10} {a:"" b:20} {a:"" b:30}]`},
		{name: "not the last", text: rows + "Total,30\nz,1\n", want: two + ` {a:"Total" b:30} {a:"z" b:1}]`},
		{name: "above a footnote", text: rows + "Total,30\n\nSource: us\n", want: two + "]", warning: note},
		{name: "above an average", text: rows + "Total,30\nAverage,15\n", want: two + "]", warning: note},
		{name: "under an average", text: rows + "Average,15\nTotal,30\n", want: two + "]", warning: "5: warning"},
		{name: "under Max", text: "a,b\nx,10\nMax,20\nTotal,30\n", want: `[{a:"x" b:10} {a:"Max" b:20}]`, warning: note},
		{name: "above a footnote with a comma", text: rows + "Total,30\nAll in euros, net\n", want: two + "]", warning: note},
		{name: "above a person", text: rows + "Total,30\nMax Ek,1\n", want: two + ` {a:"Total" b:30} {a:"Max Ek" b:1}]`},
		{name: "above tax", text: rows + "Subtotal,30\nVAT,6\nTotal,36\n", want: two + "]", warning: note},
		{name: "under subtotals", text: rows + "Sum,30\nz,1\nSum,1\nTotal,31\n", want: two + ` {a:"Sum" b:30} {a:"z" b:1} {a:"Sum" b:1}]`, warning: "7: warning"},
		{name: "label among numbers", text: "a,b\n1,10\n2,20\nTotal,30\n", want: "[{a:1 b:10} {a:2 b:20}]", warning: note},
		{name: "label among amounts", text: "a,b\n$1,10\n$2,20\nTotal,30\n", options: Options{Number: []string{"a"}}, want: "[{a:1 b:10} {a:2 b:20}]", warning: note},
		{name: "text amounts", text: "a;b\nx;1.000,50 €\ny;NA\nSumme;1.000,50 €\n", want: `[{a:"x" b:"1.000,50 €"} {a:"y" b:"NA"}]`, warning: note},
		{name: "rounded", text: "a,b\nx,33.33\ny,33.33\nTotal,66.67\n", want: `[{a:"x" b:33.33} {a:"y" b:33.33}]`, warning: note},
		{name: "beside a mean", text: "a,b,c\nx,10,1\ny,20,7\nTotal,30,4\n", want: `[{a:"x" b:10 c:1} {a:"y" b:20 c:7}]`, warning: note},
		{name: "some sums", text: mixed, fault: "4: error: this row is labelled as a total, but not all"},
		{name: "skip", text: mixed, options: skip, want: `[{a:"x" b:10 c:1} {a:"y" b:20 c:7}]`},
		{name: "skip needs the label", text: rows, options: skip, want: two + "]"},
		{name: "keep", text: rows + "Total,30\n", options: keep, want: two + ` {a:"Total" b:30}]`},
	}
	for label := range strings.SplitSeq("TOTAL:|Grand total|Sum|Gesamt|Totaal|Total général|Итого|合計|総合計", "|") {
		examples = append(examples, example{name: label, text: rows + label + ",30\n", want: two + "]", warning: note})
	}
	check(t, "csv", examples)
}

func TestNumberFlags(t *testing.T) {
	a, comma := []string{"a"}, []string{"comma"}
	check(t, "csv", []example{
		{name: "beside a decimal comma", text: "a\tb\n1.250\t3,10\n", want: `[{a:"1.250" b:"3,10"}]`},
		{name: "beside one, but settled", text: "a\tb\n1.250\t3,10\n0.5\t\n", want: `[{a:1.25 b:"3,10"} {a:0.5 b:""}]`},
		{name: "beside lists", text: "a\tb\n1.250\t1,2\n2\t1,2,3\n", want: `[{a:1.25 b:"1,2"} {a:2 b:"1,2,3"}]`},
		{name: "--decimal comma", text: "a,b\n1.250,\"3,10\"\n", options: Options{Decimal: comma}, want: "[{a:1250 b:3.1}]"},
		{name: "--decimal point", text: "a;b\n1.250;1,250\n", options: Options{Decimal: []string{"point"}}, want: "[{a:1.25 b:1250}]"},

		{name: "marks", text: "a\n1\nNA\n-\n", want: `[{a:"1"} {a:"NA"} {a:"-"}]`},
		{name: "marks among words", text: "a\nEU\nNA\n", want: `[{a:"EU"} {a:"NA"}]`},
		{name: "marks as text", text: "a\n1\nNA\n", options: Options{Text: a}, want: `[{a:"1"} {a:"NA"}]`},
		{name: "--missing", text: "a,b\n1,?\n?,x\n", options: Options{Missing: []string{"?"}}, want: `[{a:1 b:""} {a:nil b:"x"}]`},

		{name: "--number", text: "a,b\n\"$1,009.00\",x\n(2.5),x\n15%,x\n,x\n", options: Options{Number: a}, want: `[{a:1009 b:"x"} {a:-2.5 b:"x"} {a:0.15 b:"x"} {a:nil b:"x"}]`},
		{name: "--number with semicolons", text: "a;b\n1.250 €;x\n3,10 €;x\n", options: Options{Number: a}, want: `[{a:1250 b:"x"} {a:3.1 b:"x"}]`},
		{name: "--number in doubt", text: "a;b\n1.250 €;x\n", options: Options{Number: a}, fault: `2: error: "1.250 €" in the column "a" can be read in two ways; --decimal`},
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
		{args: "--totals-row drop", fault: "must be keep or skip"},
		{args: "--allow all", fault: "must be trailing-separators or multiline-cells"},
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
