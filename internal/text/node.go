package text

import (
	"fmt"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
)

type kind uint8

const (
	kindNull kind = iota
	kindBool
	kindNumber
	kindString
	kindList
	kindMap
)

// Node is one value of a parsed file. A wrong read gives zero and records a
// mistake with the node's line and field. All nodes of a file share the first
// mistake, so a reader goes on and the caller asks [Node.Finish] at the end.
//
// A nil Node stands for an optional field that is absent. It reads as zero, or
// as empty, and records nothing.
type Node struct {
	parent *Node
	file   *file
	key    string
	text   string
	items  []*Node
	line   int32
	kind   kind
	used   bool // a reader has asked for this field
}

type file struct {
	err error
	// asked holds the names that were looked for in a map and not found.
	asked map[*Node][]string
	// missing is the map whose missing field is the first mistake, if it is that.
	missing *Node
}

// Err returns the file's first mistake so far, an *anim.TextError, or nil.
func (n *Node) Err() error {
	if n == nil {
		return nil
	}
	return n.file.err
}

// Failf records a mistake in this node, unless the file has one already.
func (n *Node) Failf(format string, args ...any) {
	if n != nil && n.file.err == nil {
		n.file.err = n.errorf(format, args...)
	}
}

func (n *Node) errorf(format string, args ...any) error {
	return &anim.TextError{Line: int(n.line), Field: n.path(), Reason: fmt.Sprintf(format, args...)}
}

func (n *Node) path() string {
	switch {
	case n.parent == nil:
		return ""
	case n.parent.kind == kindList:
		return fmt.Sprintf("%s[%d]", n.parent.path(), slices.Index(n.parent.items, n))
	}
	return strings.TrimPrefix(n.parent.path()+"."+n.key, ".")
}

func (n *Node) is(k kind, want string) bool {
	if n != nil && n.kind != k {
		n.Failf("expected %s, found %s", want, n.describe())
	}
	return n != nil && n.kind == k
}

func (n *Node) describe() string {
	switch n.kind {
	case kindNull:
		return "nothing"
	case kindList:
		return "a list"
	case kindMap:
		return "a map of fields"
	case kindString:
		return fmt.Sprintf("the text %.40q", n.text)
	}
	return fmt.Sprintf("%.40s", n.text)
}

// IsList reports whether the node is a list.
func (n *Node) IsList() bool { return n != nil && n.kind == kindList }

// IsMap reports whether the node is a map.
func (n *Node) IsMap() bool { return n != nil && n.kind == kindMap }

// IsString reports whether the node is text.
func (n *Node) IsString() bool { return n != nil && n.kind == kindString }

// IsNumber reports whether the node is a number, and not one in quotes.
func (n *Node) IsNumber() bool { return n != nil && n.kind == kindNumber }

// Key returns the name of a field.
func (n *Node) Key() string { return n.key }

// Optional returns a field of a map, or nil if it is absent or has no value.
func (n *Node) Optional(name string) *Node {
	if !n.is(kindMap, "a map of fields") {
		return nil
	}
	for _, field := range n.items {
		if field.key == name {
			if field.used = true; field.kind == kindNull {
				return nil
			}
			return field
		}
	}
	if slices.ContainsFunc(n.items, func(field *Node) bool { return !field.used }) {
		n.file.asked[n] = append(n.file.asked[n], name)
	}
	return nil
}

// Field returns a field that a map must have.
func (n *Node) Field(name string) *Node {
	field := n.Optional(name)
	if field == nil && n != nil && n.file.err == nil {
		n.Failf("the field %q is missing or empty", name)
		n.file.missing = n
	}
	return field
}

// Fields returns all fields of a map in order, for maps whose names are data.
func (n *Node) Fields() []*Node {
	if !n.is(kindMap, "a map of fields") {
		return nil
	}
	for _, field := range n.items {
		field.used = true
	}
	return n.items
}

// Items returns the items of a list.
func (n *Node) Items() []*Node {
	if !n.is(kindList, "a list") {
		return nil
	}
	return n.items
}

// Tuple returns the items of a list that must have exactly count of them. The
// result always has that length; after a mistake its nodes are nil.
func (n *Node) Tuple(count int) []*Node {
	if items := n.Items(); len(items) == count {
		return items
	} else if n.IsList() {
		n.Failf("expected %d values, found %d", count, len(items))
	}
	return make([]*Node, count)
}

// Finish returns the first mistake, or else the first field that no reader asked for.
func (n *Node) Finish() error {
	if m := n.file.missing; m != nil {
		// A field is most often missing because it is misspelt.
		for _, field := range m.items {
			if !field.used && field.suggestion() != "" {
				return field.unknown()
			}
		}
	}
	if n.file.err != nil {
		return n.file.err
	}
	for _, item := range n.items {
		if n.kind == kindMap && !item.used {
			return item.unknown()
		}
		if err := item.Finish(); err != nil {
			return err
		}
	}
	return nil
}

func (n *Node) unknown() error {
	if name := n.suggestion(); name != "" {
		return n.errorf("there is no such field; did you mean %q?", name)
	}
	return n.errorf("there is no such field here")
}

// suggestion returns the absent field that this one is likely a misspelling of.
func (n *Node) suggestion() string {
	best, least := "", 3
	for _, name := range n.file.asked[n.parent] {
		if len(n.key) > len(name)+2 {
			continue
		}
		if d := editDistance(strings.ToLower(n.key), strings.ToLower(name)); d < min(least, len(name)) {
			best, least = name, d
		}
	}
	return best
}

func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
