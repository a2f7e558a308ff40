package j3d

import (
	"cmp"
	"math"

	"github.com/animkit/animkit/internal/bin"
)

// Sound is a sound that a [BCK] starts at a frame.
type Sound struct {
	ID uint32 // the game's own number for the sound
	// Start and End are frames. End counts only with flag 0x10 or 0x40.
	Start, End float32
	Pitch      float32 // 1 is normal
	// Flags are 0x01 only when playing forward, 0x02 only backward, 0x04 stop
	// when the clip changes, 0x08 only in the pass Pass, 0x10 stop at End, 0x20
	// stop at speed 0, 0x40 only from Start to End, 0x80 every Interval passes.
	Flags  uint32
	Volume uint8 // 0 to 127
	Pan    uint8 // 64 is the centre
	// PitchBySpeed and VolumeBySpeed say how much the playing speed changes each.
	PitchBySpeed, VolumeBySpeed int8
	Pass                        uint8
	// Interval and Surface, a kind of ground, are read by Twilight Princess only.
	Interval, Surface uint8
	Reserved          [5]byte // zero in all known files
}

const (
	soundForward   = 0x01
	soundBackward  = 0x02
	soundStopAtEnd = 0x10
	soundInRange   = 0x40

	noSounds        = math.MaxUint32
	soundHeaderSize = 8
	soundSize       = 32
	usualSoundMark  = "\x0c\x00\x00\x00\x00\x00"
)

// findSounds returns the offset and the bytes of the sounds, or nothing. Some
// tools sign their name over the offset, so it counts only where it makes sense.
func findSounds(r bin.Reader) (int, []byte) {
	at := r.U32(atSounds)
	if at == noSounds || at < max(fileHeaderSize+r.U32(atChunkSize), headersSize) {
		return 0, nil
	}
	size := soundHeaderSize
	if r.Has(at, size) {
		size += soundSize * r.U16(at)
	}
	if !r.Has(at, size) && at+size > r.U32(atFileSize) {
		return 0, nil
	}
	return at, r.Sub(at, size, "the list of sounds").Data()
}

func decodeSounds(data []byte) []Sound {
	if len(data) <= soundHeaderSize {
		return nil
	}
	sounds, file := make([]Sound, len(data)/soundSize), bin.BigEndian(data)
	for i := range sounds {
		r := file.Sub(soundHeaderSize+i*soundSize, soundSize, "a sound")
		sounds[i] = Sound{
			ID: r.Word(0), Start: r.F32(4), End: r.F32(8), Pitch: r.F32(0x0C), Flags: r.Word(0x10),
			Volume: uint8(r.U8(0x14)), PitchBySpeed: int8(r.S8(0x15)), Pass: uint8(r.U8(0x16)),
			Pan: uint8(r.U8(0x17)), VolumeBySpeed: int8(r.S8(0x18)),
			Interval: uint8(r.U8(0x19)), Surface: uint8(r.U8(0x1A)), Reserved: [5]byte(r.Data()[0x1B:]),
		}
	}
	return sounds
}

func encodeSounds(sounds []Sound, l *layout) []byte {
	if len(sounds) == 0 && !l.emptySounds {
		return nil
	}
	w := bin.Writer{Big: true}
	w.U16(len(sounds))
	w.String(cmp.Or(l.soundMark, usualSoundMark))
	for _, s := range sounds {
		w.U32(int(s.ID))
		w.F32(s.Start, s.End, s.Pitch)
		w.U32(int(s.Flags))
		w.U8(int(s.Volume), int(s.PitchBySpeed), int(s.Pass), int(s.Pan), int(s.VolumeBySpeed), int(s.Interval), int(s.Surface))
		w.Bytes(s.Reserved[:])
	}
	return w.Data
}

// soundLevel is one of a sound's small numbers, under the name that it has in
// the text form and among an event's parameters.
type soundLevel struct {
	name      string
	low, high int
	usual     int
	always    bool // shown even at its usual value
	get       func(*Sound) int
	set       func(*Sound, int)
}

func level[T uint8 | int8](name string, usual int, field func(*Sound) *T) soundLevel {
	l := soundLevel{
		name: name, high: math.MaxUint8, usual: usual, always: usual != 0,
		get: func(s *Sound) int { return int(*field(s)) },
		set: func(s *Sound, v int) { *field(s) = T(v) },
	}
	if signed := ^T(0) < 0; signed {
		l.low, l.high = math.MinInt8, math.MaxInt8
	}
	return l
}

var soundLevels = []soundLevel{
	level("volume", 127, func(s *Sound) *uint8 { return &s.Volume }),
	level("pan", 64, func(s *Sound) *uint8 { return &s.Pan }),
	level("pitch_by_speed", 0, func(s *Sound) *int8 { return &s.PitchBySpeed }),
	level("volume_by_speed", 0, func(s *Sound) *int8 { return &s.VolumeBySpeed }),
	level("pass", 0, func(s *Sound) *uint8 { return &s.Pass }),
	level("interval", 0, func(s *Sound) *uint8 { return &s.Interval }),
	level("surface", 0, func(s *Sound) *uint8 { return &s.Surface }),
}

// usualSound returns a sound with the values that stand in for fields left out.
func usualSound() Sound {
	s := Sound{Pitch: 1}
	for _, l := range soundLevels {
		l.set(&s, l.usual)
	}
	return s
}
