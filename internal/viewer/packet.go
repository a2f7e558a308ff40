package viewer

import (
	"encoding/json"
	"net/http"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// packet is one answer to the page: the length of a JSON text, that text, and
// the little-endian arrays that its spans point to. All are aligned to 4 bytes,
// so that the page uses the arrays where they lie.
type packet struct{ bin.Writer }

// span is the offset and the size of one array.
type span [2]int

// array returns the span of what fill appends.
func (p *packet) array(fill func()) span {
	p.Align(4, "\x00")
	start := p.Len()
	fill()
	return span{start, p.Len() - start}
}

func (p *packet) bytes(data []byte) span { return p.array(func() { p.Bytes(data) }) }

func (p *packet) points(points []anim.Point) span {
	return p.array(func() {
		for _, point := range points {
			p.F32(point[:]...)
		}
	})
}

func (p *packet) matrix(m *anim.Matrix) {
	for _, cell := range m {
		p.F32(float32(cell))
	}
}

func (p *packet) send(w http.ResponseWriter, value any) {
	text, err := json.Marshal(value)
	if err != nil {
		text, _ = json.Marshal(failure{"the file holds a number that is not finite"})
	}
	var head bin.Writer
	head.U32(len(text))
	head.Bytes(text)
	head.Align(4, " ")
	send(w, "application/octet-stream", head.Data, p.Data)
}
