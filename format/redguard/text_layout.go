package redguard

import (
	"cmp"
	"encoding/hex"
	"maps"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

const (
	wordsPerRow     = 12
	spareBitsPerRow = 256
)

func writeLayout(l *layout, w *text.Writer) {
	if l.normalTables != nil {
		w.Key("normal_tables").Int(*l.normalTables)
	}
	writeUnlessZero(w, "partly_grouped", l.partlyGrouped)
	if r := l.record; r != nil {
		w.Key("frame_record").Map(func() {
			w.Key("flags").Hex(uint32(r.flags), 4)
			writeUnlessZero(w, "reference", r.reference)
			writeUnlessZero(w, "shift", r.shift)
			if !isZero(r.unknown[:]) {
				w.Key("unknown").Bytes(r.unknown[:])
			}
			if len(r.extra) > 0 {
				w.Key("extra").Bytes(r.extra)
				w.Key("extra_last").Bool(r.extraLast)
			}
		})
	}
	if !l.exact.empty() {
		writeExactLayout(&l.exact, w)
	}
	if l.spareBits != nil {
		w.Key("spare_bits").List(func() {
			for _, bits := range l.spareBits {
				w.InlineList(func() {
					for row := range slices.Chunk(bits, spareBitsPerRow) {
						w.String(hex.EncodeToString(row))
					}
				})
			}
		})
	}
}

func writeUnlessZero(w *text.Writer, name string, v int) {
	if v != 0 {
		w.Key(name).Int(v)
	}
}

func writeExactLayout(l *exactLayout, w *text.Writer) {
	w.Key("checksum").Hex(l.checksum, 8)
	writeUnlessZero(w, "size", l.size)
	writeUnlessZero(w, "missing_normals", l.missingNormals)
	if l.offsets != nil {
		w.Key("offsets").Ints(l.offsets...)
	}
	if len(l.words) > 0 {
		ids := slices.SortedFunc(maps.Keys(l.words), func(a, b blockID) int {
			return cmp.Or(cmp.Compare(a.frame, b.frame), cmp.Compare(a.part, b.part))
		})
		w.Key("words").List(func() {
			for _, id := range ids {
				writeWords(id, l.words[id], w)
			}
		})
	}
	if l.filler != nil {
		w.Key("filler").List(func() {
			for _, f := range l.filler {
				w.Map(func() {
					w.Key("at").Int(f.at)
					w.Key("bytes").Bytes(f.data)
				})
			}
		})
	}
}

// writeWords puts each run of neighbouring words on one line.
func writeWords(id blockID, words []word, w *text.Writer) {
	for len(words) > 0 {
		run := 1
		for run < min(len(words), wordsPerRow) && words[run].at == words[run-1].at+4 {
			run++
		}
		w.InlineMap(func() {
			w.Key("block").String(partNames[id.part])
			writeUnlessZero(w, "frame", id.frame)
			w.Key("at").Int(int(words[0].at))
			w.Key("values").InlineList(func() {
				for _, v := range words[:run] {
					w.Hex(v.value, 8)
				}
			})
		})
		words = words[run:]
	}
}

func readLayout(n *text.Node) layout {
	l := layout{partlyGrouped: n.Optional("partly_grouped").Int(0, maxGroupedFaces), exact: readExactLayout(n)}
	if tables := n.Optional("normal_tables"); tables != nil {
		l.normalTables = new(tables.Int(0, limit.Frames))
	}
	if r := n.Optional("frame_record"); r != nil {
		l.record = &frameRecord{
			flags:     r.Field("flags").Int(0, math.MaxUint16),
			reference: r.Optional("reference").Int(0, math.MaxUint16),
			shift:     r.Optional("shift").Int(0, math.MaxUint8),
			extra:     append([]byte(nil), r.Optional("extra").Bytes()...),
			extraLast: r.Optional("extra_last").Bool(),
		}
		copy(l.record.unknown[:], r.Optional("unknown").Bytes())
	}
	for _, bits := range n.Optional("spare_bits").Items() {
		l.spareBits = append(l.spareBits, bits.Bytes())
	}
	return l
}

func readExactLayout(n *text.Node) exactLayout {
	l := exactLayout{
		checksum:       n.Optional("checksum").Word(),
		size:           n.Optional("size").Int(0, limit.FileSize),
		missingNormals: n.Optional("missing_normals").Int(0, limit.FileSize),
	}
	if offsets := n.Optional("offsets"); offsets != nil {
		l.offsets = readInts(offsets, math.MaxUint32)
	}
	for _, row := range n.Optional("words").Items() {
		if l.words == nil {
			l.words = map[blockID][]word{}
		}
		id := blockID{part(row.Field("block").Choice(partNames...)), row.Optional("frame").Int(0, limit.Frames)}
		at := row.Field("at").Int(0, limit.FileSize)
		for i, v := range row.Field("values").Items() {
			l.words[id] = append(l.words[id], word{uint32(at + 4*i), v.Word()})
		}
	}
	for _, words := range l.words {
		slices.SortStableFunc(words, func(a, b word) int { return cmp.Compare(a.at, b.at) })
	}
	for _, f := range n.Optional("filler").Items() {
		l.filler = append(l.filler, filler{f.Field("at").Int(0, limit.FileSize), f.Field("bytes").Bytes()})
	}
	return l
}
