package compress

import (
	"fmt"
	"slices"
	"strings"
)

// Method is a kind of compression.
type Method uint8

// The methods. The zero value is a plain file.
const (
	None     Method = iota
	Yaz0            // GameCube and Wii
	Yay0            // Yaz0's items in three separate streams
	LZ10            // DS, with no signature
	LZ11            // DS, with longer matches and no signature
	LZ77            // LZ10 after the tag "LZ77"
	LZ77LZ11        // LZ11 after the tag "LZ77"
	Zstd            // Switch
)

var methodNames = []string{"none", "yaz0", "yay0", "lz10", "lz11", "lz77", "lz77-lz11", "zstd"}

// Methods returns every method, starting with [None].
func Methods() []Method { return []Method{None, Yaz0, Yay0, LZ10, LZ11, LZ77, LZ77LZ11, Zstd} }

// String returns the name that [ParseMethod] takes, such as "yaz0".
func (m Method) String() string {
	if int(m) >= len(methodNames) {
		return fmt.Sprintf("Method(%d)", uint8(m))
	}
	return methodNames[m]
}

// ParseMethod returns the method of a name, in any letter case.
func ParseMethod(name string) (Method, error) {
	i := slices.Index(methodNames, strings.ToLower(name))
	if i < 0 {
		return None, fmt.Errorf("unknown compression %q: use one of %s", name, strings.Join(methodNames, ", "))
	}
	return Method(i), nil
}
