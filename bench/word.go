package main

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/docx"
	w "github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

var (
	fillJob = flag.String("fill", "", `be the process that fills Word "letters" or one "merge", in the given folder`)
	saved   = flag.String("docx", "", "a file that Word saved, whose styles, theme and namespaces the letters get")
)

// wordLetters compares whole processes by their CPU time, since the peer runs in Node.js.
func wordLetters(rounds int) {
	dir := must(os.MkdirTemp("", "sscript-bench"))
	defer os.RemoveAll(dir)
	rows := make([]map[string]any, 1000)
	for i := range rows {
		item := map[string]any{"what": fmt.Sprint("Delivery ", i), "count": i%7 + 1, "price": "12.50"}
		rows[i] = map[string]any{
			"name": fmt.Sprint("Customer ", i), "street": fmt.Sprint(i, " High Street"), "town": "Bath & Wells",
			"number": 4000 + i, "items": slices.Repeat([]any{item}, 4),
		}
	}
	for name, content := range map[string][]byte{
		"rows.json": must(json.Marshal(rows)),
		"ours.docx": wordLetter("{for i in items do}", "i.", "{end}"),
		"peer.docx": wordLetter("{#items}", "", "{/items}"),
	} {
		check(os.WriteFile(filepath.Join(dir, name), content, 0o666))
	}
	self := must(os.Executable())
	seconds, peak := cost(self, "-fill", "merge", dir)
	fmt.Printf("  10,000 letters in one file: %.2f s of CPU, peak %s\n", seconds, peak)

	if exec.Command("node", "-e", `require("docxtemplater"); require("pizzip")`).Run() != nil {
		fmt.Println("  the comparison is skipped: it needs node, with docxtemplater and pizzip in NODE_PATH")
		return
	}
	var ours, peers, ratios []float64
	for range min(rounds, 5) {
		our, _ := cost(self, "-fill", "letters", dir)
		peer, _ := cost("node", "letters.mjs", dir)
		ours, peers, ratios = append(ours, our), append(peers, peer), append(ratios, peer/our)
	}
	our, peer := must(os.ReadFile(dir+"/ours-last.docx")), must(os.ReadFile(dir+"/peer-last.docx"))
	for _, name := range []string{"word/document.xml", "word/header1.xml"} {
		if a, b := w.TextOf(w.Parts(our)[name]), w.TextOf(w.Parts(peer)[name]); a != b || a == "" {
			log.Fatalf("Word: %s is %q, but docxtemplater's is %q", name, a, b)
		}
	}
	fmt.Printf("  1,000 files: %.2f s of CPU, %d bytes each; docxtemplater %.2f s, %d bytes: %.1f×\n",
		median(ours), len(our), median(peers), len(peer), median(ratios))
}

// cost runs a program, and returns its CPU time and its peak memory.
func cost(program string, args ...string) (seconds float64, peak string) {
	cmd := exec.Command(program, args...)
	cmd.Stderr = os.Stderr
	check(cmd.Start())
	memory := watchMemory(cmd.Process.Pid)
	check(cmd.Wait())
	return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), <-memory
}

// fill does what letters.mjs does, or else merges the rows ten times into one file.
func fill(job, dir string) {
	var rows []map[string]any
	check(json.Unmarshal(must(os.ReadFile(dir+"/rows.json")), &rows))
	template := must(docx.Compile("ours.docx", must(os.ReadFile(dir+"/ours.docx"))))
	if job == "merge" {
		merge := template.NewMerge(io.Discard)
		for _, row := range slices.Repeat(rows, 10) {
			check(merge.Add(context.Background(), row))
		}
		check(merge.Close())
		return
	}
	var last bytes.Buffer
	for _, row := range rows {
		last.Reset()
		check(template.Execute(context.Background(), &last, row))
	}
	check(os.WriteFile(dir+"/ours-last.docx", last.Bytes(), 0o666))
}

// wordLetter returns a page with a logo, a header and a table, whose row is repeated by the given tags.
func wordLetter(loop, item, end string) []byte {
	const logo = `<w:r><w:drawing><wp:inline><wp:extent cx="1440000" cy="360000"/><wp:docPr id="1" name="Logo"/>` +
		`<a:blip xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" r:embed="media/logo.png"/>` +
		`</wp:inline></w:drawing></w:r>`
	const prose = "Our books show that the deliveries below are still open. If you have paid in the last few days, " +
		"please take no notice of this letter; if anything is unclear, {name}, we are glad to help."
	var body strings.Builder
	body.WriteString(w.P(logo))
	lines := []string{"{name}", "{street}", "{town}", "", "Reminder {number}", "Dear {name},", prose, prose}
	for _, line := range lines {
		body.WriteString(asTyped(line))
	}
	body.WriteString(w.Table(w.Row(asTyped("Item"), asTyped("Count"), asTyped("Price")),
		w.Row(asTyped(loop+"{"+item+"what}"), asTyped("{"+item+"count}"), asTyped("{"+item+"price}"+end))))
	body.WriteString(asTyped(prose) + asTyped("Yours sincerely") +
		`<w:sectPr><w:headerReference w:type="default" r:id="header1.xml"/>` +
		`<w:pgSz w:w="11906" w:h="16838"/></w:sectPr>`)
	pixels := make([]byte, 20<<10) // Like those of a PNG file, they cannot be packed further.
	_, _ = rand.NewChaCha8([32]byte{}).Read(pixels)
	letter := w.Build(body.String(), w.Part{Name: "media/logo.png", Kind: "image", Content: string(pixels)},
		w.Part{Name: "header1.xml", Kind: "header", Content: asTyped("Reminder {number} for {name}")})
	if *saved == "" {
		return letter
	}
	return inSavedFile(w.Parts(letter), w.Parts(must(os.ReadFile(*saved))))
}

// asTyped returns a paragraph as Word saves one: with marks of its edits, and with each hole cut into runs.
func asTyped(text string) string {
	const font = `<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="20"/><w:lang w:val="en-GB"/>`
	p := `<w:p w:rsidR="00A77B3E" w:rsidRDefault="00C4512D"><w:pPr><w:spacing w:after="120"/><w:rPr>` + font +
		`</w:rPr></w:pPr>`
	for part := range strings.SplitSeq(strings.NewReplacer("{", "{|", "}", "|}").Replace(text), "|") {
		p += w.Run(part, font)
	}
	return p + "</w:p>"
}

// inSavedFile puts the parts of a letter among those of a file that Word saved.
func inSavedFile(letter, parts map[string]string) []byte {
	_, root, _ := strings.Cut(parts["word/document.xml"], "<w:document")
	namespaces, _, _ := strings.Cut(root, ">")
	for name, content := range letter {
		switch name {
		case "word/document.xml", "word/header1.xml":
			start := strings.Index(content, " xmlns:w=")
			parts[name] = content[:start] + namespaces + content[start+strings.Index(content[start:], ">"):]
		case "[Content_Types].xml", "word/_rels/document.xml.rels":
			for entry := range strings.SplitAfterSeq(content, ">") {
				if strings.Contains(entry, "header1") || strings.Contains(entry, "png") {
					parts[name] = strings.Replace(parts[name], "</", entry+"</", 1)
				}
			}
		case "word/media/logo.png":
			parts[name] = content
		}
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		must(io.WriteString(must(archive.Create(name)), parts[name]))
	}
	check(archive.Close())
	return file.Bytes()
}
