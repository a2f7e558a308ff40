package compress_test

import (
	"bytes"
	"errors"
	"os/exec"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/animkit/animkit/compress"
	"github.com/animkit/animkit/internal/build/archivebuild"
	"github.com/animkit/animkit/internal/corpus"
)

const phrase = "a phrase that only the dictionary knows"

func dictionary(t testing.TB, id uint32) *compress.Dictionary {
	t.Helper()
	d, err := compress.ParseDictionary(archivebuild.Dictionary(id, phrase))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestDictionaryIsChosenByTheFrame(t *testing.T) {
	one, three, data := dictionary(t, 1), dictionary(t, 3), []byte("with "+phrase+", and more")
	packed := encode(t, data, compress.Zstd, nil, three)
	// One segment, no checksum, a dictionary ID of one byte, and the size.
	if want := []byte{0x21, 3, byte(len(data))}; !bytes.Equal(packed[4:7], want) || compress.DictionaryID(packed) != 3 {
		t.Errorf("the frame's header is % x, not % x", packed[4:7], want)
	}
	if got := decode(t, packed, one, nil, three); !bytes.Equal(got, data) {
		t.Errorf("got %q", got)
	}
	if head, err := compress.Peek(bytes.NewReader(packed), int64(len(packed)), 20, three); err != nil || !bytes.Equal(head.Data, data[:20]) {
		t.Errorf("peeking gives %q, %v", head.Data, err)
	}
	_, err := compress.Decode(packed, one)
	if missing, ok := errors.AsType[*compress.DictionaryError](err); !ok || missing.ID != 3 {
		t.Errorf("without the dictionary: %v", err)
	}
}

func TestDamagedDictionary(t *testing.T) {
	whole := archivebuild.Dictionary(1, phrase)
	for _, data := range [][]byte{nil, []byte("not a dictionary"), whole[:12]} {
		if _, err := compress.ParseDictionary(data); err == nil {
			t.Errorf("%q is taken", data)
		}
	}
}

// streamed returns a frame with a checksum, no size and many small blocks.
func streamed(t testing.TB, data []byte) []byte {
	t.Helper()
	var frame bytes.Buffer
	w, err := zstd.NewWriter(&frame, zstd.WithEncoderConcurrency(1))
	for i := 0; err == nil && i < len(data); i += 50 {
		_, err = w.Write(data[i:min(i+50, len(data))])
		err = errors.Join(err, w.Flush())
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return frame.Bytes()
}

func TestFrameWithChecksumAndNoSize(t *testing.T) {
	data := tables(5, 2000)
	packed := streamed(t, data)
	if !bytes.Equal(decode(t, packed), data) {
		t.Error("the data changed")
	}
	head, err := compress.Peek(bytes.NewReader(packed), int64(len(packed)), 512)
	if err != nil || !bytes.Equal(head.Data, data[:512]) || head.Size < int64(len(data)) {
		t.Errorf("peeking gives %d of at most %d bytes, %v", len(head.Data), head.Size, err)
	}
	packed[len(packed)-1]++
	wantFault(t, packed, "damaged")
}

func TestFrameWithNoSizeIsCapped(t *testing.T) {
	const runOf128KiB = "\x02\x00\x10a"
	wantFault(t, []byte("\x28\xB5\x2F\xFD\x00\x58"+strings.Repeat(runOf128KiB, 20_000)+"\x01\x00\x00"), "limit of 128 MiB")
}

func TestPeekGivesUpOnEmptyBlocks(t *testing.T) {
	packed := "\x28\xB5\x2F\xFD\x00\x58" + strings.Repeat("\x00\x00\x00", 100_000)
	file := &counter{ReaderAt: strings.NewReader(packed)}
	if _, err := compress.Peek(file, int64(len(packed)), 512); err == nil || file.read > 10_000 {
		t.Errorf("read %d bytes, %v", file.read, err)
	}
}

func TestOnlyPaddingMayFollowTheFrame(t *testing.T) {
	packed := string(encode(t, []byte("one"), compress.Zstd))
	if got := decode(t, []byte(packed+"\x00\x00")); string(got) != "one" {
		t.Errorf("got %q", got)
	}
	wantFault(t, []byte(packed+packed), "more data follows")
}

func TestReferenceDecoderReadsOurFrames(t *testing.T) {
	data := tables(6, 300_000)
	command := exec.Command(corpus.Tool(t, "zstd"), "-d")
	command.Stdin = bytes.NewReader(encode(t, data, compress.Zstd))
	if got, err := command.Output(); err != nil || !bytes.Equal(got, data) {
		t.Errorf("zstd gives %d other bytes, %v", len(got), err)
	}
}
