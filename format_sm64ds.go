package animkit

import (
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/sm64ds"
)

const sm64dsFamily = "sm64ds"

func sm64dsBCACodec() *codec {
	return &codec{
		format: SM64DSBCA, family: sm64dsFamily, suffixes: []string{".bca"}, is: sm64ds.IsBCA, decode: plain(sm64ds.DecodeBCA),
		clips: func(_ *Library, f *File) ([]*anim.Clip, error) {
			return []*anim.Clip{f.Value.(*sm64ds.BCA).Clip()}, nil
		},
		writer: &writer{fps: fixedFPS(sm64ds.FPS), build: oneClip(sm64ds.NewBCA), adjust: func(s *stage, f *File, _ []int, _ Value) error {
			clip, loop := *f.Value.(*sm64ds.BCA), s.loopOf(f)
			if clip.Loop, f.Value = loop == anim.Repeat, &clip; loop != anim.Once && loop != anim.Repeat {
				s.problems.Warnf("%s: the format knows only the loop modes once and repeat, so %v becomes once", f.Path, loop)
			}
			return nil
		}},
	}
}

func sm64dsBMDCodec() *codec {
	return &codec{
		format: SM64DSBMD, family: sm64dsFamily, suffixes: []string{".bmd"}, is: sm64ds.IsBMD, decode: plain(sm64ds.DecodeBMD),
		skeletons: func(_ *Library, f *File) []anim.Skeleton {
			return []anim.Skeleton{f.Value.(*sm64ds.BMD).Skeleton()}
		},
		scene: func(s *stage, f *File) (*anim.Scene, error) {
			model, problems, err := f.Value.(*sm64ds.BMD).Model()
			s.noteLooks(f, problems)
			return &anim.Scene{Models: []*anim.Model{model}}, err
		},
	}
}
