package bench

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/animkit/animkit/internal/cli"
)

// The test binary is the program too, so that nothing has to be built.
func TestMain(m *testing.M) {
	report := os.Getenv("ANIMKIT_BENCH_CHILD")
	if report == "" {
		os.Exit(m.Run())
	}
	status := cli.Main()
	// The peak that the parent could ask for would include its own before the fork.
	if text, err := os.ReadFile("/proc/self/status"); err == nil {
		check(os.WriteFile(report, regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(text)[1], 0o666))
	}
	os.Exit(status)
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// cost is the least time of some runs, and the most memory. Memory is known on Linux only.
type cost struct{ seconds, mebibytes float64 }

// measure runs the program, b.N times and at least once. An argument OUT stands for a new empty folder.
func measure(b *testing.B, env string, args ...string) cost {
	b.Helper()
	best := cost{seconds: math.Inf(1)}
	for range b.N {
		folder := must(os.MkdirTemp("", "animkit-bench"))
		cmd := exec.Command(must(os.Executable()))
		for _, arg := range args {
			cmd.Args = append(cmd.Args, regexp.MustCompile(`^OUT`).ReplaceAllLiteralString(arg, folder))
		}
		report := filepath.Join(folder, "peak")
		cmd.Env = append(os.Environ(), "ANIMKIT_BENCH_CHILD="+report, env)
		start := time.Now()
		output, err := cmd.CombinedOutput()
		best.seconds = min(best.seconds, time.Since(start).Seconds())
		if err != nil {
			b.Fatalf("%v: %v\n%.2000s", args[0], err, output)
		}
		if text, err := os.ReadFile(report); err == nil {
			best.mebibytes = max(best.mebibytes, must(strconv.ParseFloat(string(text), 64))/1024)
		}
		check(os.RemoveAll(folder))
	}
	b.ReportMetric(0, "ns/op")
	return best
}

// compare reports what ten times the input costs.
func compare(b *testing.B, small, large cost) {
	b.ReportMetric(large.seconds, "s")
	b.ReportMetric(large.seconds/small.seconds, "x-time")
	if small.mebibytes > 0 {
		b.ReportMetric(large.mebibytes, "MiB")
		b.ReportMetric(large.mebibytes/small.mebibytes, "x-memory")
	}
}

func cores(n int) string { return fmt.Sprint("GOMAXPROCS=", n) }
