package baev_test

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/build/baevbuild"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

func TestGameLayout(t *testing.T) {
	a := &baev.Archive{
		Keys: []baev.Key{{Name: "Angry", Sets: []int{0}}},
		Sets: []baev.Set{{Source: 9, Frames: 20, Events: []baev.Event{{Name: "Z", Kind: baev.Hold, ID: 3, Holds: []baev.Entry{
			{Start: 1, End: 2, Params: []baev.Param{{Type: baev.TextParam, Text: "A"}}},
			{Start: 2, End: -1},
		}}}}},
	}
	var w bin.Writer
	w.String("BFFH")
	w.U32(0, 0x1E5, 8, 0xA8, 0, 2, 0x28, 0xF8, 0)
	w.String("Nintendo.AnimationEvent.ResourceConverter.Resource.AnimationEventArchiveResData")
	w.Zeros(0xA8 - w.Len())
	w.String("BFSI")
	w.U32(0xF8, 0xE8, 8, 0xF8, 0)
	w.String("Default\x00\x00\x00\x00\x00\x00\x00\x00\x00BFSI")
	w.U32(0x1E0, 5, 1, 0x1E0, 0)
	w.String("StringPool\x00\x00\x00\x00\x00\x00")
	w.U32(0, 0, 0x10000, 0, 0x1E0, 0, 0x130, 0, 1, 24, 0x150, 0, 1, 24) // the root
	w.U32(0x41796b9e, 0, 0x148, 0, 1, 4, 0, 0)                          // the key, its list, padding
	w.U32(0x168, 0, 1, 48, 9, 20)                                       // the set
	w.U32(0x1E1, 0, 0, 0, 0, 0, 0x198, 0, 2, 24, 1, 3)                  // the event
	w.U32(0x1C8, 0, 1, 8, 0x3F800000, 0x40000000, 0, 0, 0, 8, 0x40000000, 0xBF800000)
	w.U32(0x1D0, 0, 5, 0, 0x1E3, 0)
	w.String("\x00Z\x00A\x00")
	sameBytes(t, "version 1.0.0", encode(t, a), w.Data)

	a.Version = baev.Version2
	want := withWords(withWords(withWords(w.Data, 0x100, 0x20100), 0x168, 0x1E3), 0x1D8, 0x1E1)
	copy(want[0x1E0:], "\x00A\x00Z")
	sameBytes(t, "version 2.1.0", encode(t, a), want)
}

func TestEmptyArchiveHasZeroDescriptors(t *testing.T) {
	data := encode(t, &baev.Archive{})
	if len(data) != 305 || slices.Max(data[keysAt:]) != 0 {
		t.Fatalf("%d bytes, ending in %x", len(data), data[keysAt:])
	}
}

func TestVersions(t *testing.T) {
	for name, want := range map[string]baev.Version{"1.0.0": baev.Version1, "2.1.0": baev.Version2} {
		if got, err := baev.ParseVersion(name); got != want || err != nil || got.String() != name {
			t.Errorf("%s gives %v, %v", name, got, err)
		}
	}
	for _, name := range []string{"", "2", "2.1.0.1", "3.0.0"} {
		_, err := baev.ParseVersion(name)
		wantError(t, err, "use 1.0.0 or 2.1.0")
	}
	later := comesBack(t, withWords(encode(t, twoWalks()), 0x100, 0x30102))
	wantProblems(t, later.Check(), "version 3.1.2 is not known")
}

func TestFind(t *testing.T) {
	a := decode(t, encode(t, baevbuild.Example()))
	walk := a.Find("walk")
	if walk == nil || walk != a.FindHash(baev.Hash("walk")) || walk != a.Find(strings.ToUpper(walk.String())) {
		t.Fatalf("walk is %v", walk)
	}
	if a.Find("Walk") != nil || a.Clip("run") != nil || a.Sets[walk.Sets[0]].Frames != 30 {
		t.Fatal("found the wrong key")
	}
}

func TestGeneratedArchivesComeBack(t *testing.T) {
	for seed := range 200 {
		a := newGenerator(seed).archive()
		data := encode(t, a)
		if source := marshal(t, comesBack(t, data), text.YAML); strings.Contains(source, "\nlayout:") {
			t.Fatalf("seed %d: a file in the game's layout has a layout record", seed)
		}
		sameBytes(t, "with names", encode(t, unmarshal(t, marshal(t, a, text.YAML))), data)
	}
}

