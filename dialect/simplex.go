package dialect

func simplexLanguages() []Language { return nil }
