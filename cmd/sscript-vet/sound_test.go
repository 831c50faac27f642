package main

import (
	"io"
	"path"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/internal/schema"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/interp"
)

// The templates in testdata/sound are model-written, as the author of an application would write them.
// The last five of each archive were written after the checker had learned the others.
// No valid data makes one fail for a type, a name or a field, so any finding is a false alarm.

// falseAlarms are the templates that the checker cannot prove, with the reason.
var falseAlarms = map[string]string{
	"deploy/flags.txt": "a flag that a loop sets beside a variable is no test of that",
}

type (
	user struct {
		ID                       int64
		Login, Name, Email, Role string
		Avatar                   *struct{ URL string }
	}
	comment struct {
		Author  *user
		Body    string
		Replies []*comment
	}
	post struct {
		ID, Views        int
		Title, URL, Body string
		Author           *user
		Tags             []string
		Comments         []*comment
		Created          time.Time
		Edited           *time.Time
	}
	feed struct {
		Title, URL string
		Unread     int
	}
	flash struct{ Level, Text string }
	page  struct {
		Site struct {
			Name  string
			Owner user
		}
		Path      string
		User      *user
		Flash     *flash
		Posts     []*post
		Feeds     []feed
		FeedsByID map[int]*feed
		Form      map[string]string
		Errors    map[string][]string
		Pager     struct{ Page, Pages int }
	}
)

func TestSoundPages(t *testing.T) {
	day := time.Date(2027, 3, 1, 9, 0, 0, 0, time.UTC)
	ann := &user{ID: 1, Login: "ann", Name: "Ann Lee", Email: "ann@example.com", Role: "admin"}
	ann.Avatar = &struct{ URL string }{"/ann.png"}
	news := feed{"News", "/news", 2}
	full := page{
		Path: "/posts/go", User: ann, Flash: &flash{"info", "Saved"},
		Feeds: []feed{news}, FeedsByID: map[int]*feed{1: &news},
		Form: map[string]string{"email": "ann"}, Errors: map[string][]string{"email": {"has no @"}},
		Posts: []*post{
			{Title: "Talk", URL: "/watch?v=Ab1", Author: ann, Tags: []string{"go"}, Created: day, Edited: &day},
			{Title: "Note", Created: day, Comments: []*comment{{Author: ann, Replies: []*comment{{Body: "Yes"}}}}},
		},
	}
	full.Pager.Pages = 3
	testSound(t, "web", check.WithType[page](), full, page{})
}

func TestSoundMailsAndDeployments(t *testing.T) {
	for _, name := range []string{"mail", "deploy"} {
		stem := "testdata/sound/" + name
		contract, _, err := schema.Read(stem+".schema.yaml", dataflags.Options{})
		require.NoError(t, err)
		var runs []any
		for _, file := range []string{stem + ".full.yaml", stem + ".least.yaml"} {
			data, err := dataflags.Options{}.Read(file)
			require.NoError(t, err)
			mismatch, err := contract.Check(data.(*host.Record), data.(*host.Record))
			require.NoError(t, err)
			require.Nil(t, mismatch, file)
			runs = append(runs, data)
		}
		testSound(t, name, func(c *option.Config) { c.Schema = contract.Type }, runs...)
	}
}

// testSound checks each template of an archive, and runs it with each of the data.
func testSound(t *testing.T, name string, contract check.Option, runs ...any) {
	archive, err := txtar.ParseFile("testdata/sound/" + name + ".txtar")
	require.NoError(t, err)
	files := fstest.MapFS{}
	for _, f := range archive.Files {
		files[f.Name] = &fstest.MapFile{Data: f.Data}
	}
	ago := func(t time.Time) string { return t.Weekday().String() }
	for _, f := range archive.Files {
		if path.Dir(f.Name) == "parts" {
			continue
		}
		t.Run(name+"/"+f.Name, func(t *testing.T) {
			program, err := interp.CompileFS(files, f.Name,
				interp.WithFunc("ago", ago), interp.WithFunc("t", strings.ToUpper))
			require.NoError(t, err)
			for _, data := range runs {
				err := program.Execute(t.Context(), io.Discard, data)
				if err != nil {
					assert.ErrorContains(t, err, "sign in first", "only this @fail may end a run")
				}
			}
			var findings []string
			for _, d := range check.FS(files, f.Name, contract,
				check.WithFunc("ago", ago), check.WithFunc("t", strings.ToUpper)) {
				findings = append(findings, d.Message)
			}
			if reason := falseAlarms[name+"/"+f.Name]; reason != "" {
				assert.NotEmpty(t, findings, "it is proved now, although %s", reason)
			} else {
				assert.Empty(t, findings)
			}
		})
	}
}
