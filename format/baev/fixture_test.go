package baev_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/baev"
	"github.com/animkit/animkit/internal/bin"
	"github.com/animkit/animkit/internal/build/baevbuild"
	"github.com/animkit/animkit/internal/text"
)

var (
	le       = binary.LittleEndian
	syntaxes = []text.Syntax{text.JSON, text.YAML}
)

// The root's descriptors, and the end of the records that every file has.
const keysAt, setsAt, fixedEnd = 0x110, 0x120, 0x130

func encode(t testing.TB, a *baev.Archive) []byte {
	t.Helper()
	data, err := a.Encode()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func decode(t testing.TB, data []byte) *baev.Archive {
	t.Helper()
	a, err := baev.DecodeArchive(data)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// fresh returns the values without their layout.
func fresh(a *baev.Archive) *baev.Archive {
	return &baev.Archive{Version: a.Version, Keys: a.Keys, Sets: a.Sets}
}

func marshal(t testing.TB, a *baev.Archive, syntax text.Syntax) string {
	t.Helper()
	data, err := text.Marshal(text.Document{Format: "baev", Value: a}, syntax)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func unmarshal(t testing.TB, source string) *baev.Archive {
	t.Helper()
	doc, err := text.Read([]byte(source))
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, source)
	}
	return doc.Value.(*baev.Archive)
}

func community(t testing.TB, a *baev.Archive) []byte {
	t.Helper()
	data, _, err := a.EncodeCommunityJSON()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func fromCommunity(t testing.TB, data []byte, base *baev.Archive) *baev.Archive {
	t.Helper()
	a, err := baev.DecodeCommunityJSON(data, base)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func sameBytes(t testing.TB, what string, got, want []byte) {
	t.Helper()
	if !bytes.Equal(got, want) {
		t.Fatalf("%s: %d bytes, want %d; they differ at %#x", what, len(got), len(want), append(changes(got, want), -1)[0])
	}
}

func changes(a, b []byte) (offsets []int) {
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			offsets = append(offsets, i)
		}
	}
	return offsets
}

// comesBack requires a file to be written back exactly: directly, and through both text forms.
func comesBack(t testing.TB, data []byte) *baev.Archive {
	t.Helper()
	a := decode(t, data)
	sameBytes(t, "directly", encode(t, a), data)
	for _, syntax := range syntaxes {
		sameBytes(t, "through text", encode(t, unmarshal(t, marshal(t, a, syntax))), data)
	}
	return a
}

func wantError(t testing.TB, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Fatalf("got the error %v, want one line with %q", err, part)
		}
	}
}

// wantProblems compares problems with one part of each message, which starts with "!" for a severe one.
func wantProblems(t testing.TB, got []anim.Problem, want ...string) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(p anim.Problem, want string) bool {
		part, severe := strings.CutPrefix(want, "!")
		return p.Severe == severe && strings.Contains(p.Message, part)
	}) {
		t.Fatalf("got the problems %#v, want %q", got, want)
	}
}

func replace(t testing.TB, source, old, with string) string {
	t.Helper()
	if !strings.Contains(source, old) {
		t.Fatalf("no %q in:\n%s", old, source)
	}
	return strings.Replace(source, old, with, 1)
}

// follow returns where the pointer at an offset leads.
func follow(data []byte, at int) int { return int(le.Uint64(data[at:])) }

// withWords returns a copy of a file with 32-bit words put at an offset.
func withWords(data []byte, at int, words ...int) []byte {
	data = slices.Clone(data)
	for i, word := range words {
		le.PutUint32(data[at+4*i:], uint32(word))
	}
	return data
}

// grown returns a copy of a file with more at its end, and where that starts.
func grown(data, more []byte) ([]byte, int) {
	at := bin.RoundUp(len(data), 8)
	data = slices.Concat(data, make([]byte, at-len(data)), more)
	return withWords(data, 8, len(data)), at
}

