package redguard

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/internal/limit"
	"github.com/animkit/animkit/internal/problem"
)

const (
	nearestFlag  = 1
	colorKeyFlag = 2
	// assumedSize stands for the width and the height of an image that is not at hand.
	assumedSize = 64
)

// surface is a [Material] as a scene shows it. The name of a textured one ends
// in the size by which its texture coordinates were divided, as in
// "tex_412_024_32x64", so that the way back needs no image.
type surface struct {
	material      *anim.Material
	width, height int // 0 without texture coordinates
}

// surfaces finds the images and colours of a scene.
type surfaces struct {
	SceneOptions
	version  Version
	skin     int
	ownBanks []int
	problems *problem.List

	made      map[Material]*surface
	banks     map[string]*TextureBank // by file name; nil for one that cannot be had
	lostBanks map[int]bool
	absent    []string // images that their banks lack
	pixels    int
	colorless bool
}

func newSurfaces(m *Model, opts SceneOptions, actor *Actor, problems *problem.List) *surfaces {
	s := &surfaces{
		SceneOptions: opts, version: m.Version, ownBanks: m.banks(), problems: problems,
		made: map[Material]*surface{}, banks: map[string]*TextureBank{}, lostBanks: map[int]bool{},
	}
	if actor != nil && actor.Skin > 0 && len(s.ownBanks) > 0 {
		if hasBank(s.Assets, s.version, actor.Skin) {
			s.skin = actor.Skin
		} else {
			problems.Warnf("actor %q wears the skin %s, which was not found, so the model keeps its own textures",
				actor.Name, bankFiles(s.version, actor.Skin)[0])
		}
	}
	if s.Palette == nil {
		if data, ok := find(s.Assets, defaultPalette); ok {
			var err error
			if s.Palette, err = DecodePalette(data); err != nil {
				problems.Warnf("the palette cannot be used: %v", err)
			}
		}
	}
	return s
}

// MissingTextures names the texture banks that the model uses and assets, which
// may be nil, lack. A TEXBSI and a TEXTURE file stand in for each other.
func (m *Model) MissingTextures(assets Assets) []string {
	var names []string
	for _, bank := range m.banks() {
		if !hasBank(assets, m.Version, bank) {
			names = append(names, bankFiles(m.Version, bank)[0])
		}
	}
	return names
}

func (m *Model) banks() []int {
	banks := map[int]bool{}
	for i := range m.Faces {
		if bank, _, ok := m.Faces[i].Material.Texture(); ok {
			banks[bank] = true
		}
	}
	return slices.Sorted(maps.Keys(banks))
}

// bankFiles names the files of a bank, with that of the model's edition first.
func bankFiles(version Version, bank int) []string {
	names := []string{fmt.Sprintf("TEXBSI.%03d", bank), fmt.Sprintf("TEXTURE.%03d", bank)}
	if version.software() {
		slices.Reverse(names)
	}
	return names
}

func hasBank(assets Assets, version Version, bank int) bool {
	return slices.ContainsFunc(bankFiles(version, bank), func(name string) bool {
		_, ok := find(assets, name)
		return ok
	})
}

func (s *surfaces) get(m Material) *surface {
	bank, image, textured := m.Texture()
	if skinned, ok := Textured(s.skin, image); textured && ok && s.skin > 0 {
		m, bank = skinned, s.skin
	}
	if s.made[m] != nil {
		return s.made[m]
	}
	out := &surface{material: &anim.Material{Name: m.String(), Color: anim.Color{0.6, 0.6, 0.6, 1}}}
	if index, solid := m.Color(); solid && s.Palette != nil {
		rgb := s.Palette.Colors[index]
		out.material.Color = anim.SRGB(rgb[0], rgb[1], rgb[2], 0xFF)
	} else if solid {
		s.colorless = true
	} else if textured {
		out.width, out.height = assumedSize, assumedSize
		if im := s.image(bank, image); im != nil {
			out.width, out.height = im.Width, im.Height
			s.paint(out.material, im)
		}
		out.material.Name += fmt.Sprintf("_%dx%d", out.width, out.height)
	}
	if e := s.Entry; e != nil && e.Opacity >= 1 && e.Opacity <= 253 {
		out.material.Alpha, out.material.Color[3] = anim.Blend, float32(e.Opacity)/0xFF
	}
	s.made[m] = out
	return out
}

func (s *surfaces) paint(material *anim.Material, im *Image) {
	palette, transparent := s.Palette, im.Transparent
	if palette == nil {
		if palette = im.Palette; palette == nil {
			s.colorless = true
			return
		}
	}
	material.Color, material.Texture = anim.Color{1, 1, 1, 1}, &anim.Texture{}
	if s.Entry != nil {
		transparent, material.Texture.Nearest = s.Entry.DrawFlags&colorKeyFlag != 0, s.Entry.DrawFlags&nearestFlag != 0
	}
	if transparent && hasIndexZero(im.Frames[0]) {
		material.Alpha, material.Cutoff = anim.Mask, 0.5
	}
	material.Texture.Image = &anim.Image{Name: material.Name, Pixels: im.picture(palette, transparent)}
}

func (s *surfaces) image(bank, number int) *Image {
	opened := ""
	for _, name := range bankFiles(s.version, bank) {
		if b := s.bank(name); b != nil {
			if im := b.Image(number); im != nil {
				return im
			}
			opened = name
		}
	}
	if opened != "" {
		s.absent = append(s.absent, fmt.Sprintf("%d of %s", number, opened))
	} else if _, own := slices.BinarySearch(s.ownBanks, bank); !own && bank != s.skin {
		s.lostBanks[bank] = true
	}
	return nil
}

func (s *surfaces) bank(name string) *TextureBank {
	b, tried := s.banks[name]
	if tried {
		return b
	}
	if data, ok := find(s.Assets, name); ok {
		var err error
		if b, err = DecodeTextureBank(data); err != nil {
			s.problems.Warnf("%s cannot be used: %v", name, err)
		} else if s.pixels += b.pixels; s.pixels > limit.Pixels {
			s.problems.Warnf("%s cannot be used: the model's texture banks pass the limit of %d pixels", name, limit.Pixels)
			b = nil
		}
	}
	s.banks[name] = b
	return b
}

// report warns of what [Model.MissingTextures] cannot know.
func (s *surfaces) report() {
	if s.colorless {
		s.problems.Warnf("no palette was found, so faces that need one are grey; give the level's COL file, such as %s, with --palette", defaultPalette)
	}
	if len(s.absent) > 0 {
		s.problems.Warnf("these images are missing or damaged, so their faces are plain: %s", some(s.absent))
	}
	var names []string
	for _, bank := range slices.Sorted(maps.Keys(s.lostBanks)) {
		names = append(names, bankFiles(s.version, bank)[0])
	}
	if names != nil {
		s.problems.Warnf("the actor's other files use texture banks that were not found: %s", some(names))
	}
}

// some lists the first few names.
func some(names []string) string {
	const most = 6
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
