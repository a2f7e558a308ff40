package text

import (
	"encoding/hex"
	"errors"
	"math"
	"strconv"
	"strings"
)

const usualNaN = 0x7FC00000

// Bool reads true or false.
func (n *Node) Bool() bool {
	return n.is(kindBool, "true or false") && strings.EqualFold(n.text, "true")
}

// Text reads a string. A name that looks like a number is taken as it is spelt.
func (n *Node) Text() string {
	switch {
	case n.IsMap() && len(n.items) == 1 && n.items[0].key == "bytes":
		return string(n.Field("bytes").Bytes())
	case n.IsNumber() || n.is(kindString, "text"):
		return n.text
	}
	return ""
}

// Choice reads one of the names, in any letter case, and returns its index.
func (n *Node) Choice(names ...string) int {
	got := strings.TrimSpace(n.Text())
	for i, name := range names {
		if strings.EqualFold(got, name) {
			return i
		}
	}
	n.Failf("%.40q is not one of: %s", got, strings.Join(names, ", "))
	return 0
}

// Bytes reads what [Writer.Bytes] writes.
func (n *Node) Bytes() []byte {
	var data []byte
	if n.IsList() {
		for _, row := range n.items {
			data = append(data, row.Bytes()...)
		}
		return data
	}
	data, err := hex.DecodeString(n.Text())
	if err != nil {
		n.Failf("expected pairs of hexadecimal digits, found %s", n.describe())
	}
	return data
}

// IsWhole reports whether the node is a number spelt with no point and no exponent.
func (n *Node) IsWhole() bool {
	return n.IsNumber() && (isHex(n.text) || strings.Trim(n.text, "+-0123456789") == "")
}

func isHex(s string) bool { return strings.HasPrefix(s, "0x") || strings.HasPrefix(s, "0X") }

// number reads any number. Leading zeros are decimal, whatever YAML 1.1 says.
func (n *Node) number(bits int) float64 {
	if n == nil {
		return 0
	}
	if isHex(n.text) {
		if v, err := strconv.ParseUint(n.text[2:], 16, 53); err == nil {
			return float64(v)
		}
	} else if n.kind == kindNumber {
		v, err := strconv.ParseFloat(n.text, bits)
		if err == nil {
			return v
		}
		if errors.Is(err, strconv.ErrRange) {
			n.Failf("%.40s is too large", n.text)
		}
	}
	n.Failf("expected a number, found %s%s", n.describe(), n.numberHint())
	return 0
}

func (n *Node) numberHint() string {
	if _, err := strconv.ParseFloat(strings.Replace(n.text, ",", ".", 1), 64); err != nil {
		return ""
	}
	if strings.Contains(n.text, ",") {
		return "; write a decimal point, not a comma"
	}
	return "; write it without quotes"
}

// Int reads a whole number from low to high, in decimal or as 0x and hexadecimal.
func (n *Node) Int(low, high int) int {
	switch v := n.number(64); {
	case n == nil:
	case v != math.Trunc(v):
		n.Failf("expected a whole number, found %s", n.describe())
	case v < float64(low) || v > float64(high):
		n.Failf("%.40s is out of range: it must be from %d to %d", n.text, low, high)
	default:
		return int(v)
	}
	return 0
}

// Word reads a whole number of 32 bits without a sign.
func (n *Node) Word() uint32 { return uint32(n.Int(0, math.MaxUint32)) }

// Float reads a finite number.
func (n *Node) Float() float64 {
	v := n.number(64)
	if math.IsNaN(v) || math.IsInf(v, 0) {
		n.Failf("expected a finite number, found %s", n.describe())
		return 0
	}
	return v
}

// Fixed reads a decimal and returns it times steps, rounded, which must be
// from low to high. See [Writer.Fixed].
func (n *Node) Fixed(steps float64, low, high int) int {
	raw := math.Round(n.Float() * steps)
	if n != nil && (raw < float64(low) || raw > float64(high)) {
		n.Failf("%.40s is out of range: it must be from %.7g to %.7g", n.text, float64(low)/steps, float64(high)/steps)
		return 0
	}
	return int(raw)
}

// Float32 reads what [Writer.Float32] writes, and YAML's own .nan and .inf.
func (n *Node) Float32() float32 {
	if n == nil {
		return 0
	}
	if n.kind == kindString || !strings.ContainsAny(n.text, "0123456789") {
		word := strings.Replace(strings.ToLower(n.text), ".", "", 1)
		switch word {
		case "nan":
			return math.Float32frombits(usualNaN)
		case "infinity", "inf", "+inf":
			return float32(math.Inf(1))
		case "-infinity", "-inf":
			return float32(math.Inf(-1))
		}
		if digits, ok := strings.CutPrefix(word, "nan:0x"); ok {
			if bits, err := strconv.ParseUint(digits, 16, 32); err == nil && bits&^(1<<31) > 0x7F800000 {
				return math.Float32frombits(uint32(bits))
			}
		}
	}
	return float32(n.number(32))
}
