package limit

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"strings"
	"testing"
)

func TestTheManualHasEveryLimit(t *testing.T) {
	page, err := os.ReadFile("../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	positions := token.NewFileSet()
	source, err := parser.ParseFile(positions, "limit.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	limits, err := new(types.Config).Check("limit", positions, []*ast.File{source}, nil)
	if err != nil {
		t.Fatal(err)
	}
	table := strings.ReplaceAll(string(page), ",", "")
	for _, name := range limits.Scope().Names() {
		value, _ := constant.Int64Val(limits.Scope().Lookup(name).(*types.Const).Val())
		found := false
		for unit, size := range map[string]int64{"": 1, " KiB": 1 << 10, " MiB": 1 << 20} {
			found = found || value%size == 0 && strings.Contains(table, fmt.Sprintf("| `%s` | %d%s |", name, value/size, unit))
		}
		if !found {
			t.Errorf("docs/limits.md lacks %s = %d", name, value)
		}
	}
}
