package escape

func newSQLScanner(string) scanner { return plainScanner{} }
