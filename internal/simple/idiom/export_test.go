package idiom

// Table lets the external test, which can import the interpreter and the checker, go through the rows.
var Table = table()
