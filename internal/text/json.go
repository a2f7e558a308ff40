package text

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

// jsonParser exists because encoding/json gives no line numbers, and refuses
// the bare NaN and Infinity that Python's tools write. It also lets through
// the comments and trailing commas that people type.
type jsonParser struct {
	*builder
	rest string
	line int
}

func parseJSON(b *builder, data []byte) (*Node, error) {
	p := &jsonParser{b, string(data), 1}
	root, err := p.value(nil, "", 0)
	if p.peek(); err == nil && p.rest != "" {
		err = p.expected("the end of the file")
	}
	return root, err
}

func (p *jsonParser) skip(n int) {
	p.line += strings.Count(p.rest[:n], "\n")
	p.rest = p.rest[n:]
}

// peek skips space and comments, and returns the next byte, or 0 at the end.
func (p *jsonParser) peek() byte {
	for p.rest != "" {
		switch c := p.rest[0]; {
		case c == '\n':
			p.skip(1)
		case c == ' ' || c == '\t' || c == '\r':
			p.rest = p.rest[1:]
		case strings.HasPrefix(p.rest, "//"):
			comment, _, _ := strings.Cut(p.rest, "\n")
			p.skip(len(comment))
		case strings.HasPrefix(p.rest, "/*") && strings.Contains(p.rest[2:], "*/"):
			p.skip(strings.Index(p.rest[2:], "*/") + 4)
		default:
			return c
		}
	}
	return 0
}

func (p *jsonParser) expected(what string) error {
	found := "the end of the file: it is cut off"
	if p.rest != "" {
		line, _, _ := strings.Cut(p.rest, "\n")
		found = fmt.Sprintf("%.20q", strings.TrimRight(line, "\r"))
	}
	return &anim.TextError{Line: p.line, Reason: fmt.Sprintf("not valid JSON: expected %s, found %s", what, found)}
}

func (p *jsonParser) value(parent *Node, key string, depth int) (*Node, error) {
	first := p.peek()
	n, err := p.node(parent, p.line, depth, limit.JSONValues)
	if err != nil {
		return nil, err
	}
	n.key = key
	switch first {
	case '{':
		n.kind = kindMap
		if err = p.members(n, '}', depth); err == nil {
			err = distinct(n)
		}
	case '[':
		n.kind = kindList
		err = p.members(n, ']', depth)
	case '"':
		n.kind = kindString
		n.text, err = p.quoted()
	default:
		err = p.word(n)
	}
	return n, err
}

func (p *jsonParser) members(n *Node, closing byte, depth int) error {
	for p.skip(1); p.peek() != closing; {
		var key string
		if n.kind == kindMap {
			var err error
			if key, err = p.quoted(); err != nil {
				return err
			}
			if p.peek() != ':' {
				return p.expected("a colon")
			}
			p.skip(1)
		}
		if _, err := p.value(n, key, depth+1); err != nil {
			return err
		}
		if next := p.peek(); next == ',' {
			p.skip(1)
		} else if next != closing {
			return p.expected("a comma or " + string(closing))
		}
	}
	p.skip(1)
	return nil
}

func (p *jsonParser) quoted() (string, error) {
	if p.peek() != '"' {
		return "", p.expected("a name in straight double quotes")
	}
	escaped := false
	for at := 1; at < len(p.rest) && p.rest[at] != '\n'; at++ {
		switch p.rest[at] {
		case '\\':
			escaped = true
			at++
		case '"':
			s := p.rest[1:at]
			if escaped && json.Unmarshal([]byte(p.rest[:at+1]), &s) != nil {
				return "", p.expected(`text with valid escapes (a backslash is \\)`)
			}
			p.skip(at + 1)
			return s, nil
		}
	}
	return "", p.expected("text with a closing quote")
}

func (p *jsonParser) word(n *Node) error {
	end := strings.IndexAny(p.rest, ",]} \t\r\n/")
	if end < 0 {
		end = len(p.rest)
	}
	switch n.text = p.rest[:end]; n.text {
	case "null":
		n.kind = kindNull
	case "true", "false":
		n.kind = kindBool
	case "NaN", "Infinity", "-Infinity":
		n.kind = kindNumber
	default:
		if end == 0 || !strings.Contains("+-.0123456789", n.text[:1]) {
			return p.expected("a value")
		}
		n.kind = kindNumber
	}
	p.skip(end)
	return nil
}
