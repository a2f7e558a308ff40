package baev

// A file is a tree of records that point at each other by offsets from its
// start. An array is a descriptor of 16 bytes: a pointer, a count and a stride.

const (
	magic        = "BFFH"
	sectionMagic = "BFSI"
	className    = "Nintendo.AnimationEvent.ResourceConverter.Resource.AnimationEventArchiveResData"

	classAt     = 0x28
	headerSize  = 0xA8
	sectionSize = 0x28
	rootSize    = 0x38
	paramHead   = 8
)

// part is a kind of record.
type part uint8

const (
	keyTable part = iota
	indexList
	setTable
	eventTable
	triggerTable
	holdTable
	paramList
	parameter
	fixedPart // the header, the section headers or the root
	poolString

	numArrays = parameter
)

// arrays describes the parts that a descriptor points at.
var arrays = [numArrays]struct {
	field, what string
	stride      int
}{
	keyTable:     {"keys", "the key table", 24},
	indexList:    {"indices", "a key's list of sets", 4},
	setTable:     {"sets", "the set table", 24},
	eventTable:   {"events", "an event table", 48},
	triggerTable: {"triggers", "a trigger table", 24},
	holdTable:    {"holds", "a hold table", 24},
	paramList:    {"params", "a parameter list", 8},
}

// wideStride is what a popular tool declared for parameter lists that hold a
// vector, while it still packed their pointers 8 apart.
const wideStride = 16

func (p part) alignment() int {
	switch p {
	case poolString:
		return 1
	case indexList:
		return 4
	}
	return 8
}

// emptyForm is the way a writer spells an array of no elements.
type emptyForm uint8

const (
	allZero    emptyForm = iota
	withStride           // no pointer, but the true stride
	nextFree             // the stride, and a pointer to where the elements would be
)

// style holds the habits of a writer.
type style struct {
	// grouped puts a set's entry tables first, then its parameter lists, then
	// its parameters. The game's order is depth first.
	grouped bool
	wide    bool // see wideStride
	empty   [numArrays]emptyForm
}

var gameStyle = style{empty: [numArrays]emptyForm{paramList: withStride}}
