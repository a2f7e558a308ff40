package gltf_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
	"github.com/animkit/animkit/internal/example"
)

const oneMesh = `"nodes":[{"mesh":0}],"meshes":[{"primitives":[{"attributes":{"POSITION":%d}}]}]`

func robot() *anim.Scene {
	m := example.Model()
	return &anim.Scene{Models: []*anim.Model{m}, Clips: example.Clips(m)}
}

func TestIs(t *testing.T) {
	for text, want := range map[string]bool{
		"glTF\x02": true, `{"asset": {"version": "2.0"}}`: true, "\ufeff\n{\"nodes\":[],\n\"asset\"\n:\n{": true,
		`{ "accessors": [`: true, `{"format": "bck", "name": "asset"}`: false, `{"asset": ["a"]}`: false, "asset: {": false, "": false,
	} {
		if got := gltf.Is([]byte(text)); got != want {
			t.Errorf("Is(%q) = %v", text, got)
		}
	}
}

func TestDecodeTakesTextAsEditorsSaveIt(t *testing.T) {
	var d draft
	plain := d.file(oneMesh, d.triangle())
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(string(plain))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, data := range [][]byte{append([]byte("\ufeff"), plain...), wide, bytes.ReplaceAll(plain, []byte(`,"`), []byte(",\r\n\""))} {
		if !gltf.Is(data) {
			t.Error("not taken for glTF")
		}
		expectPoints(t, pointsAtRest(t, readScene(t, data, gltf.SceneOptions{})), anim.Vec3{}, anim.Vec3{1, 0, 0}, anim.Vec3{0, 1, 0})
	}
}

func TestDecodeRefuses(t *testing.T) {
	const head = `{"asset":{"version":"2.0"},`
	for text, want := range map[string]string{
		head + `"extensionsRequired":["KHR_draco_mesh_compression"]}`:              "Compression turned off",
		head + `"extensionsRequired":["EXT_meshopt_compression"]}`:                 "meshopt",
		head + `"extensionsRequired":["ACME_bones"]}`:                              `"ACME_bones"`,
		`{"asset":{"version":"1.0"}}`:                                              "export it again as glTF 2.0",
		`{"nodes":[]}`:                                                             "asset.version: missing",
		head + "\n\n" + `"nodes":[{"mesh":"body"}]}`:                               "line 3: nodes.mesh",
		head + "\n" + `"nodes":[{"scale":[NaN,1,1]}]}`:                             "line 2: the JSON is damaged",
		head + `"buffers":[{"byteLength":9,"uri":"data:;base64,AAAA"}]}`:           "should have 9 bytes, but has 3",
		head + `"buffers":[{"byteLength":1,"uri":"data:;base64,*"}]}`:              "buffers[0]: its data URI is damaged",
		head + `"buffers":[{"byteLength":1,"uri":"a.bin"}]}`:                       `"a.bin" is missing`,
		head + `"meshes":[{"primitives":[` + strings.Repeat("0,", 1<<19) + `0]}]}`: "other objects; the limit",
		head + `"skins":[{"joints":[` + strings.Repeat("0,", 5_000_000) + `0]}]}`:  "values; the limit",
		head + `"x":` + strings.Repeat("[", 100):                                   "nests deeper",
		head + `"nodes":[` + strings.Repeat("0,", 1<<19) + `0]}`:                   "other objects; the limit",
	} {
		_, err := gltf.Decode([]byte(text), nil)
		if expectText(t, err, want); !errors.As(err, new(*anim.TextError)) {
			t.Errorf("%v is no TextError", err)
		}
	}
	if _, err := gltf.Decode([]byte(head+`"extensionsRequired":["KHR_mesh_quantization","KHR_texture_transform"]}`), nil); err != nil {
		t.Error(err)
	}
}

// watchedFolder notes the names that are opened.
type watchedFolder struct {
	files  fstest.MapFS
	opened []string
}

func (w *watchedFolder) Open(name string) (fs.File, error) {
	w.opened = append(w.opened, name)
	return w.files.Open(name)
}

