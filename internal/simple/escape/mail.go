package escape

func newMailScanner(string) scanner { return plainScanner{} }
