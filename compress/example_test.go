package compress_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/animkit/animkit/compress"
)

func Example() {
	file, err := compress.Encode(bytes.Repeat([]byte("step "), 100), compress.Yaz0)
	if err != nil {
		log.Fatal(err)
	}
	data, err := compress.Decode(file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(file), "bytes of", compress.Detect(file), "hold", len(data))
	// Output: 28 bytes of yaz0 hold 500
}
