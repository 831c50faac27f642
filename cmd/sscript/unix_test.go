//go:build linux || darwin

package main

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func inFolderWith(t testing.TB, tree map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range tree {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
}

func start(t *testing.T, command *exec.Cmd) (stderr *bytes.Buffer) {
	stderr = new(bytes.Buffer)
	command.Stderr = stderr
	require.NoError(t, command.Start())
	t.Cleanup(func() { _ = command.Process.Kill() })
	return stderr
}

func matches(glob string) []string {
	names, _ := filepath.Glob(glob)
	return names
}

func awaitFile(t *testing.T, glob string) {
	require.Eventually(t, func() bool { return len(matches(glob)) > 0 }, time.Minute, time.Millisecond)
}

// assertStops sends SIGTERM, since tests in a shell's background start with SIGINT ignored.
func assertStops(t *testing.T, command *exec.Cmd) {
	require.NoError(t, command.Process.Signal(syscall.SIGTERM))
	require.Error(t, command.Wait())
	status := command.ProcessState.Sys().(syscall.WaitStatus)
	assert.Equal(t, syscall.SIGTERM, status.Signal())
}

const endless = "{while 1 do 0 end}"

func TestSignalKeepsTheOldFile(t *testing.T) {
	inFolderWith(t, map[string]string{"t": strings.Repeat("text ", 100_000) + endless, "out": "old"})
	command := exec.Command("sscript", "run", "t", "-o", "out", "--max-steps", "0")
	stderr := start(t, command)
	awaitFile(t, ".sscript-*")
	assertStops(t, command)
	assert.Empty(t, stderr.String())
	assert.Equal(t, []string{"out", "t"}, matches("*"))
	old, _ := os.ReadFile("out")
	assert.Equal(t, "old", string(old))
}

func TestSignalLeavesOnlyWholeLetters(t *testing.T) {
	inFolderWith(t, map[string]string{"t": `{"x".repeat(n)}`, "rows.csv": "n\n" + strings.Repeat("20000\n", 20_000)})
	command := exec.Command("sscript", "run", "t", "--each", "rows.csv", "-o", "out/{index}")
	start(t, command)
	awaitFile(t, "out/20")
	assertStops(t, command)
	assert.Empty(t, matches("out/.*"))
	for _, name := range matches("out/*") {
		info, err := os.Stat(name)
		require.NoError(t, err)
		assert.EqualValues(t, 20_000, info.Size(), name)
	}
}

func TestStuckPipes(t *testing.T) {
	if testing.Short() {
		t.Skip("each case waits for its timeout")
	}
	inFolderWith(t, map[string]string{"big": `{"x".repeat(5000000)}`, "rows.csv": "n\n1\n2\n"})
	require.NoError(t, syscall.Mkfifo("fifo", 0o666))
	for _, args := range []string{"run -", "run big", "run big --each rows.csv", "run big -o fifo", "eval 1 --each - --data-format csv"} {
		command := exec.Command("sscript", strings.Fields(args+" --timeout 100ms")...)
		_, err := command.StdinPipe() // never written
		require.NoError(t, err)
		_, err = command.StdoutPipe() // never read
		require.NoError(t, err)
		stderr := start(t, command)
		assert.EqualError(t, command.Wait(), "exit status 1", args)
		assert.Contains(t, stderr.String(), "--timeout", args)
	}
}

func TestReplAnswersAPipeLineByLine(t *testing.T) {
	command := exec.Command("sscript", "repl")
	in, err := command.StdinPipe()
	require.NoError(t, err)
	out, err := command.StdoutPipe()
	require.NoError(t, err)
	start(t, command)
	fmt.Fprintln(in, "6 * 7")
	answer, err := bufio.NewReader(out).ReadString('\n')
	require.NoError(t, err)
	assert.Equal(t, "42\n", answer)
	assertStops(t, command)
}

// BenchmarkMillionRows reports the peak memory of a mail merge to standard output.
// Run it with -benchtime 1x.
func BenchmarkMillionRows(b *testing.B) {
	const rows = 1_000_000
	letter, err := filepath.Abs("../../examples/mailmerge/letter.txt.sscript")
	require.NoError(b, err)
	inFolderWith(b, nil)
	file, err := os.Create("rows.csv") // streamed, since a child's peak starts from its parent's
	require.NoError(b, err)
	table := bufio.NewWriter(file)
	fmt.Fprintln(table, "Name,Street,Postcode,City,Balance,Due Date")
	for i := range rows {
		fmt.Fprintf(table, "Customer %d,%d Mill Lane,%05d,Springfield,%d.5,2027-01-15\n", i, i%200, i%99999, i%3000)
	}
	require.NoError(b, table.Flush())
	require.NoError(b, file.Close())

	assert.Less(b, peakOfMerge(b, letter, "rows.csv", rows), int64(100<<20))
}

// BenchmarkWorkbook does the same for a sheet of 10 columns, in 7 of which every cell has a text of its own.
func BenchmarkWorkbook(b *testing.B) {
	const rows, texts = 200_000, 7
	example, err := filepath.Abs("../../examples/mailmerge")
	require.NoError(b, err)
	model, err := zip.OpenReader(filepath.Join(example, "customers.xlsx"))
	require.NoError(b, err)
	defer model.Close()
	inFolderWith(b, nil)
	file, err := os.Create("rows.xlsx")
	require.NoError(b, err)
	book := zip.NewWriter(file)
	for _, part := range model.File {
		if !strings.HasSuffix(part.Name, "/sheet1.xml") && !strings.HasSuffix(part.Name, "/sharedStrings.xml") {
			require.NoError(b, book.Copy(part))
		}
	}
	w, err := book.Create("xl/sharedStrings.xml")
	require.NoError(b, err)
	fmt.Fprint(w, "<sst>")
	for i := range rows * texts {
		fmt.Fprintf(w, "<si><t>Customer's text %d</t></si>", i)
	}
	fmt.Fprint(w, "</sst>")
	w, err = book.Create("xl/worksheets/sheet1.xml")
	require.NoError(b, err)
	fmt.Fprint(w, "<worksheet><sheetData><row>")
	for name := range strings.SplitSeq("Name,Street,City,A,B,C,D,Postcode,Balance,Due Date", ",") {
		fmt.Fprintf(w, `<c t="inlineStr"><is><t>%s</t></is></c>`, name)
	}
	for i := range rows {
		fmt.Fprintf(w, `</row><row r="%d">`, i+2)
		for j := range texts {
			fmt.Fprintf(w, `<c r="%c%d" t="s"><v>%d</v></c>`, 'A'+j, i+2, i*texts+j)
		}
		fmt.Fprintf(w, `<c><v>%d</v></c><c><v>%d.5</v></c><c t="d"><v>2027-01-15</v></c>`, i, i%3000)
	}
	fmt.Fprint(w, "</row></sheetData></worksheet>")
	require.NoError(b, book.Close())
	require.NoError(b, file.Close())
	assert.Less(b, peakOfMerge(b, filepath.Join(example, "letter.txt.sscript"), "rows.xlsx", rows), int64(300<<20))
}

// peakOfMerge reports the speed and the peak memory of a mail merge, and returns the latter in bytes.
func peakOfMerge(b *testing.B, letter, table string, rows float64) (peak int64) {
	for b.Loop() {
		command := exec.Command("sscript", "run", letter, "--each", table)
		command.Stdout, command.Stderr = io.Discard, os.Stderr
		require.NoError(b, command.Run())
		peak = max(peak, int64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss))
	}
	if runtime.GOOS == "linux" {
		peak *= 1024
	}
	b.ReportMetric(float64(peak)/(1<<20), "peak-MiB")
	b.ReportMetric(rows*float64(b.N)/b.Elapsed().Seconds(), "rows/s")
	return peak
}

func TestPreviewPrintsItsURLAndEndsCleanly(t *testing.T) {
	inFolderWith(t, map[string]string{"a.sscript": "{x}"})
	command := exec.Command("sscript", "preview", "a.sscript", "--set", "x=Ann")
	stdout, err := command.StdoutPipe()
	require.NoError(t, err)
	stderr := start(t, command)
	line, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	require.Regexp(t, `^http://127\.0\.0\.1:\d+/\n$`, line)
	response, err := http.Get(strings.TrimSpace(line) + ".preview/view")
	require.NoError(t, err)
	defer response.Body.Close()
	view, _ := io.ReadAll(response.Body)
	assert.Contains(t, string(view), `"text":"Ann"`)

	refusal, _ := exec.Command("sscript", "preview", "a.sscript", "--port", response.Request.URL.Port()).CombinedOutput()
	assert.Contains(t, string(refusal), "cannot listen on port")

	require.NoError(t, command.Process.Signal(os.Interrupt))
	assert.NoError(t, command.Wait())
	assert.Empty(t, stderr.String())
}
