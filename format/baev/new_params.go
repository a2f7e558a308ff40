package baev

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/animkit/animkit/anim"
)

// notes holds what [Archive.Clips] put after an event's own parameters.
type notes struct {
	set, event, shorter, kind int
	end                       float32
}

// params returns an event's own parameters and its notes.
func (im *importer) params(e anim.Event) ([]Param, notes, error) {
	var params []Param
	n := notes{set: -1, kind: -1}
	for _, p := range e.Params {
		if n.take(p) {
			continue
		}
		param, err := nativeParam(p)
		if err != nil {
			return nil, n, err
		}
		if p.Name != "" && param.Type.known() {
			noteFirst(&im.paramName, e.Name)
		}
		params = append(params, param)
	}
	return params, n, nil
}

// take reports whether a parameter is a note.
func (n *notes) take(p anim.Param) bool {
	switch count := int(min(max(p.Int, 0), math.MaxUint32)); p.Name {
	case setNote:
		n.set = count
	case eventNote:
		n.event = count
	case shorterNote:
		n.shorter = count
	case kindNote:
		n.kind = count
	case endNote:
		n.end = p.Float
	default:
		return false
	}
	return true
}

func nativeParam(p anim.Param) (Param, error) {
	if digits, ok := strings.CutPrefix(p.Name, rawName); ok {
		number, numberErr := strconv.ParseUint(digits, 10, 32)
		raw, err := hex.DecodeString(p.Text)
		if cmp.Or(numberErr, err) != nil || ParamType(number).known() {
			return Param{}, fmt.Errorf("the parameter %.40q needs an unknown type's number in its name, and bytes in hexadecimal", p.Name)
		}
		return Param{Type: ParamType(number), Raw: raw}, nil
	}
	switch p.Kind {
	case anim.IntParam:
		if p.Int < math.MinInt32 || p.Int > math.MaxUint32 {
			return Param{}, fmt.Errorf("the parameter %d does not fit in 32 bits", p.Int)
		}
		return Param{Type: IntParam, Int: int32(p.Int)}, nil
	case anim.FloatParam:
		return Param{Type: FloatParam, Float: p.Float}, nil
	case anim.VectorParam:
		return Param{Type: VectorParam, Vector: p.Vector}, nil
	}
	return Param{Type: TextParam, Text: p.Text}, nil
}
