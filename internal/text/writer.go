package text

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/animkit/animkit/internal/limit"
)

// Syntax is JSON or YAML.
type Syntax uint8

// The syntaxes.
const (
	JSON Syntax = iota
	YAML
)

// Writer writes one document, in the order of the calls. In a map, Key comes
// before each value.
type Writer struct {
	yaml   bool
	out    []byte
	stack  []level
	values int
	note   string
	// full is set once the text is past the limits, and is no longer kept.
	full bool
}

type level struct {
	isMap, inline bool
	count         int
}

// NewWriter starts a document.
func NewWriter(syntax Syntax) *Writer { return &Writer{yaml: syntax == YAML} }

// Finish returns the document, unless it is too large to be read back.
func (w *Writer) Finish() ([]byte, error) {
	w.endLine()
	switch {
	case w.full:
		return nil, fmt.Errorf("the text would pass the limit of %d values or %d MiB", limit.JSONValues, limit.TextSize>>20)
	case w.yaml && max(w.values, yamlValues(w.out)) > limit.YAMLValues:
		return nil, fmt.Errorf("the YAML would pass the limit of %d values; write JSON instead", limit.YAMLValues)
	}
	return w.out, nil
}

// Map writes a map with one field a line.
func (w *Writer) Map(fields func()) { w.container(true, false, fields) }

// List writes a list with one item a line.
func (w *Writer) List(items func()) { w.container(false, false, items) }

// InlineMap writes a map on one line.
func (w *Writer) InlineMap(fields func()) { w.container(true, true, fields) }

// InlineList writes a list on one line.
func (w *Writer) InlineList(items func()) { w.container(false, true, items) }

// Note puts a comment at the end of the current line. JSON has no comments.
func (w *Writer) Note(note string) {
	if w.yaml {
		w.note = strings.Map(func(r rune) rune {
			if unicode.IsPrint(r) {
				return r
			}
			return '?'
		}, note)
	}
}

func (w *Writer) container(isMap, inline bool, body func()) {
	brackets, depth := "[]", len(w.stack)
	if isMap {
		brackets = "{}"
	}
	inline = inline || depth > 0 && w.stack[depth-1].inline
	bare := w.yaml && !inline
	if w.item(); !bare {
		w.out = append(w.out, brackets[0])
	}
	w.stack = append(w.stack, level{isMap: isMap, inline: inline})
	if !w.full {
		body()
	}
	empty := w.stack[depth].count == 0
	w.stack = w.stack[:depth]
	switch {
	case bare && empty:
		w.out = append(w.out, brackets...)
	case bare:
	case inline || empty:
		w.out = append(w.out, brackets[1])
	default:
		w.newLine(depth)
		w.out = append(w.out, brackets[1])
	}
}

// Key starts a field, whose value comes next.
func (w *Writer) Key(name string) *Writer {
	w.separate()
	w.values++
	w.out = append(w.appendString(w.out, name), ": "...)
	return w
}

// item starts a value.
func (w *Writer) item() {
	w.values++
	if depth := len(w.stack); depth > 0 && !w.stack[depth-1].isMap {
		if w.separate(); w.yaml && !w.stack[depth-1].inline {
			w.out = append(w.out, "- "...)
		}
	}
}

// separate writes what stands before a field or an item.
func (w *Writer) separate() {
	depth := len(w.stack)
	top := &w.stack[depth-1]
	first := top.count == 0
	top.count++
	switch {
	case top.inline && !first:
		w.out = append(w.out, ", "...)
	case top.inline:
	case !w.yaml:
		if !first {
			w.out = append(w.out, ',')
		}
		w.newLine(depth)
	case !first || depth > 1 && w.stack[depth-2].isMap:
		w.newLine(depth - 1)
	}
}

func (w *Writer) endLine() {
	w.out = bytes.TrimSuffix(w.out, []byte(" "))
	if w.note != "" {
		w.out, w.note = append(append(w.out, "  # "...), w.note...), ""
	}
	w.out = append(w.out, '\n')
	if w.full = w.full || w.values > limit.JSONValues || len(w.out) > limit.TextSize; w.full {
		w.out = w.out[:0]
	}
}

func (w *Writer) newLine(indent int) {
	w.endLine()
	for range indent {
		w.out = append(w.out, "  "...)
	}
}

