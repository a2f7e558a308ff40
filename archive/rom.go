package archive

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/bin"
)

// Places in the header of a ROM.
const (
	romUnit       = 0x012
	romChipSize   = 0x014
	romNames      = 0x040
	romFiles      = 0x048
	romOverlays9  = 0x050
	romOverlays7  = 0x058
	romIcon       = 0x068
	romUsed       = 0x080
	romHeaderSize = 0x084
	romLogoCRC    = 0x15C
	romHeaderCRC  = 0x15E
	romHeaderEnd  = 0x160
)

const (
	romAlign         = 512
	romSmallestChip  = 128 << 10
	romLargestChip   = 512 << 20
	romSignatureSize = 0x88
	romFill          = 0xFF
)

// isROM knows a ROM, which has no signature, by two checksums. One is enough if
// the tables lie in the file: tools forget the header's, and homebrew has no logo.
func isROM(head []byte, size int64) bool {
	if len(head) < romHeaderEnd {
		return false
	}
	r := rom{header: bin.LittleEndian(head)}
	names, files := r.table(romNames), r.table(romFiles)
	logo := r.header.U16(romLogoCRC) == 0xCF56
	inside := names.at >= romHeaderEnd && names.end() <= size && files.end() <= size && files.size%8 == 0
	if logo == inside {
		return logo
	}
	return r.header.U16(romHeaderCRC) == int(crc16(head[:romHeaderCRC]))
}

// crc16 is CRC-16/MODBUS.
func crc16(data []byte) uint16 {
	crc := uint16(0xFFFF)
	for _, b := range data {
		crc ^= uint16(b)
		for range 8 {
			crc = crc>>1 ^ 0xA001&-(crc&1)
		}
	}
	return crc
}

type rom struct {
	*Archive
	header bin.Reader
}

func readROM(a *Archive, head []byte, list *listing) (replacer, error) {
	r := rom{a, bin.LittleEndian(head)}
	return r.replace, readDSFiles(a, r.table(romFiles), r.table(romNames), 0, list)
}

// table returns what an offset and a size in the header point to.
func (r rom) table(at int) extent {
	if size := r.header.Word(at + 4); size > 0 {
		return extent{int64(r.header.Word(at)), int64(size)}
	}
	return extent{}
}

// others returns all that the ROM holds besides one file.
func (r rom) others(target int) []extent {
	h := r.header
	parts := []extent{
		{0, max(romHeaderEnd, int64(h.Word(romHeaderSize)))},
		{int64(h.Word(0x20)), int64(h.Word(0x2C))},
		{int64(h.Word(0x30)), int64(h.Word(0x3C))},
		r.table(romNames), r.table(romFiles), r.table(romOverlays9), r.table(romOverlays7),
	}
	if icon := int64(h.Word(romIcon)); icon != 0 {
		const smallestIcon = 0x840
		parts = append(parts, extent{icon, smallestIcon})
	}
	for i, m := range r.members {
		if i != target {
			parts = append(parts, extent{m.Offset, m.Size})
		}
	}
	return slices.DeleteFunc(parts, func(e extent) bool { return e.size == 0 })
}

// replace changes as little as it can: the file stays in its place if it fits,
// and else goes to the end.
func (r rom) replace(c *change, target int, data []byte) error {
	if err := r.refuseOverlay(target); err != nil {
		return err
	}
	old, size := r.members[target], int64(len(data))
	hasDSiPart := r.header.U8(romUnit)&2 != 0
	room := r.room(target)
	if size > room {
		if hasDSiPart {
			return errors.New("the new file is larger than its place in the ROM, and a ROM with a DSi part cannot grow: make the file smaller")
		}
		return r.append(c, target, data)
	}
	if hasDSiPart {
		c.problems.Warnf("the ROM has a DSi part with signed hashes, which no longer match: it can run in DS mode only")
	}
	c.setWords(binary.LittleEndian, old.record+4, old.Offset+size)
	if room > 0 {
		c.splice(old.Offset, old.Offset+max(size, old.Size), data, filler(romFill, max(0, old.Size-size)))
	}
	return nil
}

func (r rom) refuseOverlay(target int) error {
	const recordSize, fileID = 32, 0x18
	for _, at := range []int{romOverlays9, romOverlays7} {
		place := r.table(at)
		table, err := r.read(place.at, place.size, "the overlay table")
		if err != nil {
			return err
		}
		for ; len(table) >= recordSize; table = table[recordSize:] {
			if binary.LittleEndian.Uint32(table[fileID:]) == uint32(target) {
				return unsupported("this member is an overlay (program code), whose size the ROM also records elsewhere: use a ROM building tool")
			}
		}
	}
	return nil
}

// room returns how many bytes a file may take in its place.
func (r rom) room(target int) int64 {
	old := r.members[target]
	if old.Size == 0 {
		return 0
	}
	end := min(r.size, max(int64(r.header.Word(romUsed)), old.Offset+old.Size))
	for _, other := range r.others(target) {
		if other.at >= old.Offset+old.Size {
			end = min(end, other.at)
		} else if other.end() > old.Offset {
			return 0
		}
	}
	return end - old.Offset
}

func (r rom) append(c *change, target int, data []byte) error {
	old, used := r.members[target], int64(r.header.Word(romUsed))
	// Download Play needs the signature that follows the used area.
	signature, err := r.read(used, romSignatureSize, "the signature")
	if _, isOutside := errors.AsType[*anim.DataError](err); err != nil && !isOutside {
		return err
	}
	if !bytes.HasPrefix(signature, []byte("ac")) {
		signature = nil
	}
	free := used + int64(len(signature))
	for _, part := range append(r.others(target), extent{min(old.Offset, r.size), old.Size}) {
		used = max(used, part.end())
	}
	free = max(free, used)
	if used > r.size+romAlign {
		return faultf(r.size, "the ROM ends before its used area does (%#x): it is cut off", used)
	}
	size := roundUp(int64(len(data)), 4)
	at := roundUp(used, romAlign)
	if isFree, err := r.isPadding(free, at+size+int64(len(signature))); err != nil {
		return err
	} else if !isFree {
		at = roundUp(r.size, romAlign)
	}
	end := at + size + int64(len(signature))
	start := min(at, r.size)
	c.splice(start, min(end, r.size), filler(romFill, at-start), data, filler(romFill, size-int64(len(data))), signature)
	c.setWords(binary.LittleEndian, old.record, at, at+int64(len(data)))
	c.overwrite(0, r.grownHeader(at+size, end)...)
	if end > romLargestChip {
		c.problems.Warnf("the ROM is now larger than the largest cartridge (%d MiB)", romLargestChip>>20)
	}
	return nil
}

// isPadding reports whether a range holds nothing. Some hacks keep data past the used area.
func (r rom) isPadding(start, end int64) (bool, error) {
	if end = min(end, r.size); start >= end {
		return true, nil
	}
	data, err := r.read(start, end-start, "the padding")
	return len(bytes.Trim(data, "\x00\xFF")) == 0, err
}

func (r rom) grownHeader(used, end int64) []byte {
	header := slices.Clone(r.header.Data()[:romHeaderEnd])
	binary.LittleEndian.PutUint32(header[romUsed:], uint32(used))
	for header[romChipSize] < 16 && int64(romSmallestChip)<<header[romChipSize] < end {
		header[romChipSize]++
	}
	binary.LittleEndian.PutUint16(header[romHeaderCRC:], crc16(header[:romHeaderCRC]))
	return header
}
