package lsp

import "sync"

// A queue does jobs one at a time, in order, and never makes the one who adds them wait.
// The zero queue is empty.
type queue struct {
	mu      sync.Mutex
	jobs    []func()
	running chan struct{} // closed when the jobs run out; nil while there are none
}

func (q *queue) add(job func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.jobs = append(q.jobs, job)
	if q.running == nil {
		q.running = make(chan struct{})
		go func() {
			for job := q.next(); job != nil; job = q.next() {
				job()
			}
		}()
	}
}

func (q *queue) next() (job func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if len(q.jobs) == 0 {
		close(q.running)
		q.running = nil
		return nil
	}
	job, q.jobs[0], q.jobs = q.jobs[0], nil, q.jobs[1:]
	return job
}

// drained returns a channel that is closed when all jobs are done.
func (q *queue) drained() <-chan struct{} {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.running != nil {
		return q.running
	}
	done := make(chan struct{})
	close(done)
	return done
}

func (q *queue) wait() { <-q.drained() }
