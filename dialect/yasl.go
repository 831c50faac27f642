package dialect

func yaslLanguages() []Language { return nil }
