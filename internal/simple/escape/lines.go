package escape

func newLinesScanner(string) scanner { return plainScanner{} }
