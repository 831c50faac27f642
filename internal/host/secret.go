package host

// MarkSecret says that no message may show these values, or anything inside them. They are values of the data, at
// any depth, and r is the variables of a run or a record under them. It must precede any run that is given r.
// A copy of r, as from [Merge], does not have the marks.
func (r *Record) MarkSecret(values ...any) {
	if r.secrets == nil {
		r.secrets = new([]any)
	}
	*r.secrets = append(*r.secrets, values...)
}
