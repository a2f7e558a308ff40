// Package bench holds the benchmarks that run the whole program, whose figures
// stand in docs/performance.md. Each reports a ratio that it measures in one run.
package bench
