package j3d

import (
	"maps"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

// The text form does not list the start of every track. It follows the rule
// that the games' converters mostly keep to, and lists the exceptions. Stored
// files depend on that rule, so it must never change.

// startGuesser goes through the tracks in order. A run lies where an equal one
// was last put, or else after the last that was put. Each table begins with its
// neutral number.
type startGuesser struct {
	known [3]map[string]int
	next  [3]int
}

func newStartGuesser() *startGuesser {
	g := &startGuesser{}
	for part := range parts {
		g.known[part], g.next[part] = map[string]int{string(parts[part].neutral): 0}, 1
	}
	return g
}

func (g *startGuesser) guess(track int, r *run) uint16 {
	start, ok := g.known[partOf(track)][string(r.data)]
	if !ok && len(r.data) > 0 {
		start = g.next[partOf(track)]
	}
	return uint16(start)
}

func (g *startGuesser) learn(track int, r *run, start uint16) {
	part := partOf(track)
	at, known := g.known[part][string(r.data)]
	if known && at == int(start) || len(r.data) == 0 {
		return
	}
	g.known[part][string(r.data)] = int(start)
	if !known || int(start) == g.next[part] {
		g.next[part] = int(start) + len(r.data)/parts[part].width
	}
}

// departure returns the placement that the text has to record: nil if a new
// file would be the same, or if the clip no longer fits it.
func departure(c clipFile, l *layout) *placement {
	p := l.placement
	if p == nil {
		return nil
	}
	old, fresh := p.reuse(c.body(p), l), l.carriedOver()
	if data, _ := encode(c, &fresh); old == nil || string(old) == string(data) {
		return nil
	}
	return p
}

func writeLayout(w *text.Writer, c clipFile, l *layout) {
	p := departure(c, l)
	if p == nil && l.carriedOver() == (layout{}) {
		return
	}
	w.Key("layout").Note("only to give the same bytes back; safe to leave or to remove")
	w.Map(func() {
		if l.signature != "" {
			w.Key("signature").Bytes([]byte(l.signature))
		}
		if l.soundMark != "" {
			w.Key("sound_header").Bytes([]byte(l.soundMark))
		}
		if l.emptySounds {
			w.Key("empty_sounds").Bool(true)
		}
		if p != nil {
			p.writeText(w, c.body(p), c.body(nil))
		}
	})
}

func (p *placement) writeText(w *text.Writer, b, plain *body) {
	w.Key("sizes").Ints(p.sizes[:]...)
	if offsets, length := b.kind.inOrder(p.sizes); offsets != p.offsets || length != p.length {
		w.Key("offsets").Ints(p.offsets[:]...)
		w.Key("length").Int(p.length)
	}
	var starts, modes [][2]int
	guesser := newStartGuesser()
	for i, start := range p.starts {
		if guesser.guess(i, &b.runs[i]) != start {
			starts = append(starts, [2]int{i, int(start)})
		}
		guesser.learn(i, &b.runs[i], start)
	}
	for _, i := range slices.Sorted(maps.Keys(p.modes)) {
		if b.runs[i].mode != plain.runs[i].mode {
			modes = append(modes, [2]int{i, int(b.runs[i].mode)})
		}
	}
	writeByTrack(w, "starts", starts)
	writeByTrack(w, "tangent_modes", modes)
	if len(p.patches) > 0 {
		w.Key("filler").List(func() {
			for _, patch := range p.patches {
				w.InlineMap(func() {
					w.Key("at").Int(patch.at)
					w.Key("bytes").Bytes(patch.data)
				})
			}
		})
	}
}

func writeByTrack(w *text.Writer, name string, pairs [][2]int) {
	if len(pairs) == 0 {
		return
	}
	w.Key(name).InlineList(func() {
		for _, pair := range pairs {
			w.Ints(pair[:]...)
		}
	})
}

func readLayout(root *text.Node, c clipFile) layout {
	n := root.Optional("layout")
	l := layout{signature: readBytes(n.Optional("signature"), len(usualSignature))}
	l.soundMark, l.emptySounds = readBytes(n.Optional("sound_header"), len(usualSoundMark)), n.Optional("empty_sounds").Bool()
	p, sizes, offsets, length := &placement{}, n.Optional("sizes"), n.Optional("offsets"), n.Optional("length")
	starts := readByTrack(n.Optional("starts"))
	p.modes = readByTrack(n.Optional("tangent_modes"))
	for _, item := range n.Optional("filler").Items() {
		p.patches = append(p.patches, patch{item.Field("at").Int(0, limit.FileSize), item.Field("bytes").Bytes()})
	}
	if sizes == nil || root.Err() != nil {
		return l
	}
	b := c.body(p)
	p.sizes = readSections(sizes, limit.FileSize)
	if p.offsets, p.length = b.kind.inOrder(p.sizes); offsets != nil {
		p.offsets = readSections(offsets, fileHeaderSize+math.MaxUint32)
	}
	if length != nil {
		p.length = length.Int(0, limit.FileSize)
	}
	guesser := newStartGuesser()
	for i := range b.runs {
		start, listed := starts[i]
		if !listed {
			start = guesser.guess(i, &b.runs[i])
		}
		guesser.learn(i, &b.runs[i], start)
		p.starts = append(p.starts, start)
	}
	maps.DeleteFunc(p.modes, func(track int, _ uint16) bool { return track >= len(b.runs) })
	l.placement = p
	return l
}

func readSections(n *text.Node, most int) (values [sectionCount]int) {
	for i, item := range n.Tuple(sectionCount) {
		values[i] = item.Int(0, most)
	}
	return values
}

func readByTrack(n *text.Node) map[int]uint16 {
	values := map[int]uint16{}
	for _, item := range n.Items() {
		pair := item.Tuple(2)
		values[pair[0].Int(0, tracksPerJoint*limit.Joints)] = uint16(pair[1].Int(0, math.MaxUint16))
	}
	return values
}