// twoWalks has two keys whose sets have equal events.
func twoWalks() *baev.Archive {
	a := &baev.Archive{Keys: []baev.Key{{Hash: 1, Sets: []int{0}}, {Hash: 2, Sets: []int{1}}}}
	a.Sets = []baev.Set{baevbuild.Example().Sets[0], baevbuild.Example().Sets[0]}
	a.Sets[1].Source++
	return a
}

// oddFiles returns files with the habits and faults of other tools.
func oddFiles(t testing.TB) map[string][]byte {
	plain := encode(t, twoWalks())
	keys, sets := follow(plain, keysAt), follow(plain, setsAt)
	events := follow(plain, sets)
	holds := follow(plain, events+0x18)
	params := follow(plain, holds)

	appended, at := grown(plain, plain[keys:keys+48])
	copied, textAt := grown(plain, []byte("shin_l\x00"))
	shifted, shiftedAt := grown(plain, append([]byte{0}, plain[keys:keys+48]...))
	return map[string][]byte{
		"unaligned":        withWords(shifted, keysAt, shiftedAt+1),
		"grouped":          toolFile(t, baevbuild.Example(), 8),
		"grouped, wide":    toolFile(t, baevbuild.Example(), 16),
		"one wide list":    withWords(plain, holds+12, 16),
		"shared events":    withWords(plain, sets+24, events),
		"shared text":      withWords(plain, follow(plain, holds+24)+16, follow(plain, params+16)),
		"shared vector":    withWords(plain, follow(plain, holds+24)+8, follow(plain, params+8)),
		"unsorted":         withWords(plain, keys, 3),
		"one hash twice":   withWords(plain, keys, 2),
		"appended":         withWords(appended, keysAt, at),
		"string twice":     withWords(copied, follow(plain, params)+8, textAt),
		"trailing bytes":   append(slices.Clone(plain), 0, 0, 7),
		"reserved field":   withWords(plain, keys+4, 0xBEEF),
		"stride when none": withWords(plain, events+8+12, 24),
		"pointer to none":  withWords(plain, events+8, 0x7FFFFFFF),
		"empty with forms": withWords(encode(t, &baev.Archive{}), keysAt, fixedEnd, 0, 0, 24, fixedEnd, 0, 0, 24),
	}
}

// toolFile writes an archive as the community's tool does, with none of the
// package's code but its header: within a set come all entry tables, then all
// pointer lists, then all parameters.
func toolFile(t testing.TB, a *baev.Archive, vectorStride int) []byte {
	a = decode(t, encode(t, a))
	canonical := encode(t, a)
	pool := follow(canonical, 0x108)
	w := &bin.Writer{Data: slices.Clone(canonical[:follow(canonical, setsAt)+24*len(a.Sets)])}
	array := func(at, count, stride int) int {
		w.SetU32(at, w.Len()*min(count, 1))
		w.SetU32(at+8, count)
		w.SetU32(at+12, stride)
		w.Zeros(count * stride)
		return w.Len() - count*stride
	}
	textAt := func(s string) int { return pool + bytes.Index(canonical[pool:], []byte("\x00"+s+"\x00")) + 1 }
	for i, set := range a.Sets {
		events := array(follow(canonical, setsAt)+24*i, len(set.Events), 48)
		var entries []baev.Entry
		var places []int
		for j, e := range set.Events {
			w.SetU32(events+48*j, textAt(e.Name))
			w.SetU32(events+48*j+0x28, int(e.Kind))
			w.SetU32(events+48*j+0x2C, int(e.ID))
			for k, list := range [][]baev.Entry{e.Triggers, e.Holds} {
				table := array(events+48*j+8+16*k, len(list), 24)
				for n, entry := range list {
					entries, places = append(entries, entry), append(places, table+24*n)
				}
			}
		}
		for j, entry := range entries {
			w.SetU32(places[j]+16, int(math.Float32bits(entry.Start)))
			w.SetU32(places[j]+20, int(math.Float32bits(entry.End)))
			array(places[j], len(entry.Params), 8)
		}
		for j, entry := range entries {
			for k, p := range entry.Params {
				w.SetU32(follow(w.Data, places[j])+8*k, w.Len())
				w.U32(int(p.Type), 0)
				switch p.Type {
				case baev.VectorParam:
					w.F32(p.Vector[0], p.Vector[1], p.Vector[2], 0)
					w.SetU32(places[j]+12, vectorStride)
				case baev.TextParam:
					w.U32(textAt(p.Text), 0)
					if p.Text == "" {
						w.SetU32(w.Len()-8, pool)
					}
				default:
					w.U32(int(uint32(p.Int)|math.Float32bits(p.Float)), 0)
				}
			}
		}
	}
	return append(w.Data, canonical[pool:]...)
}

