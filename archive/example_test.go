package archive_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"log"

	"github.com/animkit/animkit/archive"
	"github.com/animkit/animkit/compress"
	build "github.com/animkit/animkit/internal/build/archivebuild"
)

// linkArc stands for a file of a game.
var linkArc = build.Compressed(build.RARC(file("bdl/link.bdl", "the model"), file("bcks/walk.bck", "a walk")), compress.Yaz0)

func Example() {
	data, err := compress.Decode(linkArc)
	if err != nil {
		log.Fatal(err)
	}
	a, err := archive.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		log.Fatal(err)
	}
	for _, m := range a.Members() {
		fmt.Println(m.Path, m.Size)
	}
	clips, _ := fs.Glob(a, "*/*.bck")
	fmt.Println(a.Format(), clips)
	// Output:
	// bdl/link.bdl 9
	// bcks/walk.bck 6
	// rarc [bcks/walk.bck]
}

func ExampleArchive_Replace() {
	data, err := compress.Decode(linkArc)
	if err != nil {
		log.Fatal(err)
	}
	a, err := archive.Open(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		log.Fatal(err)
	}
	var changed bytes.Buffer
	if _, err := a.Replace(&changed, "bcks/walk.bck", bytes.Repeat([]byte("a sillier walk"), 3)); err != nil {
		log.Fatal(err)
	}
	// The game expects the compression that the archive had.
	packed, err := compress.Encode(changed.Bytes(), compress.Detect(linkArc))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(changed.Len()-len(data), "bytes more, in", compress.Detect(packed))
	// Output: 32 bytes more, in yaz0
}
