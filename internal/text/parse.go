package text

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// Parse reads a JSON or YAML file, however an editor saved it, and returns its
// top node. A file that starts with a bracket is JSON.
func Parse(data []byte) (*Node, error) {
	data, err := UTF8(data)
	if err != nil {
		return nil, err
	}
	b := &builder{file: &file{asked: map[*Node][]string{}}}
	start := bytes.TrimLeft(data, " \t\r\n")
	if len(start) > 0 && (start[0] == '{' || start[0] == '[' || start[0] == '/') {
		return parseJSON(b, data)
	}
	return parseYAML(b, data)
}

// UTF8 returns a text file as UTF-8 with no byte order mark. It takes UTF-8
// and UTF-16, and refuses legacy code pages, which cannot be told apart.
func UTF8(data []byte) ([]byte, error) {
	if len(data) > limit.TextSize {
		return nil, &anim.TextError{Reason: fmt.Sprintf("the text is larger than the limit of %d MiB", limit.TextSize>>20)}
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return nil, &anim.TextError{Reason: "the text is UTF-32; save it as UTF-8"}
	}
	data = Widen(data)
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			line := 1 + bytes.Count(data[:at], []byte("\n"))
			return nil, &anim.TextError{Line: line, Reason: "the text is neither UTF-8 nor UTF-16; save it as UTF-8"}
		}
		at += size
	}
	return data, nil
}

// Widen converts UTF-16 to UTF-8 and drops a byte order mark. It checks nothing,
// so it also serves for a look at the start of a file.
func Widen(data []byte) []byte {
	if len(data) >= 2 {
		little := data[0] == 0xFF && data[1] == 0xFE || data[0] != 0 && data[1] == 0
		big := data[0] == 0xFE && data[1] == 0xFF || data[0] == 0 && data[1] != 0
		if order := unicode.LittleEndian; little || big {
			if big {
				order = unicode.BigEndian
			}
			// The decoder replaces what it cannot read, and never fails.
			data, _ = unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(data)
		}
	}
	return bytes.TrimLeft(data, "\ufeff")
}

// builder makes the nodes of one file, within the limits.
type builder struct {
	file  *file
	block []Node
	count int
}

func (b *builder) node(parent *Node, line, depth, most int) (*Node, error) {
	if b.count++; b.count > most {
		return nil, tooManyValues(line, most)
	}
	if depth > limit.TextDepth {
		return nil, &anim.TextError{Line: line, Reason: fmt.Sprintf("the text nests deeper than the limit of %d levels", limit.TextDepth)}
	}
	if len(b.block) == 0 {
		b.block = make([]Node, min(b.count+15, 1024))
	}
	n := &b.block[0]
	b.block = b.block[1:]
	*n = Node{parent: parent, file: b.file, line: int32(line)}
	if parent != nil {
		parent.items = append(parent.items, n)
	}
	return n, nil
}

func tooManyValues(line, most int) error {
	return &anim.TextError{Line: line, Reason: fmt.Sprintf("the text has more than the limit of %d values", most)}
}

// distinct refuses a map that has a field twice.
func distinct(m *Node) error {
	seen := make(map[string]*Node, min(len(m.items), 8))
	for _, field := range m.items {
		if first := seen[field.key]; first != nil {
			return field.errorf("this field is already on line %d", first.line)
		}
		seen[field.key] = field
	}
	return nil
}
