package host

// Missing is the cause of a run's error if the run has read a variable or a field that is not there.
// By it a mail merge knows a missing column, which it reports only once.
type Missing struct {
	Name    string
	Owner   string  // the source of the record that lacks the field; empty for a variable
	Table   *Header // of that record, if it is a row of a table
	Message string
}

func (m *Missing) Error() string { return m.Message }
