package merge

import (
	"context"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/locale"
)

// Localize makes a job that has rows take the locale of each from a template, such as "{language}".
// It fails if the template names something that no row has.
func (job *Job) Localize(ctx context.Context, template string) (err error) {
	const name = "--locale"
	job.locale, err = compileFlag(name, template, job.Config)
	if err != nil {
		return err
	}
	loader := load.New(noFiles(name), job.Config.Limits)
	loader.Source(name, name, template)
	return job.refuseUnknown(ctx, name, job.readsOf(loader))
}

// localeOf returns the tag of a row's locale, or "" if the job has one locale for all rows.
func (job *Job) localeOf(ctx context.Context, in rowInput) (string, error) {
	if job.locale == nil {
		return "", nil
	}
	tag, err := job.locale.render(ctx, in)
	if err != nil {
		return "", err
	}
	tag = strings.TrimSpace(tag)
	if tag == "" { // To guess English would send a letter in the wrong language.
		return "", flagError(job.locale.file, `the locale is empty; fill it in, `+
			`or name one for such rows, as in --locale '{language.default("en")}'`)
	}
	if err := locale.Check(tag); err != nil {
		return "", job.locale.withoutSecrets(flagError(job.locale.file, err.Error()), in.data)
	}
	return tag, nil
}
