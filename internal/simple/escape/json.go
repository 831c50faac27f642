package escape

func newJSONScanner(string) scanner { return plainScanner{} }