// generator makes archives with every awkward value.
type generator struct {
	*rand.Rand
	// plain keeps to what the community's JSON can hold.
	plain bool
}

func newGenerator(seed int) generator { return generator{Rand: rand.New(rand.NewPCG(uint64(seed), 5))} }

func pick[T any](g generator, values ...T) T { return values[g.IntN(len(values))] }

func several[T any](g generator, most int, one func() T) (list []T) {
	for range g.IntN(most + 1) {
		list = append(list, one())
	}
	return list
}

func (g generator) float() float32 {
	if v := math.Float32frombits(g.Uint32()); g.IntN(4) == 0 && !math.IsNaN(float64(v)) {
		return v
	}
	return pick(g, 0, 1, -1, 0.1, 12.5, 1e15, 1e16, 1e-5, 1e-7, math.Float32frombits(1<<31), float32(math.Inf(1)),
		math.Float32frombits(0x7FC00000))
}

func (g generator) text() string {
	texts := []string{"", "1", "1.0", "NaN", ".nan", "Infinity", "0x10", "true", "null", "~", "1e3", "a: b", "足音 \"x\"\\\n\x01<&>", "\xff\xfe"}
	if g.plain {
		texts = texts[:len(texts)-1]
	}
	return pick(g, texts...)
}

func (g generator) param() baev.Param {
	switch n := g.IntN(5); {
	case n == 0:
		return baev.Param{Type: baev.IntParam, Int: pick[int32](g, 0, 1, -1, math.MinInt32, math.MaxInt32)}
	case n == 1:
		return baev.Param{Type: baev.FloatParam, Float: g.float()}
	case n == 2:
		return baev.Param{Type: baev.VectorParam, Vector: [3]float32{g.float(), g.float(), g.float()}}
	case n == 3 || g.plain:
		return baev.Param{Type: baev.TextParam, Text: g.text()}
	}
	return baev.Param{Type: pick[baev.ParamType](g, 2, 4, 99), Raw: bytes.Repeat([]byte{byte(g.Uint32())}, pick(g, 0, 8, 40))}
}

func (g generator) entry() baev.Entry {
	return baev.Entry{Start: g.float(), End: pick(g, 0, g.float()), Params: several(g, 3, g.param)}
}

func (g generator) event() baev.Event {
	return baev.Event{
		Name: pick(g, "Jump", "Sync", "Other", g.text()), Kind: pick[baev.Kind](g, 0, 1, 1, 7), ID: pick[uint32](g, 7, 32, 0),
		Triggers: several(g, 2, g.entry), Holds: several(g, 2, g.entry),
	}
}

func (g generator) archive() *baev.Archive {
	a := &baev.Archive{Version: pick(g, baev.Version1, baev.Version2)}
	a.Sets = several(g, 5, func() baev.Set {
		return baev.Set{Source: pick(g, 0, 1, g.Uint32()), Frames: g.Uint32N(90), Events: several(g, 3, g.event)}
	})
	for i := range g.IntN(5) {
		key := baev.Key{Name: pick(g, "", fmt.Sprint("clip ", i), fmt.Sprint(i)), Hash: g.Uint32()}
		if len(a.Sets) > 0 {
			key.Sets = several(g, 3, func() int { return g.IntN(len(a.Sets)) })
		}
		a.Keys = append(a.Keys, key)
	}
	return a
}
