- id: sscript-fmt
  name: sscript-fmt
  description: Rewrite templates and programs in their canonical form.
  entry: sscript-fmt -w
  language: golang
  files: &sources (?i)\.(sscript|adam|simplex|simplext|esc|yasl)$
  require_serial: true # the command works on several files at once by itself

- id: sscript-vet
  name: sscript-vet
  description: Find the faults of templates and programs before they run.
  entry: sscript-vet
  language: golang
  files: *sources
  require_serial: true
