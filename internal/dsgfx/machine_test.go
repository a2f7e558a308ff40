package dsgfx_test

import (
	"slices"
	"testing"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/build/dsbuild"
	"github.com/animkit/animkit/internal/build/dsbuild/dstest"
	"github.com/animkit/animkit/internal/dsgfx"
)

var plain = dsgfx.Material{Polygon: dsgfx.PlainPolygon, Diffuse: 0x7FFF}

// list takes each command as its code followed by its parameters.
func list(commands ...[]int) []byte {
	var l dsbuild.List
	for _, c := range commands {
		l.Add(c[0], c[1:]...)
	}
	return l.Bytes()
}

func at(x int) []int { return []int{0x23, x << 12, 0} }

func draw(t *testing.T, m *dsgfx.Machine, material dsgfx.Material, commands ...[]int) anim.Primitive {
	t.Helper()
	return dstest.Must(m.Draw(list(commands...), 0, &material, false))(t)
}

func TestPrimitiveKinds(t *testing.T) {
	for kind, want := range [][]float32{
		{0, 1, 2, 3, 4, 5},
		{0, 1, 2, 0, 2, 3},
		{0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5, 4, 5, 6},
		{0, 1, 3, 0, 3, 2, 2, 3, 5, 2, 5, 4},
	} {
		p := draw(t, dsgfx.NewMachine(), plain, at(7), []int{0x40, kind}, at(0), at(1), at(2), at(3), at(4), at(5), at(6))
		var got []float32
		for _, i := range p.Indices {
			got = append(got, p.Positions[i][0])
		}
		if !slices.Equal(got, want) || len(p.Positions) != int(slices.Max(want))+1 {
			t.Errorf("kind %d: corners %v of %d vertices, want %v", kind, got, len(p.Positions), want)
		}
	}
}

func TestShortVerticesBuildOnTheRawPositionAcrossMatrices(t *testing.T) {
	m := dsgfx.NewMachine()
	m.Slots[0] = dsgfx.Rigid(0, anim.Identity())
	m.Slots[40%32] = dsgfx.Rigid(5, anim.Affine(anim.Identity().Linear(), anim.Vec3{10, 0, 0}))
	p := draw(t, m, plain, []int{0x14, 0}, []int{0x40, 2},
		[]int{0x24, 64 | 0x3C0<<10 | 128<<20}, []int{0x25, 0x2000 | 0x3000<<16}, []int{0x26, 0xF000 | 0x1000<<16}, []int{0x27, 0x4000 << 16},
		[]int{0x14, 40}, []int{0x1B, 8192, 8192, 8192}, []int{0x28, 256 | 0x200<<20})
	want := []anim.Point{{1, -1, 2}, {2, 3, 2}, {-1, 3, 1}, {-1, 0, 4}, {8.125, 0, 7.75}}
	if !slices.Equal(p.Positions, want) || p.Influences[3].Joint != 0 || p.Influences[4] != (anim.Influence{Joint: 5, Weight: 1}) {
		t.Errorf("got %v with %v, want %v", p.Positions, p.Influences, want)
	}
}

func TestMatrixCommands(t *testing.T) {
	const one = 4096
	p := draw(t, dsgfx.NewMachine(), plain, []int{0x40, 1},
		[]int{0x11}, []int{0x1C, 0, one, 0}, []int{0x1A, 0, 0, one, 0, one, 0, -one, 0, 0}, at(1), []int{0x13, 3},
		[]int{0x12, 1}, []int{0x10, 3}, []int{0x1B, 0, 0, 0}, []int{0x10, 2}, at(1),
		[]int{0x14, 3}, at(2),
		[]int{0x17, one, 0, 0, 0, one, 0, 0, 0, one, 5 * one, 0, 0}, at(1))
	if want := []anim.Point{{0, 1, 1}, {1, 0, 0}, {0, 1, 2}, {6, 0, 0}}; !slices.Equal(p.Positions, want) {
		t.Errorf("got %v, want %v", p.Positions, want)
	}
}