// Bool writes true or false.
func (w *Writer) Bool(v bool) {
	w.item()
	w.out = strconv.AppendBool(w.out, v)
}

// Int writes a whole number.
func (w *Writer) Int(v int) {
	w.item()
	w.out = strconv.AppendInt(w.out, int64(v), 10)
}

// Ints writes whole numbers as a list on one line.
func (w *Writer) Ints(values ...int) {
	w.InlineList(func() {
		for _, v := range values {
			w.Int(v)
		}
	})
}

// Hex writes a whole number with at least so many hexadecimal digits, which
// [Node.Int] reads. JSON has it in quotes.
func (w *Writer) Hex(v uint32, digits int) {
	w.item()
	format := `"0x%0*x"`
	if w.yaml {
		format = format[1 : len(format)-1]
	}
	w.out = fmt.Appendf(w.out, format, digits, v)
}

// Float32 writes the shortest decimal that [Node.Float32] reads as the same
// bits. Values that JSON lacks are the strings Infinity, -Infinity and NaN,
// the last with its bits where they are not the usual ones.
func (w *Writer) Float32(v float32) {
	switch f, bits := float64(v), math.Float32bits(v); {
	case bits == usualNaN:
		w.String("NaN")
	case math.IsNaN(f):
		w.String(fmt.Sprintf("NaN:0x%08x", bits))
	case math.IsInf(f, 1):
		w.String("Infinity")
	case math.IsInf(f, -1):
		w.String("-Infinity")
	case bits == 1<<31:
		w.item()
		w.out = append(w.out, "-0.0"...)
	default:
		format := byte('f')
		if abs := math.Abs(f); abs != 0 && (abs < 1e-6 || abs >= 1e15) {
			format = 'e'
		}
		w.item()
		w.out = strconv.AppendFloat(w.out, f, format, -1, 32)
	}
}

// PointFloat32 is Float32 with ".0" on a whole number, for places where
// [Node.IsWhole] tells 1 from 1.0.
func (w *Writer) PointFloat32(v float32) {
	w.Float32(v)
	if f := float64(v); f == math.Trunc(f) && math.Abs(f) < 1e15 && math.Float32bits(v) != 1<<31 {
		w.out = append(w.out, ".0"...)
	}
}

// Floats32 writes floats as a list on one line.
func (w *Writer) Floats32(values ...float32) {
	w.InlineList(func() {
		for _, v := range values {
			w.Float32(v)
		}
	})
}

// Fixed writes raw/steps as the shortest decimal that [Node.Fixed] rounds back
// to raw. Steps is the stored value of one unit: 4096 for the DS's fixed
// point, or 65536.0/360 for a 16-bit angle in degrees.
func (w *Writer) Fixed(raw int, steps float64) {
	v := float64(raw) / steps
	for power := 1.0; power < 1e15; power *= 10 {
		if short := math.Round(v*power) / power; math.Abs(short*steps-float64(raw)) < 0.49 {
			v = short
			break
		}
	}
	w.item()
	w.out = strconv.AppendFloat(w.out, v, 'f', -1, 64)
}

// Bytes writes bytes that have no meaning, such as padding, in hexadecimal:
// one string, or a list of them with 32 bytes each.
func (w *Writer) Bytes(data []byte) {
	if len(data) <= 32 {
		w.String(hex.EncodeToString(data))
		return
	}
	w.List(func() {
		for row := range slices.Chunk(data, 32) {
			w.Bytes(row)
		}
	})
}

// String writes text. If it is not valid UTF-8, it becomes a map that holds its bytes.
func (w *Writer) String(s string) {
	if !utf8.ValidString(s) {
		w.InlineMap(func() { w.Key("bytes").Bytes([]byte(s)) })
		return
	}
	w.item()
	w.out = w.appendString(w.out, s)
}

// yamlWords are the plain words that some YAML reader takes for another type.
var yamlWords = []string{"true", "false", "null", "yes", "no", "on", "off"}

func (w *Writer) appendString(out []byte, s string) []byte {
	plain := w.yaml && s != "" && !slices.Contains(yamlWords, strings.ToLower(s))
	for i, r := range s {
		letter := r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r == '_'
		plain = plain && (letter || i > 0 && (r >= '0' && r <= '9' || r == '-' || r == '.'))
	}
	if plain {
		return append(out, s...)
	}
	out = append(out, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r <= 0xFFFF && !unicode.IsPrint(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}
