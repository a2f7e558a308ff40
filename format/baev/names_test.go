package baev_test

import (
	"slices"
	"testing"

	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/build/baevbuild"
)

var guid = [16]byte{0x0e, 0x27, 0x13, 0x65, 0x9e, 0x26, 0x37, 0x4d, 0xb2, 0xa7, 0x4d, 0xe4, 0x52, 0xe6, 0xb4, 0x38}

const guidText = "6513270e-269e-4d37-b2a7-4de452e6b438"

// wantNames requires that a source names keys with the hashes of the names.
func wantNames(t *testing.T, source []byte, want ...string) {
	t.Helper()
	var names baev.Names
	names.Add(source)
	a := &baev.Archive{Keys: []baev.Key{{Hash: 1}}}
	for _, name := range want {
		a.Keys = append(a.Keys, baev.Key{Hash: baev.Hash(name)})
	}
	named := a.Name(&names)
	if named != len(want) || !slices.EqualFunc(a.Keys[1:], want, func(k baev.Key, name string) bool { return k.Name == name }) {
		t.Errorf("%.20q names %v, want %q", source, a.Keys, want)
	}
}

func TestHash(t *testing.T) {
	for name, want := range map[string]uint32{"": 0x811C9DC5, "Angry": 0x41796b9e, guidText: 0x476fa7a4} {
		if got := baev.Hash(name); got != want {
			t.Errorf("%q gives %#x", name, got)
		}
	}
}

func TestWordLists(t *testing.T) {
	for _, data := range saved("ASB list\n\n  Walk \r0x41796b9e\tAngry\n歩く\nWalk") {
		wantNames(t, data, "ASB list", "Walk", "Angry", "歩く")
		if added := new(baev.Names).Add(data); added != 4 || baev.IsNameSource(data) {
			t.Errorf("%q has %d names", data, added)
		}
	}
}

func TestNamesFromBFRES(t *testing.T) {
	data := baevbuild.BFRES([]string{"Walk", "liquid"}, "Blink_ftp", "Odd")
	wantNames(t, data, "Walk", "liquid", "Blink_ftp", "Odd")
	other := withWords(data, 8, 0x80000)
	copy(other[0x20:], "_STR")
	wantNames(t, other, "Walk", "Blink_ftp", "Odd")
	wantNames(t, data[:len(data)-3], "Walk", "Blink_ftp")
	if !baev.IsNameSource(data) {
		t.Error("a BFRES is no source of names")
	}
}

func TestNamesFromASBOfAnyVersion(t *testing.T) {
	for _, version := range []int{0x417, 0x418, 0x410, 0x41B, 0x499} {
		data := baevbuild.ASB(version, [][16]byte{{1}, guid}, "Walk", "歩く")
		wantNames(t, data, guidText, "Walk", "歩く")
		wantNames(t, withWords(data, 0x0C, 1), guidText, "Walk")
		if !baev.IsNameSource(data) {
			t.Errorf("version %#x is no source of names", version)
		}
	}
	if added := new(baev.Names).Add(baevbuild.ASB(0x417, [][16]byte{guid}, "Walk")); added != 2 {
		t.Errorf("a known version gives %d names", added)
	}
}

func TestNamingChangesNoHashAndNoName(t *testing.T) {
	data := encode(t, baevbuild.Example())
	a := decode(t, data)
	a.Keys = append(a.Keys, baev.Key{Name: "liquid", Hash: baev.Hash("liquid")})
	var names baev.Names
	names.Add([]byte("walk\ncostarring"))
	if named := a.Name(&names); named != 2 || a.Name(nil) != 2 || a.Keys[3].Name != "liquid" {
		t.Errorf("%d of %v have names", named, a.Keys)
	}
	a.Keys = a.Keys[:3]
	sameBytes(t, "with names", encode(t, a), data)
}
