package animkit

import (
	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/j3d"
)

const j3dFamily = "j3d"

func j3dFPS(l *Library) float64 { return l.opts.Game.FPS() }

func bckCodec() *codec {
	return &codec{
		format: BCK, family: j3dFamily, suffixes: []string{".bck"}, is: j3d.IsBCK, decode: plain(j3d.DecodeBCK),
		clips: func(l *Library, f *File) ([]*anim.Clip, error) {
			return []*anim.Clip{f.Value.(*j3d.BCK).Clip(l.opts.Game)}, nil
		},
		writer: &writer{fps: j3dFPS, closed: true, build: oneClip(j3d.NewBCK), adjust: func(s *stage, f *File, _ []int, base Value) error {
			clip := *f.Value.(*j3d.BCK)
			if old, ok := base.(*j3d.BCK); ok && !f.Format.isText() && len(old.Sounds) > 0 {
				clip.Sounds = old.Sounds
			}
			clip.Loop, f.Value = s.loopOf(f), &clip
			return nil
		}},
	}
}

func j3dBCACodec() *codec {
	return &codec{
		format: J3DBCA, family: j3dFamily, suffixes: []string{".bca"}, is: j3d.IsBCA, decode: plain(j3d.DecodeBCA),
		clips: func(l *Library, f *File) ([]*anim.Clip, error) {
			return []*anim.Clip{f.Value.(*j3d.BCA).Clip(l.opts.Game)}, nil
		},
		writer: &writer{fps: j3dFPS, build: oneClip(j3d.NewBCA), adjust: func(s *stage, f *File, _ []int, _ Value) error {
			clip := *f.Value.(*j3d.BCA)
			clip.Loop, f.Value = s.loopOf(f), &clip
			return nil
		}},
	}
}

func j3dBMDCodec() *codec {
	return &codec{
		format: J3DBMD, family: j3dFamily, suffixes: []string{".bmd", ".bdl"}, is: j3d.IsBMD, decode: plain(j3d.DecodeBMD),
		skeletons: func(l *Library, f *File) []anim.Skeleton {
			return []anim.Skeleton{f.Value.(*j3d.BMD).Skeleton(l.opts.Game)}
		},
		scene: func(s *stage, f *File) (*anim.Scene, error) {
			model, problems, err := f.Value.(*j3d.BMD).Model(s.opts.Game)
			s.noteLooks(f, problems)
			return &anim.Scene{Models: []*anim.Model{model}}, err
		},
	}
}
