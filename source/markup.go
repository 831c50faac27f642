package source

// Markup is a string that a template writes without escaping, as it does the value of raw(). The host
// vouches for it, so never make it from a stranger's text. A language without escaping reads a plain string.
type Markup string
