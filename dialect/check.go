package dialect

// A Checker finds a language's faults before a run.
type Checker interface {
}
