package baevbuild

import (
	"encoding/binary"

	"github.com/animkit/animkit/internal/bin"
)

// BFRES returns the parts of a version 10 BFRES that hold names: a skeletal
// animation for each of animations, and a string table that has the others too.
func BFRES(animations []string, others ...string) []byte {
	const headerSize, animationSize = 0xF0, 0x50
	var w bin.Writer
	w.String("FRES    ")
	w.Zeros(headerSize - w.Len() + animationSize*len(animations))
	w.SetU16(0x0A, 10)
	w.SetU32(0x58, headerSize)
	w.SetU16(0xE2, len(animations))
	w.String("_STR")
	w.U32(0, 0, 0, len(animations)+len(others), 0)
	add := func(name string) {
		w.U16(len(name))
		w.String(name + "\x00")
		w.Align(2, "\x00")
	}
	for i, name := range animations {
		record := w.Data[headerSize+i*animationSize:]
		copy(record, "FSKA")
		binary.LittleEndian.PutUint64(record[8:], uint64(w.Len()))
		add(name)
	}
	for _, name := range others {
		add(name)
	}
	return w.Data
}

// ASB returns the parts of an ASB that hold names, laid out as in version
// 0x417: an event node for each GUID, and a pool of strings.
func ASB(version int, guids [][16]byte, pool ...string) []byte {
	const headerSize, eventNode = 0x6C, 10
	var w bin.Writer
	w.String("ASB ")
	w.U32(version)
	w.Zeros(headerSize - w.Len())
	w.SetU32(0x10, len(guids))
	for _, guid := range guids {
		w.U32(eventNode, 0, 0, 0, 0)
		w.Bytes(guid[:])
	}
	w.SetU32(0x30, w.Len())
	w.U32(0)
	start := w.Len()
	for _, name := range pool {
		w.String(name + "\x00")
	}
	w.SetU32(0x24, start)
	w.SetU32(0x50, w.Len()-start)
	return w.Data
}
