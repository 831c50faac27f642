package escape

func newTOMLScanner(string) scanner { return plainScanner{} }
