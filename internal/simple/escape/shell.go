package escape

func newShellScanner(string) scanner { return plainScanner{} }
