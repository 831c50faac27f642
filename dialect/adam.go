package dialect

func adamLanguages() []Language { return nil }
