// Package problem collects warnings and severe findings.
package problem

import (
	"fmt"

	"github.com/animkit/animkit/anim"
)

// List is a run of problems in the order found. The zero value is empty.
type List []anim.Problem

// Warnf adds something odd, dropped or approximated.
func (l *List) Warnf(format string, args ...any) {
	*l = append(*l, anim.Problem{Message: fmt.Sprintf(format, args...)})
}

// Severef adds something that would break in the game.
func (l *List) Severef(format string, args ...any) {
	*l = append(*l, anim.Problem{Severe: true, Message: fmt.Sprintf(format, args...)})
}