func TestDecodeKeepsURIsInsideTheFolder(t *testing.T) {
	for uri, inside := range map[string]bool{
		"a%20b.bin": true, "a b.bin": true, "./sub/c.bin": true, `sub\\c.bin`: true, "sub/../a b.bin": true, "100%.bin": true,
		"../a b.bin": false, "%2e%2e/a b.bin": false, `..\\a b.bin`: false, "/a b.bin": false, `C:\\a b.bin`: false,
		"file:///a b.bin": false, "http://example.invalid/a.bin": false, "//example.invalid/a.bin": false,
	} {
		content := &fstest.MapFile{Data: []byte("four")}
		folder := &watchedFolder{files: fstest.MapFS{"a b.bin": content, "sub/c.bin": content, "100%.bin": content}}
		_, err := gltf.Decode(fmt.Appendf(nil, `{"asset":{"version":"2.0"},"buffers":[{"byteLength":4,"uri":"%s"}]}`, uri), folder)
		if inside && err != nil {
			t.Errorf("%s: %v", uri, err)
		}
		if !inside {
			if expectText(t, err, "outside the file's folder"); folder.opened != nil {
				t.Errorf("%s opened %q", uri, folder.opened)
			}
		}
	}
	_, err := gltf.Decode([]byte(`{"asset":{"version":"2.0"},"buffers":[{"byteLength":4,"uri":"pipe"}]}`), fstest.MapFS{"pipe": {Mode: fs.ModeNamedPipe}})
	expectText(t, err, "not a plain file")
}

func TestAccessorsOfEveryLayout(t *testing.T) {
	var d draft
	strided := d.accessor(`"bufferView":%d,"byteOffset":4,"componentType":5126,"type":"VEC3","count":3`,
		d.view([]float32{9, 0, 0, 0, 9, 1, 0, 0, 9, 0, -1, 0}, `,"byteStride":16`))
	shorts := d.accessor(`"bufferView":%d,"componentType":5122,"normalized":true,"type":"VEC3","count":3`,
		d.view([]int16{0, 0, 0, 32767, 0, 0, 0, -32768, 0}, ""))
	whole := d.accessor(`"bufferView":%d,"componentType":5120,"type":"VEC3","count":3`, d.view([]int8{0, 0, 0, 1, 0, 0, 0, -1, 0}, ""))
	const sparse = `"componentType":5126,"type":"VEC3","count":3,"sparse":{"count":%d,"indices":{"bufferView":%d,"componentType":5121},"values":{"bufferView":%d}}`
	fromZeros := d.accessor(sparse, 2, d.view([]uint8{1, 2}, ""), d.view([]float32{1, 0, 0, 0, -1, 0}, ""))
	patched := d.accessor(`"bufferView":%d,`+sparse, d.view([]float32{0, 0, 0, 1, 0, 0, 7, 7, 7}, ""), 1, d.view([]uint8{2}, ""), d.view([]float32{0, -1, 0}, ""))
	for _, index := range []int{strided, shorts, whole, fromZeros, patched} {
		expectPoints(t, pointsAtRest(t, readScene(t, d.file(oneMesh, index), gltf.SceneOptions{})), anim.Vec3{}, anim.Vec3{1, 0, 0}, anim.Vec3{0, -1, 0})
	}
}

// faultyFiles returns files that decode but have no scene, by what the error says.
func faultyFiles() map[string][]byte {
	var d draft
	triangle, nan := d.triangle(), float32(math.NaN())
	moving := func(animation string) []byte { return d.file(`"nodes":[{}],"animations":[%s]`, animation) }
	const primitive = `"nodes":[{"mesh":0,"skin":0}],"skins":[{"joints":[0]}],"meshes":[{"primitives":[{"attributes":{"POSITION":0%s}%s}]}]`
	fours := d.floats("VEC4", 5, 0, 0, 0, 5, 0, 0, 0, 5, 0, 0, 0)
	return map[string][]byte{
		"its own ancestor":            d.file(`"nodes":[{"children":[1]},{"children":[0]}]`),
		"also a child of node 0":      d.file(`"nodes":[{"children":[2]},{"children":[2]},{}]`),
		"nodes[0]: there is no mesh":  d.file(`"nodes":[{"mesh":3}]`),
		"skins[0]: there is no node":  d.file(`"skins":[{"joints":[-1]}]`),
		"scenes[0]: there is no node": d.file(`"scenes":[{"nodes":[0]}]`),
		"too large for a 32-bit":      d.file(`"nodes":[{"scale":[1e300,1,1]}]`),
		"there is no accessor 99":     d.file(oneMesh, 99),
		"do not fit in buffer view":   d.file(oneMesh, d.accessor(`"bufferView":0,"componentType":5126,"type":"VEC3","count":4`)),
		"used as a VEC3":              d.file(oneMesh, fours),
		"place is not finite":         d.file(oneMesh, d.floats("VEC3", nan, 0, 0, 0, 0, 0, 0, 0, 0)),
		"corner 2 is vertex 3":        d.file(primitive, "", fmt.Sprint(`,"indices":`, d.floats("SCALAR", 0, 1, 3))),
		"but 1 values of NORMAL":      d.file(primitive, fmt.Sprint(`,"NORMAL":`, d.floats("VEC3", 0, 1, 0)), ""),
		"follows joint 5":             d.file(primitive, fmt.Sprintf(`,"JOINTS_0":%d,"WEIGHTS_0":%[1]d`, fours), ""),
		"not in order":                moving(d.animation(0, "scale", "LINEAR", []float32{1, 0}, 1, 1, 1, 1, 1, 1)),
		"need 6 values, but it has 2": moving(d.animation(0, "scale", "CUBICSPLINE", []float32{0, 1}, 1, 1, 1, 1, 1, 1)),
		"number that is not finite":   moving(d.animation(0, "scale", "LINEAR", []float32{0}, 1, nan, 1)),
		"is no interpolation":         moving(oneChannel(0, "scale", "BEZIER", triangle, triangle)),
	}
}

