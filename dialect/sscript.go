package dialect

// simpleScript is the main language. Its methods stand beside the interfaces that they serve.
type simpleScript struct{ identity }
