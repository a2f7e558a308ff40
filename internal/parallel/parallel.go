// Package parallel spreads numbered jobs over the cores.
package parallel

import (
	"cmp"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each does jobs 0 to count-1 on all cores, and returns the error of the
// first that failed. After a failure no further job starts.
func Each(count int, job func(i int) error) error {
	var (
		next    atomic.Int64
		workers sync.WaitGroup
	)
	errs := make([]error, count)
	for range min(count, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := int(next.Add(1) - 1); i < count; i = int(next.Add(1) - 1) {
				if errs[i] = job(i); errs[i] != nil {
					next.Store(int64(count))
				}
			}
		})
	}
	workers.Wait()
	return cmp.Or(errs...)
}