func TestSceneNamesTheFault(t *testing.T) {
	for want, data := range faultyFiles() {
		file, err := gltf.Decode(data, nil)
		if err != nil {
			t.Fatal(err)
		}
		_, _, err = file.Scene(gltf.SceneOptions{})
		if expectText(t, err, want); !file.Check()[0].Severe {
			t.Errorf("Check passes a file with %q", want)
		}
	}
}

func repeated(entry string, count int) string {
	return strings.TrimSuffix(strings.Repeat(entry+",", count), ",")
}

func TestSmallFilesCannotDeclareHugeOnes(t *testing.T) {
	var d draft
	zeros := func(kind string, count int) int {
		return d.accessor(`"componentType":5126,"type":%q,"count":%d`, kind, count)
	}
	lasting := func(seconds float32) string {
		return d.animation(0, "scale", "LINEAR", []float32{0, seconds}, 1, 1, 1, 2, 2, 2)
	}
	const meshes = `"nodes":[%s],"meshes":[{"primitives":[%s]}]`
	big := fmt.Sprintf(`{"POSITION":%d}`, zeros("VEC3", 300_000))
	small := fmt.Sprintf(`{"POSITION":%d}`, d.triangle())
	weights := d.animation(0, "weights", "STEP", []float32{0, 4000}, slices.Repeat([]float32{1}, 200)...)
	for name, data := range map[string][]byte{
		"a year":         d.file(`"nodes":[{}],"animations":[%s]`, lasting(365*86400)),
		"long and wide":  d.file(`"nodes":[%s],"animations":[%s]`, repeated("{}", 100), lasting(4000)),
		"many long":      d.file(`"nodes":[%s],"animations":[%s]`, repeated("{}", 10), repeated(lasting(4000), 100)),
		"vast vertices":  d.file(oneMesh, zeros("VEC3", 1<<40)),
		"vast keys":      d.file(`"nodes":[{}],"animations":[%s]`, oneChannel(0, "scale", "STEP", zeros("SCALAR", 1<<40), 0)),
		"shared mesh":    d.file(meshes, repeated(`{"mesh":0}`, 1000), `{"attributes":`+big+`}`),
		"many parts":     d.file(meshes, repeated(`{"mesh":0}`, 2000), repeated(`{"attributes":{}}`, 2000)),
		"shared targets": d.file(meshes, `{"mesh":0}`, `{"attributes":`+big+`,"targets":[`+repeated(big, 100)+`]}`),
		"many weights":   d.file(meshes+`,"animations":[%s]`, `{"mesh":0}`, `{"attributes":`+small+`,"targets":[`+repeated(small, 100)+`]}`, weights),
		"many nodes":     d.file(`"nodes":[%s]`, repeated("{}", 10_000)),
		"huge image":     d.file(`"images":[{"bufferView":%d}]`, d.view(pngHeader(60_000, 60_000), "")),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := tryScene(data, gltf.SceneOptions{})
		runtime.ReadMemStats(&after)
		if expectText(t, err, "limit"); after.TotalAlloc-before.TotalAlloc > 256<<20 {
			t.Errorf("%s took %d MiB", name, (after.TotalAlloc-before.TotalAlloc)>>20)
		}
	}
}
