- id: sscript-fmt
  name: sscript-fmt
  description: Rewrite templates and programs in their canonical form.
  entry: sscript-fmt --pre-commit -w
  language: golang
  files: (?i)\.(sscript|adam|simplex|simplext|esc|yasl)$
  require_serial: true # the command works on several files at once by itself

- id: sscript-vet
  name: sscript-vet
  description: Find the faults of templates and programs before they run.
  entry: sscript-vet --pre-commit
  language: golang
  files: (?i)\.(sscript|adam|simplex|simplext|esc|yasl|docx|po|sscript\.toml|(sample|schema)\.(json|ya?ml|toml))$
  always_run: true # a template may read a file of any name, and pre-commit names none that is deleted
  require_serial: true
