package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// ballast is never touched, so it takes no real memory. It only keeps the
// collector from running until the heap is twice its size.
var ballast []byte

// tuneHeap suits Go's heap to runs that are short and allocate some tens of
// megabytes, and keeps the largest inputs under 1 GiB.
func tuneHeap() {
	percent := debug.SetGCPercent(-1)
	ballast = make([]byte, 32<<20)
	if askForHugePages(make([]byte, 64<<20)) {
		runtime.GC() // hands that stretch back to the heap, which uses it next
	}
	debug.SetGCPercent(percent)
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(700 << 20)
	}
	runtime.KeepAlive(ballast)
}
