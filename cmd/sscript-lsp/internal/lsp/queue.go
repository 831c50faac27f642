package lsp

import "sync"

// A queue does jobs one at a time, in order, and never makes the one who adds them wait.
// The zero queue is empty.
type queue struct {
	mu      sync.Mutex
	jobs    []func()
	running bool
	idle    sync.WaitGroup
}

func (q *queue) add(job func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.jobs = append(q.jobs, job)
	if !q.running {
		q.running = true
		q.idle.Go(func() {
			for job := q.next(); job != nil; job = q.next() {
				job()
			}
		})
	}
}

func (q *queue) next() (job func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.running = len(q.jobs) > 0; q.running {
		job, q.jobs[0], q.jobs = q.jobs[0], nil, q.jobs[1:]
	}
	return job
}

// wait returns when all jobs are done. None may be added meanwhile.
func (q *queue) wait() { q.idle.Wait() }
