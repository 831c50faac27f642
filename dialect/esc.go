package dialect

func escLanguages() []Language { return nil }
