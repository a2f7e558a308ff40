// Command animkit reads, plays, converts and writes game animation files.
package main

import (
	"os"

	"github.com/animkit/animkit/internal/cli"
)

func main() { os.Exit(cli.Main()) }
