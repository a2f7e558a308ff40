package baev

import (
	"cmp"
	"fmt"
)

// Version is a version of the format: the major number in the upper 16 bits,
// then a byte each for minor and micro.
type Version uint32

// The known versions. Their records are the same; their string pools differ in order.
const (
	Version1 Version = 0x0001_00_00 // 1.0.0, of Tears of the Kingdom
	Version2 Version = 0x0002_01_00 // 2.1.0, of Tomodachi Life
)

// ParseVersion reads "1.0.0" or "2.1.0".
func ParseVersion(name string) (Version, error) {
	if v := scanVersion(name); v.known() {
		return v, nil
	}
	return 0, fmt.Errorf("%.40q is no BAEV version; use %v or %v", name, Version1, Version2)
}

// String gives the version as in "1.0.0".
func (v Version) String() string {
	return fmt.Sprintf("%d.%d.%d", uint16(v>>16), uint8(v>>8), uint8(v))
}

// scanVersion reads any version as String gives it, and returns 0 for other text.
func scanVersion(name string) Version {
	var major uint16
	var minor, micro uint8
	_, err := fmt.Sscanf(name, "%d.%d.%d", &major, &minor, &micro)
	if v := Version(major)<<16 | Version(minor)<<8 | Version(micro); err == nil && v.String() == name {
		return v
	}
	return 0
}

func (v Version) known() bool { return v == Version1 || v == Version2 }

func (v Version) sortsStrings() bool { return v>>16 >= 2 }

func (a *Archive) version() Version { return cmp.Or(a.Version, Version1) }
