package cli

import "syscall"

// askForHugePages reports whether the system took the hint. In a virtual
// machine, the faults of small pages can take longer than the work itself.
func askForHugePages(memory []byte) bool {
	return syscall.Madvise(memory, syscall.MADV_HUGEPAGE) == nil
}