func TestColour(t *testing.T) {
	red, green, normal := []int{0x20, 0x1F}, []int{0x20, 0x3E0}, []int{0x21, 511 << 10}
	lit := dsgfx.PlainPolygon | 1
	for name, c := range map[string]struct {
		material      dsgfx.Material
		first, second []int
		want          anim.Color
		unlit, colors bool
	}{
		"neither":         {dsgfx.Material{Diffuse: 0x7C00}, []int{0}, []int{0}, anim.Color{0, 0, 1, 1}, true, false},
		"normal last":     {dsgfx.Material{Polygon: lit, Diffuse: 0x7C00}, red, normal, anim.Color{0, 0, 1, 1}, false, false},
		"colour last":     {dsgfx.Material{Polygon: lit, Diffuse: 0x7C00}, normal, red, anim.Color{1, 0, 0, 1}, true, false},
		"new diffuse":     {dsgfx.Material{Polygon: lit}, []int{0x30, 0x1F}, normal, anim.Color{1, 0, 0, 1}, false, false},
		"ambient only":    {dsgfx.Material{Polygon: lit, Diffuse: 0x3E0 << 16}, normal, normal, anim.Color{0, 1, 0, 1}, false, false},
		"glow only":       {dsgfx.Material{Polygon: lit, Specular: 0x7FFF << 16}, normal, normal, anim.Color{1, 1, 1, 1}, false, false},
		"glow, no lights": {dsgfx.Material{Diffuse: 0x7FFF, Specular: 0x1F << 16}, normal, normal, anim.Color{1, 0, 0, 1}, true, false},
		"per vertex":      {dsgfx.Material{Diffuse: 0x7C00}, green, at(5), anim.Color{1, 1, 1, 1}, true, true},
	} {
		commands := [][]int{c.first, c.second, at(0), at(1), at(2)}
		if c.colors {
			commands = slices.Insert(commands, 2, red)
		}
		p := draw(t, dsgfx.NewMachine(), c.material, commands...)
		if p.Material.Color != c.want || p.Material.Unlit != c.unlit || (p.Normals == nil) != c.unlit || (p.Colors != nil) != c.colors {
			t.Errorf("%s: %+v with normals %v and colours %v", name, p.Material, p.Normals, p.Colors)
		}
	}
}

func TestMaterialWords(t *testing.T) {
	back := dsgfx.Material{Polygon: 15<<16 | 1<<6, Params: 0b0111 << 16, Picture: &dsgfx.Picture{}, Mapping: dsgfx.Scaling(0.125, 0.25)}
	p := draw(t, dsgfx.NewMachine(), back, []int{0x22, 64 | -32<<16}, at(0), at(1), at(2))
	if m := p.Material; !slices.Equal(p.Indices, []uint32{0, 2, 1}) || m.DoubleSided || m.Alpha != anim.Blend || m.Color[3] != 15.0/31 ||
		m.Texture.WrapU != anim.WrapMirror || m.Texture.WrapV != anim.WrapRepeat || p.UVs[0] != [2]float32{0.5, -0.5} {
		t.Errorf("got %+v with %+v and %+v", p, m, m.Texture)
	}
	wire := draw(t, dsgfx.NewMachine(), dsgfx.Material{Polygon: 3 << 6}, at(0), at(1), at(2)).Material
	if !wire.DoubleSided || wire.Alpha != anim.Opaque || wire.Color[3] != 1 {
		t.Errorf("wireframe became %+v", wire)
	}
}

func TestBlended(t *testing.T) {
	got := dsgfx.Blended([]anim.Influence{{Joint: 1, Weight: 51}, {Joint: 7, Weight: 102}, {Joint: 2}, {Joint: 7, Weight: 102}}).Skin.Influences
	if want := []anim.Influence{{Joint: 7, Weight: 0.8}, {Joint: 1, Weight: 0.2}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDamagedLists(t *testing.T) {
	_, err := dsgfx.NewMachine().Draw([]byte{0, 0xEE, 0, 0}, 0x100, &plain, false)
	dstest.Fails(t, err, "unknown command 0xee", "0x101")
	_, err = dsgfx.NewMachine().Draw(list(at(1))[:8], 0, &plain, false)
	dstest.Fails(t, err, "ends inside command 0x23")

	m, shared := dsgfx.NewMachine(), make([]byte, 1<<20)
	for err = nil; err == nil; {
		_, err = m.Draw(shared, 0, &plain, false)
	}
	dstest.Fails(t, err, "limit")
}

func FuzzDraw(f *testing.F) {
	f.Add(list([]int{0x14, 1}, []int{0x40, 3}, []int{0x21, 99}, at(0), at(1), []int{0x20, 5}, at(2), []int{0x28, 77}))
	f.Add(list([]int{0x11}, []int{0x1B, 1, 2, 3}, at(0), []int{0x12, 1}, []int{0x24, 9}, []int{0x25, 9}))
	f.Fuzz(func(t *testing.T, data []byte) {
		m := dsgfx.NewMachine()
		m.Slots[1] = dsgfx.Rigid(0, anim.Identity())
		if p, err := m.Draw(data, 0, &plain, false); !dstest.Refused(t, err) && len(p.Indices) > 0 {
			dstest.Sound(t, &anim.Model{Meshes: []anim.Mesh{{Primitives: []anim.Primitive{p}}}})
		}
	})
}
