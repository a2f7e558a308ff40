package redguard

import "fmt"

// Material is what a face shows: a colour of the palette, or an image of a
// texture bank. Its value is the word that versions 4.0 and 5.0 store, where an
// image goes by its name: six characters in base 40, such as "e12024" for image
// 24 of bank 412.
type Material uint32

const (
	solidMark   = 0xFFF00000
	nameBase    = 40
	firstLetter = 10 // the digit of "a"
	maxBank     = 2599
	maxImage    = 999
)

// Solid returns the material that shows one colour of the palette.
func Solid(color uint8) Material { return solidMark | Material(color)<<8 }

// Textured returns the material that shows an image, from 0 to 999, of a bank,
// from 0 to 2599. It reports whether both are in range.
func Textured(bank, image int) (Material, bool) {
	if bank < 0 || bank > maxBank || image < 0 || image > maxImage {
		return 0, false
	}
	word := firstLetter + bank/100
	for _, digit := range [...]int{bank / 10 % 10, bank % 10, image / 100, image / 10 % 10, image % 10} {
		word = word*nameBase + digit
	}
	return Material(word), true
}

// Color returns the index in the palette, and whether the material is solid.
func (m Material) Color() (color uint8, ok bool) { return uint8(m >> 8), m&solidMark == solidMark }

// Texture returns the bank and the image, and whether the material names one.
func (m Material) Texture() (bank, image int, ok bool) {
	rest, number := int(m), 0
	for power := 1; power <= 10000; power *= 10 {
		if rest%nameBase > 9 {
			return 0, 0, false
		}
		rest, number = rest/nameBase, number+rest%nameBase*power
	}
	bank = (rest-firstLetter)*100 + number/1000
	if bank < 0 || bank > maxBank {
		return 0, 0, false
	}
	return bank, number % 1000, true
}

// String gives "color_174", "tex_412_024", or "material_" and the word in
// hexadecimal if it is neither a plain colour nor an image.
func (m Material) String() string {
	if color, ok := m.Color(); ok && m == Solid(color) {
		return fmt.Sprintf("color_%03d", color)
	}
	if bank, image, ok := m.Texture(); ok {
		return fmt.Sprintf("tex_%03d_%03d", bank, image)
	}
	return fmt.Sprintf("material_%08x", uint32(m))
}

// softwareMaterial reads the 16-bit word of versions 2.6 and 2.7.
func softwareMaterial(word int) Material {
	if word < 256 {
		return Solid(uint8(word))
	}
	material, _ := Textured(word>>7, word&127)
	return material
}

func (m Material) softwareWord() (word int, ok bool) {
	if color, ok := m.Color(); ok {
		return int(color), true
	}
	bank, image, ok := m.Texture()
	return bank<<7 | image, ok && bank >= 2 && bank < 512 && image < 128
}
