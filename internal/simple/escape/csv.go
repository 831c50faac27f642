package escape

func newCSVScanner(string) scanner { return plainScanner{} }