func TestOddFiles(t *testing.T) {
	const dead, wide, shared = "belongs to no record", "!stride of 16", "!shared by two parents"
	want := map[string][]string{
		"grouped, wide": {wide}, "one wide list": {wide},
		"shared events": {shared, dead}, "shared text": {shared, dead}, "shared vector": {"a parameter is shared", dead},
		"unsorted": {"not sorted"}, "one hash twice": {"!there twice"},
		"unaligned": {"not aligned", "after the start of the string pool", dead},
		"appended":  {"after the start of the string pool", dead}, "trailing bytes": {"the header gives a size", dead},
	}
	for name, data := range oddFiles(t) {
		t.Run(name, func(t *testing.T) {
			a := comesBack(t, data)
			wantProblems(t, a.Check(), want[name]...)
			source := marshal(t, a, text.YAML)
			wantProblems(t, unmarshal(t, source).Check(), want[name]...)
			if _, layout, _ := strings.Cut(source, "\nlayout:"); layout == "" || len(layout) > 1500 {
				t.Errorf("the layout record is %q", layout)
			}
			a.Repair()
			repaired := decode(t, encode(t, a))
			wantProblems(t, repaired.Check())
			sameBytes(t, "repaired", encode(t, repaired), encode(t, fresh(a)))
		})
	}
}

func TestEdits(t *testing.T) {
	for name, data := range oddFiles(t) {
		a := decode(t, data)
		if len(a.Sets) == 0 || name == "one hash twice" {
			continue
		}
		a.Sets[0].Frames += 0x101
		if got := encode(t, a); len(got) != len(data) || len(changes(got, data)) != 2 {
			t.Errorf("%s: a new value changed the bytes at %#x", name, changes(got, data))
		}
		holds := &a.Sets[0].Events[0].Holds
		*holds = append(*holds, baev.Entry{End: 3})
		sameBytes(t, name+" with a new entry", encode(t, a), encode(t, fresh(a)))
		wantProblems(t, a.Check())
	}
}

func TestEditOfOneParentUnsharesRecords(t *testing.T) {
	a := decode(t, oddFiles(t)["shared events"])
	a.Sets[1].Events[0].Holds[0].End = 9
	back := decode(t, encode(t, a))
	if first, second := back.Sets[0].Events[0].Holds[0].End, back.Sets[1].Events[0].Holds[0].End; first != 21 || second != 9 {
		t.Fatalf("the holds end at %v and %v", first, second)
	}
	wantProblems(t, back.Check())
}

func TestCopiedEventsGetTheirOwnRecords(t *testing.T) {
	a := twoWalks()
	a.Sets[1].Events = a.Sets[0].Events
	data := encode(t, a)
	if sets := follow(data, setsAt); follow(data, sets) == follow(data, sets+24) {
		t.Fatal("two sets point at one event table")
	}
	wantProblems(t, decode(t, data).Check())
}

func TestCheckAndRepairValues(t *testing.T) {
	a := baevbuild.Example()
	wantProblems(t, a.Check())
	holds := a.Sets[0].Events[0].Holds
	holds[0].Start, holds[0].End, holds[1].End = 9, 4, -3
	a.Sets[0].Events[1].Triggers[0].End = 5
	a.Find("wave").Sets[0] = 0
	wantProblems(t, a.Check(), "no animation uses set 1", "used more than once",
		`from frame 9 to 4 (animation "walk", event "FloorContact", and 1 more)`, "end frame 5")

	a.Repair()
	wantProblems(t, a.Check())
	if holds[0].Start != 4 || holds[0].End != 9 || holds[1].End != -1 {
		t.Errorf("the holds are %v", holds)
	}
	holds[0].End = 10
	if wave := a.Clip("wave"); len(a.Sets) != 4 || wave.Events[0].End != 9 || len(a.Clip("jump").Events) != 6 {
		t.Errorf("%d sets, and wave has %v", len(a.Sets), wave.Events)
	}
}

func TestEncodeRefuses(t *testing.T) {
	for want, spoil := range map[string]func(a *baev.Archive){
		`"costarring" and "liquid" have the same hash`: func(a *baev.Archive) { a.Keys[0].Name, a.Keys[1].Name = "costarring", "liquid" },
		`"walk" names set 9`:                           func(a *baev.Archive) { a.Keys[0].Sets[0] = 9 },
		`"walk" names set -1`:                          func(a *baev.Archive) { a.Keys[0].Sets[0] = -1 },
		"zero byte":                                    func(a *baev.Archive) { a.Sets[0].Events[0].Name = "a\x00b" },
		"multiple of 8": func(a *baev.Archive) {
			a.Sets[0].Events[0].Holds[0].Params[0] = baev.Param{Type: 2, Raw: []byte{1}}
		},
	} {
		a := baevbuild.Example()
		spoil(a)
		_, err := a.Encode()
		wantError(t, err, want)
		wantProblems(t, a.Check(), "!"+want)
		if len(a.Clips()) != 3 {
			t.Error("a clip is missing")
		}
	}
}

