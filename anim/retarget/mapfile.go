package retarget

import (
	"fmt"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/text"
)

// ParseMap reads the names for [Match] from lines of "glTF joint = game joint",
// in UTF-8 or UTF-16. Nothing after the = leaves a joint out. Empty lines and
// those that start with # are passed over. A name that holds an = or starts with
// # stands in double quotes. Errors are [*anim.TextError].
func ParseMap(data []byte) (map[string]string, error) {
	data, err := text.UTF8(data)
	if err != nil {
		return nil, err
	}
	names, lines, number := map[string]string{}, map[string]int{}, 0
	for line := range strings.Lines(string(data)) {
		number++
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		from, to, found := splitPair(line)
		switch {
		case !found || from == "":
			return nil, &anim.TextError{Line: number, Reason: fmt.Sprintf("%.70q is not of the form: glTF joint = game joint", line)}
		case lines[from] > 0:
			return nil, &anim.TextError{Line: number, Reason: fmt.Sprintf("%.70q is already on line %d", from, lines[from])}
		case len(names) == limit.Joints:
			return nil, &anim.TextError{Line: number, Reason: fmt.Sprintf("the map has more than the limit of %d joints", limit.Joints)}
		}
		names[from], lines[from] = to, number
	}
	return names, nil
}

func splitPair(line string) (from, to string, found bool) {
	skip := 0
	if line[0] == '"' {
		skip = 1 + strings.IndexByte(line[1:], '"')
	}
	from, to, found = strings.Cut(line[skip:], "=")
	return unquote(line[:skip] + from), unquote(to), found
}

func unquote(name string) string {
	if name = strings.TrimSpace(name); len(name) >= 2 && name[0] == '"' && name[len(name)-1] == '"' {
		return name[1 : len(name)-1]
	}
	return name
}
