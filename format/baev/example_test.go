package baev_test

import (
	"fmt"
	"log"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/baevbuild"
)

// exampleFile stands for reading a file and taking off its compression.
func exampleFile() []byte {
	data, _ := baevbuild.Example().Encode()
	return data
}

// Ask what happens in a stretch of playing time that crosses the loop's end.
func Example() {
	archive, err := baev.DecodeArchive(exampleFile())
	if err != nil {
		log.Fatal(err)
	}
	walk := archive.Clip("walk")
	walk.Loop = anim.Repeat
	for o := range walk.EventsBetween(25, 40) {
		fmt.Println(o.Time, o.Event.Name, o.Phase, o.Event.Params[0])
	}
	// Output:
	// 30 FloorContact ends "shin_r"
	// 37 FloorContact begins "shin_l"
	// 37 AtSound fires "step_left"
}

// Add a hit box to an animation and write the file again.
func ExampleArchive_Encode() {
	archive, err := baev.DecodeArchive(exampleFile())
	if err != nil {
		log.Fatal(err)
	}
	kind, id, _ := baev.KnownEvent("AtCollision")
	set := &archive.Sets[archive.Find("wave").Sets[0]]
	set.Events = append(set.Events, baev.Event{Name: "AtCollision", Kind: kind, ID: id, Holds: []baev.Entry{{Start: 10, End: 20}}})
	data, err := archive.Encode()
	fmt.Println(len(data)-len(exampleFile()), "bytes more", err)
	// Output: 72 bytes more <nil>
}

func ExampleNames() {
	archive, err := baev.DecodeArchive(exampleFile())
	if err != nil {
		log.Fatal(err)
	}
	var names baev.Names
	names.Add([]byte("walk\nrun\njump\n"))
	fmt.Println(archive.Name(&names), "named:", archive.Keys)
	// Output: 2 named: [walk jump 0xa9f017d4]
}
