package baev

import (
	"maps"
	"math"
	"slices"

	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

var emptyFormNames = []string{allZero: "zero", withStride: "stride", nextFree: "pointer"}

func (l *layout) write(w *text.Writer) {
	w.Key("shape").Hex(l.shape, 8)
	w.Note("another tool's layout; delete it all to get the game's")
	l.style.write(w)
	if len(l.keyOrder) > 0 {
		w.Key("key_order").InlineList(func() {
			for _, hash := range l.keyOrder {
				w.Hex(hash, 8)
			}
		})
	}
	if len(l.moves) > 0 {
		w.Key("moves").InlineList(func() {
			for _, index := range slices.Sorted(maps.Keys(l.moves)) {
				w.Ints(index, l.moves[index])
			}
		})
	}
	if l.size > 0 {
		w.Key("size").Int(l.size)
	}
	if len(l.patches) > 0 {
		w.Key("patches").List(func() {
			for _, p := range l.patches {
				w.InlineMap(func() {
					w.Key("at").Int(p.at)
					w.Key("data").Bytes(p.data)
				})
			}
		})
	}
}

func (s style) write(w *text.Writer) {
	if s.grouped {
		w.Key("grouped").Bool(true)
	}
	if s.wide {
		w.Key("stride_16").Bool(true)
	}
	if s.empty != gameStyle.empty {
		w.Key("empty").InlineMap(func() {
			for p, form := range s.empty {
				if form != gameStyle.empty[p] {
					w.Key(arrays[p].field).String(emptyFormNames[form])
				}
			}
		})
	}
}

func readLayout(n *text.Node) *layout {
	if n == nil {
		return nil
	}
	l := &layout{shape: n.Field("shape").Word(), style: readStyle(n), moves: map[int]int{}}
	for _, hash := range n.Optional("key_order").Items() {
		l.keyOrder = append(l.keyOrder, hash.Word())
	}
	for _, move := range n.Optional("moves").Items() {
		pair := move.Tuple(2)
		l.moves[pair[0].Int(0, math.MaxInt32)] = pair[1].Int(0, limit.EventFileSize)
	}
	l.size = n.Optional("size").Int(0, limit.EventFileSize)
	for _, p := range n.Optional("patches").Items() {
		l.patches = append(l.patches, patch{p.Field("at").Int(0, limit.EventFileSize), p.Field("data").Bytes()})
	}
	return l
}

func readStyle(n *text.Node) style {
	s := gameStyle
	s.grouped, s.wide = n.Optional("grouped").Bool(), n.Optional("stride_16").Bool()
	empty := n.Optional("empty")
	for p := range s.empty {
		if form := empty.Optional(arrays[p].field); form != nil {
			s.empty[p] = emptyForm(form.Choice(emptyFormNames...))
		}
	}
	return s
}
