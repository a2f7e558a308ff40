package viewer

import (
	"context"
	"sync"
)

// snapshot is what the server knows of the disk at one time.
type snapshot struct {
	// disk counts the changes on disk, and list the scans that followed them.
	disk, list int
	index      *index // nil until the first scan ends
}

// state hands the newest snapshot to requests.
type state struct {
	mu      sync.Mutex
	now     snapshot
	changed chan struct{}
}

// get also returns a channel that the next update closes.
func (s *state) get() (snapshot, <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.now, s.changed
}

func (s *state) update(change func(*snapshot)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change(&s.now)
	close(s.changed)
	s.changed = make(chan struct{})
}

// scanned waits for the first scan, and returns false if ctx ends before it.
func (s *state) scanned(ctx context.Context) (snapshot, bool) {
	for {
		now, changed := s.get()
		if now.index != nil {
			return now, true
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return now, false
		}
	}
}
