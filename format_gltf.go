package animkit

import (
	"bytes"
	"io/fs"
	"os"

	"github.com/animkit/animkit/anim"
	"github.com/animkit/animkit/format/gltf"
)

func gltfCodec(format Format) *codec {
	return &codec{
		format: format, suffixes: []string{"." + string(format)},
		is: func(data []byte) bool {
			return bytes.HasPrefix(data, []byte("glTF")) == (format == GLB) && gltf.Is(data)
		},
		decode: func(f *File) (Value, error) {
			var folder fs.FS
			if f.blob.Disk != "" && !f.blob.Member {
				folder = sealedFolder(folderOf(f.Path))
			}
			return gltf.Decode(f.blob.Data, folder)
		},
		clips: func(l *Library, f *File) ([]*anim.Clip, error) {
			scene, _, err := f.Value.(*gltf.File).Scene(gltf.SceneOptions{FPS: l.opts.FPS, Scale: l.opts.Scale})
			if err != nil {
				return nil, err
			}
			return scene.Clips, nil
		},
		scene: func(s *stage, f *File) (*anim.Scene, error) {
			scene, problems, err := f.Value.(*gltf.File).Scene(gltf.SceneOptions{FPS: s.targetFPS(), Scale: s.opts.Scale})
			s.note(f.Path, problems)
			return scene, err
		},
	}
}

// sealedFolder is a folder that no name and no link leads out of.
type sealedFolder string

func (folder sealedFolder) Open(name string) (fs.File, error) {
	return os.OpenInRoot(string(folder), name)
}

// Stat lets a reader tell a pipe from a file, since opening one could wait for ever.
func (folder sealedFolder) Stat(name string) (fs.FileInfo, error) {
	root, err := os.OpenRoot(string(folder))
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return root.Stat(name)
}
