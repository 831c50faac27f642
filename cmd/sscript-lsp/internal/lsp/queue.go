package lsp

// A queue does jobs one at a time, in order, and never makes the one who adds them wait.
// Only one goroutine may call its methods. The zero queue is empty.
type queue struct {
	last chan struct{} // is closed when the latest job is done
}

func (q *queue) add(job func()) {
	earlier, done := *q, make(chan struct{})
	q.last = done
	go func() {
		earlier.wait()
		job()
		close(done)
	}()
}

// wait returns when all the jobs are done.
func (q *queue) wait() {
	if q.last != nil {
		<-q.last
	}
}
