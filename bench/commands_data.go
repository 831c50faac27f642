package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// dataCommands times whole processes on data files. The commands of one group must print the same.
func dataCommands(rounds int) {
	dir := build("bench/testdata/plain.go")
	defer os.RemoveAll(dir)
	for name, text := range map[string]string{
		"line.txt.sscript": "Dear {name} <{email}> of {city}: {qty} items\n",
		"line.mlr":         `print "Dear ".$name." <".$email."> of ".$city.": ".$qty." items"`,
		"line.jq":          `"Dear \(.name) <\(.email)> of \(.city): \(.qty) items"`,
		"schema.json": `{"required": ["id"], "properties": {"id": {"type": "integer", "minimum": 1},
			"name": {"type": "string", "minLength": 1}, "email": {"pattern": "^[^@]+@[^@]+$"}}}`,
		"name.txt.sscript": "{name}\n",
	} {
		check(os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	const each, count = "sscript run line.txt.sscript --each ", "sscript eval rows.length() --data "
	for _, rows := range []int{100, 200_000} {
		writeRows(dir, rows)
		for _, group := range [][]string{
			{each + "rows.csv", "mlr --icsv put -q -f line.mlr rows.csv", each + "rows.csv --schema schema.json",
				each + "rows.csv --where qty", each + "rows.csv --group-by id",
				each + "shared.xlsx", each + "inline.xlsx"},
			{each + "rows.jsonl", "jq -r -f line.jq rows.jsonl", each + "rows.json"},
			{"sscript run name.txt.sscript --each rows.csv", "sscript eval name --each rows.csv"},
			{count + "rows.json", "plain rows.json"},
			{count + "rows.csv", "plain rows.csv"},
			{count + "rows.yaml", "plain rows.yaml"},
			{count + "rows.toml", "plain rows.toml"},
		} {
			fmt.Printf("\n  %d rows\n", rows)
			compareProcesses(dir, group, min(rounds, 5))
		}
	}
}

// compareProcesses runs commands in turns, and prints their wall and CPU times as multiples of the first one's.
func compareProcesses(dir string, commands []string, rounds int) {
	wall, cpu := make([][]float64, len(commands)), make([][]float64, len(commands))
	var want []byte
	for range rounds {
		for i, command := range commands {
			words := strings.Fields(command)
			path, err := exec.LookPath(filepath.Join(dir, words[0]))
			if err != nil {
				path, err = exec.LookPath(words[0])
			}
			if err != nil {
				continue
			}
			out := must(os.Create(filepath.Join(dir, "out")))
			cmd, start := exec.Command(path, words[1:]...), time.Now()
			cmd.Dir, cmd.Stdout, cmd.Stderr = dir, out, os.Stderr
			check(cmd.Run())
			wall[i] = append(wall[i], float64(time.Since(start)))
			cpu[i] = append(cpu[i], float64(cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()))
			check(out.Close())
			if got := must(os.ReadFile(out.Name())); i == 0 {
				want = got
			} else if !bytes.Equal(got, want) {
				check(fmt.Errorf("%s prints %.200q, but %s prints %.200q", command, got, commands[0], want))
			}
		}
	}
	for i, command := range commands {
		if wall[i] == nil {
			fmt.Printf("  skipped, as it is not installed: %s\n", command)
			continue
		}
		w, c := median(wall[i]), median(cpu[i])
		fmt.Printf("  %10s %5.2f×, CPU %10s %5.2f×  %s\n",
			duration(w), w/median(wall[0]), duration(c), c/median(cpu[0]), command)
	}
}

// writeRows writes one table of six columns in every format. YAML and TOML get a tenth of the rows.
func writeRows(dir string, count int) {
	names := []string{"id", "name", "email", "city", "amount", "qty"}
	cities := []string{"Paris", "New York", "Zürich", "Oslo", "Lima", "Kyiv"}
	table := [][]any{{"id", "name", "email", "city", "amount", "qty"}}
	for i := range count {
		table = append(table, []any{i + 1, fmt.Sprint("Ann Smith", i), fmt.Sprintf("user%d@example.com", i),
			cities[i%len(cities)], float64(i*7919%100_000) / 100, 1 + i*31%500})
	}
	// format gives a cell's name as the first argument, and its value as the second.
	write := func(file string, rows [][]any, start, format, comma, between, end string) {
		var lines []string
		for _, row := range rows {
			var cells []string
			for i, cell := range row {
				cells = append(cells, fmt.Sprintf(format, names[i], cell))
			}
			lines = append(lines, strings.Join(cells, comma))
		}
		check(os.WriteFile(filepath.Join(dir, file), []byte(start+strings.Join(lines, between)+end), 0o666))
	}
	write("rows.csv", table, "", "%[2]v", ",", "\n", "\n")
	write("rows.jsonl", table[1:], "{", "%q:%#v", ",", "}\n{", "}\n")
	write("rows.json", table[1:], `{"rows": [{`, "%q: %#v", ", ", "},\n{", "}]}\n")
	write("rows.yaml", table[1:][:count/10], "rows:\n- ", "%s: %v", "\n  ", "\n- ", "\n")
	write("rows.toml", table[1:][:count/10], "[[rows]]\n", "%s = %#v", "\n", "\n[[rows]]\n", "\n")
	writeWorkbook(filepath.Join(dir, "shared.xlsx"), table, true)
	writeWorkbook(filepath.Join(dir, "inline.xlsx"), table, false)
}

// writeWorkbook writes the texts as shared strings, as Excel does, or in their cells.
func writeWorkbook(path string, table [][]any, shares bool) {
	var sheet, texts strings.Builder
	numbers := map[string]int{}
	for n, row := range table {
		fmt.Fprintf(&sheet, `<row r="%d" spans="1:6" x14ac:dyDescent="0.25">`, n+1)
		for i, cell := range row {
			fmt.Fprintf(&sheet, `<c r="%c%d"`, 'A'+i, n+1)
			switch text, isText := cell.(string); {
			case !isText:
				fmt.Fprintf(&sheet, `><v>%v</v></c>`, cell)
			case !shares:
				fmt.Fprintf(&sheet, ` t="inlineStr"><is><t>%s</t></is></c>`, text)
			default:
				if _, isKnown := numbers[text]; !isKnown {
					numbers[text] = len(numbers)
					fmt.Fprintf(&texts, "<si><t>%s</t></si>", text)
				}
				fmt.Fprintf(&sheet, ` t="s"><v>%d</v></c>`, numbers[text])
			}
		}
		sheet.WriteString("</row>")
	}
	link := func(kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%[1]s" Target="%s"/>`, kind, target)
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, text := range map[string]string{
		"_rels/.rels":         link("officeDocument", "book.xml"),
		"_rels/book.xml.rels": link("worksheet", "sheet.xml") + link("sharedStrings", "texts.xml"),
		"book.xml":            `<sheets><sheet name="Rows" id="worksheet"/></sheets>`,
		"sheet.xml":           "<sheetData>" + sheet.String() + "</sheetData>",
		"texts.xml":           texts.String(),
	} {
		must(fmt.Fprintf(must(archive.Create(name)), "<part>%s</part>", text))
	}
	check(archive.Close())
	check(os.WriteFile(path, file.Bytes(), 0o666))
}
