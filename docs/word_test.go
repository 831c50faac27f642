package docs_test

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/golden"
)

// The reminder's pages, as LibreOffice lays them out. With -update this also makes the manual's picture.
func TestReminderPages(t *testing.T) {
	for _, program := range []string{"soffice", "pdftotext"} {
		if _, err := exec.LookPath(program); err != nil || testing.Short() {
			t.Skip("this needs " + program + ", and some seconds")
		}
	}
	run := func(args ...string) string {
		out, err := exec.Command(args[0], args[1:]...).CombinedOutput()
		require.NoError(t, err, "%s", out)
		return string(out)
	}
	pdf := filepath.Join(t.TempDir(), "reminders.pdf")
	run("sscript", "run", "../examples/mailmerge/reminder.docx", "--each", "../examples/mailmerge/book.xlsx#Invoices",
		"--group-by", "Customer", "--now", "2027-01-04", "--out", pdf)
	pages := strings.Split(strings.TrimSuffix(run("pdftotext", "-layout", pdf, "-"), "\f"), "\f")
	require.Len(t, pages, 3)
	for i, want := range []string{
		`Dear Ann Lee,.*INV-1041.*INV-1063.*INV-1088.*Total +€1,250.50.*for Corner Café`,
		`Dear customer,.*INV-1047.*INV-1092.*Total +€2,458.75.*for Hotel Miramar`,
		`Dear Zoë Müller,.*invoice below is.*INV-1070.*Total +€89.90.*for Teehaus Müller`,
	} {
		assert.Regexp(t, `(?s)Harbour Tea Company.*`+want+` +Page 1 of 1`, pages[i])
	}
	if golden.Updates() {
		run("pdftoppm", "-r", "70", "-singlefile", "-png", pdf, "reminder")
	}
}
