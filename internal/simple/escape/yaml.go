package escape

func newYAMLScanner(string) scanner { return plainScanner{} }
