package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
)

func parseYAML(b *builder, data []byte) (*Node, error) {
	if yamlValues(data) > limit.YAMLValues {
		return nil, tooManyValues(0, limit.YAMLValues)
	}
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	var doc, second yaml.Node
	if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
		return nil, &anim.TextError{Reason: "the file is empty"}
	} else if err != nil {
		return nil, yamlError(err, data)
	}
	if err := decoder.Decode(&second); err == nil && second.Content[0].ShortTag() != "!!null" {
		return nil, &anim.TextError{Line: second.Line, Reason: "a second YAML document starts here; a file holds one"}
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, yamlError(err, data)
	}
	if expanded(doc.Content[0], map[*yaml.Node]int{}) > limit.YAMLValues {
		return nil, tooManyValues(0, limit.YAMLValues)
	}
	return b.adopt(doc.Content[0], nil, nil, 0)
}

// expanded counts the values of a tree as if its aliases were copies, up to
// just past the limit. An anchor that holds itself is left to the limit on depth.
func expanded(n *yaml.Node, anchors map[*yaml.Node]int) int {
	if n.Kind == yaml.AliasNode {
		return max(anchors[n.Alias], 1)
	}
	count := 1
	for i, child := range n.Content {
		if size := expanded(child, anchors); n.Kind != yaml.MappingNode || i%2 == 1 {
			count = min(count+size, limit.YAMLValues+1)
		}
	}
	if n.Anchor != "" {
		anchors[n] = count
	}
	return count
}

// yamlValues estimates the values of a text from the marks that start one. The
// YAML library builds its whole tree before we can count.
func yamlValues(data []byte) int {
	count := 0
	for i, c := range data {
		switch c {
		case ',', '[', '{':
			count++
		case ':', '-', '?':
			if i+1 == len(data) || data[i+1] <= ' ' || c == ':' {
				count++
			}
		}
	}
	return count
}

func yamlError(err error, data []byte) error {
	e := &anim.TextError{Reason: strings.TrimPrefix(err.Error(), "yaml: ")}
	if _, err := fmt.Sscanf(e.Reason, "line %d:", &e.Line); err == nil {
		_, e.Reason, _ = strings.Cut(e.Reason, ": ")
	}
	e.Reason = "not valid YAML: " + e.Reason
	for _, cause := range [][2]string{
		{"```", "remove the lines of ``` around the text"},
		{"\u00a0", "the text has no-break spaces, as from a web page; replace them with plain ones"},
		{"\n\t", "indent with spaces, not tabs"},
	} {
		if bytes.Contains(data, []byte(cause[0])) {
			e.Reason += "; " + cause[1]
			break
		}
	}
	return e
}

// adopt copies the library's tree, with aliases expanded.
func (b *builder) adopt(from, key *yaml.Node, parent *Node, depth int) (*Node, error) {
	line := from.Line
	if key != nil {
		line = key.Line
	}
	n, err := b.node(parent, line, depth, limit.YAMLValues)
	if err != nil {
		return nil, err
	}
	if key != nil {
		n.key = key.Value
	}
	if from.Kind == yaml.AliasNode {
		from = from.Alias
	}
	switch from.Kind {
	case yaml.MappingNode:
		n.kind = kindMap
		for i := 0; err == nil && i+1 < len(from.Content); i += 2 {
			_, err = b.adopt(from.Content[i+1], from.Content[i], n, depth+1)
		}
		if err == nil {
			err = distinct(n)
		}
	case yaml.SequenceNode:
		n.kind = kindList
		for i := 0; err == nil && i < len(from.Content); i++ {
			_, err = b.adopt(from.Content[i], nil, n, depth+1)
		}
	default:
		n.text, n.kind = from.Value, scalarKind(from.ShortTag())
	}
	return n, err
}

func scalarKind(tag string) kind {
	switch tag {
	case "!!null":
		return kindNull
	case "!!bool":
		return kindBool
	case "!!int", "!!float":
		return kindNumber
	}
	return kindString
}
