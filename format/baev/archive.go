package baev

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

// FPS is the frame rate of Tears of the Kingdom's animations. The file does not state one.
const FPS = 30

// Archive is all of one BAEV file.
type Archive struct {
	// Version is the one that Encode writes. Zero stands for [Version1].
	Version Version
	// Keys may be in any order: Encode sorts them by hash.
	Keys []Key
	// Sets is in the file's order, which is not that of the keys.
	Sets []Set

	layout *layout
}

// Key ties one animation, or one event node of an ASB file, to its sets.
type Key struct {
	// Name is empty while it is not known. Where it is set, Encode takes the
	// hash from it and ignores Hash.
	Name string
	Hash uint32
	// Sets holds indices into [Archive.Sets]. All of them apply together.
	Sets []int
}

// Set is a group of events that came from one source file.
type Set struct {
	// Source is a hash that tells the sets apart. It is not the key's hash.
	Source uint32
	// Frames is the length of the animation.
	Frames uint32
	// Events may repeat a name.
	Events []Event
}

// Event is every occurrence of one named thing in a set.
type Event struct {
	Name string
	Kind Kind
	// ID is the index of Name in the game's list of events of that kind. See [KnownEvent].
	ID       uint32
	Triggers []Entry
	Holds    []Entry
}

// Kind says which of the game's two lists of events an ID belongs to.
type Kind uint32

// The kinds of event.
const (
	Trigger Kind = iota // happens on one frame
	Hold                // lasts over a range of frames
)

// String gives "trigger", "hold", or the number of an unknown kind.
func (k Kind) String() string {
	switch k {
	case Trigger:
		return "trigger"
	case Hold:
		return "hold"
	}
	return fmt.Sprint(uint32(k))
}

// Entry is one occurrence of an event.
type Entry struct {
	// Start and End are frames, both included. A trigger's End is 0. A hold's
	// End or a trigger's Start of -1 means the end of the animation.
	Start, End float32
	Params     []Param
}

// Param is one parameter of an entry. Only the field that Type names counts.
type Param struct {
	Type   ParamType
	Int    int32
	Float  float32
	Vector [3]float32
	Text   string
	// Raw is the value of any other type. Its length is a multiple of 8.
	Raw []byte
}

// ParamType is the type of a [Param], as the file numbers it.
type ParamType uint32

// The known types of parameter.
const (
	IntParam    ParamType = 0
	FloatParam  ParamType = 1
	VectorParam ParamType = 3
	TextParam   ParamType = 5
)

func (t ParamType) known() bool {
	return t == IntParam || t == FloatParam || t == VectorParam || t == TextParam
}

// Find returns the key of an animation, or nil. The name may also be a hash
// such as "0x41796b9e". The archive need not know its keys' names.
func (a *Archive) Find(name string) *Key { return a.FindHash(keyNamed(name).Hash) }

// FindHash returns the key with a hash, or nil.
func (a *Archive) FindHash(hash uint32) *Key {
	for i := range a.Keys {
		if a.Keys[i].hash() == hash {
			return &a.Keys[i]
		}
	}
	return nil
}

// String gives the key's name, or else its hash as in "0x41796b9e".
func (k Key) String() string {
	if k.Name != "" {
		return k.Name
	}
	return fmt.Sprintf("0x%08x", k.Hash)
}

func (k Key) hash() uint32 {
	if k.Name != "" {
		return keyNamed(k.Name).Hash
	}
	return k.Hash
}

// keyNamed undoes [Key.String].
func keyNamed(name string) Key {
	if hash, ok := parseHash(name); ok {
		return Key{Hash: hash}
	}
	return Key{Name: name, Hash: Hash(name)}
}

// hasSet guards against indices that a Go program put in a key.
func (a *Archive) hasSet(index int) bool { return index >= 0 && index < len(a.Sets) }

// uses counts how often the keys name each set.
func (a *Archive) uses() []int {
	uses := make([]int, len(a.Sets))
	for _, key := range a.Keys {
		for _, index := range key.Sets {
			if a.hasSet(index) {
				uses[index]++
			}
		}
	}
	return uses
}

func (e *Event) lists() [2][]Entry { return [2][]Entry{e.Triggers, e.Holds} }

func (s Set) clone() Set {
	s.Events = slices.Clone(s.Events)
	for i := range s.Events {
		e := &s.Events[i]
		e.Triggers, e.Holds = cloneEntries(e.Triggers), cloneEntries(e.Holds)
	}
	return s
}

func cloneEntries(entries []Entry) []Entry {
	entries = slices.Clone(entries)
	for i := range entries {
		params := slices.Clone(entries[i].Params)
		for j := range params {
			params[j].Raw = slices.Clone(params[j].Raw)
		}
		entries[i].Params = params
	}
	return entries
}

// sameSet, like the functions below it, reports whether two values give the same bytes.
func sameSet(a, b Set) bool {
	return a.Source == b.Source && a.Frames == b.Frames && slices.EqualFunc(a.Events, b.Events, sameEvent)
}

func sameEvent(a, b Event) bool {
	return a.Name == b.Name && a.Kind == b.Kind && a.ID == b.ID &&
		slices.EqualFunc(a.Triggers, b.Triggers, sameEntry) && slices.EqualFunc(a.Holds, b.Holds, sameEntry)
}

func sameEntry(a, b Entry) bool {
	return sameBits(a.Start, b.Start) && sameBits(a.End, b.End) && slices.EqualFunc(a.Params, b.Params, sameParam)
}

func sameParam(a, b Param) bool {
	if a.Type != b.Type {
		return false
	}
	switch a.Type {
	case IntParam:
		return a.Int == b.Int
	case FloatParam:
		return sameBits(a.Float, b.Float)
	case VectorParam:
		return slices.EqualFunc(a.Vector[:], b.Vector[:], sameBits)
	case TextParam:
		return a.Text == b.Text
	}
	return bytes.Equal(a.Raw, b.Raw)
}

func sameBits(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }

func finite(v float32) bool { return !math.IsNaN(float64(v)) && !math.IsInf(float64(v), 0) }