func TestUnknownParameter(t *testing.T) {
	a := twoWalks()
	a.Sets[0].Events[0].Holds[0].Params[1] = baev.Param{Type: 4, Raw: []byte("sixteen bytes...")}
	data := encode(t, a)
	back := comesBack(t, data)
	if p := back.Sets[0].Events[0].Holds[0].Params[1]; p.Type != 4 || string(p.Raw) != "sixteen bytes..." {
		t.Fatalf("got %v", p)
	}
	wantProblems(t, back.Check(), "unknown type 4")
	_, _, err := back.EncodeCommunityJSON()
	wantError(t, err, "unknown type 4", `"FloorContact"`)

	last, at := grown(data, []byte{6, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3})
	list := follow(data, follow(data, follow(data, follow(data, setsAt))+0x18))
	_, err = baev.DecodeArchive(withWords(last, list, at))
	wantError(t, err, "unknown type 6", "size cannot be told")
}

func TestDamage(t *testing.T) {
	data := encode(t, twoWalks())
	keys, sets := follow(data, keysAt), follow(data, setsAt)
	for want, bad := range map[string][]byte{
		"does not start with":              withWords(data, 0, 0),
		`holds the class "Nint"`:           withWords(data, 0x2C, 0),
		"lists 3 sections":                 withWords(data, 0x18, 3),
		"version is 0.0.0":                 withWords(data, 0x100, 0),
		"the key table (2147483647":        withWords(data, keysAt+8, 0x7FFFFFFF),
		"stride of 32, not 24":             withWords(data, setsAt+12, 32),
		"pointer to an event table is 0x0": withWords(data, sets, 0),
		"is 0xffffffffffffffff":            withWords(data, sets, -1, -1),
		"names set 2":                      withWords(data, follow(data, keys+8), 2),
		"a string has no end":              append(slices.Clone(data[:len(data)-1]), 'x'),
	} {
		_, err := baev.DecodeArchive(bad)
		wantError(t, err, want, "at offset")
	}
	for size := range data {
		_, err := baev.DecodeArchive(data[:size])
		if _, ok := errors.AsType[*anim.DataError](err); !ok {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func TestEveryOverwrittenWordIsRefusedOrKept(t *testing.T) {
	data := encode(t, twoWalks())
	for at := 0; at+4 <= len(data); at += 4 {
		for _, word := range []int{0, 1, -1, fixedEnd, len(data) - 1, int(le.Uint32(data[at:])) + 8} {
			bad := withWords(data, at, word)
			if a, err := baev.DecodeArchive(bad); err == nil {
				sameBytes(t, "directly", encode(t, a), bad)
				sameBytes(t, "through text", encode(t, unmarshal(t, marshal(t, a, text.JSON))), bad)
			}
		}
	}
}

func TestSharingDoesNotMultiplyMemory(t *testing.T) {
	const count = 3000
	data := encode(t, twoWalks())
	sets := follow(data, setsAt)
	events := follow(data, sets)
	holds := follow(data, events+0x18)

	// Each level repeats one record, which points at the whole level below.
	tree, at := grown(data, slices.Repeat(data[holds:holds+24], count))
	tree, at = grown(tree, slices.Repeat(withWords(data[events:events+48], 0x18, at, 0, count), count))
	tree, at = grown(tree, slices.Repeat(withWords(data[sets:sets+24], 0, at, 0, count), count))
	tree = withWords(tree, setsAt, at, 0, count)

	uses, at := grown(data, slices.Repeat(data[holds+24:holds+48], count/3))
	uses = withWords(uses, events+0x18, at, 0, count/3)
	uses, at = grown(uses, make([]byte, 4*count))
	uses = withWords(uses, follow(data, keysAt)+8, at, 0, count)

	named := func(step int) []byte {
		file, name := grown(data, append(slices.Repeat([]byte("x"), 1<<16), 0))
		var table []byte
		for i := range count {
			table = append(table, withWords(make([]byte, 48), 0, name+i*step)...)
		}
		file, at := grown(file, table)
		return withWords(file, sets, at, 0, count)
	}
	for name, file := range map[string][]byte{"records": tree, "sets": uses, "one string": named(0), "suffixes": named(1)} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := baev.DecodeArchive(file)
		runtime.ReadMemStats(&after)
		wantError(t, err, "limit")
		if used := after.TotalAlloc - before.TotalAlloc; used > 100*uint64(max(len(file), limit.EventSmallFile)) {
			t.Errorf("%s: %d bytes took %d", name, len(file), used)
		}
	}
}
